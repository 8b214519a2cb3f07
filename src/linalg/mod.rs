//! Decompositions of small dense matrices.

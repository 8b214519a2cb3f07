//! Projections and outlines.

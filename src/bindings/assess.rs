//! Indices, the choice of k and the bootstrap.

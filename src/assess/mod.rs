//! How good a partition is: indices, the choice of k, and the bootstrap.

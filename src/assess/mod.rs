//! How good a partition is: indices, the choice of k, and the bootstrap.

pub mod agreement;
pub mod bootstrap;
pub mod borders;
pub mod choose_k;
pub mod partition;
pub mod reference;
pub mod separation;
pub mod silhouette;

//! K-centroids cluster analysis: one assign-and-update loop that serves any family of distance and centroid.
//!
//! Each module uses only those listed above it.

pub mod error;

pub mod matrix;

pub mod random;

pub mod linalg;

pub mod data;

pub mod kernel;

pub mod family;

pub mod fit;

pub mod assess;

pub mod view;

#[cfg(target_arch = "wasm32")]
pub mod bindings;

//! K-centroids cluster analysis: one assign-and-update loop that serves any family of distance and centroid.
//!
//! Each module uses only those listed above it.

pub mod error;

pub mod options;

pub use kcentroids_kernel as kernel;

pub mod matrix {
    pub use kcentroids_kernel::Matrix;
}

pub mod random;

pub mod linalg;

pub mod data;

pub mod family;

pub mod fit;

pub mod assess;

pub mod view;

pub mod segment;

#[cfg(target_arch = "wasm32")]
pub mod bindings;

//! K-centroids cluster analysis: k-means, k-medians, k-medoids, k-modes and many more, as one assign-and-update loop
//! that serves any *family* of distance and centroid.
//!
//! ```
//! use kcentroids::{Kcca, Preset};
//! use ndarray::array;
//!
//! let rows = array![[1.0, 1.0], [1.0, 2.0], [2.0, 1.0], [9.0, 8.0], [9.0, f64::NAN]]; // NaN is a gap
//! let model = Kcca::params(2).family(Preset::Kmedians).fit(rows.view())?;
//!
//! assert_eq!(model.centroids(), array![[1.0, 1.0], [9.0, 8.0]]);
//! assert_eq!(model.predict(array![[8.0, 9.0]].view())?[0], Some(1));
//! # Ok::<(), kcentroids::Error>(())
//! ```
//!
//! [`KccaParams`] has the options, and [`Kcca`] is the model. [`DistanceSpec::own`] takes a [`Distance`] of your own.
//! A model is saved as the JSON that the JavaScript package reads and writes.
//!
//! The names at the top of the crate are its interface. The modules are the engine behind it, and may change.

pub use api::{ClusterSummary, ColumnSpec, Kcca, KccaParams, ValidParams};
pub use data::Scaling;
pub use error::{Error, ErrorKind, Result, Warning};
pub use family::{
    Bounds, CentroidSpec, Composed, CoreParameters, Covariance, Distance, DistanceSpec, EllipsoidParameters,
    FamilyParams, HammingParameters, MinkowskiParameters, OptimizeParameters, Pairs, Preset, Properties,
    RegressionParameters, StructuredSpec, SubspaceParameters, TrimmedMeanParameters,
};
pub use fit::{Algorithm, FitOptions, GroupRule, Improve, Init};

// Each module uses only those listed above it.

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

pub mod api;

pub mod assess;

pub mod view;

pub mod segment;

#[cfg(target_arch = "wasm32")]
pub mod bindings;

/// The manual's page on the crate, so that its example is tested.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;

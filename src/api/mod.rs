//! The front door: checked parameters, a fit, and a model that predicts and can be saved.
//!
//! Rust callers bring an `ArrayView2`. The JavaScript bindings bring rows that the package has read, and enter by
//! [`ValidParams::fit_coded`] and [`Predictor`].

mod coded;
mod column;
mod model;
mod params;
mod saved;
mod schema;
mod valid;

pub use coded::{CodedFit, Predictor, centres};
pub use column::ColumnSpec;
pub use model::Kcca;
pub use params::KccaParams;
pub use saved::ClusterSummary;
pub use valid::ValidParams;

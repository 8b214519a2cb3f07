//! The only module that knows JavaScript. Options cross as objects, bulk data as typed arrays.
//!
//! A feature switches on the calls of one entry of the package, and the linker drops whatever they do not reach.

pub mod allocator;
pub mod callbacks;
pub mod convert;
pub mod input;
pub mod own_values;
pub mod runtime;

#[cfg(feature = "kmeans")]
pub mod kmeans;

#[cfg(feature = "full")]
pub mod assess;
#[cfg(feature = "full")]
pub mod family;
#[cfg(feature = "full")]
pub mod fit;
#[cfg(feature = "full")]
pub mod model;
#[cfg(feature = "full")]
pub mod prototypes;
#[cfg(feature = "full")]
pub mod raster;
#[cfg(feature = "full")]
pub mod segment;
#[cfg(feature = "full")]
pub mod view;

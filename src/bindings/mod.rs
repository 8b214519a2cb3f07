//! The only module that knows JavaScript. Options cross as objects, bulk data as typed arrays.

pub mod allocator;
pub mod assess;
pub mod callbacks;
pub mod convert;
pub mod family;
pub mod fit;
pub mod input;
pub mod model;
pub mod prototypes;
pub mod raster;
pub mod runtime;
pub mod segment;
pub mod view;

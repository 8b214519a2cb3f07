//! The checked data set: values, gaps, weights, and the coding of columns.

mod bits;
mod column;
mod dataset;
mod scaling;
pub mod statistics;

pub use bits::PackedBits;
pub use column::{Coding, Column, Kind};
pub use dataset::Dataset;
pub use scaling::Scaling;

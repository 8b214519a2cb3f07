//! The checked data set: values, gaps, weights, and the coding of columns.

mod column;
mod dataset;
mod scaling;
pub mod statistics;

pub use column::{Coding, Column, Kind};
pub use dataset::Dataset;
pub use scaling::Scaling;

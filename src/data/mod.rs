//! The checked data set: values, gaps, weights, and the coding of columns.

mod cells;
mod column;
mod dataset;
mod repeats;
mod scaling;
pub mod statistics;

pub use cells::Cells;
pub use column::{Coding, Column, Kind};
pub use dataset::{Dataset, Repeats};
pub use scaling::Scaling;
pub(crate) use scaling::median_and_deviation;

//! Ways to look at a partition: projections, outlines and the raster of regions.

mod codeviation;
mod components;
mod discriminant;
mod features;
pub mod impute;
pub mod outline;
pub mod profile;
pub mod projection;
pub mod raster;
pub mod scaling;

pub use codeviation::Association;

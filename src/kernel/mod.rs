//! SIMD distance blocks. `exact` defines the results; `narrow` and `quantized` are cheap estimates with error
//! bounds, which only ever rule centroids out.

pub mod exact;
mod frame;
pub mod narrow;
pub mod quantized;

pub use frame::Frame;

//! The inner loops, on plain matrices and in SIMD. They are a crate of their own so that they can be compiled for
//! speed, and everything else for size.
//!
//! `exact` defines the results. `narrow` and `wide` find nearest centroids from cheap estimates with error bounds, and
//! hand back the rows that are too close to call.
//!
//! Loops sit in small functions that are called often and never inlined, because V8 optimises a wasm function only
//! between calls.

/// Repeats a block for each listed index. Left to the optimiser, which the rest of the engine sets to favour size,
/// some short loops stay loops and keep their vectors in memory.
macro_rules! unroll {
    ($index:ident in [$($value:literal),+] $body:block) => {
        $({
            let $index: usize = $value;
            $body
        })+
    };
}

mod axes;
pub mod bits;
pub mod cells;
pub mod conditional;
mod convert;
pub mod cycle;
pub mod distinct;
pub mod divide;
pub mod exact;
mod frame;
pub mod labels;
mod layout;
mod matrix;
pub mod medians;
pub mod narrow;
pub mod overlap;
pub mod pair;
pub mod pair_bounds;
mod pending;
mod products;
mod quantized;
mod race;
mod rows;
pub mod runs;
pub mod soft;
pub mod summary;
pub mod sums;
pub mod swaps;
mod tile;
mod tree;
pub mod vector;
pub mod wide;

pub use frame::Frame;
pub use layout::Layout;
pub use matrix::Matrix;
pub use rows::{Compact, CompactCells, Rows, advance};

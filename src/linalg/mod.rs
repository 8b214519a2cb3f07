//! Decompositions of symmetric matrices, and the vector arithmetic around them.

mod basis;
mod eigen;
mod leading;
mod solve;

pub use crate::kernel::vector::{
    add_outer_product, add_scaled, combine_rows, dot, multiply, multiply_transposed, rescale,
};
pub use basis::extend_basis;
pub use eigen::Eigen;
pub use solve::solve_positive_definite;

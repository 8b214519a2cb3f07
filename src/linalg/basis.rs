//! Orthonormal bases, grown one vector at a time.

use super::{add_scaled, dot, rescale};
use crate::matrix::Matrix;

/// What is left of a vector below this share of its length is rounding error.
const NEGLIGIBLE: f64 = 1e-12;

/// Adds the part of `vector` that the orthonormal rows of `basis` do not span. Returns whether there was any.
pub fn extend_basis(basis: &mut Matrix, vector: &[f64]) -> bool {
    // At a largest cell of 1, no square overflows or vanishes.
    let largest = vector.iter().fold(f64::MIN_POSITIVE, |largest, value| value.abs().max(largest));
    let mut rest = vector.to_vec();
    rescale(&mut rest, 1.0 / largest);
    // A second sweep removes what cancellation left in the first.
    for known in basis.rows().chain(basis.rows()) {
        let overlap = dot(&rest, known);
        add_scaled(&mut rest, -overlap, known);
    }
    let length = dot(&rest, &rest).sqrt();
    let is_new = length > NEGLIGIBLE && basis.height() < basis.width();
    if is_new {
        rescale(&mut rest, 1.0 / length);
        basis.push(&rest);
    }
    is_new
}

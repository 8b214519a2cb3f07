//! The few directions in which the data varies most, found roughly and cheaply.

use crate::Matrix;
use crate::vector::{add_scaled, combine_rows, dot, rescale};

/// Rounds of orthogonal iteration. Any orthonormal axes give true bounds, so they need not have converged.
const ROUNDS: usize = 4;
/// What is left of a vector below this share of its squared length may be rounding error.
const NEGLIGIBLE: f64 = 1e-12;

/// Up to `count` orthonormal axes of the sample's rows, and the share of their variance that lies along them.
#[inline(never)]
pub fn leading_axes(mut sample: Matrix, count: usize) -> (Matrix, f64) {
    let mean = combine_rows(&vec![1.0 / sample.height() as f64; sample.height()], &sample);
    sample.rows_mut().for_each(|row| add_scaled(row, -1.0, &mean));
    let along = |axis: &[f64]| sample.rows().map(|row| dot(row, axis)).collect::<Vec<_>>();

    let mut axes = Matrix::empty(sample.width());
    for row in sample.rows() {
        if axes.height() < count {
            extend(&mut axes, row.to_vec());
        }
    }
    for _ in 0..ROUNDS {
        let previous = std::mem::replace(&mut axes, Matrix::empty(sample.width()));
        previous.rows().for_each(|axis| extend(&mut axes, combine_rows(&along(axis), &sample)));
    }
    let variance: f64 = axes.rows().map(along).map(|scores| dot(&scores, &scores)).sum();
    (axes, variance / dot(sample.values(), sample.values()))
}

/// Adds the part of `vector` that the axes do not span, if there is any.
fn extend(axes: &mut Matrix, mut vector: Vec<f64>) {
    let before = dot(&vector, &vector);
    // A second sweep removes what cancellation left in the first.
    for axis in axes.rows().chain(axes.rows()) {
        let overlap = dot(&vector, axis);
        add_scaled(&mut vector, -overlap, axis);
    }
    let left = dot(&vector, &vector);
    if left > NEGLIGIBLE * before && left.is_normal() {
        rescale(&mut vector, 1.0 / left.sqrt());
        axes.push(&vector);
    }
}

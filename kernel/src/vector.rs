//! Products of vectors and of row-major matrices.

use crate::Matrix;
use wide::{f64x4, f64x8};

/// The sum has a fixed order, so it is the same with or without SIMD.
#[inline(never)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_blocks, a_rest) = a.as_chunks::<4>();
    let (b_blocks, b_rest) = b.as_chunks::<4>();
    let mut sums = f64x4::ZERO;
    for (&a, &b) in a_blocks.iter().zip(b_blocks) {
        sums += f64x4::from(a) * f64x4::from(b);
    }
    let [first, second, third, fourth] = sums.to_array();
    a_rest.iter().zip(b_rest).fold((first + second) + (third + fourth), |sum, (a, b)| sum + a * b)
}

/// Added in order. Without weights, each is 1.
#[inline(never)]
pub fn weighted_sum(values: &[f64], weights: Option<&[f64]>) -> f64 {
    match weights {
        Some(weights) => values.iter().zip(weights).map(|(value, weight)| weight * value).sum(),
        None => values.iter().sum(),
    }
}

/// The sum of the values, and that of those among them that are above `limit`.
#[inline(never)]
pub fn sums_beyond(values: &[f64], limit: f64) -> [f64; 2] {
    let mut sums = [f64x4::ZERO; 2];
    for four in values.as_chunks::<4>().0.iter().map(|&four| f64x4::from(four)) {
        sums = [sums[0] + four, sums[1] + (four.simd_gt(f64x4::splat(limit)) & four)];
    }
    let rest = values.as_chunks::<4>().1.iter();
    let totals = sums.map(|lanes| lanes.to_array().iter().sum());
    rest.fold(totals, |[all, beyond], &value| [all + value, if value > limit { beyond + value } else { beyond }])
}

/// `target += factor * addend`, as far as the shorter goes.
#[inline(never)]
pub fn add_scaled(target: &mut [f64], factor: f64, addend: &[f64]) {
    let length = target.len().min(addend.len());
    let (target_blocks, target_rest) = target[..length].as_chunks_mut::<8>();
    let (addend_blocks, addend_rest) = addend[..length].as_chunks::<8>();
    let factors = f64x8::splat(factor);
    for (target, &addend) in target_blocks.iter_mut().zip(addend_blocks) {
        *target = (f64x8::from(*target) + factors * f64x8::from(addend)).to_array();
    }
    target_rest.iter_mut().zip(addend_rest).for_each(|(target, addend)| *target += factor * addend);
}

#[inline(never)]
pub fn rescale(vector: &mut [f64], factor: f64) {
    vector.iter_mut().for_each(|value| *value *= factor);
}

/// `matrix += factor * vector * vector'`.
pub fn add_outer_product(matrix: &mut Matrix, factor: f64, vector: &[f64]) {
    for (row, &value) in matrix.rows_mut().zip(vector) {
        if value != 0.0 {
            add_scaled(row, factor * value, vector);
        }
    }
}

/// The sum of the rows, each times its factor.
pub fn combine_rows(factors: &[f64], rows: &Matrix) -> Vec<f64> {
    let mut sum = vec![0.0; rows.width()];
    factors.iter().zip(rows.rows()).for_each(|(&factor, row)| add_scaled(&mut sum, factor, row));
    sum
}

/// `a * b`.
pub fn multiply(a: &Matrix, b: &Matrix) -> Matrix {
    let mut product = Matrix::empty(b.width());
    a.rows().for_each(|factors| product.push(&combine_rows(factors, b)));
    product
}

/// `a * b'`: every row of `a` against every row of `b`, of which there must be at least one.
pub fn multiply_transposed(a: &Matrix, b: &Matrix) -> Matrix {
    let mut product = Matrix::zeros(a.height(), b.height());
    for (cells, left) in product.rows_mut().zip(a.rows()) {
        cells.iter_mut().zip(b.rows()).for_each(|(cell, right)| *cell = dot(left, right));
    }
    product
}

//! Products of vectors and of row-major matrices.

use crate::Matrix;
use wide::f64x4;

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

/// `target += factor * addend`, as far as the shorter goes.
#[inline(never)]
pub fn add_scaled(target: &mut [f64], factor: f64, addend: &[f64]) {
    let length = target.len().min(addend.len());
    let (target_blocks, target_rest) = target[..length].as_chunks_mut::<4>();
    let (addend_blocks, addend_rest) = addend[..length].as_chunks::<4>();
    let factors = f64x4::splat(factor);
    for (target, &addend) in target_blocks.iter_mut().zip(addend_blocks) {
        *target = (f64x4::from(*target) + factors * f64x4::from(addend)).to_array();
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

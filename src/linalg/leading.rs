//! The first few eigenpairs of a large symmetric matrix, by the block Lanczos method.

use super::{Eigen, add_scaled, dot, extend_basis, multiply, multiply_transposed, rescale};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::random::Random;

/// Of the residual, relative to the largest eigenvalue.
const TOLERANCE: f64 = 1e-10;

impl Eigen {
    /// The `count` largest pairs of a matrix that is known only by `times`, which multiplies a block of rows by it.
    ///
    /// Stops after `most_steps` blocks. That leaves only near-ties unresolved, and any mix of those serves as well.
    pub fn leading(size: usize, count: usize, most_steps: usize, times: &dyn Fn(&Matrix) -> Matrix) -> Result<Self> {
        let count = count.min(size);
        let mut random = Random::new(0);
        let (mut basis, mut images) = (Matrix::empty(size), Matrix::empty(size));
        let mut next_check = 2;
        let mut step = 0;
        loop {
            step += 1;
            let known = basis.height();
            let block: Vec<usize> = (known..size.min(known + count)).collect();
            for &row in &block {
                let mut extended = known > 0 && extend_basis(&mut basis, images.row(row - count));
                while !extended {
                    extended = extend_basis(&mut basis, &(0..size).map(|_| random.uniform() - 0.5).collect::<Vec<_>>());
                }
            }
            times(&basis.select(&block)).rows().for_each(|image| images.push(image));

            let is_last = step >= most_steps || basis.height() == size;
            if is_last || step >= next_check {
                // Checks grow rarer as they grow dearer.
                next_check = step + 1 + step / 6;
                let small = Self::of(&multiply_transposed(&basis, &images))?.truncated(count);
                let mut found = Self { vectors: multiply(&small.vectors, &basis), values: small.values };
                if is_last || found.explains(multiply(&small.vectors, &images)) {
                    found.vectors.rows_mut().for_each(Self::fix_sign);
                    return Ok(found);
                }
            }
        }
    }

    /// Whether each image is its vector times its value.
    fn explains(&self, mut images: Matrix) -> bool {
        let scale = self.values[0].abs().max(f64::MIN_POSITIVE);
        images.rows_mut().zip(self.vectors.rows()).zip(&self.values).all(|((residual, vector), value)| {
            add_scaled(residual, -value, vector);
            rescale(residual, 1.0 / scale);
            dot(residual, residual) <= TOLERANCE * TOLERANCE
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::add_outer_product;
    use std::cell::Cell;

    /// A matrix with these eigenvalues, and zeros, in random directions.
    fn with_spectrum(size: usize, values: &[f64]) -> Matrix {
        let mut random = Random::new(3);
        let (mut basis, mut matrix) = (Matrix::empty(size), Matrix::zeros(size, size));
        for (index, &value) in values.iter().enumerate() {
            extend_basis(&mut basis, &(0..size).map(|_| random.normal()).collect::<Vec<_>>());
            add_outer_product(&mut matrix, value, basis.row(index));
        }
        matrix
    }

    #[test]
    fn equals_the_full_decomposition_in_few_products() {
        let matrix = with_spectrum(150, &(1..=150).map(|rank| 1.0 / f64::from(rank)).collect::<Vec<_>>());
        let products = Cell::new(0);
        let times = |block: &Matrix| {
            products.set(products.get() + block.height());
            multiply(block, &matrix)
        };
        let (got, want) = (Eigen::leading(150, 2, 99, &times).unwrap(), Eigen::of(&matrix).unwrap());
        assert!(products.get() <= 30, "{} products", products.get());
        assert!(got.vectors.values().iter().zip(want.vectors.values()).all(|(a, b)| (a - b).abs() < 1e-8));
    }

    #[test]
    fn finds_repeated_and_zero_values_and_passes_over_negative_ones() {
        for (spectrum, want) in
            [(&[5.0, 5.0, 5.0, 1.0][..], [5.0, 5.0, 5.0]), (&[2.0, -9.0], [2.0, 0.0, 0.0]), (&[], [0.0, 0.0, 0.0])]
        {
            let matrix = with_spectrum(40, spectrum);
            let got = Eigen::leading(40, 3, 99, &|block| multiply(block, &matrix)).unwrap();
            assert!(got.values.iter().zip(want).all(|(a, b)| (a - b).abs() < 1e-9), "{:?}", got.values);
        }
    }
}

//! The full eigen-decomposition of a symmetric matrix.

use super::rescale;
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use nalgebra::DMatrix;

/// Two or three are usual.
const MOST_STEPS_PER_VALUE: usize = 100;

#[derive(Debug, Clone, PartialEq)]
pub struct Eigen {
    /// Falling. Rounding can leave those of a singular matrix a little below 0.
    pub values: Vec<f64>,
    /// One orthonormal row for each value, with its largest cell positive.
    pub vectors: Matrix,
}

impl Eigen {
    /// Reads the lower triangle of a square matrix. Fails only if a cell is not finite.
    pub fn of(symmetric: &Matrix) -> Result<Self> {
        let size = symmetric.width();
        if !symmetric.values().iter().all(|value| value.is_finite()) {
            return Err(overflow());
        }
        let matrix = DMatrix::from_fn(size, size, |i, j| symmetric.row(i.max(j))[i.min(j)]);
        let solved = matrix.try_symmetric_eigen(f64::EPSILON, MOST_STEPS_PER_VALUE * size).ok_or_else(overflow)?;

        let mut eigen = Self { values: Vec::with_capacity(size), vectors: Matrix::empty(size) };
        let mut remaining = solved.eigenvalues.as_slice().to_vec();
        for _ in 0..size {
            let next = (0..size).fold(0, |best, index| if remaining[index] > remaining[best] { index } else { best });
            eigen.values.push(std::mem::replace(&mut remaining[next], f64::NEG_INFINITY));
            eigen.vectors.push(&solved.eigenvectors.as_slice()[next * size..][..size]);
        }
        eigen.vectors.rows_mut().for_each(Self::fix_sign);
        Ok(eigen)
    }

    /// Keeps at most the first `count` pairs.
    pub fn truncated(mut self, count: usize) -> Self {
        self.values.truncate(count);
        let width = self.vectors.width();
        let mut cells = self.vectors.into_values();
        cells.truncate(self.values.len() * width);
        Self { values: self.values, vectors: Matrix::new(cells, width) }
    }

    /// Turns a vector so that its largest cell is positive: the first, of several that differ only by rounding.
    pub fn fix_sign(vector: &mut [f64]) {
        let largest =
            vector.iter().fold(0.0_f64, |best, &cell| if cell.abs() > best.abs() * 1.000001 { cell } else { best });
        if largest < 0.0 {
            rescale(vector, -1.0);
        }
    }
}

fn overflow() -> Error {
    Error::invalid_data("The values are too large: their products overflow. Divide them by a constant first.")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::{add_outer_product, dot};
    use crate::random::Random;

    fn assert_decomposes(matrix: &Matrix) {
        let Eigen { values, vectors } = Eigen::of(matrix).unwrap();
        let scale = values.iter().fold(0.0, |scale, value| value.abs().max(scale));
        assert!(values.is_sorted_by(|a, b| a >= b));
        for (i, vector) in vectors.rows().enumerate() {
            for (j, row) in matrix.rows().enumerate() {
                assert!((dot(row, vector) - values[i] * vector[j]).abs() <= 1e-12 * scale);
                assert!((dot(vector, vectors.row(j)) - f64::from(i == j)).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn orders_the_values_and_fixes_the_signs() {
        let eigen = Eigen::of(&Matrix::from_rows(&[[2.0, -1.0], [-1.0, 2.0]])).unwrap();
        let half = 0.5_f64.sqrt();
        assert_eq!(eigen.values, [3.0, 1.0]);
        for (got, want) in eigen.vectors.values().iter().zip([half, -half, half, half]) {
            assert!((got - want).abs() < 1e-15);
        }
    }

    #[test]
    fn decomposes_matrices_of_any_rank_sign_and_scale() {
        let mut random = Random::new(1);
        for _ in 0..2000 {
            let size = 1 + random.below(12);
            let (spread, scale) = (random.below(12) as f64, 10_f64.powi(random.below(500) as i32 - 250));
            let units: Vec<f64> = (0..size).map(|_| 10_f64.powf(-spread * random.uniform())).collect();
            let mut matrix = Matrix::zeros(size, size);
            for _ in 0..random.below(size + 3) {
                let vector: Vec<f64> = units.iter().map(|unit| unit * random.normal().round()).collect();
                add_outer_product(&mut matrix, if random.below(4) == 0 { -scale } else { scale }, &vector);
            }
            assert_decomposes(&matrix);
        }
    }

    #[test]
    fn decomposes_constant_matrices() {
        for size in [1, 2, 3, 17, 64, 150] {
            for value in [0.0, 1.0, 0.1, -7.0] {
                assert_decomposes(&Matrix::new(vec![value; size * size], size));
            }
        }
    }

    #[test]
    fn refuses_cells_that_are_not_finite() {
        for cell in [f64::NAN, f64::INFINITY] {
            assert_eq!(Eigen::of(&Matrix::new(vec![cell; 9], 3)), Err(overflow()));
        }
    }
}

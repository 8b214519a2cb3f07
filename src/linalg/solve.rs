//! Small linear systems.

use super::{add_scaled, dot};
use crate::matrix::Matrix;

/// Solves `matrix * x = right` by Cholesky's method, reading the lower triangle.
/// An unknown whose row depends on earlier ones is set to 0, so a singular matrix gives a finite answer.
pub fn solve_positive_definite(mut matrix: Matrix, mut right: Vec<f64>) -> Vec<f64> {
    let size = right.len();
    let mut inverse_pivots = vec![0.0; size];
    for i in 0..size {
        for (j, inverse_pivot) in inverse_pivots[..i].iter().enumerate() {
            let rest = matrix.row(i)[j] - dot(&matrix.row(i)[..j], &matrix.row(j)[..j]);
            matrix.row_mut(i)[j] = rest * inverse_pivot;
        }
        let (factor, diagonal) = (&matrix.row(i)[..i], matrix.row(i)[i]);
        let pivot = diagonal - dot(factor, factor);
        if pivot > 1e-13 * diagonal.abs() {
            inverse_pivots[i] = 1.0 / pivot.sqrt();
        }
        right[i] = (right[i] - dot(factor, &right[..i])) * inverse_pivots[i];
    }
    for i in (0..size).rev() {
        right[i] *= inverse_pivots[i];
        let (earlier, solved) = right.split_at_mut(i);
        add_scaled(earlier, -solved[0], matrix.row(i));
    }
    right
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_a_regular_system() {
        let matrix = Matrix::from_rows(&[[4.0, 2.0, 0.0], [2.0, 5.0, 2.0], [0.0, 2.0, 10.0]]);
        assert_eq!(solve_positive_definite(matrix, vec![0.0, -2.0, 26.0]), [1.0, -2.0, 3.0]);
    }

    #[test]
    fn drops_a_dependent_unknown() {
        let matrix = Matrix::from_rows(&[[4.0, 4.0, 0.0], [4.0, 4.0, 0.0], [0.0, 0.0, 0.0]]);
        assert_eq!(solve_positive_definite(matrix, vec![8.0, 8.0, 0.0]), [2.0, 0.0, 0.0]);
    }
}

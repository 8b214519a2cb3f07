//! Each kernel against the loop that one would write by hand. The assigners' filters are compared with a plain scan in
//! the engine's `fit::assign::tests`.

mod labels;
mod rows;
mod vectors;

use kcentroids_kernel::Matrix;

/// Lengths on both sides of every vector's and block's size.
const LENGTHS: [usize; 12] = [1, 2, 3, 4, 5, 7, 8, 9, 17, 33, 65, 130];

/// Seeded whole numbers. Their sums are exact in any order, so results must be equal, and they give many ties.
struct Draws(u64);

impl Draws {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    /// From 0 to below `limit`.
    fn numbers(&mut self, count: usize, limit: usize) -> Vec<f64> {
        (0..count).map(|_| self.below(limit) as f64).collect()
    }

    fn labels(&mut self, count: usize, k: usize) -> Vec<u32> {
        (0..count).map(|_| self.below(k) as u32).collect()
    }

    fn matrix(&mut self, height: usize, width: usize, limit: usize) -> Matrix {
        Matrix::new(self.numbers(height * width, limit), width)
    }

    /// About one cell in five becomes a gap, except in the first row.
    fn with_gaps(&mut self, mut matrix: Matrix) -> Matrix {
        matrix.rows_mut().skip(1).flatten().filter(|_| self.below(5) == 0).for_each(|cell| *cell = f64::NAN);
        matrix
    }
}

fn for_each_length(check: impl Fn(usize, &mut Draws)) {
    LENGTHS.into_iter().for_each(|length| check(length, &mut Draws(length as u64)));
}

fn plain_dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

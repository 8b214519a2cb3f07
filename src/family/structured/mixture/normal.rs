//! The normal distribution of a mixture's numbers, and what it expects of a row's gaps.
//!
//! Matrices are row-major, with `band` cells to a row: all of them, or just the one on the diagonal.

use crate::linalg::{add_scaled, dot, rescale};

/// A pivot below this share of its diagonal cell is rounding error.
const LEAST_PIVOT: f64 = 1e-14;

/// The lower triangular W for which W'W is the inverse of `matrix`, and the log of the determinant of `matrix`.
pub fn whitening_of(matrix: &[f64], band: usize) -> (Vec<f64>, f64) {
    let (mut whitening, mut log_determinant) = (vec![0.0; matrix.len()], 0.0);
    for (row, cells) in matrix.chunks(band).enumerate() {
        let (earlier, own) = whitening.split_at_mut(row * band);
        let diagonal = row.min(band - 1);
        let mut pivot = cells[diagonal];
        own[diagonal] = 1.0;
        for (at, axis) in earlier.chunks(band).take(diagonal).enumerate() {
            let along = dot(&axis[..=at], &cells[..=at]);
            add_scaled(own, -along, &axis[..=at]);
            pivot -= along * along;
        }
        pivot = pivot.max(LEAST_PIVOT * cells[diagonal]).max(f64::MIN_POSITIVE);
        rescale(&mut own[..=diagonal], 1.0 / pivot.sqrt());
        log_determinant += pivot.ln();
    }
    (whitening, log_determinant)
}

/// W'W.
pub fn square_of(whitening: &[f64], band: usize) -> Vec<f64> {
    let mut square = vec![0.0; whitening.len()];
    match band {
        1 => add_square(&mut square, band, 1.0, whitening),
        _ => whitening.chunks(band).enumerate().for_each(|(at, axis)| add_square(&mut square, band, 1.0, &axis[..=at])),
    }
    square
}

/// `matrix += factor * vector * vector'`, as far as the vector goes.
pub fn add_square(matrix: &mut [f64], band: usize, factor: f64, vector: &[f64]) {
    for (cells, value) in matrix.chunks_mut(band).zip(vector) {
        match band {
            1 => cells[0] += factor * value * value,
            _ => add_scaled(cells, factor * value, vector),
        }
    }
}

/// `product = matrix * vector`.
pub fn transform(matrix: &[f64], band: usize, vector: &[f64], product: &mut [f64]) {
    for (at, (cells, product)) in matrix.chunks(band).zip(product).enumerate() {
        *product = if band == 1 { cells[0] * vector[at] } else { dot(cells, vector) };
    }
}

/// The same for a lower triangular matrix, such as a whitening, in half the time.
pub fn whiten(matrix: &[f64], band: usize, vector: &[f64], product: &mut [f64]) {
    for (at, (cells, product)) in matrix.chunks(band).zip(product).enumerate() {
        *product = if band == 1 { cells[0] * vector[at] } else { dot(&cells[..=at], &vector[..=at]) };
    }
}

/// Some of the numbers, as they are distributed once the others are known.
#[derive(Default)]
pub struct Gaps {
    pub numbers: Vec<usize>,
    /// Square, or just the diagonal if the covariance is.
    pub covariance: Vec<f64>,
    pub band: usize,
    pub log_determinant: f64,
}

impl Gaps {
    /// `precision` is the inverse of the covariance. There must be at least one gap.
    pub fn new(precision: &[f64], band: usize, numbers: &[usize]) -> Self {
        let mut block = Vec::new();
        for &number in numbers {
            match band {
                1 => block.push(precision[number]),
                _ => block.extend(numbers.iter().map(|&other| precision[number * band + other])),
            }
        }
        let band = band.min(numbers.len());
        let (whitening, log_determinant) = whitening_of(&block, band);
        Self {
            numbers: numbers.to_vec(),
            covariance: square_of(&whitening, band),
            band,
            log_determinant: -log_determinant,
        }
    }

    /// The gaps' cells of `precision * deviation`, for a deviation whose gaps are 0.
    pub fn pull(&self, precision: &[f64], band: usize, deviation: &[f64], pull: &mut Vec<f64>) {
        let cell = |&number: &usize| if band == 1 { 0.0 } else { dot(&precision[number * band..][..band], deviation) };
        pull.clear();
        pull.extend(self.numbers.iter().map(cell));
    }

    /// Puts the expected values in the gaps of a deviation from the mean, which come as 0.
    pub fn fill(&self, precision: &[f64], band: usize, deviation: &mut [f64]) {
        let (mut pull, mut shift) = (Vec::new(), vec![0.0; self.numbers.len()]);
        self.pull(precision, band, deviation, &mut pull);
        transform(&self.covariance, self.band, &pull, &mut shift);
        self.numbers.iter().zip(shift).for_each(|(&number, shift)| deviation[number] = -shift);
    }

    /// Adds a multiple of a matrix over the gaps to one over all the numbers.
    pub fn add_block(&self, matrix: &mut [f64], band: usize, factor: f64, block: &[f64]) {
        for (&number, cells) in self.numbers.iter().zip(block.chunks(self.band)) {
            for (&other, cell) in self.numbers.iter().zip(cells) {
                matrix[if band == 1 { number } else { number * band + other }] += factor * cell;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const COVARIANCE: [f64; 9] = [4.0, 2.0, 0.0, 2.0, 5.0, 2.0, 0.0, 2.0, 10.0];

    #[test]
    fn the_square_of_the_whitening_is_the_inverse() {
        let (whitening, log_determinant) = whitening_of(&COVARIANCE, 3);
        let mut solved = [0.0; 3];
        transform(&square_of(&whitening, 3), 3, &[0.0, -2.0, 26.0], &mut solved);
        assert!(solved.iter().zip([1.0, -2.0, 3.0]).all(|(got, want)| (got - want).abs() < 1e-12));
        assert!((log_determinant - 144_f64.ln()).abs() < 1e-12);
    }

    #[test]
    fn gaps_are_filled_by_regression_on_the_rest() {
        let precision = square_of(&whitening_of(&COVARIANCE, 3).0, 3);
        let (gaps, mut deviation) = (Gaps::new(&precision, 3, &[0, 2]), [0.0, 5.0, 0.0]);
        gaps.fill(&precision, 3, &mut deviation);
        assert!(deviation.iter().zip([2.0, 5.0, 2.0]).all(|(got, want)| (got - want).abs() < 1e-12));
        assert!(gaps.covariance.iter().zip([3.2, -0.8, -0.8, 9.2]).all(|(got, want)| (got - want).abs() < 1e-12));
    }
}

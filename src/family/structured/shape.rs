//! Covariance matrices: how they are stored, regularised and measured with.

use super::GREATEST_LOSS;
use crate::error::Result;
use crate::kernel::conditional::Conditional;
use crate::linalg::{Eigen, add_scaled, dot, rescale};
use crate::matrix::Matrix;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// No direction has less variance than this, in squared units of the data's spread. That keeps a likelihood finite.
pub const LEAST_VARIANCE: f64 = 1e-9;
/// An eigenvalue below this share of the largest is rounding error.
const LEAST_RATIO: f64 = 1e-14;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Covariance {
    #[default]
    Full,
    Diagonal,
    /// One variance for all columns.
    Spherical,
}

/// The layout of a *shape*: the number of directions that were regularised, the log of the covariance's determinant,
/// the covariance, and a matrix W that whitens a deviation d, so that |W d| is its length.
///
/// The matrices are row-major, with `band` cells to a row: all of them, or just the one on the diagonal.
#[derive(Clone, Copy)]
pub struct Layout {
    pub kind: Covariance,
    pub size: usize,
    pub band: usize,
}

pub const FLAT_DIRECTIONS: usize = 0;
pub const LOG_DETERMINANT: usize = 1;

impl Layout {
    pub fn new(kind: Covariance, size: usize) -> Self {
        Self { kind, size, band: if kind == Covariance::Full { size } else { 1 } }
    }

    pub fn cells(self) -> usize {
        self.size * self.band
    }

    pub fn covariance(self) -> Range<usize> {
        2..2 + self.cells()
    }

    pub fn whitening(self) -> Range<usize> {
        2 + self.cells()..2 + 2 * self.cells()
    }

    /// The columns that a row of a matrix has cells for.
    #[inline]
    pub fn span(self, row: usize) -> Range<usize> {
        if self.band == 1 { row..row + 1 } else { 0..self.size }
    }

    /// The place of a row's cell on the diagonal.
    pub fn diagonal(self, row: usize) -> usize {
        row * self.band + row - self.span(row).start
    }

    /// `matrix += factor * vector * vector'`, in the block of `span`, which is all that `vector` covers.
    #[inline(never)]
    fn add_to_block(self, matrix: &mut [f64], span: Range<usize>, factor: f64, vector: &[f64]) {
        for (cells, value) in matrix[span.start * self.band..].chunks_exact_mut(self.band).zip(vector) {
            add_scaled(cells, factor * value, vector);
        }
    }

    /// `matrix += factor * vector * vector'`.
    pub fn add_outer_product(self, matrix: &mut [f64], factor: f64, vector: &[f64]) {
        match self.band {
            1 => matrix.iter_mut().zip(vector).for_each(|(cell, value)| *cell += factor * value * value),
            _ => self.add_to_block(matrix, 0..self.size, factor, vector),
        }
    }

    /// W'W.
    pub fn metric(self, shape: &[f64]) -> Vec<f64> {
        let mut metric = vec![0.0; self.cells()];
        for (row, cells) in shape[self.whitening()].chunks(self.band).enumerate() {
            self.add_to_block(&mut metric, self.span(row), 1.0, cells);
        }
        metric
    }

    /// The likeliest shape for `scatter` of those with at least the [`LEAST_VARIANCE`] in every direction.
    pub fn shape_of(self, scatter: &[f64], units: &[f64]) -> Result<Vec<f64>> {
        let mut standard = Matrix::new(scatter.to_vec(), self.band);
        for (row, cells) in standard.rows_mut().enumerate() {
            let scaled = cells.iter_mut().zip(&units[self.span(row)]);
            scaled.for_each(|(cell, unit)| *cell = (*cell / unit / units[row]).clamp(-GREATEST_LOSS, GREATEST_LOSS));
        }
        let Eigen { mut values, mut vectors } = match self.band {
            1 => Eigen { values: standard.into_values(), vectors: Matrix::new(vec![1.0; self.size], 1) },
            _ => Eigen::of(&standard)?,
        };
        if self.kind == Covariance::Spherical {
            let mean = values.iter().sum::<f64>() / self.size as f64;
            values.fill(mean);
        }
        let least = if self.band == 1 { LEAST_VARIANCE } else { LEAST_VARIANCE.max(LEAST_RATIO * values[0]) };
        let mut shape = vec![0.0; self.whitening().start];
        for (row, (axis, value)) in vectors.rows_mut().zip(values).enumerate() {
            let (variance, span) = (value.max(least), self.span(row));
            shape[FLAT_DIRECTIONS] += f64::from(value < least);
            shape[LOG_DETERMINANT] += variance.ln() + 2.0 * units[row].ln();
            for (cell, unit) in axis.iter_mut().zip(&units[span.clone()]) {
                shape.push(*cell / unit / variance.sqrt());
                *cell *= unit;
            }
            self.add_to_block(&mut shape[self.covariance()], span, variance, axis);
        }
        // Only a floor under columns of wildly different sizes gets this far, and a saved model holds no more.
        shape[self.covariance()].iter_mut().for_each(|cell| *cell = cell.clamp(-GREATEST_LOSS, GREATEST_LOSS));
        Ok(shape)
    }

    /// Scales W so that W'W has the determinant 1.
    pub fn normalise(self, shape: &mut [f64]) {
        let factor = (shape[LOG_DETERMINANT] / (2 * self.size) as f64).exp();
        rescale(&mut shape[self.whitening()], factor);
    }

    /// |W d|² for a deviation without gaps.
    #[inline]
    pub fn squared_length(self, shape: &[f64], deviation: &[f64]) -> f64 {
        let whitening = &shape[self.whitening()];
        let sum: f64 = match self.band {
            1 => whitening.iter().zip(deviation).map(|(factor, value)| (factor * value).powi(2)).sum(),
            // For so few columns, setting up the lanes of `dot` takes longer than the products.
            2..8 => {
                let along = |axis: &[f64]| axis.iter().zip(deviation).map(|(cell, value)| cell * value).sum::<f64>();
                (0..self.size).map(|row| along(&whitening[row * self.size..]).powi(2)).sum()
            }
            _ => whitening.chunks_exact(self.band).map(|axis| dot(axis, deviation).powi(2)).sum(),
        };
        sum.min(GREATEST_LOSS)
    }

    /// See [`Conditional::on`].
    pub fn condition(self, shape: &[f64], deviation: &mut [f64], conditional: &mut Conditional) -> (f64, f64) {
        let (squared_length, log_volume) = conditional.on(&shape[self.covariance()], deviation);
        (squared_length.min(GREATEST_LOSS), log_volume)
    }
}

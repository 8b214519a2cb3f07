//! The two products of a soft step, and the softmax between them, on 16 rows at a time in single precision.
//!
//! Where clusters share a covariance, a row's score in each is linear in the row, and what the next estimate needs is
//! linear in the rows too.

use crate::Matrix;
use wide::f32x4;

const TILE_ROWS: usize = 16;
/// A smaller chance than e to this power is taken as that, which keeps products clear of slow subnormal numbers.
const LEAST_EXPONENT: f32 = -30.0;

/// One column of a tile.
type Strip = [f32x4; 4];

/// A matrix in tiles of 16 rows, each stored column by column. The rows that fill up the last tile are 0.
#[derive(Clone)]
pub struct Tiles {
    strips: Vec<Strip>,
    width: usize,
}

/// Weighted sums over the rows.
#[derive(Clone, Copy, Default)]
pub struct Likelihoods {
    /// Of the best score.
    pub best: f64,
    /// Of minus the log of the chance of the best cluster.
    pub doubt: f64,
}

impl Tiles {
    pub fn zeros(height: usize, width: usize) -> Self {
        Self { strips: vec![[f32x4::ZERO; 4]; height.div_ceil(TILE_ROWS) * width], width }
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> f64 {
        let cells: &[f32; TILE_ROWS] = bytemuck::cast_ref(&self.strips[row / TILE_ROWS * self.width + column]);
        cells[row % TILE_ROWS].into()
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: f64) {
        let cells: &mut [f32; TILE_ROWS] = bytemuck::cast_mut(&mut self.strips[row / TILE_ROWS * self.width + column]);
        cells[row % TILE_ROWS] = value as f32;
    }

    /// Every row against every row of `factors`.
    #[inline(never)]
    pub fn times_transposed(&self, factors: &Matrix) -> Self {
        let narrow: Vec<f32> = factors.values().iter().map(|&factor| factor as f32).collect();
        let mut strips = Vec::with_capacity(self.strips.len() / self.width * factors.height());
        for tile in self.strips.chunks_exact(self.width) {
            for factors in narrow.chunks_exact(self.width) {
                let mut sums = [f32x4::ZERO; 4];
                for (strip, &factor) in tile.iter().zip(factors) {
                    let factor = f32x4::splat(factor);
                    unroll!(part in [0, 1, 2, 3] { sums[part] += strip[part] * factor });
                }
                strips.push(sums);
            }
        }
        Self { strips, width: factors.height() }
    }

    /// Every column against every column of `other`.
    #[inline(never)]
    pub fn transposed_times(&self, other: &Self) -> Matrix {
        let mut sums = vec![f32x4::ZERO; self.width * other.width];
        for (own, others) in self.strips.chunks_exact(self.width).zip(other.strips.chunks_exact(other.width)) {
            for (&[a, b, c, d], sums) in own.iter().zip(sums.chunks_exact_mut(other.width)) {
                for (sum, strip) in sums.iter_mut().zip(others) {
                    *sum += (a * strip[0] + b * strip[1]) + (c * strip[2] + d * strip[3]);
                }
            }
        }
        Matrix::new(sums.into_iter().map(add_lanes).collect(), other.width)
    }

    /// Turns each row's scores into its weight, shared among the clusters by their chances, or given whole to the best
    /// if `is_hard`. `weights` has one column. `labels` gets each row's best cluster.
    #[inline(never)]
    pub fn soften(&mut self, weights: &Self, is_hard: bool, labels: &mut [u32]) -> Likelihoods {
        let mut likelihoods = Likelihoods::default();
        let tiles = self.strips.chunks_exact_mut(self.width).zip(&weights.strips);
        for ((tile, weights), labels) in tiles.zip(labels.chunks_mut(TILE_ROWS)) {
            for (part, labels) in labels.chunks_mut(4).enumerate() {
                let (mut best, mut label) = (f32x4::splat(f32::MIN), f32x4::ZERO);
                for (cluster, strip) in tile.iter().enumerate() {
                    label = strip[part].simd_gt(best).select(f32x4::splat(cluster as f32), label);
                    best = best.fast_max(strip[part]);
                }
                let mut total = f32x4::ZERO;
                for (cluster, strip) in tile.iter_mut().enumerate() {
                    strip[part] = match is_hard {
                        true => label.simd_eq(f32x4::splat(cluster as f32)) & f32x4::ONE,
                        false => (strip[part] - best).fast_max(f32x4::splat(LEAST_EXPONENT)).exp(),
                    };
                    total += strip[part];
                }
                let factor = weights[part] / total;
                tile.iter_mut().for_each(|strip| strip[part] *= factor);
                likelihoods.best += add_lanes(weights[part] * best);
                likelihoods.doubt += add_lanes(weights[part] * total.ln());
                labels.iter_mut().zip(label.to_array()).for_each(|(slot, label)| *slot = label as u32);
            }
        }
        likelihoods
    }
}

#[inline]
fn add_lanes(lanes: f32x4) -> f64 {
    lanes.to_array().into_iter().map(f64::from).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vector::{dot, multiply_transposed};

    fn waves(height: usize, width: usize) -> (Matrix, Tiles) {
        let matrix = Matrix::new((0..height * width).map(|cell| 3.0 * (cell as f64).sin()).collect(), width);
        let mut tiles = Tiles::zeros(height, width);
        (0..height * width).for_each(|cell| tiles.set(cell / width, cell % width, matrix.values()[cell]));
        (matrix, tiles)
    }

    #[test]
    fn products_equal_their_plain_forms() {
        let ((rows, tiles), (factors, _), (other, other_tiles)) = (waves(37, 5), waves(3, 5), waves(37, 2));
        let (scores, plain) = (tiles.times_transposed(&factors), multiply_transposed(&rows, &factors));
        assert!((0..37 * 3).all(|cell| (scores.get(cell / 3, cell % 3) - plain.values()[cell]).abs() < 1e-4));

        let sums = tiles.transposed_times(&other_tiles);
        for (i, j) in (0..5).flat_map(|i| [(i, 0), (i, 1)]) {
            let plain = dot(&rows.column(i).collect::<Vec<_>>(), &other.column(j).collect::<Vec<_>>());
            assert!((sums.row(i)[j] - plain).abs() < 1e-3);
        }
    }

    #[test]
    fn softening_is_a_weighted_softmax() {
        let (scores, tiles) = waves(21, 4);
        let (mut weights, mut labels) = (Tiles::zeros(21, 1), [0; 21]);
        (0..21).for_each(|row| weights.set(row, 0, 2.0));
        let (mut soft, mut hard) = (tiles.clone(), tiles);
        let Likelihoods { best, doubt } = soft.soften(&weights, false, &mut labels);
        hard.soften(&weights, true, &mut labels);

        let mut likelihood = 0.0;
        for (row, scores) in scores.rows().enumerate() {
            let total: f64 = scores.iter().map(|score| score.exp()).sum();
            likelihood += 2.0 * total.ln();
            assert!(scores.iter().all(|&score| score <= scores[labels[row] as usize]));
            for (cluster, score) in scores.iter().enumerate() {
                assert!((soft.get(row, cluster) - 2.0 * score.exp() / total).abs() < 1e-5);
                assert_eq!(hard.get(row, cluster), if cluster == labels[row] as usize { 2.0 } else { 0.0 });
            }
        }
        assert!((best + doubt - likelihood).abs() < 1e-3);
    }
}

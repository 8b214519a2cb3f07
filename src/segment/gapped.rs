//! What rows with gaps in their numbers add to a soft step. Their terms have 0 there, and each cluster puts back the
//! values that it expects. Such a value is a cluster's part less a row's part, so neither is worked out for each pair.

use crate::data::Dataset;
use crate::family::mixture::{Gaps, Moments, add_square, transform};
use crate::kernel::soft::Tiles;
use crate::linalg::{add_scaled, dot};
use crate::matrix::Matrix;

/// A row's fills are left out of a cluster that has less of it than this.
const LEAST_WEIGHT: f64 = 1e-3;

/// The rows that lack the same numbers.
pub struct Gapped {
    numbers: Vec<usize>,
    rows: Vec<usize>,
    /// From the origin, with 0 in the gaps.
    deviations: Matrix,
}

/// What one mixture expects of their gaps.
pub struct Fills {
    gaps: Gaps,
    clusters: Parts,
    rows: Parts,
}

/// For each cluster or row, how it pulls on the gaps, and how far that shifts them.
struct Parts {
    pulls: Matrix,
    shifts: Matrix,
}

impl Parts {
    fn new(gaps: &Gaps, pulls: Matrix) -> Self {
        let mut shifts = pulls.clone();
        for (pull, shift) in pulls.rows().zip(shifts.rows_mut()) {
            transform(&gaps.covariance, gaps.band, pull, shift);
        }
        Self { pulls, shifts }
    }
}

impl Gapped {
    /// `all` stays in the order of the gaps.
    pub fn add(all: &mut Vec<Self>, row: usize, numbers: &[usize], deviation: &[f64]) {
        let at = all.partition_point(|other| other.numbers[..] < *numbers);
        if all.get(at).is_none_or(|other| other.numbers != numbers) {
            all.insert(
                at,
                Self { numbers: numbers.to_vec(), rows: Vec::new(), deviations: Matrix::empty(deviation.len()) },
            );
        }
        all[at].rows.push(row);
        all[at].deviations.push(deviation);
    }

    /// `slopes` are those of [`super::soft::slopes`].
    pub fn expect(&self, precision: &[f64], band: usize, slopes: &Matrix) -> Fills {
        let (gaps, count) = (Gaps::new(precision, band, &self.numbers), self.numbers.len());
        let (mut clusters, mut rows) = (Matrix::zeros(slopes.height(), count), Matrix::zeros(self.rows.len(), count));
        for (pull, slopes) in clusters.rows_mut().zip(slopes.rows()) {
            pull.iter_mut().zip(&self.numbers).for_each(|(pull, number)| *pull = slopes[1 + number]);
        }
        let mut pull = Vec::new();
        for (cells, deviation) in rows.rows_mut().zip(self.deviations.rows()) {
            gaps.pull(precision, band, deviation, &mut pull);
            cells.copy_from_slice(&pull);
        }
        Fills { clusters: Parts::new(&gaps, clusters), rows: Parts::new(&gaps, rows), gaps }
    }

    /// Adds to the rows' scores what each cluster's fills gain, and returns the weighted sum of what all gain alike.
    pub fn score(&self, Fills { gaps, clusters, rows }: &Fills, data: &Dataset, scores: &mut Tiles) -> f64 {
        for (cluster, (pull, shift)) in clusters.pulls.rows().zip(clusters.shifts.rows()).enumerate() {
            let own = dot(pull, shift) / 2.0;
            for (&row, pull) in self.rows.iter().zip(rows.pulls.rows()) {
                scores.set(row, cluster, scores.get(row, cluster) + own - dot(pull, shift));
            }
        }
        let common = |at: usize| gaps.log_determinant + dot(rows.pulls.row(at), rows.shifts.row(at));
        self.rows.iter().enumerate().map(|(at, &row)| data.weight(row) * common(at) / 2.0).sum()
    }

    /// Adds the first cluster's fills to the rows' points.
    pub fn fill(&self, Fills { clusters, rows, .. }: &Fills, points: &mut Matrix) {
        for (&row, shift) in self.rows.iter().zip(rows.shifts.rows()) {
            for (at, &number) in self.numbers.iter().enumerate() {
                points.row_mut(row)[number] += clusters.shifts.row(0)[at] - shift[at];
            }
        }
    }
}

/// Adds the fills to moments that have 0 for them. `weights` holds each row's weight in each cluster.
pub fn add_fills(moments: &mut Moments, band: usize, all: &[Gapped], fills: &[Fills], weights: &Tiles) {
    // The products of filled cells with given ones, for each filled column.
    let mut crossed = vec![0.0; if band > 1 && !all.is_empty() { moments.scatter.len() } else { 0 }];
    let (mut block, mut fill, mut filled) = (Vec::new(), Vec::new(), Vec::new());
    for (gapped, Fills { gaps, clusters, rows }) in all.iter().zip(fills) {
        let mut total = 0.0;
        zero(&mut block, gaps.covariance.len());
        zero(&mut fill, gaps.numbers.len());
        for (at, &row) in gapped.rows.iter().enumerate() {
            zero(&mut filled, gaps.numbers.len());
            for (cluster, sums) in moments.sums.rows_mut().enumerate() {
                let weight = weights.get(row, cluster);
                total += weight;
                if weight > LEAST_WEIGHT {
                    let (toward, away) = (clusters.shifts.row(cluster), rows.shifts.row(at));
                    for (gap, number) in gaps.numbers.iter().enumerate() {
                        fill[gap] = toward[gap] - away[gap];
                        sums[1 + number] += weight * fill[gap];
                        filled[gap] += weight * fill[gap];
                    }
                    add_square(&mut block, gaps.band, weight, &fill);
                }
            }
            for (number, &value) in gaps.numbers.iter().zip(&filled).filter(|_| band > 1) {
                add_scaled(&mut crossed[number * band..], value, gapped.deviations.row(at));
            }
        }
        add_scaled(&mut block, total, &gaps.covariance);
        gaps.add_block(&mut moments.scatter, band, 1.0, &block);
    }
    for (cell, product) in crossed.iter().enumerate() {
        moments.scatter[cell] += product + crossed[cell % band * band + cell / band];
    }
}

fn zero(cells: &mut Vec<f64>, length: usize) {
    cells.clear();
    cells.resize(length, 0.0);
}

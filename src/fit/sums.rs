//! Means from running sums, so that an update costs only as much as the rows that moved.

use crate::data::Dataset;
use crate::data::statistics::plain_median;
use crate::matrix::Matrix;

/// Below this many cells, summing afresh is cheap, and gives the very bits of a plain implementation.
const LEAST_RUNNING_CELLS: usize = 1 << 14;
/// Taking a row out of a sum leaves a rounding error in proportion to the row. That is harmless while no value or
/// weight is more than this many times the usual spread or weight.
const WIDEST_RATIO: f64 = 1e3;

#[derive(Clone)]
pub struct Sums {
    values: Matrix,
    /// The weight behind each sum: one for each cluster, or for each cluster and column where there are gaps.
    weights: Matrix,
    /// How many more rows may move before the sums are worked out afresh; `None` once they have to be.
    moves_left: Option<usize>,
    moves_per_update: usize,
}

impl Sums {
    pub fn new(data: &Dataset, k: usize, may_run: bool) -> Self {
        Self {
            values: Matrix::zeros(k, data.width()),
            weights: Matrix::zeros(k, if data.has_gaps() { data.width() } else { 1 }),
            moves_left: None,
            moves_per_update: if may_run { data.len() / 4 } else { 0 },
        }
    }

    /// Whether sums over this data may be kept running.
    pub fn may_run(data: &Dataset) -> bool {
        if data.len() * data.width() < LEAST_RUNNING_CELLS {
            return false;
        }
        let steps = (1..data.len()).step_by(data.len() / 31 + 1).map(|row| {
            data.row(row).iter().zip(data.row(row / 2)).fold(0.0, |longest: f64, (a, b)| longest.max((a - b).abs()))
        });
        let weights_are_even = data.weights().is_none_or(|weights| {
            let lightest = weights.iter().copied().fold(f64::INFINITY, f64::min);
            !data.has_gaps() && weights.iter().all(|&weight| weight <= WIDEST_RATIO * lightest)
        });
        weights_are_even && data.magnitude() <= WIDEST_RATIO * plain_median(&mut steps.collect::<Vec<_>>())
    }

    /// Labels past the last cluster are in none.
    #[inline]
    pub fn move_row(&mut self, data: &Dataset, row: usize, from: u32, to: u32) {
        self.moves_left = self.moves_left.and_then(|left| left.checked_sub(1));
        if self.moves_left.is_some() {
            self.add(from as usize, data.row(row), -data.weight(row));
            self.add(to as usize, data.row(row), data.weight(row));
        }
    }

    /// Makes the sums those of `labels`.
    pub fn refresh(&mut self, data: &Dataset, labels: &[u32]) {
        if self.moves_left.is_none() {
            self.values.rows_mut().chain(self.weights.rows_mut()).for_each(|sums| sums.fill(0.0));
            for (start, labels) in (0..).step_by(1024).zip(labels.chunks(1024)) {
                self.add_rows(data, start, labels);
            }
        }
        self.moves_left = Some(self.moves_per_update);
    }

    /// A column in which the cluster has no value gives a gap.
    pub fn write_mean(&self, cluster: usize, mean: &mut [f64]) {
        let weights = self.weights.row(cluster).iter().cycle();
        for ((mean, sum), &weight) in mean.iter_mut().zip(self.values.row(cluster)).zip(weights) {
            *mean = if weight > 0.0 { sum / weight } else { f64::NAN };
        }
    }

    #[inline(never)]
    fn add_rows(&mut self, data: &Dataset, start: usize, labels: &[u32]) {
        (start..).zip(labels).for_each(|(row, &label)| self.add(label as usize, data.row(row), data.weight(row)));
    }

    #[inline(always)]
    fn add(&mut self, cluster: usize, row: &[f64], weight: f64) {
        if cluster >= self.values.height() {
            return;
        }
        let sums = self.values.row_mut(cluster).iter_mut().zip(row);
        match self.weights.row_mut(cluster) {
            // A row of one column has no gap, or it would not be in the fit.
            [total] => {
                *total += weight;
                sums.for_each(|(sum, value)| *sum += weight * value);
            }
            totals => sums.zip(totals).for_each(|((sum, value), total)| {
                *sum += if value.is_nan() { 0.0 } else { weight * value };
                *total += if value.is_nan() { 0.0 } else { weight };
            }),
        }
    }
}

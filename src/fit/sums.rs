//! Means from running sums, so that an update costs only as much as the rows that moved.

use crate::data::Dataset;
use crate::data::statistics::plain_median;
use crate::kernel::sums::ClusterSums;

/// Below this many cells, summing afresh is cheap, and gives the very bits of a plain implementation.
const LEAST_RUNNING_CELLS: usize = 1 << 14;
/// Taking a row out of a sum leaves a rounding error in proportion to the row. That is harmless while no value or
/// weight is more than this many times the usual spread or weight.
const WIDEST_RATIO: f64 = 1e3;

#[derive(Clone)]
pub struct Sums {
    sums: ClusterSums,
    /// How many more rows may move before the sums are worked out afresh; `None` once they have to be.
    moves_left: Option<usize>,
    moves_per_update: usize,
    /// For a row that has to be widened.
    buffer: Vec<f64>,
}

impl Sums {
    pub fn new(data: &Dataset, k: usize, may_run: bool) -> Self {
        Self {
            sums: ClusterSums::new(k, data.width(), data.has_gaps()),
            moves_left: None,
            moves_per_update: if may_run { data.len() / 4 } else { 0 },
            buffer: Vec::new(),
        }
    }

    /// Whether sums over this data may be kept running.
    pub fn may_run(data: &Dataset) -> bool {
        if data.len() * data.width() < LEAST_RUNNING_CELLS {
            return false;
        }
        let steps = (1..data.len()).step_by(data.len() / 31 + 1).map(|row| {
            let pair = data.cells().select(&[row, row / 2]);
            pair.row(0).iter().zip(pair.row(1)).fold(0.0, |longest: f64, (a, b)| longest.max((a - b).abs()))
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
            self.sums.transfer(from as usize, to as usize, data.cells().row(row, &mut self.buffer), data.weight(row));
        }
    }

    /// The sums of `labels`.
    pub fn refreshed(&mut self, data: &Dataset, labels: &[u32]) -> &ClusterSums {
        if self.moves_left.replace(self.moves_per_update).is_none() {
            self.sums.rebuild(data.cells(), data.weights(), labels);
        }
        &self.sums
    }
}

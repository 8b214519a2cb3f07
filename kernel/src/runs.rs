//! The cheapest way to cut sorted values into runs, by dynamic programming. SMAWK makes each of the k layers take
//! linear time, and halving k as Hirschberg does keeps the memory linear too.

use crate::labels::least;
use crate::smawk;
use std::ops::Range;

/// The cost of any run, from running totals of weights, weighted values and weighted squares.
pub struct RunCosts {
    values: Vec<f64>,
    totals: Vec<[f64; 3]>,
    squared: bool,
}

impl RunCosts {
    /// `sample` has distinct rising values, with their weights.
    #[inline(never)]
    pub fn new(sample: &[(f64, f64)], squared: bool) -> Self {
        let center = sample[sample.len() / 2].0;
        let mut totals = vec![[0.0; 3]];
        for (index, &(value, weight)) in sample.iter().enumerate() {
            let ([weights, sum, squares], x) = (totals[index], value - center);
            totals.push([weights + weight, sum + weight * x, squares + weight * x * x]);
        }
        Self { values: sample.iter().map(|&(value, _)| value - center).collect(), totals, squared }
    }

    #[inline(never)]
    fn of(&self, start: usize, end: usize) -> f64 {
        let (from, to) = (self.totals[start], self.totals[end]);
        if self.squared {
            // A run whose weight is lost in the running total costs next to nothing.
            return if to[0] > from[0] { to[2] - from[2] - (to[1] - from[1]).powi(2) / (to[0] - from[0]) } else { 0.0 };
        }
        let (half, guess) = ((from[0] + to[0]) / 2.0, (start + end - 1) / 2);
        let median = match self.totals[guess][0] <= half && half <= self.totals[guess + 1][0] {
            true => guess,
            false => start + self.totals[start + 1..end].partition_point(|total| total[0] < half),
        };
        let below = self.totals[median];
        2.0 * (self.values[median] * (below[0] - half) - below[1]) + from[1] + to[1]
    }

    /// The least cost of `k` runs over the first 0, 1, ... values of the range, or over its last ones.
    #[inline(never)]
    fn layer(&self, range: &Range<usize>, k: usize, from_end: bool) -> Vec<f64> {
        let cost = |a: usize, b: usize| match from_end {
            true => self.of(range.end - b, range.end - a),
            false => self.of(range.start + a, range.start + b),
        };
        let mut least: Vec<f64> =
            (0..=range.len()).map(|end| if end == 0 { f64::INFINITY } else { cost(0, end) }).collect();
        for runs in 2..=k {
            let total =
                |end: usize, start: usize| if start < end { least[start] + cost(start, end) } else { f64::INFINITY };
            least = smawk::row_minima(runs..range.len() + 1, runs - 1..range.len(), &total);
        }
        least
    }

    /// Appends where each but the first of the best `k` runs of the range starts.
    #[inline(never)]
    pub fn cut(&self, range: Range<usize>, k: usize, cuts: &mut Vec<usize>) {
        if k == 1 {
            return;
        }
        let (left, right) = (k / 2, k - k / 2);
        let totals = self.layer(&range, left, false).into_iter().zip(self.layer(&range, right, true).into_iter().rev());
        let cut = range.start + least(&totals.map(|(left, right)| left + right).collect::<Vec<_>>()).0;
        self.cut(range.start..cut, left, cuts);
        cuts.push(cut);
        self.cut(cut..range.end, right, cuts);
    }
}

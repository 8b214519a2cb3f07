//! How well a mixture fits each column of numbers taken alone.
//!
//! Any lumpy or skewed column is fitted better by several normal curves than by one. Taking that gain away leaves what
//! the clusters explain of how the columns go together, which is what makes them segments.

use crate::data::Dataset;
use crate::data::statistics::{Weighted, tally};
use crate::family::mixture::{Components, Estimator};

/// In standard deviations: values this close are taken as one, at their mean.
const BIN_WIDTH: f64 = 0.12;

/// For each number, the binned deviations with their shares of the whole data's weight.
pub struct Margins(Vec<Vec<Weighted>>);

impl Margins {
    pub fn new(data: &Dataset, estimator: &Estimator) -> Self {
        let total = data.total_weight();
        let binned = |&index: &usize| {
            let (mut sample, mut bins) = (data.sample_of(index), Vec::<Weighted>::new());
            tally(&mut sample);
            let mut edge = f64::NEG_INFINITY;
            for (value, weight) in sample {
                let (deviation, share) = (value - estimator.origin[index], weight / total);
                match bins.last_mut() {
                    Some((mean, held)) if value < edge => {
                        *held += share;
                        *mean += (deviation - *mean) * share / *held;
                    }
                    _ => {
                        bins.push((deviation, share));
                        edge = value + BIN_WIDTH;
                    }
                }
            }
            bins
        };
        Self(estimator.layout.numbers.iter().map(binned).collect())
    }

    /// For each number, the log-likelihood of a row on average, less that under the `whole` data's one cluster.
    pub fn gains(&self, estimator: &Estimator, mixture: &Components, whole: &Components) -> Vec<f64> {
        let gain = |(number, bins): (usize, &Vec<Weighted>)| {
            let diagonal = estimator.layout.diagonal(number);
            let (variance, overall) = (mixture.covariance[diagonal], whole.covariance[diagonal]);
            let in_bin = |&(value, share): &Weighted| {
                let density =
                    |means: &[f64]| means[0] * (-(value - means[1 + number]).powi(2) / (2.0 * variance)).exp();
                let mixed = mixture.means.rows().map(density).sum::<f64>() * (overall / variance).sqrt();
                share * (mixed.max(1e-30).ln() + (value - whole.means.row(0)[1 + number]).powi(2) / (2.0 * overall))
            };
            bins.iter().map(in_bin).sum()
        };
        self.0.iter().enumerate().map(gain).collect()
    }
}

//! The Mahalanobis distance between two rows, under the sample covariance of the whole data.

use super::ellipsoid::Ellipsoid;
use super::shape::{Covariance, Layout};
use super::{active_rows, subtract};
use crate::data::{Dataset, statistics};
use crate::error::Result;
use crate::family::centroids::fill_gaps;
use crate::family::{CentroidRule, Distance, Members, Pairs, Properties};

pub struct Whitened {
    layout: Layout,
    shape: Vec<f64>,
    /// Bessel's correction, as a factor on squared lengths.
    correction: f64,
}

impl Whitened {
    pub fn new(covariance: Covariance, shared: bool, data: &Dataset) -> Result<Self> {
        let family = Ellipsoid::new(true, covariance, shared, data.columns(), Some(data))?;
        let (rows, weights) = active_rows(data);
        let mut mean: Vec<f64> = (0..data.width()).map(|at| statistics::mean(&data.sample_of(at))).collect();
        fill_gaps(&mut mean, &vec![0.0; data.width()]);
        let mut prototype = vec![0.0; family.width()];
        family.start_at(&mean, &mut prototype)?;
        family.fit(Members { data, rows: &rows, weights: &weights }, &family, &mut prototype)?;
        let (layout, correction) = (Layout::new(covariance, data.width()), 1.0 - 1.0 / rows.len().max(2) as f64);
        Ok(Self { layout, shape: prototype.split_off(data.width()), correction })
    }
}

impl Distance for Whitened {
    fn properties(&self) -> Properties {
        Properties::costing(4.0 + self.layout.band as f64)
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        let Self { layout, shape, correction } = self;
        let mut deviation = vec![0.0; layout.size];
        pairs.measure(losses, |row, other| {
            subtract(row, other, &mut deviation);
            let squared_length = match deviation.iter().filter(|value| !value.is_nan()).count() {
                0 => f64::INFINITY,
                all if all == layout.size => layout.squared_length(shape, &deviation),
                some => {
                    layout.condition(shape, &mut deviation, &mut Default::default()).0 * layout.size as f64
                        / some as f64
                }
            };
            (correction * squared_length).sqrt()
        })
    }
}

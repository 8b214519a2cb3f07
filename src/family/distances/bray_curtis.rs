//! The Bray-Curtis dissimilarity: the share of two rows' counts that they do not have in common.

use super::{extrapolate, measure_block, numeric_weights};
use crate::data::Dataset;
use crate::error::Result;
use crate::family::recipe::{Context, DistanceRecipe, Pairing, Traits};
use crate::family::{Distance, Pairs, Properties};
use crate::kernel::pair::difference_and_total;
use crate::matrix::Matrix;
use std::rc::Rc;

pub struct Recipe;

impl DistanceRecipe for Recipe {
    fn traits(&self) -> Traits {
        Traits::UNSCALED
    }

    fn build(&self, context: &Context, _: Pairing) -> Result<Rc<dyn Distance>> {
        Ok(Rc::new(BrayCurtis { weights: numeric_weights(context.columns, "brayCurtis")? }))
    }
}

struct BrayCurtis {
    weights: Vec<f64>,
}

impl BrayCurtis {
    fn share(&self, row: &[f64], point: &[f64]) -> f64 {
        // The search for a centroid may try a negative count, which must not look better than 0.
        let [difference, total] = difference_and_total(row, point, &self.weights);
        if total > 0.0 { difference / total } else { 0.0 }
    }
}

impl Distance for BrayCurtis {
    fn properties(&self) -> Properties {
        Properties::costing(6.0)
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        pairs.measure(losses, |row, point| self.share(row, point))
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        measure_block((data, rows), prototypes, losses, &|row, point| self.share(row, point))
    }

    /// A share needs no scaling up for its gaps, but rows with no column in common are infinitely far apart.
    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        extrapolate(pairs, &self.weights, values, &|loss, _| loss);
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        data.require("brayCurtis needs counts or amounts from 0 up", &|_, value| value >= 0.0)
    }
}

//! The sum of the differences, each relative to the size of its two values.

use super::{extrapolate, measure_block, numeric_weights};
use crate::data::Dataset;
use crate::error::Result;
use crate::family::recipe::{Context, DistanceRecipe, Pairing};
use crate::family::{Distance, Pairs, Properties};
use crate::kernel::pair::relative_differences;
use crate::matrix::Matrix;
use std::rc::Rc;

pub struct Recipe;

impl DistanceRecipe for Recipe {
    fn build(&self, context: &Context, _: Pairing) -> Result<Rc<dyn Distance>> {
        Ok(Rc::new(Canberra { weights: numeric_weights(context.columns, "canberra")? }))
    }
}

struct Canberra {
    weights: Vec<f64>,
}

impl Distance for Canberra {
    fn properties(&self) -> Properties {
        Properties { metric: true, ..Properties::costing(10.0) }
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        pairs.measure(losses, |row, point| relative_differences(row, point, &self.weights))
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        measure_block((data, rows), prototypes, losses, &|row, point| relative_differences(row, point, &self.weights))
    }

    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        extrapolate(pairs, &self.weights, values, &|loss, ratio| loss * ratio);
    }
}

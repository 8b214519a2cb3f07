//! Dissimilarities that the caller has worked out: each row lists its own to every item of the fit.

use crate::data::Dataset;
use crate::error::Result;
use crate::family::recipe::{Context, DistanceRecipe, Pairing, Traits};
use crate::family::{Distance, Pairs, Properties};
use std::rc::Rc;

pub struct Recipe;

impl DistanceRecipe for Recipe {
    fn traits(&self) -> Traits {
        Traits { rows_are_points: false, ..Traits::UNSCALED }
    }

    fn build(&self, context: &Context, _: Pairing) -> Result<Rc<dyn Distance>> {
        Ok(Rc::new(Precomputed { item_count: context.columns.len() }))
    }
}

pub struct Precomputed {
    pub item_count: usize,
}

impl Distance for Precomputed {
    fn properties(&self) -> Properties {
        Properties::costing(4.0 / self.item_count as f64)
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        pairs.measure(losses, |row, medoid| row[medoid[medoid.len() - 1] as usize])
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        data.require("a precomputed dissimilarity must be a number from 0 up", &|_, value| value >= 0.0)
    }

    fn accepts(&self, medoid: &[f64]) -> bool {
        medoid.get(self.item_count..).is_some_and(|rest| matches!(rest, &[item] if (item as usize) < self.item_count))
    }
}

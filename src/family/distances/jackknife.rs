//! One minus the mean of the correlations that leave out one column each, so that no single column can fake a match.

use super::{UnitSpace, extrapolate, numeric_weights, shared_cells};
use crate::data::{Column, Dataset};
use crate::error::{Error, Result};
use crate::family::recipe::{Context, DistanceRecipe, Pairing, Traits};
use crate::family::{Distance, Pairs, Properties};
use std::rc::Rc;

pub struct Recipe;

impl DistanceRecipe for Recipe {
    fn traits(&self) -> Traits {
        Traits { keeps_units: false, ..Traits::USUAL }
    }

    fn build(&self, context: &Context, _: Pairing) -> Result<Rc<dyn Distance>> {
        Ok(Rc::new(Jackknife::new(context.columns)?))
    }
}

pub struct Jackknife {
    weights: Vec<f64>,
}

/// Weighted means and centred sums of products of some columns.
#[derive(Clone, Copy, Default)]
struct Moments {
    weight: f64,
    means: [f64; 2],
    squares: [f64; 2],
    product: f64,
}

impl Moments {
    fn of((x, c, weight): (f64, f64, f64)) -> Self {
        Self { weight, means: [x, c], ..Self::default() }
    }

    /// Joining never subtracts large sums, so one wild column costs the others no precision.
    #[inline(always)]
    fn join(self, other: Self) -> Self {
        if self.weight == 0.0 {
            return other;
        }
        let weight = self.weight + other.weight;
        let (x, c) = (other.means[0] - self.means[0], other.means[1] - self.means[1]);
        let share = other.weight / weight;
        let pull = self.weight * share;
        Self {
            weight,
            means: [self.means[0] + x * share, self.means[1] + c * share],
            squares: [
                self.squares[0] + other.squares[0] + pull * x * x,
                self.squares[1] + other.squares[1] + pull * c * c,
            ],
            product: self.product + other.product + pull * x * c,
        }
    }

    /// Two constant rows count as alike; one constant row is uncorrelated with any other.
    fn correlation(self) -> f64 {
        match self.squares {
            [0.0, 0.0] => 1.0,
            [0.0, _] | [_, 0.0] => 0.0,
            [a, b] if a == b => (self.product / a).clamp(-1.0, 1.0),
            [a, b] => (self.product / a.sqrt() / b.sqrt()).clamp(-1.0, 1.0),
        }
    }
}

impl Jackknife {
    pub fn new(columns: &[Column]) -> Result<Self> {
        if columns.len() < 3 {
            let message = format!("jackknife needs at least 3 columns, but the data has {}.", columns.len());
            return Err(Error::out_of_domain(message));
        }
        Ok(Self { weights: numeric_weights(columns, "jackknife")? })
    }
}

impl Distance for Jackknife {
    fn properties(&self) -> Properties {
        Properties::costing(100.0)
    }

    fn normalize(&self, data: &mut Dataset) {
        if let Ok(space) = UnitSpace::new(data.columns(), true) {
            data.transform_rows(&|row| _ = space.normalize(row));
        }
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        // Each cell with the moments of all the cells before it.
        let mut prefixes = Vec::new();
        pairs.measure(losses, |row, point| {
            prefixes.clear();
            shared_cells(row, point, &self.weights).map(Moments::of).fold(Moments::default(), |before, cell| {
                prefixes.push((before, cell));
                before.join(cell)
            });
            let (mut after, mut sum) = (Moments::default(), 0.0);
            for &(before, cell) in prefixes.iter().rev() {
                sum += 1.0 - before.join(after).correlation();
                after = after.join(cell);
            }
            sum / prefixes.len().max(1) as f64
        })
    }

    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        extrapolate(pairs, &self.weights, values, &|loss, _| loss);
    }
}

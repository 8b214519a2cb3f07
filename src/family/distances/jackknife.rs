//! One minus the mean of the correlations that leave out one column each, so that no single column can fake a match.

use super::{UnitSpace, extrapolate, numeric_weights, shared_cells};
use crate::data::{Column, Dataset};
use crate::error::{Error, Result};
use crate::family::recipe::{Context, DistanceRecipe, Pairing, Traits};
use crate::family::{Distance, Pairs, Properties};
use crate::linalg::dot;
use crate::matrix::Matrix;
use std::rc::Rc;

/// Subtracting a column from a sum of squares loses digits if less than this share is left...
const LEAST_SHARE_LEFT: f64 = 1e-3;
/// ...or if the squares come near to vanishing.
const LEAST_SQUARES: f64 = 1e-250;
/// A loss below this is worked out with care, so that equal rows are at exactly 0.
const LEAST_QUICK_LOSS: f64 = 1e-5;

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

/// What the loss needs of a row or a point, so that a pair takes only three dot products.
struct Profile {
    /// From the mean, each times the root of its weight.
    deviations: Vec<f64>,
    /// For each column, one over the length of the other columns' deviations from their own mean.
    scales: Vec<f64>,
    /// Each column's part in a sum of products, times its scale.
    parts: Vec<f64>,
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

    /// `None` for cells with a gap, with no spread, or with nearly all of it in one column.
    fn profile(&self, cells: &[f64]) -> Option<Profile> {
        let (weights, total) = (&self.weights, self.weights.iter().sum::<f64>());
        let mut deviations: Vec<f64> = (0..weights.len()).map(|at| cells[at] - cells[0]).collect();
        let mean = dot(&deviations, weights) / total;
        (0..weights.len()).for_each(|at| deviations[at] = (deviations[at] - mean) * weights[at].sqrt());
        let (squares, mut scales, mut parts) = (dot(&deviations, &deviations), deviations.clone(), deviations.clone());
        for (at, weight) in weights.iter().enumerate() {
            let part = deviations[at] * (total / (total - weight)).sqrt();
            let left = Some(squares - part * part).filter(|&left| left > LEAST_SHARE_LEFT * squares + LEAST_SQUARES)?;
            scales[at] = 1.0 / left.sqrt();
            parts[at] = part * scales[at];
        }
        Some(Profile { deviations, scales, parts })
    }

    fn loss(&self, row: &[f64], point: &[f64], profiles: (&Option<Profile>, &Option<Profile>)) -> f64 {
        if let (Some(a), Some(b)) = profiles {
            let sum = dot(&a.deviations, &b.deviations) * dot(&a.scales, &b.scales) - dot(&a.parts, &b.parts);
            let loss = 1.0 - sum / self.weights.len() as f64;
            if loss >= LEAST_QUICK_LOSS {
                return loss.min(2.0);
            }
        }
        self.careful_loss(row, point)
    }

    #[inline(never)]
    fn careful_loss(&self, row: &[f64], point: &[f64]) -> f64 {
        // Each cell with the moments of all the cells before it.
        let mut prefixes = Vec::with_capacity(self.weights.len());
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
        let mut of_point = None;
        for (index, loss) in losses.iter_mut().enumerate() {
            let (row, point) = pairs.get(index);
            if index == 0 || pairs.clusters[index] != pairs.clusters[index - 1] {
                of_point = self.profile(point);
            }
            *loss = self.loss(row, point, (&self.profile(row), &of_point));
        }
        Ok(())
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        let profiles: Vec<Option<Profile>> = prototypes.rows().map(|point| self.profile(point)).collect();
        for (&row, losses) in rows.iter().zip(losses.chunks_mut(profiles.len())) {
            let (row, profile) = (data.row(row), self.profile(data.row(row)));
            for (cluster, loss) in losses.iter_mut().enumerate() {
                *loss = self.loss(row, prototypes.row(cluster), (&profile, &profiles[cluster]));
            }
        }
        Ok(())
    }

    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        extrapolate(pairs, &self.weights, values, &|loss, _| loss);
    }
}

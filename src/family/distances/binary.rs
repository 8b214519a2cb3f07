//! Distances that are functions of the 2-by-2 table of a binary row and a centroid in the unit cube (Leisch 3.2).

use super::{extrapolate, numeric_weights};
use crate::data::{Column, Dataset};
use crate::error::Result;
use crate::family::callbacks::CALLBACK_COST;
use crate::family::recipe::{Context, DistanceRecipe, Pairing, Traits};
use crate::family::{Callbacks, Distance, Pairs, Properties};
use crate::kernel::bits::PackedBits;
use crate::kernel::cells::survey;
use crate::kernel::overlap::{Counts, overlap_distances};
use crate::matrix::Matrix;
use std::rc::Rc;

pub struct Recipe(Option<BinaryFormula>);

pub const JACCARD: Recipe = Recipe(Some(BinaryFormula::Jaccard));
pub const DICE: Recipe = Recipe(Some(BinaryFormula::Dice));
/// Its formula comes with the call.
pub const CALLBACK: Recipe = Recipe(None);

impl DistanceRecipe for Recipe {
    fn traits(&self) -> Traits {
        Traits { text_is_binary: true, needs: if self.0.is_none() { &["binary"] } else { &[] }, ..Traits::UNSCALED }
    }

    fn build(&self, context: &Context, _: Pairing) -> Result<Rc<dyn Distance>> {
        let formula = self.0.clone().map_or_else(|| context.callbacks().map(BinaryFormula::Callback), Ok)?;
        Ok(Rc::new(Binary::new(context.columns, formula)?))
    }
}

#[derive(Clone)]
pub enum BinaryFormula {
    Jaccard,
    Dice,
    Callback(Rc<dyn Callbacks>),
}

pub struct Binary {
    pub weights: Vec<f64>,
    formula: BinaryFormula,
}

impl Binary {
    pub fn new(columns: &[Column], formula: BinaryFormula) -> Result<Self> {
        Ok(Self { weights: numeric_weights(columns, "A binary distance")?, formula })
    }

    pub fn count(&self, row: &[f64], centroid: &[f64]) -> Counts {
        Counts::of(row, centroid, &self.weights)
    }

    pub fn evaluate(&self, counts: &[Counts], distances: &mut [f64]) -> Result<()> {
        if let BinaryFormula::Callback(callbacks) = &self.formula {
            let table = |n: &Counts| {
                let (centroid_only, row_only) = (n.in_centroid - n.both, n.in_row - n.both);
                [n.both, centroid_only, row_only, n.columns - n.in_centroid - row_only].map(|cell| cell.max(0.0))
            };
            return callbacks.binary(&counts.iter().flat_map(table).collect::<Vec<_>>(), distances);
        }
        for (distance, n) in distances.iter_mut().zip(counts) {
            *distance = n.distance(self.is_dice());
        }
        Ok(())
    }

    fn is_dice(&self) -> bool {
        matches!(self.formula, BinaryFormula::Dice)
    }
}

impl Distance for Binary {
    fn properties(&self) -> Properties {
        Properties::costing(if matches!(self.formula, BinaryFormula::Callback(_)) { CALLBACK_COST } else { 2.0 })
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        let count = |(row, centroid)| self.count(row, centroid);
        self.evaluate(&(0..losses.len()).map(|index| count(pairs.get(index))).collect::<Vec<_>>(), losses)
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        let (k, mut weighted) = (prototypes.height(), prototypes.columns(0..data.width()));
        let (has_gaps, _) = survey(weighted.values());
        if has_gaps {
            return crate::family::distance::losses_by_pairs(self, data, rows, prototypes, losses);
        }
        let ([ones, available], weights) = (data.packed(), &Matrix::from_rows(&[&self.weights]));
        weighted.rows_mut().for_each(|cells| cells.iter_mut().zip(&self.weights).for_each(|(c, weight)| *c *= weight));
        let sums = |bits: &PackedBits, rows: &[usize], cells: &Matrix| {
            let mut sums = vec![0.0; rows.len() * cells.height()];
            bits.products(rows, cells, &mut sums);
            sums
        };
        ones.products(rows, &weighted, losses);
        // Without gaps, a centroid's sum is the same for every row.
        let in_centroids = sums(available, if data.has_gaps() { rows } else { &rows[..rows.len().min(1)] }, &weighted);
        let in_rows = sums(ones, rows, weights);
        if !matches!(self.formula, BinaryFormula::Callback(_)) {
            overlap_distances(losses, &in_rows, &in_centroids, self.is_dice());
            return Ok(());
        }
        let columns = sums(available, rows, weights);
        let counts = |(pair, &both): (usize, &f64)| {
            let in_centroid = in_centroids[pair % in_centroids.len()];
            Counts { both, in_row: in_rows[pair / k], in_centroid, columns: columns[pair / k] }
        };
        self.evaluate(&losses.iter().enumerate().map(counts).collect::<Vec<_>>(), losses)
    }

    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        extrapolate(pairs, &self.weights, values, &|loss, _| loss);
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        data.require("a binary distance takes only 0, 1 and gaps", &|_, x| x == 0.0 || x == 1.0 || x.is_nan())
    }
}

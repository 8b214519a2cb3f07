//! Distances that are functions of the 2-by-2 table of a binary row and a centroid in the unit cube (Leisch 3.2).

use super::{extrapolate, numeric_weights, shared_cells};
use crate::data::{Column, Dataset};
use crate::error::Result;
use crate::family::callbacks::CALLBACK_COST;
use crate::family::{Callbacks, Distance, Pairs, Properties};
use crate::kernel::bits::SUMMED_TOGETHER;
use crate::matrix::Matrix;
use std::rc::Rc;

pub enum BinaryFormula {
    Jaccard,
    Dice,
    Callback(Rc<dyn Callbacks>),
}

/// Weighted sums over a row's available columns, from which the 2-by-2 table follows.
#[derive(Debug, Clone, Copy, Default)]
pub struct Counts {
    pub both: f64,
    pub in_row: f64,
    pub in_centroid: f64,
    pub columns: f64,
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
        let mut counts = Counts::default();
        // Summed in the same order as on packed rows, so that both give the same bits.
        for start in (0..row.len()).step_by(SUMMED_TOGETHER) {
            let (mut both, end) = (0.0, row.len().min(start + SUMMED_TOGETHER));
            for (x, c, weight) in shared_cells(&row[start..end], &centroid[start..], &self.weights[start..]) {
                both += weight * x * c;
                counts.in_row += weight * x;
                counts.in_centroid += weight * c;
                counts.columns += weight;
            }
            counts.both += both;
        }
        counts
    }

    pub fn evaluate(&self, counts: &[Counts], distances: &mut [f64]) -> Result<()> {
        // Two empty sets are 0 apart.
        let one_minus = |part: f64, whole: f64| if whole > 0.0 { (1.0 - part / whole).abs() } else { 0.0 };
        let slots = distances.iter_mut().zip(counts);
        match &self.formula {
            BinaryFormula::Jaccard => {
                slots.for_each(|(d, n)| *d = one_minus(n.both, n.in_row + n.in_centroid - n.both))
            }
            BinaryFormula::Dice => slots.for_each(|(d, n)| *d = one_minus(2.0 * n.both, n.in_row + n.in_centroid)),
            BinaryFormula::Callback(callbacks) => {
                let table = |n: &Counts| {
                    let (centroid_only, row_only) = (n.in_centroid - n.both, n.in_row - n.both);
                    [n.both, centroid_only, row_only, n.columns - n.in_centroid - row_only].map(|cell| cell.max(0.0))
                };
                callbacks.binary(&counts.iter().flat_map(table).collect::<Vec<_>>(), distances)?;
            }
        }
        Ok(())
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
        if data.has_gaps() || self.weights.iter().any(|&weight| weight != 1.0) {
            return crate::family::distance::losses_by_pairs(self, data, rows, prototypes, losses);
        }
        let (width, k, ones) = (data.width(), prototypes.height(), data.ones());
        ones.products(rows, prototypes, width, losses);
        let sizes: Vec<f64> = prototypes.rows().map(|centroid| centroid[..width].iter().sum()).collect();
        let mut counts = vec![Counts::default(); losses.len()];
        for ((&row, counts), products) in rows.iter().zip(counts.chunks_exact_mut(k)).zip(losses.chunks_exact(k)) {
            let in_row = ones.count(row);
            for ((counts, &both), &in_centroid) in counts.iter_mut().zip(products).zip(&sizes) {
                *counts = Counts { both, in_row, in_centroid, columns: width as f64 };
            }
        }
        self.evaluate(&counts, losses)
    }

    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        extrapolate(pairs, &self.weights, values, &|loss, _| loss);
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        data.require("a binary distance takes only 0, 1 and gaps", &|_, x| x == 0.0 || x == 1.0 || x.is_nan())
    }
}

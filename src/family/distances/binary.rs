//! Distances that are functions of the 2-by-2 table of a binary row and a centroid in the unit cube (Leisch 3.2).

use super::{extrapolate, numeric_weights, shared_cells};
use crate::data::{Column, Dataset, PackedBits};
use crate::error::Result;
use crate::family::callbacks::CALLBACK_COST;
use crate::family::{Callbacks, Distance, Pairs, Properties};
use crate::matrix::Matrix;
use std::rc::Rc;
use wide::f64x2;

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
        shared_cells(row, centroid, &self.weights).fold(Counts::default(), |sums, (x, c, weight)| Counts {
            both: sums.both + weight * x * c,
            in_row: sums.in_row + weight * x,
            in_centroid: sums.in_centroid + weight * c,
            columns: sums.columns + weight,
        })
    }

    pub fn evaluate(&self, counts: &[Counts], distances: &mut [f64]) -> Result<()> {
        // Two empty sets are 0 apart.
        let one_minus = |part: f64, whole: f64| if whole > 0.0 { (1.0 - part / whole).clamp(0.0, 1.0) } else { 0.0 };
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

    /// Counts on packed rows: by population count against binary centroids, and else by adding up, for each 1 in
    /// a row, that column of all the centroids at once.
    fn count_packed(&self, ones: &PackedBits, rows: &[usize], centroids: &Matrix) -> Vec<Counts> {
        let (width, k) = (self.weights.len(), centroids.height());
        let sizes: Vec<f64> = centroids.rows().map(|centroid| centroid[..width].iter().sum()).collect();
        let is_binary = centroids.rows().all(|centroid| centroid[..width].iter().all(|&c| c == 0.0 || c == 1.0));
        let packed = is_binary.then(|| PackedBits::new(centroids, width, |value| value == 1.0));
        let mut both = vec![f64x2::ZERO; k.div_ceil(2)];
        let mut transposed = vec![f64x2::ZERO; if is_binary { 0 } else { width * both.len() }];
        for (column, cells) in transposed.chunks_exact_mut(both.len()).enumerate() {
            bytemuck::cast_slice_mut(cells).iter_mut().zip(centroids.column(column)).for_each(|(cell, c)| *cell = c);
        }
        let mut counts = Vec::with_capacity(rows.len() * k);
        for &row in rows {
            let words = ones.row(row);
            if let Some(packed) = &packed {
                for (cluster, both) in bytemuck::cast_slice_mut::<_, f64>(&mut both)[..k].iter_mut().enumerate() {
                    *both = f64::from(
                        words.iter().zip(packed.row(cluster)).map(|(x, c)| (x & c).count_ones()).sum::<u32>(),
                    );
                }
            } else {
                both.fill(f64x2::ZERO);
                ones.for_each_one(row, |column| {
                    let cells = &transposed[column * both.len()..];
                    both.iter_mut().zip(cells).for_each(|(both, &cell)| *both += cell);
                });
            }
            let in_row = f64::from(words.iter().map(|word| word.count_ones()).sum::<u32>());
            let sums = bytemuck::cast_slice::<_, f64>(&both).iter().zip(&sizes);
            counts.extend(sums.map(|(&both, &in_centroid)| Counts {
                both,
                in_row,
                in_centroid,
                columns: width as f64,
            }));
        }
        counts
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
        self.evaluate(&self.count_packed(data.ones(), rows, prototypes), losses)
    }

    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        extrapolate(pairs, &self.weights, values, &|loss, _| loss);
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        data.require("a binary distance takes only 0, 1 and gaps", &|_, x| x == 0.0 || x == 1.0 || x.is_nan())
    }
}

//! -Σ p log q between the proportions of a row and those of a centroid (Allinger).

use super::numeric_weights;
use crate::data::{Column, Dataset};
use crate::error::{Error, Result};
use crate::family::recipe::{Context, DistanceRecipe, Pairing, Traits};
use crate::family::{CentroidSpec, Distance, Pairs, Properties};
use crate::matrix::Matrix;
use std::rc::Rc;

pub struct Recipe;

impl DistanceRecipe for Recipe {
    fn traits(&self) -> Traits {
        Traits { keeps_units: false, ..Traits::UNSCALED }
    }

    fn build(&self, context: &Context, pairing: Pairing) -> Result<Rc<dyn Distance>> {
        Ok(Rc::new(CrossEntropy::new(context.columns, pairing.is_minimised)?))
    }

    fn closed_form(&self, squared: bool) -> Option<CentroidSpec> {
        (!squared).then_some(CentroidSpec::Mean)
    }
}

/// A centroid's share of 0 counts as this, so that every distance is finite.
const LEAST_SHARE: f64 = 1e-12;

pub struct CrossEntropy {
    /// Rows are turned into proportions once and for all, which makes their mean the minimiser.
    proportion_rows: bool,
}

impl CrossEntropy {
    pub fn new(columns: &[Column], proportion_rows: bool) -> Result<Self> {
        if numeric_weights(columns, "crossEntropy")?.iter().any(|&weight| weight != 1.0) {
            return Err(Error::invalid_option("crossEntropy compares proportions, and takes no column weights."));
        }
        Ok(Self { proportion_rows })
    }
}

fn surprises(point: &[f64]) -> impl Iterator<Item = f64> {
    let total = point.iter().map(|value| value.max(0.0)).sum::<f64>().max(f64::MIN_POSITIVE);
    point.iter().map(move |value| 0.0 - (value / total).max(LEAST_SHARE).ln())
}

fn expectation(row: &[f64], surprises: impl Iterator<Item = f64>) -> f64 {
    row.iter().zip(surprises).map(|(count, surprise)| count * surprise).sum::<f64>() / row.iter().sum::<f64>()
}

impl Distance for CrossEntropy {
    fn properties(&self) -> Properties {
        Properties::costing(8.0)
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        pairs.measure(losses, |row, point| expectation(row, surprises(&point[..row.len()])))
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        for (cluster, point) in prototypes.rows().enumerate() {
            let surprises: Vec<f64> = surprises(&point[..data.width()]).collect();
            let slots = losses.iter_mut().skip(cluster).step_by(prototypes.height());
            slots.zip(rows).for_each(|(slot, &row)| *slot = expectation(data.row(row), surprises.iter().copied()));
        }
        Ok(())
    }

    fn least_loss(&self, row: &[f64]) -> f64 {
        expectation(row, surprises(row))
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        data.require_complete("crossEntropy")?;
        data.require("crossEntropy needs counts or shares from 0 up", &|_, value| value >= 0.0)?;
        if let Some(row) = data.values().rows().position(|row| row.iter().all(|&count| count == 0.0)) {
            return Err(Error::out_of_domain(format!(
                "Row {row} is all zeros, so it has no proportions for crossEntropy."
            )));
        }
        if self.proportion_rows {
            self.normalize(data);
        }
        Ok(())
    }

    fn normalize(&self, data: &mut Dataset) {
        data.transform_rows(&|row| {
            let total: f64 = row.iter().sum();
            row.iter_mut().for_each(|count| *count /= total);
        });
    }
}

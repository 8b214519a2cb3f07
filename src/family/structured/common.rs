//! Limits, checks and arithmetic that the structured families share.

use crate::data::{Column, Dataset};
use crate::error::{Error, Result, Warning};
use crate::family::centroids::Mean;
use crate::family::distances::numeric_weights;
use crate::family::{Members, Parameter};

/// Losses stop here, so that a row far from a very thin cluster still has a finite one.
pub const GREATEST_LOSS: f64 = 1e250;

/// A residual below this share of the terms that it is left from is rounding error, and counts as 0.
/// Otherwise a row that two clusters fit exactly would go back and forth between them.
pub const ROUNDING: f64 = 1e-12;
/// The same for a mean, as a share of the range of its values.
const MEAN_ROUNDING: f64 = 1e-14;

pub fn require_plain_numbers(columns: &[Column], family: &str) -> Result<()> {
    if numeric_weights(columns, family)?.iter().any(|&weight| weight != 1.0) {
        return Err(Error::invalid_option(format!("{family} takes no column weights.")));
    }
    Ok(())
}

/// The rows that bear on a fit, with their weights.
pub fn active_rows(data: &Dataset) -> (Vec<usize>, Vec<f64>) {
    let rows = data.active_rows().unwrap_or_else(|| (0..data.len()).collect());
    let weights = rows.iter().map(|&row| data.weight(row)).collect();
    (rows, weights)
}

/// The mean of complete rows. Where that is one of their values but for rounding, it is exactly that value, so that a
/// constant column does not seem to vary and a row at the centre has no loss.
pub fn fit_center(members: Members, center: &mut [f64]) {
    Mean::of_numbers(members, center);
    for (at, mean) in center.iter_mut().enumerate() {
        let (mut least, mut most, mut nearest) = (f64::INFINITY, f64::NEG_INFINITY, f64::INFINITY);
        for &row in members.rows {
            let value = members.data.row(row)[at];
            least = if value < least { value } else { least };
            most = if value > most { value } else { most };
            nearest = if (value - *mean).abs() < (nearest - *mean).abs() { value } else { nearest };
        }
        if least == most || (nearest - *mean).abs() <= MEAN_ROUNDING * (most - least) {
            *mean = nearest;
        }
    }
}

#[inline(never)]
pub fn subtract(row: &[f64], center: &[f64], deviation: &mut [f64]) {
    deviation.iter_mut().zip(row).zip(center).for_each(|((deviation, value), center)| *deviation = value - center);
}

pub fn table(cells: &[f64], width: usize) -> Parameter {
    Parameter::List(cells.chunks(width).map(Parameter::numbers).collect())
}

pub fn degenerate(cluster: usize, fault: &str) -> Warning {
    Warning::new("DEGENERATE_CLUSTER", format!("Cluster {cluster} {fault}."))
}

pub fn square_roots(values: &mut [f64]) {
    values.iter_mut().for_each(|value| *value = value.max(0.0).sqrt());
}

/// The sum of squares that round clusters have if their likelihood gives this objective.
pub fn round_dispersion(data: &Dataset, objective: f64) -> f64 {
    let available = |row: &[f64]| row.iter().filter(|value| !value.is_nan()).count() as f64;
    let cells = data.weighted_sum(&data.values().rows().map(available).collect::<Vec<_>>());
    cells * (2.0 * objective / cells - 1.0).exp() / std::f64::consts::TAU
}

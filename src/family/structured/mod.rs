//! The families of Bock (2008, sections 4 and 6): prototypes that are more than points, likelihoods and divergences.

mod divergence;
mod ellipsoid;
mod parametric;
mod regression;
mod shape;
mod spread;
mod subspace;
mod whitened;

pub use divergence::{Divergence, Rates};
pub use shape::Covariance;
pub use spread::spreads;
pub use whitened::Whitened;

use super::centroids::Mean;
use super::distances::numeric_weights;
use super::{Callbacks, CentroidRule, Distance, DistanceName, FamilySpec, Members, Parameter};
use crate::data::{Column, Dataset};
use crate::error::{Error, Result, Warning};
use std::rc::Rc;

/// Losses stop here, so that a row far from a very thin cluster still has a finite one.
const GREATEST_LOSS: f64 = 1e250;

/// A residual below this share of the terms that it is left from is rounding error, and counts as 0.
/// Otherwise a row that two clusters fit exactly would go back and forth between them.
const ROUNDING: f64 = 1e-12;
/// The same for a mean, as a share of the range of its values.
const MEAN_ROUNDING: f64 = 1e-14;

pub type Halves = (Rc<dyn Distance>, Rc<dyn CentroidRule>);

/// The halves of a family that lays out its own prototypes, and `None` for any other.
/// Without the `data` of a fit, only the distance is of use.
pub fn halves(
    spec: &FamilySpec,
    columns: &Rc<[Column]>,
    data: Option<&Dataset>,
    callbacks: Option<Rc<dyn Callbacks>>,
) -> Result<Option<Halves>> {
    fn both<T: Distance + CentroidRule + 'static>(family: T) -> Halves {
        let family = Rc::new(family);
        (family.clone(), family)
    }
    Ok(Some(match spec.distance {
        DistanceName::Gaussian | DistanceName::Mahalanobis => both(ellipsoid::Ellipsoid::new(spec, columns, data)?),
        DistanceName::Subspace => both(subspace::Subspace::new(spec, columns)?),
        DistanceName::Regression => both(regression::Regression::new(spec, columns)?),
        _ if spec.parameter_count > 0 => both(parametric::Parametric::new(spec, columns, data, callbacks)?),
        _ => return Ok(None),
    }))
}

fn require_plain_numbers(columns: &[Column], family: &str) -> Result<()> {
    if numeric_weights(columns, family)?.iter().any(|&weight| weight != 1.0) {
        return Err(Error::InvalidOption(format!("{family} takes no column weights.")));
    }
    Ok(())
}

/// Fails on a gap in a column that is `needed`. A row with no value at all passes, since it is never measured.
pub fn require_values(data: &Dataset, family: &str, needed: &dyn Fn(usize) -> bool) -> Result<()> {
    let has_gap = |row: usize| data.row(row).iter().enumerate().any(|(at, value)| value.is_nan() && needed(at));
    let searched = if data.has_gaps() { data.len() } else { 0 };
    let Some(row) = (0..searched).find(|&row| has_gap(row) && !data.is_blank(row)) else { return Ok(()) };
    let rule = format!("{family} needs a value there. Leave the row out, or fill its gaps with impute");
    data.subset(&[row]).require(&rule, &|at, value| !value.is_nan() || !needed(at))
}

/// The rows that bear on a fit, with their weights.
fn active_rows(data: &Dataset) -> (Vec<usize>, Vec<f64>) {
    let rows = data.active_rows().unwrap_or_else(|| (0..data.len()).collect());
    let weights = rows.iter().map(|&row| data.weight(row)).collect();
    (rows, weights)
}

/// The mean of complete rows. Where that is one of their values but for rounding, it is exactly that value, so that a
/// constant column does not seem to vary and a row at the centre has no loss.
fn fit_center(members: Members, center: &mut [f64]) {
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
fn subtract(row: &[f64], center: &[f64], deviation: &mut [f64]) {
    deviation.iter_mut().zip(row).zip(center).for_each(|((deviation, value), center)| *deviation = value - center);
}

fn table(cells: &[f64], width: usize) -> Parameter {
    Parameter::List(cells.chunks(width).map(Parameter::numbers).collect())
}

fn degenerate(cluster: usize, fault: &str) -> Warning {
    Warning::new("DEGENERATE_CLUSTER", format!("Cluster {cluster} {fault}."))
}

fn square_roots(values: &mut [f64]) {
    values.iter_mut().for_each(|value| *value = value.max(0.0).sqrt());
}

//! The families of Bock (2008, sections 4 and 6): prototypes that are more than points, likelihoods and divergences.

mod divergence;
mod ellipsoid;
mod parametric;
mod regression;
mod shape;
mod spread;
mod subspace;

pub use divergence::{Divergence, Rates};
pub use ellipsoid::Whitened;
pub use shape::Covariance;
pub use spread::{spreads, standard_distances};

use super::centroids::Mean;
use super::distances::numeric_weights;
use super::{Callbacks, CentroidRule, Distance, DistanceName, FamilySpec, Members, Parameter};
use crate::data::{Column, Dataset};
use crate::error::{Error, Result, Warning};
use std::rc::Rc;

/// Losses stop here, so that a row far from a very thin cluster still has a finite one.
const GREATEST_LOSS: f64 = 1e250;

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

/// The mean of complete rows. It is exact in a constant column, which would otherwise seem to vary by rounding.
fn fit_center(members: Members, center: &mut [f64]) {
    Mean::of_numbers(members, center);
    for (at, (mean, &first)) in center.iter_mut().zip(members.data.row(members.rows[0])).enumerate() {
        if members.iter().all(|(row, _)| row[at] == first) {
            *mean = first;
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

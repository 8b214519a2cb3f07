//! Linear maps from the features of a row to a few coordinates.

use super::codeviation::Association;
use super::components::{Components, WIDEST_DENSE, fill_gaps};
use super::discriminant::{asymmetric, discriminant};
use super::features::{Features, close_gaps};
use crate::data::Dataset;
use crate::error::{Result, Warning};
use crate::linalg::dot;
use crate::matrix::Matrix;

/// Covariances that come from different rows need not fit together, so no axis is trusted fully.
const LEAST_NOISE: f64 = 1e-3;
const MOST_FILLING_COMPONENTS: usize = 6;

/// How many components predict a gap. It does not go by the number asked for, so that more leave the first as they are.
fn filling_components(width: usize) -> usize {
    // In wide data each further component costs passes over the rows.
    if width > WIDEST_DENSE { 2 } else { width.div_ceil(2).min(MOST_FILLING_COMPONENTS) }
}

#[derive(Debug, Clone, Copy)]
pub enum Method<'a> {
    Pca,
    Association(Association),
    /// With each row's cluster.
    Discriminant(&'a [i32]),
    /// With 0 for the rows of the cluster in view, and 1 for the rest.
    Asymmetric(&'a [i32]),
}

pub struct LinearMap {
    pub center: Vec<f64>,
    /// One for each dimension that the data has room for, and any more that predict gaps.
    pub axes: Matrix,
    /// What predicts a gap from the rest of its row. If empty, a gap lies at the centre.
    pub noise_ratios: Vec<f64>,
}

impl LinearMap {
    /// The map, and the share of the method's measure of spread that each axis shows.
    pub fn fit(data: &Dataset, method: Method, count: usize, warnings: &mut Vec<Warning>) -> Result<(Self, Vec<f64>)> {
        let mut features = Features::centered(data);
        let filling = filling_components(features.width());
        let components = match method {
            Method::Pca => Components::of(&features, count.max(filling))?,
            Method::Association(association) => association.components(&mut features, count, warnings)?,
            Method::Discriminant(labels) => discriminant(&features, labels, count)?,
            Method::Asymmetric(labels) => asymmetric(&features, labels, count)?,
        };
        let noise_ratios = match method {
            Method::Pca => components.noise_ratios(filling, (features.width() - filling) as f64, LEAST_NOISE),
            _ => Vec::new(),
        };
        let shares = components.shares();
        Ok((Self { center: features.center, axes: components.axes, noise_ratios }, shares))
    }

    /// The rows' coordinates. Those in dimensions past the last axis are 0.
    pub fn apply(&self, data: &Dataset, dimensions: usize) -> Matrix {
        let mut points = Matrix::zeros(data.len(), dimensions);
        Features::around(data, self.center.clone()).for_each(&mut |row, point| {
            match data.has_gaps() {
                true if self.noise_ratios.is_empty() => close_gaps(point),
                true => fill_gaps(point, &self.axes, &self.noise_ratios),
                false => {}
            }
            points.row_mut(row).iter_mut().zip(self.axes.rows()).for_each(|(value, axis)| *value = dot(axis, point));
        });
        points
    }
}

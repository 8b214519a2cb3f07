//! Distances between directions. A correlation is the cosine of two rows that have been centred.

use super::{numeric_weights, shared_cells};
use crate::data::{Column, Dataset};
use crate::error::{Error, Result};
use crate::family::recipe::{Context, DistanceRecipe, Pairing, Traits};
use crate::family::{Distance, Geometry, Pairs, Properties};
use crate::kernel::exact::{Listed, Terms};
use crate::matrix::Matrix;
use std::rc::Rc;

pub struct Recipe {
    centered: bool,
    as_angle: bool,
}

pub const COSINE: Recipe = Recipe { centered: false, as_angle: false };
pub const ANGLE: Recipe = Recipe { centered: false, as_angle: true };
pub const CORRELATION: Recipe = Recipe { centered: true, as_angle: false };
pub const CORRELATION_ANGLE: Recipe = Recipe { centered: true, as_angle: true };

impl DistanceRecipe for Recipe {
    fn traits(&self) -> Traits {
        Traits { keeps_units: false, ..Traits::USUAL }
    }

    fn build(&self, context: &Context, pairing: Pairing) -> Result<Rc<dyn Distance>> {
        let (space, as_angle) = (UnitSpace::new(context.columns, self.centered)?, self.as_angle);
        Ok(Rc::new(Cosine { space, as_angle, unit_rows: pairing.is_plain_minimiser && !as_angle }))
    }
}

/// Where rows become directions: with the columns' weights in the inner product, and centred or not.
pub struct UnitSpace {
    pub weights: Vec<f64>,
    centered: bool,
}

/// What takes one side of a comparison to unit length: `(value - mean) / length`.
#[derive(Clone, Copy)]
struct Frame {
    mean: f64,
    length: f64,
}

impl UnitSpace {
    pub fn new(columns: &[Column], centered: bool) -> Result<Self> {
        if centered && columns.len() < 2 {
            return Err(Error::out_of_domain("correlation needs at least 2 columns, but the data has 1."));
        }
        Ok(Self { weights: numeric_weights(columns, if centered { "correlation" } else { "cosine" })?, centered })
    }

    /// Brings the available cells to unit length. A row with no direction becomes zeros, and gives `false`.
    pub fn normalize(&self, row: &mut [f64]) -> bool {
        let Frame { mean, length } = self.frame(row, row);
        let cells = row.iter_mut().filter(|cell| !cell.is_nan());
        cells.for_each(|cell| *cell = if length > 0.0 { (*cell - mean) / length } else { 0.0 });
        length > 0.0
    }

    /// Like [`Self::normalize`] for a centroid, which must point somewhere even if its rows cancel out.
    pub fn normalize_centroid(&self, centroid: &mut [f64]) {
        if !self.normalize(centroid) && centroid.iter().all(|value| !value.is_nan()) {
            centroid[0] = 1.0;
            self.normalize(centroid);
        }
    }

    /// The points at unit length, with the bits that [`Self::versine`] gives them. One with no direction becomes gaps.
    fn directions(&self, mut points: Matrix) -> Matrix {
        for point in points.rows_mut() {
            let Frame { mean, length } = self.frame(point, point);
            let factor = if length > 0.0 { 1.0 / length } else { f64::NAN };
            point.iter_mut().take(self.weights.len()).for_each(|cell| *cell = (*cell - mean) * factor);
        }
        points
    }

    /// The frame of `values`, over the columns in which `other` has a value too.
    fn frame(&self, values: &[f64], other: &[f64]) -> Frame {
        let cells = || shared_cells(values, other, &self.weights);
        let mut mean = 0.0;
        if let Some((first, ..)) = cells().next().filter(|_| self.centered) {
            // Measured from the first value, so that a constant row centres to exact zeros.
            let (sum, weight) = cells().fold((0.0, 0.0), |(sum, total), (x, _, w)| (sum + w * (x - first), total + w));
            mean = first + sum / weight;
        }
        Frame { mean, length: cells().map(|(x, _, weight)| weight * (x - mean) * (x - mean)).sum::<f64>().sqrt() }
    }

    /// 1 - cos, as half the squared chord, which keeps its precision for small angles.
    fn versine(&self, row: &[f64], point: &[f64]) -> f64 {
        let (a, b) = (self.frame(row, point), self.frame(point, row));
        if a.length == 0.0 || b.length == 0.0 {
            // Having no direction is at right angles to having any.
            return f64::from(a.length != b.length);
        }
        let (to_a, to_b) = (1.0 / a.length, 1.0 / b.length);
        let squares = shared_cells(row, point, &self.weights)
            .map(|(x, c, weight)| weight * ((x - a.mean) * to_a - (c - b.mean) * to_b).powi(2));
        (squares.sum::<f64>() / 2.0).min(2.0)
    }
}

pub struct Cosine {
    pub space: UnitSpace,
    /// The angle itself rather than 1 - cos.
    pub as_angle: bool,
    /// Rows and centroids are kept at unit length, where the kernels of k-means serve.
    pub unit_rows: bool,
}

impl Cosine {
    fn uses_kernel(&self) -> bool {
        self.unit_rows && self.is_unweighted()
    }

    fn is_unweighted(&self) -> bool {
        self.space.weights.iter().all(|&weight| weight == 1.0)
    }

    fn loss_of(&self, versine: f64) -> f64 {
        if self.as_angle { 2.0 * (versine / 2.0).sqrt().asin() } else { versine }
    }

    /// Brings each side to unit length once for all its pairs, but for those with a gap.
    fn losses_of_directions(&self, data: &Dataset, rows: &[usize], points: &Matrix, losses: &mut [f64]) {
        let (own, centroids) =
            (self.space.directions(data.cells().select(rows)), &self.space.directions(points.clone()));
        Terms::Squares.block(Listed { data: &own, rows: &(0..rows.len()).collect::<Vec<_>>(), centroids }, losses);
        for (&row, losses) in rows.iter().zip(losses.chunks_mut(points.height())) {
            for (cluster, loss) in losses.iter_mut().enumerate() {
                *loss = self.loss_of(match *loss {
                    chord if chord.is_nan() => self.space.versine(data.row(row), points.row(cluster)),
                    chord if chord < 4.0 => chord / 2.0,
                    _ => 2.0,
                });
            }
        }
    }

    /// From the kernel's squared chord, which means nothing for a row of zeros and is NaN for one with a gap.
    #[inline]
    fn finish(&self, row: &[f64], point: &[f64], squared_chord: f64) -> f64 {
        match squared_chord {
            _ if squared_chord.is_nan() => self.space.versine(row, point),
            _ if (squared_chord - 1.0).abs() < 1e-9 && row.iter().all(|&cell| cell == 0.0) => 1.0,
            _ => squared_chord / 2.0,
        }
    }
}

impl Distance for Cosine {
    fn properties(&self) -> Properties {
        match self.uses_kernel() {
            true => Properties { geometry: Some(Geometry::Sphere), ..Properties::costing(1.0) },
            false => Properties { metric: self.as_angle, ..Properties::costing(30.0) },
        }
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        if self.uses_kernel() {
            let listed = Listed { data: pairs.data.values(), rows: pairs.rows, centroids: pairs.prototypes };
            Terms::Squares.pairs(listed, pairs.clusters, losses);
            pairs.update(losses, |row, point, squared_chord| self.finish(row, point, squared_chord));
            return Ok(());
        }
        pairs.measure(losses, |row, point| self.loss_of(self.space.versine(row, point)))
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        if !self.is_unweighted() {
            return crate::family::distance::losses_by_pairs(self, data, rows, prototypes, losses);
        }
        if !self.unit_rows {
            self.losses_of_directions(data, rows, prototypes, losses);
            return Ok(());
        }
        Terms::Squares.block(Listed { data: data.values(), rows, centroids: prototypes }, losses);
        for (&row, losses) in rows.iter().zip(losses.chunks_mut(prototypes.height())) {
            let row = data.row(row);
            losses.iter_mut().zip(prototypes.rows()).for_each(|(loss, point)| *loss = self.finish(row, point, *loss));
        }
        Ok(())
    }

    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        super::extrapolate(pairs, &self.space.weights, values, &|loss, _| loss);
    }

    fn least_loss(&self, row: &[f64]) -> f64 {
        f64::from(self.unit_rows && row.iter().all(|&cell| cell == 0.0 || cell.is_nan()))
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        if self.unit_rows {
            self.normalize(data);
        }
        Ok(())
    }

    fn normalize(&self, data: &mut Dataset) {
        data.transform_rows(&|row| _ = self.space.normalize(row));
    }
}

//! Clusters with a covariance: the normal likelihood, and Diday and Govaert's adaptive distances.
//! A prototype is the mean, followed by a shape.

use super::common::round_dispersion;
use super::shape::{Covariance, FLAT_DIRECTIONS, LEAST_VARIANCE, LOG_DETERMINANT, Layout};
use super::{degenerate, fit_center, require_plain_numbers, require_values, square_roots, subtract, table};
use crate::data::{Column, Dataset};
use crate::error::{Error, Result, Warning};
use crate::family::{Center, CentroidRule, Distance, Members, Pairs, Parameter, Properties};
use crate::kernel::conditional::Conditional;
use crate::linalg::{add_scaled, dot, rescale};
use crate::matrix::Matrix;
use std::f64::consts::TAU;
use std::rc::Rc;

/// A full covariance takes the square of this in memory, and the cube in time.
const MOST_COLUMNS: usize = 1000;
/// With gaps an update is a run of the EM algorithm, which ends when the log of the volume changes by less than this.
const EM_TOLERANCE: f64 = 1e-6;
const MOST_EM_STEPS: usize = 30;

#[derive(Clone)]
pub struct Ellipsoid {
    layout: Layout,
    /// The loss is -log f. Otherwise it is the squared length under a matrix of determinant 1.
    is_likelihood: bool,
    shared: bool,
    /// Each column's spread in the data of the fit, which makes starts and regularisation free of its units.
    units: Vec<f64>,
    /// The shape of a prototype that has not been fitted yet.
    first_shape: Vec<f64>,
    em_steps: usize,
}

impl Ellipsoid {
    pub fn new(
        is_likelihood: bool,
        covariance: Covariance,
        shared: bool,
        columns: &[Column],
        data: Option<&Dataset>,
    ) -> Result<Self> {
        require_plain_numbers(columns, if is_likelihood { "gaussian" } else { "mahalanobis" })?;
        let size = columns.len();
        if covariance == Covariance::Full && size > MOST_COLUMNS {
            return Err(Error::limit_exceeded(format!(
                "A full covariance can have {MOST_COLUMNS} columns at most, but there are {size}. \
                 Set family.covariance to \"diagonal\"."
            )));
        }
        let layout = Layout::new(covariance, size);
        let mut units = data.map_or(vec![1.0; size], super::spreads);
        if covariance == Covariance::Spherical {
            let widest = data.map_or(1.0, |_| units.iter().copied().fold(0.0, f64::max));
            units.fill(widest);
        }
        units.iter_mut().filter(|unit| **unit == 0.0).for_each(|unit| *unit = 1.0);
        let em_steps = if data.is_none_or(Dataset::has_gaps) { MOST_EM_STEPS } else { 1 };
        let mut family = Self { layout, is_likelihood, shared, units, first_shape: Vec::new(), em_steps };
        if data.is_some() {
            let mut scatter = vec![0.0; layout.cells()];
            for (at, unit) in family.units.iter().enumerate() {
                scatter[layout.diagonal(at)] = unit * unit;
            }
            family.first_shape = family.shape_of(&scatter)?;
        }
        Ok(family)
    }

    fn shape_of(&self, scatter: &[f64]) -> Result<Vec<f64>> {
        let mut shape = self.layout.shape_of(scatter, &self.units)?;
        if !self.is_likelihood {
            self.layout.normalise(&mut shape);
        }
        Ok(shape)
    }

    /// Moves the centre to the members' mean, and adds their scatter about it. Gaps count as the prototype expects them.
    fn gather(&self, members: Members, prototype: &mut [f64], scatter: &mut [f64]) {
        let (center, shape) = prototype.split_at_mut(self.layout.size);
        let (mut deviation, mut shift) = (vec![0.0; center.len()], vec![0.0; center.len()]);
        let (has_gaps, mut conditional) = (has_gaps(members), Conditional::default());
        if !has_gaps {
            fit_center(members, center);
        }
        for (row, weight) in members.iter() {
            subtract(row, center, &mut deviation);
            if has_gaps {
                if row.iter().any(|value| value.is_nan()) {
                    self.layout.condition(shape, &mut deviation, &mut conditional);
                    conditional.add_rest(&shape[self.layout.covariance()], weight, scatter);
                }
                add_scaled(&mut shift, weight, &deviation);
            }
            self.layout.add_outer_product(scatter, weight, &deviation);
        }
        let total = members.total_weight();
        rescale(&mut shift, 1.0 / total);
        self.layout.add_outer_product(scatter, -total, &shift);
        add_scaled(center, 1.0, &shift);
    }

    /// Fits clusters that have one shape between them. `prototypes` has a row for each.
    fn fit_together(&self, clusters: &[Members], prototypes: &mut [f64]) -> Result<()> {
        let (layout, width) = (self.layout, self.width());
        let Some(first) = clusters.iter().position(|members| !members.rows.is_empty()) else { return Ok(()) };
        let total: f64 = clusters.iter().map(Members::total_weight).sum();
        for _ in 0..if clusters.iter().copied().any(has_gaps) { self.em_steps } else { 1 } {
            let mut scatter = vec![0.0; layout.cells()];
            for (&members, prototype) in clusters.iter().zip(prototypes.chunks_mut(width)) {
                if !members.rows.is_empty() {
                    self.gather(members, prototype, &mut scatter);
                }
            }
            rescale(&mut scatter, 1.0 / total);
            let (mut shape, old) = (self.shape_of(&scatter)?, &prototypes[first * width..][layout.size..width]);
            // A regularised metric is not quite the minimiser, so it may be worse than the last.
            let is_inexact = !self.is_likelihood && shape[FLAT_DIRECTIONS] > 0.0;
            if is_inexact && dot(&layout.metric(old), &scatter) < dot(&layout.metric(&shape), &scatter) {
                shape[layout.whitening()].copy_from_slice(&old[layout.whitening()]);
            }
            let has_settled = (shape[LOG_DETERMINANT] - old[LOG_DETERMINANT]).abs() < EM_TOLERANCE;
            prototypes.chunks_mut(width).for_each(|prototype| prototype[layout.size..].copy_from_slice(&shape));
            if has_settled {
                break;
            }
        }
        Ok(())
    }

    /// The squared length of the row's deviation, and the log of the volume that the cluster has in the row's columns.
    #[inline]
    fn measure(
        &self,
        row: &[f64],
        prototype: &[f64],
        (deviation, conditional): &mut (Vec<f64>, Conditional),
    ) -> (f64, f64) {
        let (size, shape) = (self.layout.size, &prototype[self.layout.size..]);
        subtract(row, prototype, deviation);
        if row.iter().any(|value| value.is_nan()) {
            return self.layout.condition(shape, deviation, conditional);
        }
        (self.layout.squared_length(shape, deviation), shape[LOG_DETERMINANT] + size as f64 * TAU.ln())
    }

    /// A stored matrix in full, with each cell multiplied by the factors of its row and its column.
    fn readable(&self, matrix: &[f64], factors: &[f64]) -> Parameter {
        let Layout { size, band, .. } = self.layout;
        let mut cells = vec![0.0; size * size];
        for (row, stored) in matrix.chunks(band).enumerate() {
            for (column, cell) in self.layout.span(row).zip(stored) {
                cells[row * size + column] = (cell * factors[row] * factors[column]).clamp(f64::MIN, f64::MAX);
            }
        }
        for (row, column) in (0..size).flat_map(|row| (0..row).map(move |column| (row, column))) {
            cells[column * size + row] = cells[row * size + column];
        }
        table(&cells, size)
    }
}

fn has_gaps(members: Members) -> bool {
    members.data.has_gaps() && members.iter().any(|(row, _)| row.iter().any(|value| value.is_nan()))
}

impl Distance for Ellipsoid {
    fn properties(&self) -> Properties {
        Properties::costing(4.0 + self.layout.band as f64)
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        let mut room = (vec![0.0; self.layout.size], Conditional::default());
        pairs.measure(losses, |row, prototype| {
            let (squared_length, log_volume) = self.measure(row, prototype, &mut room);
            if self.is_likelihood { (squared_length + log_volume) / 2.0 } else { squared_length }
        })
    }

    /// For the likelihood, the root of twice the loss that exceeds that at the centre of the tightest cluster.
    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        if self.is_likelihood {
            let mut room = (vec![0.0; self.layout.size], Conditional::default());
            let mut tightest = |row: &[f64]| {
                let volumes = pairs.prototypes.rows().map(|prototype| self.measure(row, prototype, &mut room).1);
                volumes.fold(f64::INFINITY, f64::min)
            };
            let complete = tightest(&vec![0.0; self.layout.size]);
            pairs.update(values, |row, _, loss| {
                2.0 * loss - if row.iter().any(|value| value.is_nan()) { tightest(row) } else { complete }
            });
        }
        square_roots(values);
    }

    fn least_loss(&self, row: &[f64]) -> f64 {
        let available = self.units.iter().zip(row).filter(|(_, value)| self.is_likelihood && !value.is_nan());
        available.map(|(unit, _)| unit.ln() + (TAU * LEAST_VARIANCE).ln() / 2.0).sum()
    }

    fn dispersion(&self, data: &Dataset, objective: f64) -> f64 {
        if self.is_likelihood { round_dispersion(data, objective) } else { objective }
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        require_values(data, "mahalanobis, unlike gaussian,", &|_| !self.is_likelihood)
    }

    fn accepts(&self, prototype: &[f64]) -> bool {
        let (layout, covariance) = (self.layout, self.layout.size + self.layout.covariance().start);
        prototype.len() == self.width() && (0..layout.size).all(|at| prototype[covariance + layout.diagonal(at)] > 0.0)
    }
}

impl CentroidRule for Ellipsoid {
    fn width(&self) -> usize {
        self.layout.size + self.layout.whitening().end
    }

    fn center(&self) -> Center {
        if self.shared { Center::Pooled } else { Center::Other }
    }

    fn cost(&self) -> f64 {
        self.properties().cost
    }

    fn rough(&self) -> Option<Rc<dyn CentroidRule>> {
        (self.em_steps > 1).then(|| Rc::new(Self { em_steps: 1, ..self.clone() }) as _)
    }

    fn least_rows(&self) -> usize {
        self.layout.band + 1
    }

    fn fit(&self, members: Members, _: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        self.fit_together(&[members], prototype)
    }

    fn fit_all(&self, clusters: &[Members], _: &dyn Distance, prototypes: &mut Matrix) -> Result<()> {
        let together = if self.shared { clusters.len() } else { 1 };
        let mut groups = clusters.chunks(together).zip(prototypes.values_mut().chunks_mut(together * self.width()));
        groups.try_for_each(|(clusters, prototypes)| self.fit_together(clusters, prototypes))
    }

    fn start_at(&self, point: &[f64], prototype: &mut [f64]) -> Result<()> {
        prototype[..point.len()].copy_from_slice(point);
        prototype[point.len()..].copy_from_slice(&self.first_shape);
        Ok(())
    }

    fn windfall(&self, prototype: &[f64], rows: usize) -> f64 {
        // Many rows in a plane are evidence of a thin cluster, though ties may have put them there. A few are none.
        let credible_variance = if rows > self.least_rows() { 1e-2 } else { 1.0 };
        let flat = if self.is_likelihood { prototype[self.layout.size + FLAT_DIRECTIONS] } else { 0.0 };
        flat * (credible_variance / LEAST_VARIANCE).ln() / 2.0
    }

    fn parameters(&self, columns: &[Column], prototype: &[f64]) -> Vec<(&'static str, Parameter)> {
        let shape = &prototype[self.layout.size..];
        let mut scales: Vec<f64> = columns.iter().map(|column| column.coding.scale).collect();
        let mut parameters = vec![("covariance", self.readable(&shape[self.layout.covariance()], &scales))];
        if !self.is_likelihood {
            let typical = (scales.iter().map(|scale| scale.ln()).sum::<f64>() / scales.len() as f64).exp();
            scales.iter_mut().for_each(|scale| *scale = typical / *scale);
            parameters.push(("metric", self.readable(&self.layout.metric(shape), &scales)));
        }
        parameters
    }

    fn review(&self, cluster: usize, prototype: &[f64]) -> Option<Warning> {
        let fault = match self.shared {
            true => "and the others have no spread in some direction, so their shared covariance is regularised",
            false => "has too few rows for a covariance, or no spread in some direction, so its own is regularised",
        };
        let is_flat = prototype[self.layout.size + FLAT_DIRECTIONS] > 0.0;
        (is_flat && (cluster == 0 || !self.shared)).then(|| degenerate(cluster, fault))
    }
}

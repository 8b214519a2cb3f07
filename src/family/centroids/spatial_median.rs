//! The point with the least sum of Euclidean distances, by over-relaxed Weiszfeld steps on the available values
//! (Äyrämö and Kärkkäinen 2006).

use super::remote::with_remote_drawn_in;
use super::{Mean, fill_gaps, keep_best};
use crate::data::statistics::argmin;
use crate::data::{Column, Kind};
use crate::error::Result;
use crate::family::distances::{Norm, NormKind};
use crate::family::{Center, CentroidRule, Distance, Members, Parameter};
use crate::matrix::Matrix;
use std::rc::Rc;

/// Any factor below 2 still descends, since a step minimises a quadratic that lies above the objective.
const OVER_RELAXATION: f64 = 1.5;
const MOST_STEPS: usize = 300;

/// Keeps Weiszfeld's weights of 1 / distance finite when the estimate lands on a row: distances count as at least a
/// floor. The floor starts high enough to get off a wrong row, and falls as the steps shrink.
pub(super) struct Smoothing {
    pub floor: f64,
    last_floor: f64,
}

impl Smoothing {
    pub fn new(mean_distance: f64) -> Self {
        Self { floor: 1e-2 * mean_distance, last_floor: 1e-8 * mean_distance }
    }

    /// Takes note of a step's length, and says whether the iteration is over.
    pub fn has_converged(&mut self, step: f64) -> bool {
        if step < 0.1 * self.floor {
            self.floor *= 0.1;
        }
        self.floor <= self.last_floor
    }
}

pub struct SpatialMedian {
    mean: Mean,
    euclidean: Norm,
    relaxation: f64,
}

impl SpatialMedian {
    pub fn new(columns: &Rc<[Column]>) -> Self {
        // A step that overshoots could wrap round a cycle, or make a share negative.
        let is_linear = columns.iter().all(|column| !matches!(column.kind, Kind::Cyclic | Kind::Nominal));
        let relaxation = if is_linear { OVER_RELAXATION } else { 1.0 };
        Self {
            mean: Mean::new(columns),
            euclidean: Norm::new(NormKind::Euclidean, columns, true, Vec::new()),
            relaxation,
        }
    }

    fn descend(&self, members: Members, prototype: &mut [f64]) -> Result<()> {
        let euclidean = &self.euclidean;
        let (mut estimate, mut target) = (prototype.to_vec(), prototype.to_vec());
        self.mean.fit(members, euclidean, &mut estimate)?;
        fill_gaps(&mut estimate, prototype);
        let mut distances = members.losses(euclidean, &estimate)?;
        let total: f64 = distances.iter().zip(members.weights).map(|(distance, weight)| distance * weight).sum();
        let mut smoothing = Smoothing::new(total / members.total_weight());
        let mut step = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            if smoothing.has_converged(step) {
                break;
            }
            let pull = |(distance, weight): (&f64, &f64)| weight * (smoothing.floor / distance.max(smoothing.floor));
            let weights: &[f64] = &distances.iter().zip(members.weights).map(pull).collect::<Vec<_>>();
            self.mean.fit(Members { weights, ..members }, euclidean, &mut target)?;
            fill_gaps(&mut target, &estimate);
            estimate
                .iter_mut()
                .zip(&target)
                .for_each(|(value, target)| *value = target + (self.relaxation - 1.0) * (target - *value));
            let before = std::mem::replace(&mut distances, members.losses(euclidean, &estimate)?);
            step = before.iter().zip(&distances).fold(0.0, |step, (before, after)| step.max((before - after).abs()));
        }
        // Steps only approach an optimum that is a row.
        self.start_at(members.data.row(members.rows[argmin(distances.into_iter())]), &mut target)?;
        fill_gaps(&mut target, &estimate);
        self.settle(&mut target);
        keep_best(members, euclidean, Matrix::from_rows(&[estimate, target]), prototype)
    }
}

impl CentroidRule for SpatialMedian {
    fn width(&self) -> usize {
        self.mean.width()
    }

    fn center(&self) -> Center {
        Center::Point
    }

    fn cost(&self) -> f64 {
        200.0
    }

    fn fit(&self, members: Members, _: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        with_remote_drawn_in(members, &self.euclidean, prototype, &|members, prototype| {
            self.descend(members, prototype)
        })
    }

    fn start_at(&self, point: &[f64], prototype: &mut [f64]) -> Result<()> {
        self.mean.start_at(point, prototype)
    }

    fn settle(&self, prototype: &mut [f64]) {
        self.mean.settle(prototype);
    }

    fn parameters(&self, columns: &[Column], prototype: &[f64]) -> Vec<(&'static str, Parameter)> {
        self.mean.parameters(columns, prototype)
    }
}

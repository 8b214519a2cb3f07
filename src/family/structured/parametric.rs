//! The caller's own model. A prototype is the mean, whether the cluster was too small to fit, and the parameters,
//! which are all that the caller's functions see of it.

use super::spread::{spreads, standard_distances};
use super::{active_rows, degenerate, square_roots};
use crate::data::statistics::order_by;
use crate::data::{Column, Dataset};
use crate::error::{Result, Warning};
use crate::family::callbacks::{CALLBACK_COST, CallbackDistance};
use crate::family::centroids::Mean;
use crate::family::{Callbacks, Center, CentroidRule, Distance, Members, Pairs, Parameter, Properties};
use crate::matrix::Matrix;
use std::rc::Rc;

/// A start at a point is fitted to its nearest rows among about this many.
const SAMPLE_ROWS: usize = 1000;
/// No cluster is taken to fit a row better than the whole data fits its best, by more than this for each column.
const MOST_GAIN: f64 = 10.0;

/// What the engine has to know of the caller's functions.
pub struct OwnLayout {
    /// The number of parameters.
    pub count: usize,
    pub min_rows: Option<usize>,
    pub is_signed: bool,
    pub squared: bool,
}

pub struct Parametric {
    measure: CallbackDistance,
    /// The function gives a loss of either sign, such as -log f. Otherwise it gives a distance.
    is_signed: bool,
    squared: bool,
    mean: Mean,
    least_rows: usize,
    least_loss: f64,
    /// Of the data of the fit, with each column's spread.
    sample: Option<(Dataset, Vec<f64>)>,
}

impl Parametric {
    pub fn new(
        OwnLayout { count, min_rows, is_signed, squared }: OwnLayout,
        columns: &Rc<[Column]>,
        data: Option<&Dataset>,
        callbacks: Rc<dyn Callbacks>,
    ) -> Result<Self> {
        let size = columns.len();
        let visible = size + 1..size + 1 + count;
        let mut family = Self {
            measure: CallbackDistance { callbacks, metric: false, visible, needs_values: false },
            is_signed,
            squared,
            mean: Mean::new(columns),
            least_rows: min_rows.unwrap_or(count.min(size + 1)),
            least_loss: 0.0,
            sample: None,
        };
        let Some(data) = data else { return Ok(family) };
        let (rows, weights) = active_rows(data);
        if family.is_signed && !rows.is_empty() {
            let (whole, mut prototype) = (Members { data, rows: &rows, weights: &weights }, vec![0.0; family.width()]);
            family.estimate(whole, &mut prototype)?;
            let best = whole.losses(&family, &prototype)?.into_iter().fold(f64::INFINITY, f64::min);
            family.least_loss = best.min(0.0) - MOST_GAIN * size as f64;
        }
        let step = 1 + rows.len() / SAMPLE_ROWS.max(10 * family.least_rows.min(rows.len()));
        family.sample = Some((data.subset(&rows.into_iter().step_by(step).collect::<Vec<_>>()), spreads(data)));
        Ok(family)
    }

    fn estimate(&self, members: Members, prototype: &mut [f64]) -> Result<()> {
        let rows = members.data.values().select(members.rows);
        self.measure.callbacks.centroid(&rows, members.weights, &mut prototype[self.measure.visible.clone()])
    }

    /// How many of the rows it takes to have enough different ones for a fit.
    fn enough_of(&self, data: &Dataset, rows: &[usize]) -> Option<usize> {
        let mut distinct = Vec::new();
        let last = rows.iter().position(|&row| {
            if distinct.iter().all(|&other| !data.rows_are_equal(row, other)) {
                distinct.push(row);
            }
            distinct.len() >= self.least_rows
        });
        last.map(|last| last + 1)
    }

    fn finish(&self, values: &mut [f64]) {
        if self.squared {
            values.iter_mut().for_each(|value| *value *= *value);
        }
    }
}

impl Distance for Parametric {
    fn properties(&self) -> Properties {
        self.measure.properties()
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        self.measure.paired_losses(pairs, losses).map(|()| self.finish(losses))
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        self.measure.losses(data, rows, prototypes, losses).map(|()| self.finish(losses))
    }

    /// A signed loss becomes log(1 + exp(loss)), which is positive, rises with it, and soon is all but equal to it.
    fn losses_to_distances(&self, _: Pairs, values: &mut [f64]) {
        if self.is_signed {
            values.iter_mut().for_each(|loss| *loss = loss.max(0.0) + (-loss.abs()).exp().ln_1p());
        } else if self.squared {
            square_roots(values);
        }
    }

    fn least_loss(&self, _: &[f64]) -> f64 {
        self.least_loss
    }

    /// A signed loss is taken for -log f, and turned into the square of a length as for the normal likelihood.
    fn dispersion(&self, data: &Dataset, objective: f64) -> f64 {
        let cells = data.total_weight() * data.width() as f64;
        if self.is_signed { cells * (2.0 * objective / cells).min(500.0).exp() } else { objective }
    }

    fn accepts(&self, prototype: &[f64]) -> bool {
        prototype.len() == self.width()
    }
}

impl CentroidRule for Parametric {
    fn width(&self) -> usize {
        self.measure.visible.end
    }

    fn center(&self) -> Center {
        Center::Other
    }

    fn cost(&self) -> f64 {
        5.0 * CALLBACK_COST
    }

    fn least_rows(&self) -> usize {
        self.least_rows
    }

    /// A cluster that is too small keeps the parameters that it had, which cannot raise the objective.
    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        let (size, mut mean) = (members.data.width(), vec![0.0; self.mean.width()]);
        self.mean.fit(members, distance, &mut mean)?;
        prototype[..size].copy_from_slice(&mean[..size]);
        let is_too_small = self.enough_of(members.data, members.rows).is_none();
        prototype[size] = f64::from(is_too_small);
        if is_too_small { Ok(()) } else { self.estimate(members, prototype) }
    }

    /// One row would give a likelihood no spread, so the parameters are those of the point's neighbours.
    fn start_at(&self, point: &[f64], prototype: &mut [f64]) -> Result<()> {
        const NEIGHBOURS_SHARE: usize = 20;
        prototype[..point.len()].copy_from_slice(point);
        prototype[point.len()] = 0.0;
        let Some((data, spreads)) = self.sample.as_ref().filter(|(data, _)| !data.is_empty()) else { return Ok(()) };
        let mut rows = order_by(standard_distances(data, point, spreads).into_iter());
        let enough = self.enough_of(data, &rows).unwrap_or(rows.len());
        rows.truncate(if self.least_rows > 1 || self.is_signed {
            (2 * enough).max(data.len() / NEIGHBOURS_SHARE)
        } else {
            1
        });
        let weights = &rows.iter().map(|&row| data.weight(row)).collect::<Vec<_>>();
        self.estimate(Members { data, rows: &rows, weights }, prototype)
    }

    fn parameters(&self, _: &[Column], prototype: &[f64]) -> Vec<(&'static str, Parameter)> {
        vec![("values", Parameter::numbers(&prototype[self.measure.visible.clone()]))]
    }

    fn review(&self, cluster: usize, prototype: &[f64]) -> Option<Warning> {
        let fault = "has fewer different rows than family.minRows, so it keeps the parameters of an earlier step";
        (prototype[self.measure.visible.start - 1] > 0.0).then(|| degenerate(cluster, fault))
    }
}

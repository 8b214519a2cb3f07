//! A centroid for any distance at all, by minimising the summed loss numerically (Leisch 4.1).

use super::quasi_newton::{Objective, ROUGH_STEPS, Search, clamp};
use super::remote::NetLoss;
use super::{Columnwise, Mean, Summary, fill_gaps};
use crate::data::statistics::argmin;
use crate::data::{Column, Kind};
use crate::error::Result;
use crate::family::{Center, CentroidRule, Distance, Members};
use crate::matrix::Matrix;
use std::rc::Rc;

/// Steps, as shares of a column's spread: for the finite differences, and the finest of the compass search.
const DIFFERENCE_STEP: f64 = 1e-5;
const FINEST_STEP: f64 = 1e-6;
const MOST_STEPS: usize = 50;

#[derive(Clone)]
pub struct Optimized {
    columns: Rc<[Column]>,
    /// For each column, in coded units; or empty.
    bounds: Vec<[f64; 2]>,
    is_rough: bool,
}

struct SummedLoss<'a> {
    loss: &'a NetLoss<'a>,
    search: &'a Search<'a>,
}

impl SummedLoss<'_> {
    /// The points one step down and one step up each coordinate, within the bounds.
    fn stencil(&self, point: &[f64], step: f64) -> Matrix {
        let mut stencil = Matrix::empty(point.len());
        for (column, scale) in self.search.scales.iter().enumerate() {
            for (side, sign) in [-1.0, 1.0].into_iter().enumerate() {
                stencil.push(point);
                let moved = stencil.row_mut(2 * column + side);
                moved[column] += sign * step * scale;
                clamp(moved, self.search.bounds);
            }
        }
        stencil
    }

    /// Tries ever shorter steps along the axes, which gets past the kinks and plateaus where a gradient misleads.
    fn compass_search(&self, point: &mut [f64], mut value: f64) -> Result<()> {
        let mut step = 0.5;
        for _ in 0..MOST_STEPS {
            let stencil = self.stencil(point, step);
            let values = self.loss.totals(&stencil)?;
            let best = argmin(values.iter().copied());
            if values[best] < value - 1e-10 * value.abs() {
                value = values[best];
                point.copy_from_slice(stencil.row(best));
            } else if step > FINEST_STEP {
                step /= 6.0;
            } else {
                break;
            }
        }
        Ok(())
    }
}

impl Objective for SummedLoss<'_> {
    fn value(&mut self, point: &[f64]) -> Result<f64> {
        Ok(self.loss.totals(&Matrix::from_rows(&[point]))?[0])
    }

    fn gradient(&mut self, point: &[f64], gradient: &mut [f64]) -> Result<()> {
        let stencil = self.stencil(point, DIFFERENCE_STEP);
        let values = self.loss.totals(&stencil)?;
        for (column, slope) in gradient.iter_mut().enumerate() {
            let run = stencil.row(2 * column + 1)[column] - stencil.row(2 * column)[column];
            *slope = if run > 0.0 { (values[2 * column + 1] - values[2 * column]) / run } else { 0.0 };
        }
        Ok(())
    }
}

impl Optimized {
    pub fn new(columns: &Rc<[Column]>, bounds: Vec<[f64; 2]>) -> Self {
        Self { columns: columns.clone(), bounds, is_rough: false }
    }

    /// The mean absolute deviation from `center`, and 0 for categories, which stay at their mode.
    fn spread(&self, members: Members, column: usize, center: f64) -> f64 {
        let deviations = members.sample_of(column).into_iter().map(|(value, weight)| weight * (value - center).abs());
        match deviations.sum::<f64>() / members.total_weight() {
            _ if self.columns[column].kind == Kind::Nominal => 0.0,
            spread if spread > 1e-9 * center.abs() => spread,
            _ => 0.01 * center.abs().max(members.data.magnitude()),
        }
    }
}

impl CentroidRule for Optimized {
    fn width(&self) -> usize {
        self.columns.len()
    }

    fn center(&self) -> Center {
        Center::Point
    }

    fn cost(&self) -> f64 {
        1000.0 * self.columns.len() as f64
    }

    fn rough(&self) -> Option<Rc<dyn CentroidRule>> {
        Some(Rc::new(Self { is_rough: true, ..self.clone() }))
    }

    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        let (mut mean, mut median) = (prototype.to_vec(), prototype.to_vec());
        Mean::of_numbers(members, &mut mean);
        Columnwise::new(Summary::Median, &self.columns, Vec::new()).summarise(members, &mut median);
        (0..mean.len())
            .filter(|&column| !self.columns[column].is_linear())
            .for_each(|column| mean[column] = median[column]);
        let mut starts = Matrix::from_rows(&[median, mean]);
        for start in starts.rows_mut() {
            self.settle(start);
            fill_gaps(start, prototype);
        }
        // The first start is safe from remote rows, so it shows which they are.
        let loss = &NetLoss::around(members, distance, starts.row(0))?;
        starts.push(prototype);
        prototype.copy_from_slice(starts.row(argmin(loss.totals(&starts)?.into_iter())));

        let spread = |column| self.spread(loss.near(), column, prototype[column]);
        let scales = &(0..prototype.len()).map(spread).collect::<Vec<_>>();
        let search =
            Search { scales, bounds: &self.bounds, most_steps: if self.is_rough { ROUGH_STEPS } else { MOST_STEPS } };
        let mut objective = SummedLoss { loss, search: &search };
        let value = search.minimise(&mut objective, prototype)?;
        if self.is_rough { Ok(()) } else { objective.compass_search(prototype, value) }
    }

    fn settle(&self, prototype: &mut [f64]) {
        clamp(prototype, &self.bounds);
    }
}

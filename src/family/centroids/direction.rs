//! The direction with the least sum of 1 - cos, or of 1 - r.

use super::quasi_newton::{Objective, Search};
use super::{Mean, fill_gaps, keep_best};
use crate::data::Dataset;
use crate::error::Result;
use crate::family::distances::UnitSpace;
use crate::family::{Center, CentroidRule, Distance, Members};
use crate::linalg::add_scaled;
use crate::matrix::Matrix;

const MOST_STEPS: usize = 100;

/// For complete rows of unit length, this is their mean at unit length. A row with gaps is compared with a part of the
/// centroid, whose length differs from part to part, so then the mean is only the start of a search.
pub struct Direction {
    space: UnitSpace,
    has_gaps: bool,
}

impl Direction {
    pub fn new(space: UnitSpace, data: &Dataset) -> Self {
        let is_partial = |row: usize| {
            data.weight(row) > 0.0 && !data.is_blank(row) && data.row(row).iter().any(|value| value.is_nan())
        };
        Self { space, has_gaps: data.has_gaps() && (0..data.len()).any(is_partial) }
    }
}

/// The members' summed loss. Each term is a row times its weight, or the sum of all the complete ones.
struct SummedVersines<'a> {
    space: &'a UnitSpace,
    terms: Matrix,
    total_weight: f64,
}

/// Takes a term, the point at unit length in the term's columns, and the product of the two.
type Visit<'a> = dyn FnMut(&[f64], &[f64], f64) + 'a;

impl<'a> SummedVersines<'a> {
    fn new(space: &'a UnitSpace, members: Members) -> Self {
        let mut terms = Matrix::zeros(1, space.weights.len());
        for (row, weight) in members.iter() {
            if row.iter().any(|value| value.is_nan()) {
                terms.push(&row.iter().map(|value| weight * value).collect::<Vec<_>>());
            } else {
                add_scaled(terms.row_mut(0), weight, row);
            }
        }
        Self { space, terms, total_weight: members.total_weight() }
    }

    fn for_each_term(&self, point: &[f64], visit: &mut Visit) {
        let mut unit = point.to_vec();
        for term in self.terms.rows() {
            for ((unit, value), cell) in unit.iter_mut().zip(point).zip(term) {
                *unit = if cell.is_nan() { f64::NAN } else { *value };
            }
            if self.space.normalize(&mut unit) {
                visit(term, &unit, self.product(term, &unit));
            }
        }
    }

    fn product(&self, a: &[f64], b: &[f64]) -> f64 {
        let products = a.iter().zip(b).zip(&self.space.weights).map(|((a, b), weight)| weight * a * b);
        products.filter(|product| !product.is_nan()).sum()
    }
}

impl Objective for SummedVersines<'_> {
    fn value(&mut self, point: &[f64]) -> Result<f64> {
        let mut value = self.total_weight;
        self.for_each_term(point, &mut |_, _, cosine| value -= cosine);
        Ok(value)
    }

    fn gradient(&mut self, point: &[f64], gradient: &mut [f64]) -> Result<()> {
        self.for_each_term(point, &mut |term, unit, cosine| {
            let length = self.product(point, unit);
            for (((slope, cell), unit), weight) in gradient.iter_mut().zip(term).zip(unit).zip(&self.space.weights) {
                *slope -= if cell.is_nan() { 0.0 } else { weight * (cell - cosine * unit) / length };
            }
        });
        Ok(())
    }
}

impl CentroidRule for Direction {
    fn width(&self) -> usize {
        self.space.weights.len()
    }

    fn center(&self) -> Center {
        Center::Mean
    }

    fn refines_mean(&self) -> bool {
        self.has_gaps
    }

    fn cost(&self) -> f64 {
        if self.has_gaps { 200.0 } else { 2.0 }
    }

    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        let mut mean = prototype.to_vec();
        Mean::of_numbers(members, &mut mean);
        if !self.has_gaps {
            prototype.copy_from_slice(&mean);
            self.settle(prototype);
            return Ok(());
        }
        fill_gaps(&mut mean, prototype);
        self.settle(&mut mean);
        self.settle(prototype);
        keep_best(members, distance, Matrix::from_rows(&[mean]), prototype)?;
        let mut point = prototype.to_vec();
        let scales: &[f64] = &self.space.weights.iter().map(|weight| 0.5 / weight.sqrt()).collect::<Vec<_>>();
        Search { scales, bounds: &[], most_steps: MOST_STEPS }
            .minimise(&mut SummedVersines::new(&self.space, members), &mut point)?;
        self.settle(&mut point);
        keep_best(members, distance, Matrix::from_rows(&[point]), prototype)
    }

    fn settle(&self, prototype: &mut [f64]) {
        self.space.normalize_centroid(prototype);
    }
}

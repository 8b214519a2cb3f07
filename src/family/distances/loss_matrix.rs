//! The cost of standing in for one category with another (Leisch 3.1).

use crate::data::{Column, Kind};
use crate::error::{Error, Result};
use crate::matrix::Matrix;

pub struct LossMatrix {
    pub column: usize,
    /// A row for each category of the data, a column for each category of the centroid.
    losses: Matrix,
}

impl LossMatrix {
    pub fn new(index: usize, column: &Column, losses: &[f64]) -> Result<Self> {
        let count = column.level_count;
        if column.kind != Kind::Nominal || count.checked_mul(count) != Some(losses.len()) {
            return Err(Error::invalid_option(format!(
                "family.losses has a matrix of {} rows for {}, which has {count} categories. \
                 List them all, in the matrix's order, as that column's levels in the option columns.",
                losses.len().isqrt(),
                column.label(),
            )));
        }
        Ok(Self { column: index, losses: Matrix::new(losses.to_vec(), count) })
    }

    /// A gap costs nothing, and a category that the fit never saw costs the most that any does.
    pub fn loss(&self, category: f64, center: f64) -> f64 {
        if (category + center).is_nan() {
            return 0.0;
        }
        let (category, center, count) = (category as usize, center as usize, self.losses.width());
        if category < count && center < count {
            self.losses.row(category)[center]
        } else {
            self.losses.values().iter().copied().fold(0.0, f64::max)
        }
    }

    /// What each choice of centre would cost, given the weight in each category.
    pub fn costs(&self, weights: &[f64]) -> impl Iterator<Item = f64> {
        (0..self.losses.width())
            .map(move |center| self.losses.column(center).zip(weights).map(|(loss, w)| loss * w).sum())
    }
}

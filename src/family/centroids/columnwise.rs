//! Centres that summarise each column on its own: medians, modes and trimmed means.

use super::circular;
use crate::data::statistics::{self, argmin};
use crate::data::{Column, Kind};
use crate::error::Result;
use crate::family::distances::LossMatrix;
use crate::family::{Center, CentroidRule, Distance, Members};
use crate::kernel::cells::column_medians;
use std::rc::Rc;

/// What is taken of a column of numbers. A nominal column always gets its mode, or its cheapest category.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Summary {
    Median,
    /// The median, but the mode of a binary column.
    MedianOrMode,
    /// A median that is one of the values.
    LowMedian,
    Mode,
    TrimmedMean(f64),
}

pub struct Columnwise {
    summary: Summary,
    columns: Rc<[Column]>,
    loss_matrices: Vec<LossMatrix>,
}

impl Columnwise {
    pub fn new(summary: Summary, columns: &Rc<[Column]>, loss_matrices: Vec<LossMatrix>) -> Self {
        Self { summary, columns: columns.clone(), loss_matrices }
    }

    pub fn summarise(&self, members: Members, point: &mut [f64]) {
        let is_plain = |column: &Column| matches!(column.kind, Kind::Numeric | Kind::Ordinal);
        if matches!(self.summary, Summary::Median | Summary::MedianOrMode)
            && self.columns.iter().all(is_plain)
            && members.weights.iter().all(|&weight| weight == members.weights[0])
        {
            return column_medians(members.data.values(), members.rows, point);
        }
        point.iter_mut().enumerate().for_each(|(column, center)| *center = self.of_column(members, column));
    }

    fn of_column(&self, members: Members, index: usize) -> f64 {
        let column = &self.columns[index];
        if column.kind == Kind::Nominal {
            return self.category(members, index);
        }
        let mut sample = members.sample_of(index);
        match (self.summary, column.kind) {
            (Summary::Mode, _) | (Summary::MedianOrMode, Kind::Binary) => statistics::mode(&mut sample),
            (_, Kind::Cyclic) => circular::median(sample, column.coded_period()),
            (Summary::TrimmedMean(trim), _) => statistics::trimmed_mean(&mut sample, trim),
            (Summary::Median | Summary::MedianOrMode, _) => statistics::median(&mut sample),
            (Summary::LowMedian, _) => {
                let median = statistics::median(&mut sample);
                sample.iter().map(|&(value, _)| value).filter(|&value| value <= median).fold(f64::NAN, f64::max)
            }
        }
    }

    fn category(&self, members: Members, column: usize) -> f64 {
        let mut weights = vec![0.0; self.columns[column].level_count];
        for (row, weight) in members.iter().filter(|(row, _)| !row[column].is_nan()) {
            if let Some(total) = weights.get_mut(row[column] as usize) {
                *total += weight;
            }
        }
        match self.loss_matrices.iter().find(|matrix| matrix.column == column) {
            Some(matrix) => argmin(matrix.costs(&weights)) as f64,
            None => argmin(weights.iter().map(|weight| -weight)) as f64,
        }
    }
}

impl CentroidRule for Columnwise {
    fn width(&self) -> usize {
        self.columns.len()
    }

    fn center(&self) -> Center {
        if matches!(self.summary, Summary::TrimmedMean(_)) { Center::Point } else { Center::Median }
    }

    fn cost(&self) -> f64 {
        if matches!(self.summary, Summary::TrimmedMean(_)) { 150.0 } else { 30.0 }
    }

    fn fit(&self, members: Members, _: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        self.summarise(members, prototype);
        Ok(())
    }
}

//! Centres that summarise each column on its own: medians, modes and trimmed means.

use super::circular;
use crate::data::statistics::{self, argmin};
use crate::data::{Column, Kind};
use crate::error::Result;
use crate::family::distances::LossMatrix;
use crate::family::{Center, CentroidRule, Distance, Members};
use crate::kernel::cells::tally_categories;
use crate::kernel::medians::column_medians;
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
        let has_even_weights = members.weights.iter().all(|&weight| weight == members.weights[0]);
        let takes_medians = has_even_weights && matches!(self.summary, Summary::Median | Summary::MedianOrMode);
        // The commonest summaries are found for all their columns in one pass over the rows.
        let (mut plain, mut tallies) = (Vec::new(), Vec::new());
        for (index, column) in self.columns.iter().enumerate() {
            match column.kind {
                Kind::Nominal => tallies.push((index, vec![0.0; column.level_count])),
                Kind::Numeric | Kind::Ordinal if takes_medians => plain.push(index),
                _ => point[index] = self.of_column(members, index),
            }
        }
        column_medians(members.data.values(), members.rows, &plain, point);
        if !tallies.is_empty() {
            let blocks = members.rows.chunks(128).zip(members.weights.chunks(128));
            blocks.for_each(|(rows, weights)| tally_categories(members.data.values(), rows, weights, &mut tallies));
        }
        tallies.iter().for_each(|(column, weights)| point[*column] = self.category(*column, weights));
    }

    fn of_column(&self, members: Members, index: usize) -> f64 {
        let column = &self.columns[index];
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

    fn category(&self, column: usize, weights: &[f64]) -> f64 {
        match self.loss_matrices.iter().find(|matrix| matrix.column == column) {
            Some(matrix) => argmin(matrix.costs(weights)) as f64,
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

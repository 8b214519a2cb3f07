//! The mean of each column's available values. That of a nominal column is the share of each category.

use super::circular;
use crate::data::statistics::argmin;
use crate::data::{Column, Kind};
use crate::error::Result;
use crate::family::{Center, CentroidRule, Distance, Members, Parameter};
use crate::linalg::add_scaled;
use std::ops::Range;
use std::rc::Rc;

/// Where a prototype keeps a nominal column's shares, followed by the sum of their squares.
/// With that sum at hand, a distance reads one share however many categories there are, and rows are never expanded.
#[derive(Debug, Clone)]
pub struct Shares {
    pub column: usize,
    pub range: Range<usize>,
}

impl Shares {
    pub fn layout(columns: &[Column]) -> Vec<Self> {
        let mut end = columns.len();
        let place = |(column, nominal): (usize, &Column)| {
            let range = end..end + nominal.level_count;
            end = range.end + 1;
            Self { column, range }
        };
        columns.iter().enumerate().filter(|(_, column)| column.kind == Kind::Nominal).map(place).collect()
    }

    pub fn end(&self) -> usize {
        self.range.end + 1
    }

    /// The category's share, and the sum of the squares of all shares.
    #[inline]
    pub fn lookup(&self, prototype: &[f64], category: f64) -> (f64, f64) {
        (prototype[self.range.clone()].get(category as usize).copied().unwrap_or(0.0), prototype[self.range.end])
    }

    fn fit(&self, cells: &mut dyn Iterator<Item = (f64, f64)>, prototype: &mut [f64]) {
        let shares = &mut prototype[self.range.clone()];
        shares.fill(0.0);
        let mut total = 0.0;
        for (category, weight) in cells.filter(|(category, _)| !category.is_nan()) {
            total += weight;
            if let Some(share) = shares.get_mut(category as usize) {
                *share += weight;
            }
        }
        shares.iter_mut().for_each(|share| *share /= total);
    }
}

pub struct Mean {
    columns: Rc<[Column]>,
    shares: Vec<Shares>,
}

impl Mean {
    pub fn new(columns: &Rc<[Column]>) -> Self {
        Self { columns: columns.clone(), shares: Shares::layout(columns) }
    }

    /// The mean of every column taken as a plain number, adding the rows in order. A blank column gives a gap.
    pub fn of_numbers(members: Members, mean: &mut [f64]) {
        mean.fill(0.0);
        if members.data.has_gaps() {
            let mut totals = vec![0.0; mean.len()];
            for (row, weight) in members.iter() {
                for ((sum, total), &value) in mean.iter_mut().zip(&mut totals).zip(row) {
                    *sum += if value.is_nan() { 0.0 } else { weight * value };
                    *total += if value.is_nan() { 0.0 } else { weight };
                }
            }
            mean.iter_mut().zip(totals).for_each(|(sum, total)| *sum /= total);
        } else {
            for (row, weight) in members.iter() {
                add_scaled(mean, weight, row);
            }
            let total = members.total_weight();
            mean.iter_mut().for_each(|sum| *sum /= total);
        }
    }
}

impl CentroidRule for Mean {
    fn width(&self) -> usize {
        self.shares.last().map_or(self.columns.len(), Shares::end)
    }

    fn center(&self) -> Center {
        Center::Mean
    }

    fn cost(&self) -> f64 {
        2.0
    }

    fn fit(&self, members: Members, _: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        Self::of_numbers(members, &mut prototype[..self.columns.len()]);
        for (index, column) in self.columns.iter().enumerate().filter(|(_, column)| column.kind == Kind::Cyclic) {
            prototype[index] = circular::mean(members.sample_of(index), column.coded_period());
        }
        for shares in &self.shares {
            shares.fit(&mut members.iter().map(|(row, weight)| (row[shares.column], weight)), prototype);
        }
        self.settle(prototype);
        Ok(())
    }

    fn start_at(&self, point: &[f64], prototype: &mut [f64]) -> Result<()> {
        prototype[..point.len()].copy_from_slice(point);
        self.shares.iter().for_each(|shares| shares.fit(&mut [(point[shares.column], 1.0)].into_iter(), prototype));
        self.settle(prototype);
        Ok(())
    }

    fn settle(&self, prototype: &mut [f64]) {
        for Shares { column, range } in &self.shares {
            prototype[range.end] = prototype[range.clone()].iter().map(|share| share * share).sum();
            let commonest = argmin(prototype[range.clone()].iter().map(|share| -share)) as f64;
            prototype[*column] = if prototype[range.end].is_nan() { f64::NAN } else { commonest };
        }
    }

    fn parameters(&self, columns: &[Column], prototype: &[f64]) -> Vec<(&'static str, Parameter)> {
        let named = |shares: &Shares| {
            (columns[shares.column].name.clone(), Parameter::numbers(&prototype[shares.range.clone()]))
        };
        match self.shares.is_empty() {
            true => Vec::new(),
            false => vec![("shares", Parameter::Named(self.shares.iter().map(named).collect()))],
        }
    }
}

//! A data set with its family: what every part of a fit works on.

use super::assign::{Assigner, Scan};
use super::sums::Sums;
use crate::data::{Column, Dataset, Kind};
use crate::family::{Center, Family};
use crate::random::Lottery;

/// Every row has some weight and some value.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub data: &'a Dataset,
    pub family: &'a Family,
    pub may_run_sums: bool,
}

impl<'a> Problem<'a> {
    pub fn new(data: &'a Dataset, family: &'a Family) -> Self {
        Self { data, family, may_run_sums: family.rule.center() == Center::Mean && Sums::may_run(data) }
    }

    /// Whether centres are plain means of plain numbers.
    pub fn has_linear_means(&self) -> bool {
        self.family.rule.center() == Center::Mean && self.data.columns().iter().all(Column::is_linear)
    }

    /// Whether centres are means, of numbers or categories, that can take in one row at a time.
    pub fn has_running_means(&self) -> bool {
        self.family.rule.center() == Center::Mean
            && self.data.columns().iter().all(|column| column.kind != Kind::Cyclic)
    }

    /// Draws rows in proportion to their weights.
    pub fn lottery(&self) -> Lottery {
        Lottery::new((0..self.data.len()).map(|row| self.data.weight(row)))
    }

    pub fn scan(&self) -> Scan<'a> {
        Scan::new(self.data, &*self.family.distance)
    }

    pub fn assigner(&self, k: usize) -> Box<dyn Assigner + 'a> {
        super::assign::assigner(self.data, &*self.family.distance, k)
    }

    /// How much of a row's loss a better prototype could take away.
    #[inline]
    pub fn excess(&self, row: usize, loss: f64) -> f64 {
        (loss - self.family.distance.least_loss(self.data.row(row))).max(0.0)
    }
}

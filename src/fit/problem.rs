//! A data set with its family: what every part of a fit works on.

use super::assign::{Assigner, Scan};
use super::sums::Sums;
use crate::data::{Column, Dataset, Kind};
use crate::family::{Center, Family, Geometry};
use crate::random::Lottery;

/// On fewer rows, a rule that searches is quick enough at its best.
const LEAST_ROUGH_ROWS: usize = 500;

/// Every row has some weight and some value.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub data: &'a Dataset,
    pub family: &'a Family,
    pub may_run_sums: bool,
    /// Every loss can fall to 0.
    is_norm: bool,
}

impl<'a> Problem<'a> {
    pub fn new(data: &'a Dataset, family: &'a Family) -> Self {
        let is_norm = matches!(family.distance.properties().geometry, Some(Geometry::Euclidean | Geometry::Manhattan));
        Self { data, family, is_norm, may_run_sums: family.rule.center() == Center::Mean && Sums::may_run(data) }
    }

    /// Whether centres are plain means of plain numbers.
    pub fn has_linear_means(&self) -> bool {
        let rule = &self.family.rule;
        rule.center() == Center::Mean && !rule.refines_mean() && self.data.columns().iter().all(Column::is_linear)
    }

    /// Whether centres are means, of numbers or categories, that can take in one row at a time.
    pub fn has_running_means(&self) -> bool {
        self.family.rule.center() == Center::Mean
            && self.data.columns().iter().all(|column| column.kind != Kind::Cyclic)
    }

    /// Whether the cuts that lower the sum of squares make good clusters in this family too.
    pub fn can_be_divided(&self) -> bool {
        let is_round =
            matches!(self.family.distance.properties().geometry, Some(Geometry::Euclidean | Geometry::Sphere));
        is_round && self.has_linear_means() && !self.data.has_gaps()
    }

    /// The family for updates that need not be exact, if there is a quicker one.
    pub fn rough_family(&self) -> Option<Family> {
        self.family.rough().filter(|_| self.data.len() >= LEAST_ROUGH_ROWS)
    }

    /// The time of one iteration, in that which k-means takes for one cell against one centroid.
    /// Effort goes by this and never by a clock, so that it is the same on every machine.
    pub fn work(&self, k: usize) -> f64 {
        let (distance_cost, rule_cost) = (self.family.distance.properties().cost, self.family.rule.cost());
        let cells = self.data.len() as f64 * self.data.width() as f64;
        cells * (k as f64 * distance_cost + rule_cost * distance_cost.sqrt().max(1.0))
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
        if self.is_norm { loss } else { (loss - self.family.distance.least_loss(self.data.row(row))).max(0.0) }
    }
}

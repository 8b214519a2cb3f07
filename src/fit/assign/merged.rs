//! Assignment for data whose rows repeat: one row of each kind is assigned, and its copies follow it.

use super::{Assigner, Ranking};
use crate::error::Result;
use crate::kernel::distinct::spread;
use crate::matrix::Matrix;

pub struct Merged<'a> {
    /// For the distinct rows.
    assigner: Box<dyn Assigner + 'a>,
    /// Which of those each row is.
    kinds: &'a [u32],
    labels: Vec<u32>,
}

impl<'a> Merged<'a> {
    pub fn new(assigner: Box<dyn Assigner + 'a>, kinds: &'a [u32]) -> Self {
        Self { assigner, kinds, labels: Vec::new() }
    }
}

impl Assigner for Merged<'_> {
    fn nearest(&mut self, prototypes: &Matrix) -> Result<&[u32]> {
        spread(self.assigner.nearest(prototypes)?, self.kinds, &mut self.labels);
        Ok(&self.labels)
    }

    fn nearest_two(&mut self, prototypes: &Matrix) -> Result<Ranking> {
        let (of_kinds, mut ranking) = (self.assigner.nearest_two(prototypes)?, Ranking::unassigned(0));
        spread(&of_kinds.first, self.kinds, &mut ranking.first);
        spread(&of_kinds.second, self.kinds, &mut ranking.second);
        spread(&of_kinds.first_loss, self.kinds, &mut ranking.first_loss);
        spread(&of_kinds.second_loss, self.kinds, &mut ranking.second_loss);
        Ok(ranking)
    }
}

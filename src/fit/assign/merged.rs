//! Assignment for data whose rows repeat: one row of each kind is assigned, and its copies follow it.

use super::{Assigner, Ranking};
use crate::error::Result;
use crate::kernel::distinct::spread;
use crate::kernel::labels::{differences, grouped};
use crate::matrix::Matrix;

/// From this call on, only the copies of rows that moved are relabelled. Listing the copies takes as long as
/// relabelling all the rows a few times.
const FIRST_SPARING_CALL: usize = 4;

pub struct Merged<'a> {
    /// For the distinct rows.
    assigner: Box<dyn Assigner + 'a>,
    /// Which of those each row is.
    kinds: &'a [u32],
    labels: Vec<u32>,
    calls: usize,
    /// The distinct rows' labels in the last call.
    previous: Vec<u32>,
    /// The rows grouped by kind, and where each group starts.
    copies: Option<(Vec<usize>, Vec<usize>)>,
}

impl<'a> Merged<'a> {
    pub fn new(assigner: Box<dyn Assigner + 'a>, kinds: &'a [u32]) -> Self {
        Self { assigner, kinds, labels: Vec::new(), calls: 0, previous: Vec::new(), copies: None }
    }
}

impl Assigner for Merged<'_> {
    fn nearest(&mut self, prototypes: &Matrix) -> Result<&[u32]> {
        let nearest = self.assigner.nearest(prototypes)?;
        self.calls += 1;
        if self.calls < FIRST_SPARING_CALL {
            spread(nearest, self.kinds, &mut self.labels);
        } else {
            let (rows, starts) = self.copies.get_or_insert_with(|| grouped(self.kinds, nearest.len()));
            let mut moved = Vec::new();
            differences(&self.previous, nearest, 0, &mut moved);
            for kind in moved {
                rows[starts[kind]..starts[kind + 1]].iter().for_each(|&row| self.labels[row] = nearest[kind]);
            }
        }
        self.previous.clear();
        self.previous.extend_from_slice(nearest);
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

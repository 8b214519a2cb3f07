//! Assignment that several threads share. Each runs the whole fit, assigns only its own rows, and hears of the rest.
//! Since every assigner gives the labels of a plain scan, all of them take the very steps that one alone would.

use super::{Assigner, Ranking};
use crate::error::Result;
use crate::fit::Share;
use crate::matrix::Matrix;
use bytemuck::{cast, cast_slice};

/// The threads that run one fit in step.
pub trait Team {
    /// This thread has every `count`-th row, from the one numbered `index`.
    fn share(&self) -> Share;

    /// Waits until all the threads have called, and gives their words joined in the order of their shares.
    fn gather(&self, own: &[u32]) -> Vec<u32>;
}

pub struct Shared<'a> {
    /// For this thread's rows.
    assigner: Box<dyn Assigner + 'a>,
    team: &'a dyn Team,
    /// All the rows, in the order in which they are gathered.
    rows: Vec<usize>,
    labels: Vec<u32>,
}

impl<'a> Shared<'a> {
    pub fn new(assigner: Box<dyn Assigner + 'a>, team: &'a dyn Team, row_count: usize) -> Self {
        let (count, mut rows) = (team.share().count, Vec::new());
        (0..count).for_each(|index| rows.extend((index..row_count).step_by(count)));
        Self { assigner, team, rows, labels: vec![0; row_count] }
    }
}

impl Assigner for Shared<'_> {
    fn nearest(&mut self, prototypes: &Matrix) -> Result<&[u32]> {
        let gathered = self.team.gather(self.assigner.nearest(prototypes)?);
        for (place, &row) in self.rows.iter().enumerate() {
            self.labels[row] = gathered[place];
        }
        Ok(&self.labels)
    }

    fn nearest_two(&mut self, prototypes: &Matrix) -> Result<Ranking> {
        let (own, mut words) = (self.assigner.nearest_two(prototypes)?, Vec::new());
        for row in 0..own.first.len() {
            words.extend_from_slice(&[own.first[row], own.second[row]]);
            words.extend_from_slice(cast_slice(&[own.first_loss[row], own.second_loss[row]]));
        }
        let (gathered, mut ranking) = (self.team.gather(&words), Ranking::unassigned(self.rows.len()));
        for (place, &[first, second, ref losses @ ..]) in gathered.as_chunks::<6>().0.iter().enumerate() {
            let row = self.rows[place];
            (ranking.first[row], ranking.second[row]) = (first, second);
            [ranking.first_loss[row], ranking.second_loss[row]] = cast::<_, [f64; 2]>(*losses);
        }
        Ok(ranking)
    }
}

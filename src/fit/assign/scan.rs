//! Assignment for any distance at all.

use super::{Assigner, Ranking};
use crate::data::Dataset;
use crate::error::Result;
use crate::family::Distance;
use crate::kernel::labels::{Holders, least, two_least};
use crate::matrix::Matrix;

/// Blocks of losses stay about this small, to remain in the cache.
const BLOCK_LOSSES: usize = 8192;

/// Measures every row against every prototype, but for Hartigan's live sets: a row whose own prototype has not moved
/// can only be taken by one that has.
pub struct Scan<'a> {
    pub data: &'a Dataset,
    pub distance: &'a dyn Distance,
    previous: Option<Matrix>,
    holders: Holders,
}

impl<'a> Scan<'a> {
    pub fn new(data: &'a Dataset, distance: &'a dyn Distance) -> Self {
        Self { data, distance, previous: None, holders: Holders::default() }
    }

    /// Calls `visit` with each listed row and its losses against all the prototypes.
    pub fn for_each(&self, rows: &[usize], prototypes: &Matrix, visit: &mut dyn FnMut(usize, &[f64])) -> Result<()> {
        self.in_blocks(rows, prototypes, &mut |rows, losses| {
            rows.iter().zip(losses.chunks_exact(prototypes.height())).for_each(|(&row, losses)| visit(row, losses));
        })
    }

    fn in_blocks(&self, rows: &[usize], prototypes: &Matrix, visit: &mut dyn FnMut(&[usize], &[f64])) -> Result<()> {
        let k = prototypes.height();
        let block_rows = (BLOCK_LOSSES / k).clamp(64, 256) / 8 * 8;
        let mut losses = vec![0.0; block_rows.min(rows.len()) * k];
        for rows in rows.chunks(block_rows) {
            let losses = &mut losses[..rows.len() * k];
            self.distance.losses(self.data, rows, prototypes, losses)?;
            visit(rows, losses);
        }
        Ok(())
    }

    /// Writes the label of each listed row.
    pub fn settle(&self, rows: &[usize], prototypes: &Matrix, labels: &mut [u32]) -> Result<()> {
        self.for_each(rows, prototypes, &mut |row, losses| labels[row] = least(losses).0 as u32)
    }

    pub fn ranking(&self, prototypes: &Matrix) -> Result<Ranking> {
        let mut ranking = Ranking::unassigned(self.data.len());
        let Ranking { first, second, first_loss, second_loss } = &mut ranking;
        self.data.for_each_block(&mut |_, rows| {
            self.in_blocks(rows, prototypes, &mut |rows, losses| {
                let span = || rows[0]..rows[0] + rows.len();
                let (labels, least) =
                    ([&mut first[span()], &mut second[span()]], [&mut first_loss[span()], &mut second_loss[span()]]);
                two_least(losses, prototypes.height(), labels, least);
            })
        })?;
        Ok(ranking)
    }
}

impl Assigner for Scan<'_> {
    fn nearest(&mut self, prototypes: &Matrix) -> Result<&[u32]> {
        let previous = self.previous.take().unwrap_or_else(|| Matrix::empty(prototypes.width()));
        let is_still =
            |j: usize| j < previous.height().min(prototypes.height()) && previous.row(j) == prototypes.row(j);
        let still: Vec<bool> = (0..previous.height().max(prototypes.height())).map(is_still).collect();
        let live: Vec<usize> = (0..prototypes.height()).filter(|&cluster| !still[cluster]).collect();

        let mut holders = std::mem::take(&mut self.holders);
        holders.nearest.resize(self.data.len(), 0);
        holders.losses.resize(self.data.len(), 0.0);
        let (all, movers): (Vec<usize>, _) = ((0..prototypes.height()).collect(), prototypes.select(&live));
        let mut parts = [Vec::new(), Vec::new()];
        self.data.for_each_block(&mut |_, rows| {
            holders.evict(rows, &still, &mut parts);
            let [evicted, staying] = &parts;
            self.in_blocks(evicted, prototypes, &mut |rows, losses| holders.challenge(rows, &all, losses))?;
            if live.is_empty() {
                return Ok(());
            }
            self.in_blocks(staying, &movers, &mut |rows, losses| holders.challenge(rows, &live, losses))
        })?;
        (self.holders, self.previous) = (holders, Some(prototypes.clone()));
        Ok(&self.holders.nearest)
    }

    fn nearest_two(&mut self, prototypes: &Matrix) -> Result<Ranking> {
        self.ranking(prototypes)
    }
}

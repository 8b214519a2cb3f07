//! Assignment for short rows: Hamerly's bounds skip most rows, an f32 scan decides most of the rest, and only
//! close calls are measured exactly.

use super::{Assigner, Ranking, Scan};
use crate::data::statistics::argmin;
use crate::error::Result;
use crate::kernel::Frame;
use crate::kernel::narrow::{NarrowKernel, TILE_ROWS};
use crate::matrix::Matrix;

/// Rows are taken this many at a time, so that the list of those to scan stays in the cache.
const BATCH_ROWS: usize = 4096;

pub struct NarrowFilter<'a> {
    scan: Scan<'a>,
    kernel: NarrowKernel,
    previous: Option<Matrix>,
    nearest: Vec<u32>,
    /// How much nearer each row's centroid is than any other, at the least: Hamerly's two bounds in one number.
    /// It holds for rows with gaps too, since leaving out columns only shortens a centroid's moves.
    margins: Vec<f32>,
}

impl<'a> NarrowFilter<'a> {
    pub fn new(scan: Scan<'a>, is_euclidean: bool) -> Self {
        let kernel = NarrowKernel::new(scan.data, Frame::new(scan.data, is_euclidean));
        let rows = scan.data.len();
        Self { scan, kernel, previous: None, nearest: vec![0; rows], margins: vec![0.0; rows] }
    }

    /// For each cluster, the most that its rows' margins can have shrunk: its own move and the longest other one.
    fn shrinkage(&self, previous: &Matrix, centroids: &Matrix) -> Vec<f32> {
        let drifts: Vec<f32> =
            previous.rows().zip(centroids.rows()).map(|(from, to)| self.kernel.frame.drift(from, to)).collect();
        let fastest = argmin(drifts.iter().map(|&drift| -f64::from(drift)));
        let runner_up = drifts[..fastest].iter().chain(&drifts[fastest + 1..]).copied().fold(0.0, f32::max);
        drifts
            .iter()
            .enumerate()
            .map(|(j, drift)| drift + if j == fastest { runner_up } else { drifts[fastest] })
            .collect()
    }

    /// Scans the rows, and adds those that f32 cannot decide to `close_calls`.
    #[inline(never)]
    fn rescan(&mut self, rows: &[u32], close_calls: &mut Vec<usize>) {
        for rows in rows.chunks(TILE_ROWS) {
            let tile = rows.try_into().unwrap_or_else(|_| std::array::from_fn(|lane| rows[lane.min(rows.len() - 1)]));
            let estimate = self.kernel.estimate(&tile);
            for ((&row, nearest), margin) in rows.iter().zip(estimate.nearest).zip(estimate.margins) {
                (self.nearest[row as usize], self.margins[row as usize]) = (nearest, margin);
                if margin <= 0.0 {
                    close_calls.push(row as usize);
                }
            }
        }
    }
}

/// Shrinks the margins of rows from `start` on, lists those that are used up, and gives their count.
#[inline(never)]
fn list_expired(
    start: usize,
    margins: &mut [f32],
    nearest: &[u32],
    shrinkage: &[f32],
    expired: &mut [u32; BATCH_ROWS],
) -> usize {
    let mut count = 0;
    for ((margin, &cluster), row) in margins.iter_mut().zip(nearest).zip(start as u32..) {
        // The factor makes up for rounding. Writing every row and counting some avoids a branch that cannot be predicted.
        *margin = *margin * (1.0 - 2.0 * f32::EPSILON) - shrinkage[cluster as usize];
        expired[count % BATCH_ROWS] = row;
        count += usize::from(*margin <= 0.0);
    }
    count
}

impl Assigner for NarrowFilter<'_> {
    fn nearest(&mut self, centroids: &Matrix) -> Result<&[u32]> {
        let shrinkage = match self.previous.take() {
            Some(previous) if previous.height() == centroids.height() => self.shrinkage(&previous, centroids),
            other => vec![f32::INFINITY; other.map_or(1, |previous| previous.height())],
        };
        self.kernel.set_centroids(centroids);
        let (mut expired, mut close_calls) = ([0; BATCH_ROWS], Vec::new());
        for start in (0..self.nearest.len()).step_by(BATCH_ROWS) {
            let batch = start..self.nearest.len().min(start + BATCH_ROWS);
            let count =
                list_expired(start, &mut self.margins[batch.clone()], &self.nearest[batch], &shrinkage, &mut expired);
            self.rescan(&expired[..count], &mut close_calls);
        }
        self.scan.settle(&close_calls, centroids, &mut self.nearest)?;
        self.previous = Some(centroids.clone());
        Ok(&self.nearest)
    }

    fn nearest_two(&mut self, centroids: &Matrix) -> Result<Ranking> {
        self.scan.ranking(centroids)
    }
}

//! Nearest centroids for short rows: Hamerly's bounds skip most rows, and an f32 scan decides nearly all of the rest.

use crate::tile::{self, Centroids, Estimate, Form, Lanes, TILE_ROWS};
use crate::{Frame, Matrix};
use wide::f32x4;

/// Rows are taken this many at a time, so that the list of those to scan stays in the cache.
const BATCH_ROWS: usize = 4096;
/// Rows that take up no more than this stay in the cache between iterations.
const CACHED_VECTORS: usize = 1 << 15;
/// Margins are checked in runs of this many.
const RUN: usize = 32;

pub struct NarrowBounds {
    frame: Frame,
    form: Form,
    has_gaps: bool,
    /// The rows in the frame, each padded to whole vectors.
    rows: Vec<f32x4>,
    row_count: usize,
    /// The rows being scanned, column by column.
    tile: Vec<Lanes>,
    previous: Option<Matrix>,
    /// Like `margins`, padded to whole runs.
    nearest: Vec<u32>,
    /// How much nearer each row's centroid is than any other, at the least: Hamerly's two bounds in one number.
    /// It holds for rows with gaps too, since leaving out columns only shortens a centroid's moves.
    margins: Vec<f32>,
    /// The number of rows scanned so far.
    pub scanned: usize,
}

impl NarrowBounds {
    #[inline(never)]
    pub fn new(data: &Matrix, has_gaps: bool, frame: Frame) -> Self {
        let (vectors, row_count) = (data.width().div_ceil(4), data.height());
        let mut rows: Vec<f32x4> = bytemuck::zeroed_vec(row_count * vectors);
        for (placed, row) in rows.chunks_exact_mut(vectors).zip(data.rows()) {
            frame.place_row(row, bytemuck::cast_slice_mut(placed));
        }
        let form = match frame.is_euclidean {
            true if has_gaps => Form::Squares,
            true => Form::Products,
            false => Form::Absolutes,
        };
        let (tile, padded) = (bytemuck::zeroed_vec(4 * vectors), row_count.next_multiple_of(RUN));
        let (nearest, margins) = (vec![0; padded], vec![0.0; padded]);
        Self { frame, form, has_gaps, rows, row_count, tile, previous: None, nearest, margins, scanned: 0 }
    }

    /// Each row's nearest centroid, once the caller has settled the close calls in it.
    pub fn nearest(&mut self) -> &mut [u32] {
        &mut self.nearest[..self.row_count]
    }

    /// Follows the centroids to where they are now, and gives the rows that are too close to call.
    #[inline(never)]
    pub fn revise(&mut self, centroids: &Matrix) -> Vec<usize> {
        let shrinkage = match self.previous.replace(centroids.clone()) {
            Some(previous) if previous.height() == centroids.height() => self.shrinkage(&previous, centroids),
            _ => vec![f32::INFINITY],
        };
        let placed = Centroids::new(centroids, &self.frame, self.form);
        let (mut expired, mut close_calls) = (Vec::new(), Vec::new());
        for start in (0..self.row_count).step_by(BATCH_ROWS) {
            let batch = start..self.nearest.len().min(start + BATCH_ROWS);
            list_expired(start, &mut self.margins[batch.clone()], &self.nearest[batch], &shrinkage, &mut expired);
            while expired.last().is_some_and(|&row| row as usize >= self.row_count) {
                expired.pop();
            }
            self.rescan(&expired, &placed, &mut close_calls);
        }
        if self.form == Form::Products && close_calls.len() > self.row_count / 16 {
            self.form = Form::Squares;
        }
        close_calls
    }

    /// Writes each row's second-nearest centroid, given its nearest, and gives the rows that are too close to call.
    #[inline(never)]
    pub fn runners_up(&mut self, centroids: &Matrix, seconds: &mut [u32]) -> Vec<usize> {
        let (placed, mut close_calls) = (Centroids::new(centroids, &self.frame, self.form), Vec::new());
        for (start, seconds) in (0..).step_by(TILE_ROWS).zip(seconds.chunks_mut(TILE_ROWS)) {
            let rows = std::array::from_fn(|lane| (start + lane.min(seconds.len() - 1)) as u32);
            let nearest = std::array::from_fn(|lane| self.nearest[start + lane]);
            let estimate = self.estimate(&rows, &placed, Some(&nearest));
            for (lane, (second, (found, margin))) in
                seconds.iter_mut().zip(estimate.nearest.into_iter().zip(estimate.margins)).enumerate()
            {
                *second = if margin > 0.0 { found } else { 0 };
                if margin <= 0.0 {
                    close_calls.push(start + lane);
                }
            }
        }
        close_calls
    }

    /// For each cluster, the most that its rows' margins can have shrunk: its own move and the longest other one.
    fn shrinkage(&self, previous: &Matrix, centroids: &Matrix) -> Vec<f32> {
        let drifts: Vec<f32> =
            previous.rows().zip(centroids.rows()).map(|(from, to)| self.frame.drift(from, to)).collect();
        let two_longest =
            |(longest, next): (f32, f32), &drift: &f32| (longest.max(drift), next.max(longest.min(drift)));
        let (longest, next) = drifts.iter().fold((0.0, 0.0), two_longest);
        drifts.iter().map(|&drift| drift + if drift == longest { next } else { longest }).collect()
    }

    #[inline(never)]
    fn rescan(&mut self, rows: &[u32], centroids: &Centroids, close_calls: &mut Vec<usize>) {
        self.scanned += rows.len();
        // Touching the rows first has them fetched from memory side by side, not tile by tile.
        let vectors = self.tile.len() / 4;
        let touch = |touched: f32x4, &row: &u32| {
            touched | self.rows[row as usize * vectors] | self.rows[(row as usize + 1) * vectors - 1]
        };
        if self.rows.len() > CACHED_VECTORS {
            std::hint::black_box(rows.iter().fold(f32x4::ZERO, touch));
        }
        for rows in rows.chunks(TILE_ROWS) {
            let padded = rows.try_into().unwrap_or_else(|_| std::array::from_fn(|lane| rows[lane.min(rows.len() - 1)]));
            let estimate = self.estimate(&padded, centroids, None);
            for ((&row, nearest), margin) in rows.iter().zip(estimate.nearest).zip(estimate.margins) {
                (self.nearest[row as usize], self.margins[row as usize]) = (nearest, margin);
                if margin <= 0.0 {
                    close_calls.push(row as usize);
                }
            }
        }
    }

    #[inline(never)]
    fn estimate(
        &mut self,
        rows: &[u32; TILE_ROWS],
        centroids: &Centroids,
        excluded: Option<&[u32; TILE_ROWS]>,
    ) -> Estimate {
        let quads = self.tile.as_chunks_mut::<4>().0;
        let vectors = quads.len();
        for (place, rows) in rows.as_chunks::<4>().0.iter().enumerate() {
            let row = |lane: usize| &self.rows[rows[lane] as usize * vectors..][..vectors];
            let (a, b, c, d) = (row(0), row(1), row(2), row(3));
            for (vector, columns) in quads.iter_mut().enumerate() {
                let transposed = f32x4::transpose([a[vector], b[vector], c[vector], d[vector]]);
                (0..4).for_each(|column| columns[column][place] = transposed[column]);
            }
        }
        tile::estimate(&self.tile[..self.frame.width()], centroids, self.form, self.has_gaps, excluded)
    }
}

/// Shrinks the margins of the rows from `start` on, and lists those that are used up. A cluster past the end of
/// `shrinkage` takes its last entry.
#[inline(never)]
fn list_expired(start: usize, margins: &mut [f32], nearest: &[u32], shrinkage: &[f32], expired: &mut Vec<u32>) {
    expired.clear();
    let Some(last) = shrinkage.len().checked_sub(1) else { return };
    let runs = margins.as_chunks_mut::<RUN>().0.iter_mut().zip(nearest.as_chunks::<RUN>().0);
    for (first, (margins, nearest)) in (start as u32..).step_by(RUN).zip(runs) {
        let mut used_up = 0;
        for (place, (margins, nearest)) in
            margins.as_chunks_mut::<4>().0.iter_mut().zip(nearest.as_chunks::<4>().0).enumerate()
        {
            let of = |lane: usize| shrinkage[last.min(nearest[lane] as usize)];
            // The factor makes up for rounding.
            let left = f32x4::from(*margins) * (1.0 - 2.0 * f32::EPSILON) - f32x4::from([of(0), of(1), of(2), of(3)]);
            *margins = left.to_array();
            used_up |= left.simd_le(f32x4::ZERO).to_bitmask() << (4 * place);
        }
        while used_up != 0 {
            expired.push(first + used_up.trailing_zeros());
            used_up &= used_up - 1;
        }
    }
}

//! Nearest centroids for short rows: Hamerly's bounds skip most rows, and an f32 scan decides nearly all of the rest.

use crate::race::{Form, Lanes, TILE_ROWS};
use crate::tile::{Centroids, Estimate};
use crate::{Layout, Matrix, Rows};
use wide::f32x4;

/// Rows are taken this many at a time, so that the list of those to scan stays in the cache.
const BATCH_ROWS: usize = 4096;
/// Rows that take up no more than this stay in the cache between iterations.
const CACHED_VECTORS: usize = 1 << 15;
/// Margins are checked in runs of this many.
const RUN: usize = 32;

/// Rows are kept in the data's order, or for a tree in a spatial one. A row's *place* is its index in that order.
pub struct NarrowBounds {
    layout: Layout,
    form: Form,
    has_gaps: bool,
    points: Vec<f32x4>,
    row_count: usize,
    /// For a tree: the row in each place, and each row's nearest centroid.
    order: Vec<usize>,
    labels: Vec<u32>,
    /// The rows being scanned, column by column.
    tile: Vec<Lanes>,
    previous: Option<Matrix>,
    /// The nearest centroid in each place. Like `margins`, it is padded to whole runs.
    nearest: Vec<u32>,
    /// How much nearer each row's centroid is than any other, at the least: Hamerly's two bounds in one number.
    /// It holds for rows with gaps too, since leaving out columns only shortens a centroid's moves.
    margins: Vec<f32>,
    /// The number of rows scanned so far.
    pub scanned: usize,
}

impl NarrowBounds {
    /// For about `k` centroids, as the layout is.
    #[inline(never)]
    pub fn new(data: &dyn Rows, has_gaps: bool, layout: Layout, k: usize) -> Self {
        let (stride, row_count) = (layout.stride(), data.height());
        let order = if layout.has_tree() { layout.spatial_order(data, k) } else { Vec::new() };
        let mut points: Vec<f32x4> = bytemuck::zeroed_vec(row_count * stride / 4);
        let values: &mut [f32] = bytemuck::cast_slice_mut(&mut points);
        match layout.has_tree() {
            true => layout.place_listed(data, &order, values),
            false => data.in_order(&mut |first, cells| layout.place_rows(cells, &mut values[first * stride..])),
        }
        let form = match layout.frame.is_euclidean {
            true if has_gaps || layout.has_tree() => Form::Squares,
            true => Form::Products,
            false => Form::Absolutes,
        };
        let padded = row_count.next_multiple_of(RUN);
        Self {
            layout,
            form,
            has_gaps,
            points,
            row_count,
            labels: vec![0; order.len()],
            order,
            tile: bytemuck::zeroed_vec(stride),
            previous: None,
            nearest: vec![0; padded],
            margins: vec![0.0; padded],
            scanned: 0,
        }
    }

    /// Each row's nearest centroid, once the caller has settled the close calls in it.
    #[inline]
    pub fn nearest(&mut self) -> &mut [u32] {
        if self.order.is_empty() { &mut self.nearest[..self.row_count] } else { &mut self.labels }
    }

    /// Follows the centroids to where they are now, and gives the rows that are too close to call.
    #[inline(never)]
    pub fn revise(&mut self, centroids: &Matrix) -> Vec<usize> {
        let shrinkage = match self.previous.replace(centroids.clone()) {
            Some(previous) if previous.height() == centroids.height() => self.shrinkage(&previous, centroids),
            _ => vec![f32::INFINITY],
        };
        let placed = Centroids::new(centroids, &self.layout, self.form, self.has_gaps);
        let (mut expired, mut close_calls) = (Vec::new(), Vec::new());
        for start in (0..self.row_count).step_by(BATCH_ROWS) {
            let batch = start..self.nearest.len().min(start + BATCH_ROWS);
            list_expired(start, &mut self.margins[batch.clone()], &self.nearest[batch], &shrinkage, &mut expired);
            while expired.last().is_some_and(|&place| place as usize >= self.row_count) {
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
        let placed = Centroids::new(centroids, &self.layout, self.form, self.has_gaps);
        let mut close_calls = Vec::new();
        for start in (0..self.row_count).step_by(TILE_ROWS) {
            self.find_runners_up(start, &placed, seconds, &mut close_calls);
        }
        close_calls
    }

    #[inline(never)]
    fn find_runners_up(&mut self, start: usize, placed: &Centroids, seconds: &mut [u32], close_calls: &mut Vec<usize>) {
        let count = TILE_ROWS.min(self.row_count - start);
        let places = std::array::from_fn(|lane| (start + lane.min(count - 1)) as u32);
        let rows = places.map(|place| self.row_in(place));
        let nearest = rows.map(|row| self.nearest()[row]);
        let estimate = self.estimate(&places, placed, Some(&nearest));
        for ((&row, found), margin) in rows[..count].iter().zip(estimate.nearest).zip(estimate.margins) {
            seconds[row] = if margin > 0.0 { found } else { 0 };
            if margin <= 0.0 {
                close_calls.push(row);
            }
        }
    }

    #[inline(always)]
    fn row_in(&self, place: u32) -> usize {
        self.order.get(place as usize).copied().unwrap_or(place as usize)
    }

    /// For each cluster, the most that its rows' margins can have shrunk: its own move and the longest other one.
    fn shrinkage(&self, previous: &Matrix, centroids: &Matrix) -> Vec<f32> {
        let drifts: Vec<f32> =
            previous.rows().zip(centroids.rows()).map(|(from, to)| self.layout.frame.drift(from, to)).collect();
        let two_longest =
            |(longest, next): (f32, f32), &drift: &f32| (longest.max(drift), next.max(longest.min(drift)));
        let (longest, next) = drifts.iter().fold((0.0, 0.0), two_longest);
        drifts.iter().map(|&drift| drift + if drift == longest { next } else { longest }).collect()
    }

    #[inline(never)]
    fn rescan(&mut self, places: &[u32], centroids: &Centroids, close_calls: &mut Vec<usize>) {
        self.scanned += places.len();
        // Touching the rows first has them fetched from memory side by side, not tile by tile.
        let vectors = self.tile.len() / 4;
        let touch = |touched: f32x4, &place: &u32| {
            touched | self.points[place as usize * vectors] | self.points[(place as usize + 1) * vectors - 1]
        };
        if self.points.len() > CACHED_VECTORS && 2 * places.len() < BATCH_ROWS {
            std::hint::black_box(places.iter().fold(f32x4::ZERO, touch));
        }
        for places in places.chunks(TILE_ROWS) {
            let last = places.len() - 1;
            let padded = places.try_into().unwrap_or_else(|_| std::array::from_fn(|lane| places[lane.min(last)]));
            let estimate = self.estimate(&padded, centroids, None);
            for ((&place, nearest), margin) in places.iter().zip(estimate.nearest).zip(estimate.margins) {
                (self.nearest[place as usize], self.margins[place as usize]) = (nearest, margin);
                if let Some(&row) = self.order.get(place as usize) {
                    self.labels[row] = nearest;
                }
                if margin <= 0.0 {
                    close_calls.push(self.row_in(place));
                }
            }
        }
    }

    #[inline(never)]
    fn estimate(
        &mut self,
        places: &[u32; TILE_ROWS],
        centroids: &Centroids,
        excluded: Option<&[u32; TILE_ROWS]>,
    ) -> Estimate {
        let quads = self.tile.as_chunks_mut::<4>().0;
        let vectors = quads.len();
        for (quarter, places) in places.as_chunks::<4>().0.iter().enumerate() {
            let row = |lane: usize| &self.points[places[lane] as usize * vectors..][..vectors];
            let (a, b, c, d) = (row(0), row(1), row(2), row(3));
            for (vector, columns) in quads.iter_mut().enumerate() {
                let transposed = f32x4::transpose([a[vector], b[vector], c[vector], d[vector]]);
                (0..4).for_each(|column| columns[column][quarter] = transposed[column]);
            }
        }
        centroids.estimate(&self.tile, excluded)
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

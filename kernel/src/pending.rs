//! Pairs of rows and centroids that wait to be multiplied together, in an order that suits the cache.

use crate::quantized::Quantized;
use bytemuck::cast_slice;
use std::ops::Range;
use wide::{f32x4, i32x4};

/// All the rows meet one band of centroids before the next. A band has this many columns between its centroids, which
/// fits the second cache with room to spare.
const BAND_COLUMNS: usize = 1 << 15;

#[derive(Default)]
pub struct Pending {
    /// Each row with its span in the lists below.
    pub rows: Vec<(usize, Range<usize>)>,
    /// How many centroids each row has, before the last is repeated to fill its four.
    counts: Vec<usize>,
    clusters: Vec<[u32; 4]>,
    products: Vec<i32x4>,
    lengths: Vec<f32x4>,
}

impl Pending {
    /// With this many rows, each centroid that is fetched serves several.
    pub const ROWS: usize = 64;

    /// `clusters` are rising, and there is at least one.
    #[inline(never)]
    pub fn add(&mut self, row: usize, clusters: &[u32]) {
        let (start, (fours, rest)) = (self.clusters.len(), clusters.as_chunks::<4>());
        self.clusters.extend_from_slice(fours);
        if let Some(last) = rest.len().checked_sub(1) {
            self.clusters.push([rest[0], rest[last.min(1)], rest[last], rest[last]]);
        }
        self.rows.push((row, start..self.clusters.len()));
        self.counts.push(clusters.len());
    }

    #[inline(never)]
    pub fn multiply(&mut self, rows: &Quantized, centroids: &Quantized, width: usize) {
        if self.products.len() < self.clusters.len() {
            (self.products, self.lengths) =
                (bytemuck::zeroed_vec(2 * self.clusters.len()), bytemuck::zeroed_vec(2 * self.clusters.len()));
        }
        let (band, mut left) = (BAND_COLUMNS.div_ceil(width), self.rows.clone());
        for band_end in (band..centroids.len() + band).step_by(band) {
            for (row, span) in &mut left {
                let row = rows.direction(*row);
                while span.start < span.end && (self.clusters[span.start][0] as usize) < band_end {
                    let at = span.start;
                    (self.products[at], self.lengths[at]) = centroids.multiply_four(self.clusters[at], row);
                    span.start += 1;
                }
            }
        }
    }

    /// The centroids of the row in this place, and its products with them beside their lengths.
    #[inline]
    pub fn results(&self, place: usize) -> (&[u32], (&[i32x4], &[f32x4])) {
        let span = || self.rows[place].1.clone();
        (&cast_slice(&self.clusters[span()])[..self.counts[place]], (&self.products[span()], &self.lengths[span()]))
    }

    pub fn clear(&mut self) {
        self.rows.clear();
        self.counts.clear();
        self.clusters.clear();
    }
}

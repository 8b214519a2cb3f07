//! Estimates nearest centroids in f32, with a different row in each lane.

use super::Frame;
use super::frame::{LEAST_ERROR, TRUSTED_DISTANCE};
use crate::data::Dataset;
use crate::matrix::Matrix;
use bytemuck::cast;
use wide::{f32x4, u32x4};

const TILE_VECTORS: usize = 4;
pub const TILE_ROWS: usize = 4 * TILE_VECTORS;

/// One value for each row of a tile.
type Lanes = [f32x4; TILE_VECTORS];

/// What a scan found for each row of a tile.
pub struct Estimate {
    pub nearest: [u32; TILE_ROWS],
    /// Every other centroid is at least this much farther away. If it is not positive, the call is too close.
    pub margins: [f32; TILE_ROWS],
}

pub struct NarrowKernel {
    pub frame: Frame,
    /// The rows, each padded to whole vectors.
    rows: Vec<f32x4>,
    has_gaps: bool,
    centroids: Vec<f32>,
    /// The rows being scanned, column by column.
    tile: Vec<Lanes>,
}

impl NarrowKernel {
    pub fn new(data: &Dataset, frame: Frame) -> Self {
        let vectors = data.width().div_ceil(4);
        let mut rows: Vec<f32x4> = bytemuck::zeroed_vec(data.len() * vectors);
        for (placed, row) in rows.chunks_exact_mut(vectors).zip(data.values().rows()) {
            frame.place_row(row, bytemuck::cast_slice_mut(placed));
        }
        let tile = bytemuck::zeroed_vec(4 * vectors);
        Self { frame, rows, has_gaps: data.has_gaps(), centroids: Vec::new(), tile }
    }

    pub fn set_centroids(&mut self, centroids: &Matrix) {
        self.centroids.resize(centroids.height() * self.frame.width(), 0.0);
        for (placed, centroid) in self.centroids.chunks_exact_mut(self.frame.width()).zip(centroids.rows()) {
            self.frame.place_centroid(centroid, placed);
        }
    }

    pub fn estimate(&mut self, rows: &[u32; TILE_ROWS]) -> Estimate {
        self.load_tile(rows);
        match (self.frame.is_euclidean, self.has_gaps) {
            (true, false) => self.scan::<true, false>(),
            (true, true) => self.scan::<true, true>(),
            (false, false) => self.scan::<false, false>(),
            (false, true) => self.scan::<false, true>(),
        }
    }

    #[inline]
    fn load_tile(&mut self, rows: &[u32; TILE_ROWS]) {
        let vectors = self.tile.len() / 4;
        for (vector, columns) in self.tile.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            for (place, rows) in rows.as_chunks::<4>().0.iter().enumerate() {
                let load = |lane: usize| self.rows[rows[lane] as usize * vectors + vector];
                let transposed = f32x4::transpose([load(0), load(1), load(2), load(3)]);
                columns.iter_mut().zip(transposed).for_each(|(column, cells)| column[place] = cells);
            }
        }
    }

    #[inline(never)]
    fn scan<const EUCLIDEAN: bool, const GAPS: bool>(&self) -> Estimate {
        let width = self.frame.width();
        let tile = &self.tile[..width];
        let add = |sums: &mut Lanes, cells: &Lanes, value: f32x4| {
            for (sum, &cell) in sums.iter_mut().zip(cells) {
                let difference = if GAPS { (cell - value) & cell.simd_eq(cell) } else { cell - value };
                *sum += if EUCLIDEAN { difference * difference } else { difference.abs() };
            }
        };
        // A sum's lowest bits are replaced by its centroid's index, so that two minima find both the value and the index.
        let k = self.centroids.len() / width;
        let index_mask = k.next_power_of_two() as u32 - 1;
        let value_bits: f32x4 = cast(u32x4::splat(!index_mask));
        let (mut best, mut second) = ([f32x4::splat(f32::MAX); TILE_VECTORS], [f32x4::splat(f32::MAX); TILE_VECTORS]);
        for (index, centroid) in self.centroids.chunks_exact(width).enumerate() {
            // Starting above zero keeps the keys out of the slow subnormal range.
            let mut sums = [f32x4::splat(f32::MIN_POSITIVE); TILE_VECTORS];
            tile.iter().zip(centroid).for_each(|(cells, &value)| add(&mut sums, cells, f32x4::splat(value)));
            let index: f32x4 = cast(u32x4::splat(index as u32));
            for place in 0..TILE_VECTORS {
                let key = (sums[place] & value_bits) | index;
                second[place] = second[place].fast_min(best[place].fast_max(key));
                best[place] = best[place].fast_min(key);
            }
        }

        // Rounding the row to f32 errs in proportion to its length; the sums and the index bits, to the distance.
        let mut lengths = [f32x4::ZERO; TILE_VECTORS];
        tile.iter().for_each(|cells| add(&mut lengths, cells, f32x4::ZERO));
        let relative_error = (index_mask as usize + width + 8) as f32 * f32::EPSILON;
        let mut margins = [f32x4::ZERO; TILE_VECTORS];
        for (place, margin) in margins.iter_mut().enumerate() {
            let distance = |sums: &Lanes| if EUCLIDEAN { sums[place].sqrt() } else { sums[place] };
            let (near, far) = (distance(&best), distance(&second));
            let error = (near + far) * relative_error + distance(&lengths) * (4.0 * f32::EPSILON) + LEAST_ERROR;
            *margin = (far - near - error) & near.simd_lt(f32x4::splat(TRUSTED_DISTANCE));
        }
        Estimate { nearest: cast(best.map(|key| key & !value_bits)), margins: cast(margins) }
    }
}

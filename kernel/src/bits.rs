//! Rows of zeros and ones, 64 to a word.

use crate::Matrix;
use crate::exact::store;
use wide::f64x2;

/// The number of columns that one look-up covers.
const SUMMED_TOGETHER: usize = 4;
const PATTERNS: usize = 1 << SUMMED_TOGETHER;

#[derive(Debug, Clone)]
pub struct PackedBits {
    words: Vec<u64>,
    words_per_row: usize,
}

impl PackedBits {
    /// One bit for each cell, set where it is at least `least`.
    #[inline(never)]
    pub fn new(values: &Matrix, least: f64) -> Self {
        let words_per_row = values.width().div_ceil(64);
        let mut words = Vec::with_capacity(values.height() * words_per_row);
        values.rows().for_each(|row| pack(row, least, &mut words));
        Self { words, words_per_row }
    }

    #[inline]
    fn row(&self, index: usize) -> &[u64] {
        &self.words[index * self.words_per_row..][..self.words_per_row]
    }

    /// The dot product of every listed row with every centroid, row-major.
    /// It adds the columns in order within each run of [`SUMMED_TOGETHER`], and then the runs in order.
    #[inline(never)]
    pub fn products(&self, rows: &[usize], centroids: &Matrix, products: &mut [f64]) {
        let (k, width) = (centroids.height(), centroids.width());
        if centroids.values().iter().all(|&cell| cell == 0.0 || cell == 1.0) {
            let packed = Self::new(centroids, 1.0);
            for (&row, products) in rows.iter().zip(products.chunks_exact_mut(k)) {
                for (cluster, product) in products.iter_mut().enumerate() {
                    let shared = self.row(row).iter().zip(packed.row(cluster)).map(|(x, c)| (x & c).count_ones());
                    *product = f64::from(shared.sum::<u32>());
                }
            }
            return;
        }
        // For each run of columns and each pattern of ones in it, the sums of eight centroids side by side.
        let mut tables = vec![[[f64x2::ZERO; 4]; PATTERNS]; 2 * width.div_ceil(8)];
        for first in (0..k).step_by(8) {
            for column in 0..width {
                let mut cells = [0.0; 8];
                cells
                    .iter_mut()
                    .zip(centroids.rows().skip(first))
                    .for_each(|(cell, centroid)| *cell = centroid[column]);
                let (cells, table): ([f64x2; 4], _) = (bytemuck::cast(cells), &mut tables[column / SUMMED_TOGETHER]);
                let bit = 1 << (column % SUMMED_TOGETHER);
                (0..bit).for_each(|lower| {
                    table[bit + lower] = std::array::from_fn(|place| table[lower][place] + cells[place])
                });
            }
            for (&row, products) in rows.iter().zip(products.chunks_exact_mut(k)) {
                let mut sums = [f64x2::ZERO; 4];
                let bytes: &[u8] = bytemuck::cast_slice(self.row(row));
                for (&byte, [low, high]) in bytes.iter().zip(tables.as_chunks::<2>().0) {
                    let (low, high) = (&low[usize::from(byte) % PATTERNS], &high[usize::from(byte) / PATTERNS]);
                    unroll!(place in [0, 1, 2, 3] {
                        sums[place] = sums[place] + low[place] + high[place];
                    });
                }
                store([sums[0], sums[1]], &mut products[first..]);
                store([sums[2], sums[3]], products.get_mut(first + 4..).unwrap_or_default());
            }
        }
    }
}

/// Weighted sums over a row's available columns, from which its 2-by-2 table with a centroid follows.
#[derive(Debug, Clone, Copy, Default)]
pub struct Counts {
    pub both: f64,
    pub in_row: f64,
    pub in_centroid: f64,
    pub columns: f64,
}

impl Counts {
    /// Summed in the order of [`PackedBits::products`], so that both give the same bits.
    #[inline(never)]
    pub fn of(row: &[f64], centroid: &[f64], weights: &[f64]) -> Self {
        let mut sums = [f64x2::ZERO; 2];
        let runs =
            row.chunks(SUMMED_TOGETHER).zip(centroid.chunks(SUMMED_TOGETHER)).zip(weights.chunks(SUMMED_TOGETHER));
        for ((row, centroid), weights) in runs {
            let mut run = [f64x2::ZERO; 2];
            for ((&x, &c), &weight) in row.iter().zip(centroid).zip(weights) {
                let (x, parts) = (f64x2::splat(x), f64x2::from([weight * c, weight]));
                let is_shared = !(x - c).is_nan();
                run = [run[0] + (is_shared & (parts * x)), run[1] + (is_shared & parts)];
            }
            sums = [sums[0] + run[0], sums[1] + run[1]];
        }
        let [both, in_row, in_centroid, columns] = bytemuck::cast(sums);
        Self { both, in_row, in_centroid, columns }
    }

    #[inline]
    pub fn distance(&self, is_dice: bool) -> f64 {
        overlap_distance(f64x2::splat(self.both), f64x2::splat(self.in_row + self.in_centroid), is_dice).to_array()[0]
    }
}

/// Jaccard's distance, or Dice's, given the sum of the sizes of two sets. Two empty sets are 0 apart.
#[inline(always)]
fn overlap_distance(both: f64x2, sizes: f64x2, is_dice: bool) -> f64x2 {
    let (part, whole) = if is_dice { (both + both, sizes) } else { (both, sizes - both) };
    whole.simd_gt(f64x2::ZERO) & (f64x2::ONE - part / whole).abs()
}

/// Turns the products of some rows with the centroids into Jaccard's distances or Dice's. `in_centroids` has a sum for each
/// product, or one for each centroid.
#[inline(never)]
pub fn overlap_distances(products: &mut [f64], in_rows: &[f64], in_centroids: &[f64], is_dice: bool) {
    let k = (products.len() / in_rows.len().max(1)).max(1);
    for ((products, in_row), in_centroids) in
        products.chunks_exact_mut(k).zip(in_rows).zip(in_centroids.chunks_exact(k).cycle())
    {
        let of = |both: [f64; 2], others: [f64; 2]| {
            overlap_distance(both.into(), f64x2::from(others) + *in_row, is_dice).to_array()
        };
        let ((pairs, last), (others, last_other)) = (products.as_chunks_mut::<2>(), in_centroids.as_chunks::<2>());
        pairs.iter_mut().zip(others).for_each(|(pair, &others)| *pair = of(*pair, others));
        if let ([last], &[other]) = (last, last_other) {
            *last = of([*last; 2], [other; 2])[0];
        }
    }
}

#[inline(never)]
fn pack(cells: &[f64], least: f64, words: &mut Vec<u64>) {
    for cells in cells.chunks(64) {
        words.push(cells.iter().rev().fold(0, |word, &cell| word << 1 | u64::from(cell >= least)).to_le());
    }
}

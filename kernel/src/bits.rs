//! Rows of zeros and ones, 64 to a word.

use crate::Matrix;
use crate::exact::store;
use wide::f64x2;

/// The number of columns that one look-up covers.
pub(crate) const SUMMED_TOGETHER: usize = 4;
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

#[inline(never)]
fn pack(cells: &[f64], least: f64, words: &mut Vec<u64>) {
    for cells in cells.chunks(64) {
        words.push(cells.iter().rev().fold(0, |word, &cell| word << 1 | u64::from(cell >= least)).to_le());
    }
}

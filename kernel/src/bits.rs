//! Rows of zeros and ones, 64 to a word.

use crate::Matrix;
use crate::exact::store;
use wide::f64x2;

/// The number of columns that one look-up covers.
pub const SUMMED_TOGETHER: usize = 4;
const PATTERNS: usize = 1 << SUMMED_TOGETHER;

#[derive(Debug, Clone)]
pub struct PackedBits {
    words: Vec<u64>,
    words_per_row: usize,
}

impl PackedBits {
    /// One bit for each of the first `width` cells of every row, set where the cell is 1.
    #[inline(never)]
    pub fn new(values: &Matrix, width: usize) -> Self {
        let words_per_row = width.div_ceil(64);
        let mut words = Vec::with_capacity(values.height() * words_per_row);
        values.rows().for_each(|row| pack(&row[..width], &mut words));
        Self { words, words_per_row }
    }

    #[inline]
    fn row(&self, index: usize) -> &[u64] {
        &self.words[index * self.words_per_row..][..self.words_per_row]
    }

    /// The number of ones in a row.
    #[inline]
    pub fn count(&self, row: usize) -> f64 {
        f64::from(self.row(row).iter().map(|word| word.count_ones()).sum::<u32>())
    }

    /// The dot product of every listed row with the first `width` cells of every centroid, row-major.
    /// It adds the columns in order within each run of [`SUMMED_TOGETHER`], and then the runs in order.
    #[inline(never)]
    pub fn products(&self, rows: &[usize], centroids: &Matrix, width: usize, products: &mut [f64]) {
        let k = centroids.height();
        if centroids.rows().all(|centroid| centroid[..width].iter().all(|&cell| cell == 0.0 || cell == 1.0)) {
            let packed = Self::new(centroids, width);
            for (&row, products) in rows.iter().zip(products.chunks_exact_mut(k)) {
                for (product, centroid) in products.iter_mut().zip(packed.words.chunks_exact(self.words_per_row)) {
                    *product =
                        f64::from(self.row(row).iter().zip(centroid).map(|(x, c)| (x & c).count_ones()).sum::<u32>());
                }
            }
            return;
        }
        // For each run of columns and each pattern of ones in it, the sums of eight centroids side by side.
        let mut tables = vec![[[f64x2::ZERO; 4]; PATTERNS]; width.div_ceil(SUMMED_TOGETHER)];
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
                for (&word, tables) in self.row(row).iter().zip(tables.chunks(64 / SUMMED_TOGETHER)) {
                    let mut rest = word;
                    for table in tables {
                        sums.iter_mut().zip(&table[rest as usize % PATTERNS]).for_each(|(sum, &part)| *sum += part);
                        rest >>= SUMMED_TOGETHER;
                    }
                }
                store([sums[0], sums[1]], &mut products[first..]);
                store([sums[2], sums[3]], products.get_mut(first + 4..).unwrap_or_default());
            }
        }
    }
}

#[inline(never)]
fn pack(cells: &[f64], words: &mut Vec<u64>) {
    for cells in cells.chunks(64) {
        words.push(cells.iter().rev().fold(0, |word, &cell| word << 1 | u64::from(cell == 1.0)));
    }
}

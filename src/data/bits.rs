//! Rows of zeros and ones, 64 to a word.

use crate::matrix::Matrix;

#[derive(Debug, Clone)]
pub struct PackedBits {
    words: Vec<u64>,
    words_per_row: usize,
}

impl PackedBits {
    /// One bit for each of the first `width` cells of every row, set where `is_set` holds.
    pub fn new(values: &Matrix, width: usize, is_set: fn(f64) -> bool) -> Self {
        let pack = |cells: &[f64]| cells.iter().rev().fold(0, |word, &cell| word << 1 | u64::from(is_set(cell)));
        let words = values.rows().flat_map(|row| row[..width].chunks(64).map(pack)).collect();
        Self { words, words_per_row: width.div_ceil(64) }
    }

    #[inline]
    pub fn row(&self, index: usize) -> &[u64] {
        &self.words[index * self.words_per_row..][..self.words_per_row]
    }

    /// Calls `visit` with the column of each set bit in the row, rising.
    #[inline]
    pub fn for_each_one(&self, row: usize, mut visit: impl FnMut(usize)) {
        for (index, &word) in self.row(row).iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                visit(index * 64 + rest.trailing_zeros() as usize);
                rest &= rest - 1;
            }
        }
    }
}

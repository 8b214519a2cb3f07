//! A row-major matrix whose rows are plain slices, which is what the inner loops want.

use ndarray::{Array2, ArrayView2};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::slice::{ChunksExact, ChunksExactMut};

#[derive(Debug, Clone, PartialEq)]
pub struct Matrix {
    values: Vec<f64>,
    /// Its type spares every loop over the rows a test for 0.
    width: NonZeroUsize,
    /// Kept so that inner loops need not divide.
    height: usize,
}

impl Matrix {
    /// `width` must be positive and divide the number of values.
    #[inline(never)]
    pub fn new(values: Vec<f64>, width: usize) -> Self {
        let width = NonZeroUsize::new(width).filter(|&width| values.len() % width == 0);
        let width = width.expect("the values do not fill whole rows");
        Self { height: values.len() / width, values, width }
    }

    #[inline(never)]
    pub fn zeros(height: usize, width: usize) -> Self {
        Self::new(vec![0.0; height * width], width)
    }

    /// A matrix with no rows yet.
    #[inline(never)]
    pub fn empty(width: usize) -> Self {
        Self::new(Vec::new(), width)
    }

    /// There must be at least one row, and all of one length.
    pub fn from_rows<R: AsRef<[f64]>>(rows: &[R]) -> Self {
        let mut matrix = Self::empty(rows[0].as_ref().len());
        rows.iter().for_each(|row| matrix.push(row.as_ref()));
        matrix
    }

    #[inline]
    pub fn height(&self) -> usize {
        self.height
    }

    #[inline]
    pub fn width(&self) -> usize {
        self.width.get()
    }

    #[inline]
    pub fn row(&self, index: usize) -> &[f64] {
        &self.values[self.cells_of(index)]
    }

    #[inline]
    pub fn row_mut(&mut self, index: usize) -> &mut [f64] {
        let cells = self.cells_of(index);
        &mut self.values[cells]
    }

    #[inline]
    fn cells_of(&self, row: usize) -> Range<usize> {
        row * self.width()..row * self.width() + self.width()
    }

    #[inline]
    pub fn rows(&self) -> ChunksExact<'_, f64> {
        self.values.chunks_exact(self.width())
    }

    #[inline]
    pub fn rows_mut(&mut self) -> ChunksExactMut<'_, f64> {
        self.values.chunks_exact_mut(self.width.get())
    }

    pub fn column(&self, index: usize) -> impl Iterator<Item = f64> + Clone {
        self.rows().map(move |row| row[index])
    }

    #[inline]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    #[inline]
    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }

    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    pub fn push(&mut self, row: &[f64]) {
        assert_eq!(row.len(), self.width(), "the row has the wrong length");
        self.values.extend_from_slice(row);
        self.height += 1;
    }

    /// Has the listed rows fetched from memory side by side, ahead of a loop that would wait for them one by one.
    #[inline(never)]
    pub fn prefetch(&self, rows: &[usize]) {
        const CACHE_LINE: usize = 8;
        let mut touched = 0;
        for offset in (0..self.width().min(4 * CACHE_LINE)).step_by(CACHE_LINE).chain([self.width() - 1]) {
            rows.iter().for_each(|&row| touched ^= self.values[row * self.width() + offset].to_bits());
        }
        std::hint::black_box(touched);
    }

    /// A copy of the listed rows, in the listed order.
    pub fn select(&self, rows: &[usize]) -> Self {
        let mut values = Vec::with_capacity(rows.len() * self.width());
        rows.iter().for_each(|&row| values.extend_from_slice(self.row(row)));
        Self::new(values, self.width())
    }

    /// A copy of a range of columns.
    pub fn columns(&self, range: Range<usize>) -> Self {
        let mut part = Self::empty(range.len());
        self.rows().for_each(|row| part.push(&row[range.clone()]));
        part
    }

    /// The same storage, for linear algebra.
    pub fn view(&self) -> ArrayView2<'_, f64> {
        ArrayView2::from_shape((self.height(), self.width()), &self.values).expect("the values fill whole rows")
    }
}

impl From<Array2<f64>> for Matrix {
    fn from(array: Array2<f64>) -> Self {
        Self::new(array.iter().copied().collect(), array.ncols())
    }
}

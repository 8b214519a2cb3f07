//! Rows of data, held as f64 or in the narrower type that they came in. Either way they are read as f64.

use crate::Matrix;
use crate::cells::{survey, survey_bytes, survey_singles};
use crate::convert::Cell;

/// A batch of widened rows has about this many cells, so that it stays in the fastest cache.
const BATCH_CELLS: usize = 2048;
/// From this many columns, a row is worth a call and a loop of its own.
pub(crate) const LONG_ROW: usize = 16;

pub trait Rows {
    fn height(&self) -> usize;

    fn width(&self) -> usize;

    /// The cells themselves, if they are held as f64.
    fn as_matrix(&self) -> Option<&Matrix>;

    /// Fills `out` with the cells from the start of row `first` on.
    fn read(&self, first: usize, out: &mut [f64]);

    /// Fills `out` with the listed rows.
    fn gather(&self, rows: &[usize], out: &mut [f64]);

    /// Has the listed rows fetched from memory side by side, ahead of a loop that would wait for them one by one.
    fn prefetch(&self, rows: &[usize]);

    /// Whether there is a gap, and the greatest absolute value.
    fn survey(&self) -> (bool, f64);
}

impl dyn Rows + '_ {
    /// One row, which is copied to `buffer` if it has to be widened.
    #[inline]
    pub fn row<'a>(&'a self, index: usize, buffer: &'a mut Vec<f64>) -> &'a [f64] {
        if let Some(matrix) = self.as_matrix() {
            return matrix.row(index);
        }
        buffer.resize(self.width(), 0.0);
        self.read(index, buffer);
        buffer
    }

    /// A copy of the listed rows, in the listed order.
    pub fn select(&self, rows: &[usize]) -> Matrix {
        let mut selected = Matrix::zeros(rows.len(), self.width());
        self.gather(rows, selected.values_mut());
        selected
    }

    /// Calls `visit` with each run of rows in turn: the index of its first row, and its cells.
    pub fn in_order(&self, visit: &mut dyn FnMut(usize, &[f64])) {
        self.in_order_until(&mut |first, cells| {
            visit(first, cells);
            false
        });
    }

    /// Like [`Self::in_order`], until `is_done` says so.
    #[inline(never)]
    pub fn in_order_until(&self, is_done: &mut dyn FnMut(usize, &[f64]) -> bool) {
        let (width, step, mut buffer) = (self.width(), self.batch_rows(), Vec::new());
        for first in (0..self.height()).step_by(step) {
            let length = step.min(self.height() - first) * width;
            let cells = if let Some(matrix) = self.as_matrix() {
                &matrix.values()[first * width..][..length]
            } else {
                buffer.resize(length, 0.0);
                self.read(first, &mut buffer);
                &buffer
            };
            if is_done(first, cells) {
                break;
            }
        }
    }

    /// Calls `visit` with each batch of the listed rows: its place in the list, a matrix that holds it, and its rows
    /// in that matrix.
    #[inline(never)]
    pub fn in_batches(&self, rows: &[usize], visit: &mut dyn FnMut(usize, &Matrix, &[usize])) {
        if let Some(matrix) = self.as_matrix() {
            return visit(0, matrix, rows);
        }
        let step = self.batch_rows().min(rows.len().max(1));
        let (mut batch, mut places): (_, Vec<usize>) = (Matrix::zeros(step, self.width()), (0..step).collect());
        let mut different = Vec::new();
        for (index, rows) in rows.chunks(step).enumerate() {
            let mut wanted = rows;
            // A long row that is listed for several centroids in turn is widened once.
            if self.width() >= LONG_ROW {
                different.clear();
                for (place, &row) in places.iter_mut().zip(rows) {
                    if different.last() != Some(&row) {
                        different.push(row);
                    }
                    *place = different.len() - 1;
                }
                wanted = &different;
            }
            self.gather(wanted, &mut batch.values_mut()[..wanted.len() * self.width()]);
            visit(index * step, &batch, &places[..rows.len()]);
        }
    }

    /// A multiple of four, which is how many rows the exact sums take at a time.
    fn batch_rows(&self) -> usize {
        (BATCH_CELLS / self.width() + 1).next_multiple_of(4)
    }
}

/// Moves a list of rows on by `step`.
#[inline(never)]
pub fn advance(rows: &mut [usize], step: usize) {
    rows.iter_mut().for_each(|row| *row += step);
}

impl Rows for Matrix {
    fn height(&self) -> usize {
        self.height()
    }

    fn width(&self) -> usize {
        self.width()
    }

    fn as_matrix(&self) -> Option<&Matrix> {
        Some(self)
    }

    fn read(&self, first: usize, out: &mut [f64]) {
        widen(&self.values()[first * self.width()..], out);
    }

    fn gather(&self, rows: &[usize], out: &mut [f64]) {
        gather(self.values(), self.width(), rows, out);
    }

    fn prefetch(&self, rows: &[usize]) {
        self.prefetch(rows);
    }

    fn survey(&self) -> (bool, f64) {
        survey(self.values())
    }
}

/// Row-major cells in a type that is narrower than f64.
#[derive(Debug, Clone)]
pub enum CompactCells {
    Singles(Vec<f32>),
    Bytes(Vec<u8>),
}

#[derive(Debug, Clone)]
pub struct Compact {
    cells: CompactCells,
    width: usize,
}

impl Compact {
    /// `width` must be positive and divide the number of cells.
    pub fn new(cells: CompactCells, width: usize) -> Self {
        Self { cells, width }
    }

    /// A copy of the listed rows, in the same type.
    pub fn select(&self, rows: &[usize]) -> Self {
        fn select<T: Copy>(cells: &[T], width: usize, rows: &[usize]) -> Vec<T> {
            let mut selected = Vec::with_capacity(rows.len() * width);
            rows.iter().for_each(|row| selected.extend_from_slice(&cells[row * width..][..width]));
            selected
        }
        let cells = match &self.cells {
            CompactCells::Singles(cells) => CompactCells::Singles(select(cells, self.width, rows)),
            CompactCells::Bytes(cells) => CompactCells::Bytes(select(cells, self.width, rows)),
        };
        Self { cells, width: self.width }
    }

    pub fn widened(&self) -> Matrix {
        let mut values = Vec::with_capacity(self.height() * self.width);
        (self as &dyn Rows).in_order(&mut |_, cells| values.extend_from_slice(cells));
        Matrix::new(values, self.width)
    }

    fn bytes(&self) -> (&[u8], usize) {
        match &self.cells {
            CompactCells::Singles(cells) => (bytemuck::cast_slice(cells), size_of::<f32>() * self.width),
            CompactCells::Bytes(cells) => (cells, self.width),
        }
    }
}

impl Rows for Compact {
    fn height(&self) -> usize {
        let (bytes, row_length) = self.bytes();
        bytes.len() / row_length
    }

    fn width(&self) -> usize {
        self.width
    }

    fn as_matrix(&self) -> Option<&Matrix> {
        None
    }

    fn read(&self, first: usize, out: &mut [f64]) {
        match &self.cells {
            CompactCells::Singles(cells) => widen(&cells[first * self.width..], out),
            CompactCells::Bytes(cells) => widen(&cells[first * self.width..], out),
        }
    }

    fn gather(&self, rows: &[usize], out: &mut [f64]) {
        let Some(&first) = rows.first() else { return };
        match &self.cells {
            _ if rows.iter().enumerate().fold(0, |all, (place, row)| all | (row ^ (first + place))) == 0 => {
                self.read(first, out)
            }
            CompactCells::Singles(cells) => gather(cells, self.width, rows, out),
            CompactCells::Bytes(cells) => gather(cells, self.width, rows, out),
        }
    }

    fn prefetch(&self, rows: &[usize]) {
        let (bytes, length) = self.bytes();
        std::hint::black_box(rows.iter().fold(0, |touched, row| touched ^ bytes[row * length]));
    }

    fn survey(&self) -> (bool, f64) {
        let mut found = (false, 0.0);
        match &self.cells {
            CompactCells::Bytes(cells) => cells.chunks(4096).for_each(|cells| survey_bytes(cells, &mut found)),
            CompactCells::Singles(cells) => cells.chunks(4096).for_each(|cells| survey_singles(cells, &mut found)),
        }
        found
    }
}

#[inline(never)]
fn widen<T: Cell>(cells: &[T], out: &mut [f64]) {
    let ((runs, rest), (out_runs, out_rest)) = (cells[..out.len()].as_chunks::<16>(), out.as_chunks_mut::<16>());
    for (out, run) in out_runs.iter_mut().zip(runs) {
        out.as_chunks_mut().0.iter_mut().zip(run.as_chunks().0).for_each(|(out, &four)| *out = T::widen(four));
    }
    out_rest.iter_mut().zip(rest).for_each(|(out, &cell)| *out = cell.into());
}

#[inline(never)]
fn gather<T: Cell>(cells: &[T], width: usize, rows: &[usize], out: &mut [f64]) {
    if width >= LONG_ROW {
        return out.chunks_exact_mut(width).zip(rows).for_each(|(out, row)| widen(&cells[row * width..], out));
    }
    // Short rows go column by column, which spares each of them a loop of its own.
    for column in 0..width {
        let slots = out.chunks_exact_mut(width).zip(rows);
        slots.for_each(|(out, row)| out[column] = cells[row * width + column].into());
    }
}

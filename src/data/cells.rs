//! A data set's cells, held in the type that they came in for as long as nothing needs them all as f64.

use crate::kernel::{Compact, Rows};
use crate::matrix::Matrix;
use std::cell::OnceCell;

/// Fewer cells than this are widened at once: their memory does not matter, and f64 is quicker to read.
const LEAST_COMPACT_CELLS: usize = 1 << 16;

/// Made from a [`Matrix`] or from [`Compact`] rows. At least one of the two members is set.
#[derive(Debug, Clone)]
pub struct Cells {
    compact: Option<Compact>,
    widened: OnceCell<Matrix>,
}

impl From<Matrix> for Cells {
    fn from(values: Matrix) -> Self {
        Self { compact: None, widened: values.into() }
    }
}

impl From<Compact> for Cells {
    fn from(compact: Compact) -> Self {
        match compact.height() * compact.width() < LEAST_COMPACT_CELLS {
            true => compact.widened().into(),
            false => Self { compact: Some(compact), widened: OnceCell::new() },
        }
    }
}

impl Cells {
    #[inline]
    pub fn rows(&self) -> &dyn Rows {
        match (&self.compact, self.widened.get()) {
            (Some(compact), None) => compact,
            _ => self.matrix(),
        }
    }

    #[inline]
    pub(super) fn matrix(&self) -> &Matrix {
        self.widened.get_or_init(|| self.compact.as_ref().expect("the cells are in one form or the other").widened())
    }

    /// This gives up the compact form.
    pub(super) fn matrix_mut(&mut self) -> &mut Matrix {
        self.matrix();
        self.compact = None;
        self.widened.get_mut().expect("the cells have just been widened")
    }

    pub(super) fn select(&self, rows: &[usize]) -> Self {
        match (&self.compact, self.widened.get()) {
            (Some(compact), None) => compact.select(rows).into(),
            _ => self.matrix().select(rows).into(),
        }
    }
}

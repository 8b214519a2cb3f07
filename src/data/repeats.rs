//! The distinct rows of data in which many repeat.

use super::Dataset;
use crate::kernel::distinct::{Distinct, distinct};

/// Fewer rows are assigned sooner than repeats are looked for, and longer ones hardly ever repeat.
const LEAST_ROWS: usize = 20_000;
const MOST_COLUMNS: usize = 32;

#[derive(Debug, Clone)]
pub struct Repeats {
    /// One row of each kind.
    pub distinct: Dataset,
    /// For each row of the data, its kind's row in `distinct`.
    pub kinds: Vec<u32>,
}

impl Repeats {
    /// `None` unless at least a third of the rows are repeats.
    pub(super) fn of(data: &Dataset) -> Option<Self> {
        if data.len() < LEAST_ROWS || data.width() > MOST_COLUMNS {
            return None;
        }
        let Distinct { rows, kinds } = distinct(data.cells(), data.len() / 3 * 2)?;
        Some(Self { distinct: data.subset(&rows), kinds })
    }
}

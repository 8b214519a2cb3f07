//! The distinct rows of data in which many repeat.

use crate::kernel::Rows;
use crate::kernel::distinct::{Distinct, distinct};

/// Fewer rows are assigned sooner than repeats are looked for, and longer ones hardly ever repeat.
const LEAST_ROWS: usize = 20_000;
const MOST_COLUMNS: usize = 32;

/// `None` unless at least a third of the rows are repeats.
pub(super) fn worth_merging(cells: &dyn Rows) -> Option<Distinct> {
    if cells.height() < LEAST_ROWS || cells.width() > MOST_COLUMNS {
        return None;
    }
    distinct(cells, cells.height() / 3 * 2)
}

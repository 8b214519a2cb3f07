//! Finds the rows that repeat, as the pixels of a picture or the answers to a survey do.

use crate::Rows;

/// After this many rows, and again at every doubling, the search ends unless enough of them were repeats.
const FIRST_CHECK: usize = 8192;
/// That is one in this many.
const REPEAT_IN: usize = 8;

const VACANT: u32 = u32::MAX;

pub struct Distinct {
    /// The first row of each kind.
    pub rows: Vec<usize>,
    /// For each row, the place of its kind in `rows`.
    pub kinds: Vec<u32>,
}

/// A hash table with linear probing.
struct Table {
    found: Distinct,
    width: usize,
    /// Of each kind, the bits of its cells.
    cells: Vec<u64>,
    slots: Vec<u32>,
}

/// `None` if there are more than `most` kinds, or if repeats are so rare at the start that they are not worth finding.
/// Rows are of a kind if their cells have the same bits.
#[inline(never)]
pub fn distinct(data: &dyn Rows, most: usize) -> Option<Distinct> {
    let found = Distinct { rows: Vec::new(), kinds: Vec::new() };
    let mut table = Table { found, width: data.width(), cells: Vec::new(), slots: vec![VACANT; 4 * FIRST_CHECK] };
    let mut is_hopeless = false;
    data.in_order_until(&mut |first, cells| {
        table.add_rows(bytemuck::cast_slice(cells));
        let (seen, kinds) = (table.found.kinds.len(), table.found.rows.len());
        let is_due = seen >= FIRST_CHECK && seen.ilog2() > first.max(1).ilog2();
        is_hopeless = kinds > most || (is_due && REPEAT_IN * (seen - kinds) < seen);
        is_hopeless
    });
    (!is_hopeless).then_some(table.found)
}

impl Table {
    #[inline(never)]
    fn add_rows(&mut self, cells: &[u64]) {
        if 2 * (self.found.rows.len() + cells.len()) > self.slots.len() {
            self.grow();
        }
        for row in cells.chunks_exact(self.width) {
            let slot = self.slot_for(row);
            if self.slots[slot] == VACANT {
                self.slots[slot] = self.found.rows.len() as u32;
                self.found.rows.push(self.found.kinds.len());
                row.iter().for_each(|&cell| self.cells.push(cell));
            }
            self.found.kinds.push(self.slots[slot]);
        }
    }

    /// The slot that holds this row's kind, or else the vacant one where it belongs.
    #[inline(always)]
    fn slot_for(&self, row: &[u64]) -> usize {
        // Small whole numbers differ only in their highest bits, which the rotation brings down to be multiplied.
        let hash =
            row.iter().fold(0_u64, |hash, &cell| (hash ^ cell).rotate_left(32).wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let mut slot = (hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize;
        loop {
            let kind = self.slots[slot];
            if kind == VACANT || self.cells[kind as usize * self.width..].iter().zip(row).all(|(a, b)| a == b) {
                return slot;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    #[inline(never)]
    fn grow(&mut self) {
        self.slots = vec![VACANT; 4 * self.slots.len()];
        for (row, kind) in self.cells.chunks_exact(self.width).zip(0..) {
            let slot = self.slot_for(row);
            self.slots[slot] = kind;
        }
    }
}

/// Gives each row the value of its kind.
#[inline(never)]
pub fn spread<T: Copy>(values: &[T], kinds: &[u32], spread: &mut Vec<T>) {
    spread.resize(kinds.len(), values[0]);
    let ((runs, rest), (kind_runs, kind_rest)) = (spread.as_chunks_mut::<8>(), kinds.as_chunks::<8>());
    runs.iter_mut().zip(kind_runs).for_each(|(run, kinds)| *run = kinds.map(|kind| values[kind as usize]));
    rest.iter_mut().zip(kind_rest).for_each(|(slot, &kind)| *slot = values[kind as usize]);
}

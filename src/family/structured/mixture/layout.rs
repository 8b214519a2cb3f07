//! Which columns a mixture takes as numbers and which as categories, and where their parameters stand.

use crate::data::{Column, Kind};
use crate::kernel::cycle::wrapped;
use std::f64::consts::TAU;
use std::ops::Range;
use std::rc::Rc;

/// A cycle is cut into this many arcs, which then count as categories.
const ARCS: usize = 8;

#[derive(Clone)]
pub struct Layout {
    pub columns: Rc<[Column]>,
    /// The indices of the columns of numbers.
    pub numbers: Vec<usize>,
    /// The index of each other column, with the places of its levels among those of all columns.
    pub categories: Vec<(usize, Range<usize>)>,
    pub level_count: usize,
    /// The cells in a row of the covariance: one for each number, or just the one on the diagonal.
    pub band: usize,
}

impl Layout {
    pub fn new(columns: &Rc<[Column]>, is_full: bool) -> Self {
        let mut layout =
            Self { columns: columns.clone(), numbers: Vec::new(), categories: Vec::new(), level_count: 0, band: 1 };
        for (index, column) in columns.iter().enumerate() {
            match levels_of(column) {
                0 => layout.numbers.push(index),
                count => {
                    layout.categories.push((index, layout.level_count..layout.level_count + count));
                    layout.level_count += count;
                }
            }
        }
        layout.band = if is_full { layout.numbers.len().max(1) } else { 1 };
        layout
    }

    /// The cells of a covariance.
    pub fn cells(&self) -> usize {
        self.numbers.len() * self.band
    }

    /// The place of a number's variance in a covariance.
    pub fn diagonal(&self, number: usize) -> usize {
        if self.band == 1 { number } else { number * (self.band + 1) }
    }

    /// The place of each level that the row has. A gap, or a category that the fit never saw, has none.
    pub fn levels_in(&self, row: &[f64]) -> impl Iterator<Item = usize> {
        self.categories.iter().filter_map(|(index, levels)| {
            level_of(&self.columns[*index], row[*index]).map(|level| levels.start + level)
        })
    }

    /// The row's numbers less those of `origin`. Gaps become 0, and are listed.
    pub fn deviate(&self, row: &[f64], origin: &[f64], deviation: &mut [f64], gaps: &mut Vec<usize>) {
        gaps.clear();
        for (number, &index) in self.numbers.iter().enumerate() {
            deviation[number] = row[index] - origin[index];
            if row[index].is_nan() {
                deviation[number] = 0.0;
                gaps.push(number);
            }
        }
    }
}

/// 0 for a column of numbers.
pub fn levels_of(column: &Column) -> usize {
    match column.kind {
        Kind::Numeric | Kind::Ordinal => 0,
        Kind::Binary => 2,
        Kind::Nominal => column.level_count.max(1),
        Kind::Cyclic => ARCS,
    }
}

pub fn level_of(column: &Column, cell: f64) -> Option<usize> {
    let level = match column.kind {
        _ if cell.is_nan() => return None,
        Kind::Cyclic => (cell / column.coded_period() * ARCS as f64).round() as usize % ARCS,
        _ => (cell + 0.5) as usize,
    };
    (level < levels_of(column)).then_some(level)
}

/// The value that stands for a column in a centre, given the chances of its levels.
pub fn center_of(column: &Column, chances: &[f64]) -> f64 {
    match column.kind {
        Kind::Binary => chances[1],
        Kind::Cyclic => {
            let (mut sines, mut cosines) = (0.0, 0.0);
            for (arc, chance) in chances.iter().enumerate() {
                let angle = TAU * arc as f64 / ARCS as f64;
                (sines, cosines) = (sines + chance * angle.sin(), cosines + chance * angle.cos());
            }
            wrapped(f64::atan2(sines, cosines), TAU) / TAU * column.coded_period()
        }
        _ => crate::data::statistics::argmin(chances.iter().map(|chance| -chance)) as f64,
    }
}

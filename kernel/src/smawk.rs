//! The least entry in each row of a totally monotone matrix, in linear time (Aggarwal, Klawe, Moran, Shor and Wilber).

use std::ops::Range;

/// Indexed by row, and infinite before the first. `entry` takes a row and a column.
pub fn row_minima(rows: Range<usize>, columns: Range<usize>, entry: &impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut minima = vec![(f64::INFINITY, 0); rows.end];
    solve(rows.start, 1, &columns.collect::<Vec<_>>(), entry, &mut minima);
    minima.into_iter().map(|(least, _)| least).collect()
}

/// Finds the least entry and its column in every `step`-th row from `first`.
#[inline(never)]
fn solve(
    first: usize,
    step: usize,
    columns: &[usize],
    entry: &impl Fn(usize, usize) -> f64,
    minima: &mut [(f64, usize)],
) {
    if first >= minima.len() {
        return;
    }
    // Keep at most one column for each row: one that is beaten where it stands is beaten in every later row too.
    let (mut kept, mut entries): (Vec<usize>, Vec<f64>) = (Vec::new(), Vec::new());
    for &column in columns {
        while entries.last().is_some_and(|&held| entry(first + (kept.len() - 1) * step, column) < held) {
            kept.pop();
            entries.pop();
        }
        if first + kept.len() * step < minima.len() {
            entries.push(entry(first + kept.len() * step, column));
            kept.push(column);
        }
    }
    drop(entries);
    solve(first + step, 2 * step, &kept, entry, minima);

    // Each remaining row has its minimum between those of its neighbours.
    let mut place = 0;
    for row in (first..minima.len()).step_by(2 * step) {
        let last = minima.get(row + step).map_or(usize::MAX, |&(_, column)| column);
        minima[row] = (entry(row, kept[place]), kept[place]);
        while place + 1 < kept.len() && kept[place] < last {
            place += 1;
            let value = entry(row, kept[place]);
            if value < minima[row].0 {
                minima[row] = (value, kept[place]);
            }
        }
    }
}

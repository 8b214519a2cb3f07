//! Medians by selection.

use crate::Matrix;

/// The median of values of equal weight, by selection; NaN if there are none.
#[inline(never)]
pub fn plain_median(values: &mut [f64]) -> f64 {
    if values.is_empty() {
        return f64::NAN;
    }
    midpoint_of_ranks(values, values.len() / 2, values.len().is_multiple_of(2))
}

/// The value of the given rank from 0, or its midpoint with the value of the rank before. There must be no NaN.
#[inline(never)]
pub fn midpoint_of_ranks(values: &mut [f64], rank: usize, with_previous: bool) -> f64 {
    let order = |a: &f64, b: &f64| if a < b { std::cmp::Ordering::Less } else { std::cmp::Ordering::Greater };
    let (below, &mut value, _) =
        values.select_nth_unstable_by(rank, |a, b| if a == b { std::cmp::Ordering::Equal } else { order(a, b) });
    let previous = || below.iter().fold(f64::NEG_INFINITY, |most, &other| if other > most { other } else { most });
    if with_previous { (previous() + value) / 2.0 } else { value }
}

/// Where the summed weight of rising values first reaches a target.
pub struct Crossing {
    pub value: f64,
    /// The weight of that value and all below.
    pub passed: f64,
    /// The next greater value, or infinity.
    pub next: f64,
}

/// Quickselect on at least one pair of value and weight, which it reorders.
#[inline(never)]
pub fn weighted_select(mut sample: &mut [(f64, f64)], target: f64) -> Crossing {
    let (mut passed, mut next, mut state) = (0.0, f64::INFINITY, 1u32);
    loop {
        // A scattered pivot, so that no usual order of the values makes this slow.
        state = state.wrapping_mul(0x9E37_79B9).wrapping_add(1);
        let pivot = sample[((u64::from(state) * sample.len() as u64) >> 32) as usize].0;
        let (below, rest) = split_below(sample, pivot);
        let weight_of = |part: &[(f64, f64)]| part.iter().map(|&(_, weight)| weight).sum::<f64>();
        let before = passed + weight_of(below);
        if before >= target && !below.is_empty() {
            (sample, next) = (below, pivot);
            continue;
        }
        let (equal, above) = split_below(rest, pivot.next_up());
        passed = before + weight_of(equal);
        if passed >= target || above.is_empty() || equal.is_empty() {
            let next = above.iter().fold(next, |least, &(value, _)| if value < least { value } else { least });
            return Crossing { value: pivot, passed, next };
        }
        sample = above;
    }
}

type Part<'a> = &'a mut [(f64, f64)];

#[inline(never)]
fn split_below(sample: Part, limit: f64) -> (Part, Part) {
    let mut count = 0;
    for index in 0..sample.len() {
        let is_below = sample[index].0 < limit;
        sample.swap(count, index);
        count += usize::from(is_below);
    }
    sample.split_at_mut(count)
}

/// Writes the median of each listed column's available values, over the listed rows, into that column of `medians`.
#[inline(never)]
pub fn column_medians(data: &Matrix, rows: &[usize], columns: &[usize], medians: &mut [f64]) {
    // A band of columns is gathered at once, so that each row is fetched from memory once for all of them.
    const BAND: usize = 16;
    let mut gathered = vec![0.0; BAND.min(columns.len()) * rows.len()];
    for columns in columns.chunks(BAND) {
        let mut ends: [usize; BAND] = std::array::from_fn(|place| place * rows.len());
        rows.chunks(128).for_each(|rows| gather(data, rows, columns, &mut ends, &mut gathered));
        for (place, &column) in columns.iter().enumerate() {
            medians[column] = plain_median(&mut gathered[place * rows.len()..ends[place]]);
        }
    }
}

#[inline(never)]
fn gather(data: &Matrix, rows: &[usize], columns: &[usize], ends: &mut [usize], gathered: &mut [f64]) {
    data.prefetch(rows);
    for row in rows.iter().map(|&row| data.row(row)) {
        for (end, &column) in ends.iter_mut().zip(columns) {
            gathered[*end] = row[column];
            *end += usize::from(!row[column].is_nan());
        }
    }
}

//! Passes over cells: checks and tallies.

use crate::Matrix;
use wide::{f64x2, i32x4, u8x16};

/// Whether there is a gap, and the greatest absolute value.
#[inline(never)]
pub fn survey(values: &[f64]) -> (bool, f64) {
    let parts = values.chunks(4096).map(survey_part);
    parts.fold((false, 0.0), |(any_gap, greatest), (has_gap, largest)| (any_gap || has_gap, largest.max(greatest)))
}

#[inline(never)]
fn survey_part(values: &[f64]) -> (bool, f64) {
    let (mut largest, mut gaps) = ([f64x2::ZERO; 4], f64x2::ZERO);
    let (runs, rest) = values.as_chunks::<8>();
    let mut padded = [0.0; 8];
    padded[..rest.len()].copy_from_slice(rest);
    for &run in runs.iter().chain([&padded]) {
        for (largest, cells) in largest.iter_mut().zip(bytemuck::cast::<_, [f64x2; 4]>(run)) {
            let is_gap = cells.is_nan();
            (*largest, gaps) = (largest.fast_max(cells.abs() & !is_gap), gaps | is_gap);
        }
    }
    (gaps.any(), bytemuck::cast::<_, [f64; 8]>(largest).into_iter().fold(0.0, f64::max))
}

/// Adds some cells to a [`survey`].
#[inline(never)]
pub(crate) fn survey_singles(cells: &[f32], (has_gaps, magnitude): &mut (bool, f64)) {
    // Without its sign, a float orders as its bits do, and NaN comes last.
    let (runs, rest) = cells.as_chunks::<16>();
    let largest_of = |most: i32x4, &run: &[f32; 16]| {
        bytemuck::cast::<_, [i32x4; 4]>(run).iter().fold(most, |most, &bits| most.max(bits & i32x4::splat(i32::MAX)))
    };
    let bits = runs.iter().fold(i32x4::ZERO, largest_of).reduce_max();
    let (largest, unseen) = match f32::from_bits(bits as u32) {
        largest if largest.is_nan() => (0.0, cells),
        largest => (largest, rest),
    };
    *has_gaps |= unseen.iter().any(|cell| cell.is_nan());
    *magnitude = magnitude.max(unseen.iter().fold(largest, |most, cell| cell.abs().max(most)).into());
}

#[inline(never)]
pub(crate) fn survey_bytes(cells: &[u8], (_, magnitude): &mut (bool, f64)) {
    let (runs, rest) = cells.as_chunks::<16>();
    let largest = runs.iter().fold(u8x16::ZERO, |most, &run| most.max(run.into())).to_array();
    *magnitude = magnitude.max(largest.iter().chain(rest).fold(0, |most, &cell| cell.max(most)).into());
}

/// Adds the listed rows' weights to the tallies, each of which is a column and a total for each of its categories.
#[inline(never)]
pub fn tally_categories(data: &Matrix, rows: &[usize], weights: &[f64], tallies: &mut [(usize, Vec<f64>)]) {
    // Adding 2^52 leaves a whole number in the low bits, without the checks of a cast. A gap ends up past all totals.
    const SHIFT: f64 = 4_503_599_627_370_496.0;
    data.prefetch(rows);
    for (row, weight) in rows.iter().map(|&row| data.row(row)).zip(weights) {
        for (column, totals) in &mut *tallies {
            let category = (row[*column] + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits());
            if category < totals.len() as u64 {
                totals[category as usize] += weight;
            }
        }
    }
}

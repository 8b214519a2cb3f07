//! Passes over cells: checks and tallies.

use crate::Matrix;
use wide::f64x2;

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

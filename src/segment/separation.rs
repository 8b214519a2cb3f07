//! Whether there is a gap between two segments: how few rows lie midway, along the line that tells them apart best.

use super::coding::TAIL_SHARE;
use super::soft::{Fit, Rows, slopes};
use crate::data::statistics::median;
use crate::data::{Column, Dataset};
use crate::family::mixture::Estimator;

/// Rows are counted at this many steps from one segment's middle to the other's.
const STEPS: usize = 8;
/// How far a row is spread out, as a share of that way.
const BLUR: f64 = 0.08;
/// A row is spread by this share of the largest jump that one category makes, so that its two answers are no gap.
const BLUR_OF_JUMP: f64 = 0.4;
/// Added to each count, so that a handful of rows is not enough to show a gap.
const DOUBT_ROWS: f64 = 2.0;

/// A valley this deep, or deeper, parts natural groups.
pub const NATURAL_VALLEY: f64 = 0.6;

/// For each segment, the shallowest valley between it and another: the density of rows at the thinnest point between
/// the two, over that at the thinner of their middles. It is 0 for a clear gap, about 0.3 for normal curves four
/// standard deviations apart, and 1 for no dip.
pub fn valleys(rows: &Rows, estimator: &Estimator, fit: &Fit) -> Vec<f64> {
    let (k, data) = (fit.k(), &rows.data);
    let (scores, slopes) = (rows.scores(estimator, &fit.components).tiles, slopes(estimator, &fit.components));
    let mut members = vec![Vec::new(); k];
    fit.labels.iter().enumerate().for_each(|(row, &label)| members[label as usize].push(row));
    let mut valleys = vec![0.0_f64; k];
    for (a, b) in (0..k).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let odds = |row: usize| scores.get(row, b) - scores.get(row, a);
        let middle =
            |rows: &[usize]| median(&mut rows.iter().map(|&row| (odds(row), data.weight(row))).collect::<Vec<_>>());
        let (start, end) = (middle(&members[a]), middle(&members[b]));
        let coarseness = coarseness(estimator, slopes.row(a), slopes.row(b));
        let variance = BLUR * BLUR + coarseness / (end - start).powi(2);
        let mut counts = [DOUBT_ROWS; STEPS + 1];
        for &row in members[a].iter().chain(&members[b]) {
            let place = (odds(row) - start) / (end - start);
            for (step, count) in counts.iter_mut().enumerate() {
                let exponent = (place - step as f64 / STEPS as f64).powi(2) / (2.0 * variance);
                *count += if exponent < 8.0 { data.weight(row) * (-exponent).exp() } else { 0.0 };
            }
        }
        let thinnest = counts.iter().copied().fold(f64::INFINITY, f64::min);
        let valley = thinnest / counts[0].min(counts[STEPS]);
        (valleys[a], valleys[b]) = (valleys[a].max(valley), valleys[b].max(valley));
    }
    // A few wild cells lie apart from everything, but are no group.
    for (valley, rows) in valleys.iter_mut().zip(&members) {
        if (rows.len() as f64) < TAIL_SHARE * data.len() as f64
            && 2 * rows.iter().filter(|&&row| is_drawn_in(data, row)).count() > rows.len()
        {
            *valley = 1.0;
        }
    }
    valleys
}

fn is_drawn_in(data: &Dataset, row: usize) -> bool {
    data.columns().iter().zip(data.row(row)).any(|(Column { coding, .. }, cell)| {
        coding
            .limits
            .iter()
            .flatten()
            .any(|&limit| ((coding.shape(limit) - coding.offset) / coding.scale - cell).abs() < 1e-9)
    })
}

/// The variance, in the odds between two clusters, that would hide the steps of coarse columns.
fn coarseness(estimator: &Estimator, a: &[f64], b: &[f64]) -> f64 {
    let change = |at: usize| b[at] - a[at];
    let numbers: f64 = estimator.floors.iter().enumerate().map(|(at, floor)| floor * change(1 + at).powi(2)).sum();
    let mut largest_jump = 0.0_f64;
    for (_, levels) in &estimator.layout.categories {
        let changes = levels.clone().map(|level| change(estimator.levels_start() + level));
        let (least, most) = changes.fold((f64::MAX, f64::MIN), |(least, most), by| (least.min(by), most.max(by)));
        largest_jump = largest_jump.max(most - least);
    }
    numbers + (BLUR_OF_JUMP * largest_jump).powi(2)
}

//! Each cluster against the whole sample, column by column, in the user's units.

use crate::assess::partition::members;
use crate::data::statistics::{self, Weighted};
use crate::data::{Column, Kind};
use crate::matrix::Matrix;
use std::f64::consts::TAU;

pub struct ColumnProfile {
    /// The cell values that are categories, rising. Empty for a column of numbers.
    pub levels: Vec<f64>,
    /// The whole sample, then each cluster. A row holds the count, then either the share of each level, or the mean,
    /// standard deviation, median, least and greatest value. Those five are gaps where the count is 0.
    pub summaries: Matrix,
    /// The share of the variance, or of the Gini impurity, that the clusters remove.
    pub importance: f64,
}

/// `values` are not coded. Rows in no cluster count toward the whole sample.
pub fn profiles(
    values: &Matrix,
    columns: &[Column],
    weights: Option<&[f64]>,
    labels: &[i32],
    k: usize,
) -> Vec<ColumnProfile> {
    let mut clusters = members(labels);
    clusters.resize(k, Vec::new());
    let (all, assigned) = ((0..labels.len()).collect::<Vec<_>>(), clusters.concat());
    let profile = |(index, column): (usize, &Column)| {
        let sample = |rows: &[usize]| -> Vec<Weighted> {
            let cells = rows.iter().map(|&row| (values.row(row)[index], weights.map_or(1.0, |weights| weights[row])));
            cells.filter(|&(value, weight)| !value.is_nan() && weight > 0.0).collect()
        };
        let levels = levels(column, sample(&all));
        let summarize = |rows: &[usize]| match levels.is_empty() {
            true => summarize_numbers(sample(rows), column),
            false => summarize_categories(&sample(rows), &levels),
        };
        let (overall, mut scatter) = summarize(&all);
        if assigned.len() < all.len() {
            scatter = summarize(&assigned).1;
        }
        let (mut summaries, mut within) = (Matrix::from_rows(&[overall]), 0.0);
        for rows in &clusters {
            let (summary, scatter) = summarize(rows);
            summaries.push(&summary);
            within += scatter;
        }
        let importance = if scatter > 0.0 { (1.0 - within / scatter).max(0.0) } else { 0.0 };
        ColumnProfile { levels, summaries, importance }
    };
    columns.iter().enumerate().map(profile).collect()
}

/// The levels that the fit knew, and any others in the sample.
fn levels(column: &Column, mut sample: Vec<Weighted>) -> Vec<f64> {
    let is_bit = |&(value, _): &Weighted| value == 0.0 || value == 1.0;
    let known = match column.kind {
        Kind::Numeric if !sample.is_empty() && sample.iter().all(is_bit) => return vec![0.0, 1.0],
        Kind::Numeric | Kind::Cyclic => return Vec::new(),
        Kind::Binary => vec![0.0, 1.0],
        Kind::Nominal => (0..column.level_count).map(|level| level as f64).collect(),
        Kind::Ordinal => Vec::new(),
    };
    sample.extend(known.iter().map(|&level| (level, 0.0)));
    statistics::tally(&mut sample);
    sample.iter().map(|&(level, _)| level).collect()
}

/// The summary, and the count times the Gini impurity.
fn summarize_categories(sample: &[Weighted], levels: &[f64]) -> (Vec<f64>, f64) {
    let count = statistics::total_weight(sample) + 0.0;
    let mut summary = vec![0.0; 1 + levels.len()];
    sample.iter().for_each(|&(value, weight)| summary[1 + levels.partition_point(|&level| level < value)] += weight);
    summary.iter_mut().for_each(|share| *share /= count.max(f64::MIN_POSITIVE));
    let impurity: f64 = summary.iter().map(|share| share * (1.0 - share)).sum();
    summary[0] = count;
    (summary, count * impurity)
}

/// The summary, and the sum of squares about the mean.
fn summarize_numbers(mut sample: Vec<Weighted>, column: &Column) -> (Vec<f64>, f64) {
    let Some(&(first, _)) = sample.first() else {
        return (vec![0.0, f64::NAN, f64::NAN, f64::NAN, f64::NAN, f64::NAN], 0.0);
    };
    let count = statistics::total_weight(&sample);
    let mean = match column.kind {
        Kind::Cyclic => unroll(&mut sample, column.period),
        _ if sample.iter().all(|&(value, _)| value == first) => first,
        _ => statistics::mean(&sample),
    };
    let (mut squares, mut least, mut greatest, mut one_row) = (0.0, f64::INFINITY, f64::NEG_INFINITY, 1.0_f64);
    for &(value, weight) in &sample {
        squares += weight * (value - mean) * (value - mean);
        (least, greatest, one_row) = (least.min(value), greatest.max(value), one_row.min(weight));
    }
    let deviation = if count > one_row { (squares / (count - one_row)).sqrt() } else { 0.0 };
    let wrap = |value: f64| if column.kind == Kind::Cyclic { column.decode(column.encode(value)) } else { value };
    let median = statistics::median(&mut sample);
    (vec![count, wrap(mean), deviation, wrap(median), wrap(least), wrap(greatest)], squares)
}

/// Moves each value by whole periods to lie nearest to the mean direction, which it returns.
fn unroll(sample: &mut [Weighted], period: f64) -> f64 {
    let pull =
        |along: fn(f64) -> f64| sample.iter().map(|(value, weight)| weight * along(value / period * TAU)).sum::<f64>();
    let mean = pull(f64::sin).atan2(pull(f64::cos)) / TAU * period;
    sample.iter_mut().for_each(|(value, _)| *value -= ((*value - mean) / period).round() * period);
    mean
}

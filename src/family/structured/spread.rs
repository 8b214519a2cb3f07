//! Distances that do not depend on the columns' units, for starts and for regularising.

use crate::data::{Dataset, statistics};

/// Each column's median absolute deviation, or the mean one where most values are equal; 0 for a constant column.
pub fn spreads(data: &Dataset) -> Vec<f64> {
    // The squares of smaller ones would vanish.
    const LEAST_SPREAD: f64 = 1e-100;
    let spread = |column: usize| {
        let mut sample = data.sample_of(column);
        if sample.is_empty() {
            return 0.0;
        }
        let median = statistics::median(&mut sample);
        sample.iter_mut().for_each(|(value, _)| *value = (*value - median).abs());
        let candidates = [statistics::median(&mut sample), statistics::mean(&sample)];
        candidates.into_iter().find(|&spread| spread > 0.0).map_or(0.0, |spread| spread.max(LEAST_SPREAD))
    };
    (0..data.width()).map(spread).collect()
}

/// Each row's mean squared difference from the point, in `spreads`, over the columns where both have a value.
pub fn standard_distances(data: &Dataset, point: &[f64], spreads: &[f64]) -> Vec<f64> {
    let distance = |row: &[f64]| {
        let differences = row.iter().zip(point).zip(spreads).map(|((value, other), spread)| (value - other) / spread);
        let finite = differences.filter(|difference| difference.is_finite());
        let (sum, count) = finite.fold((0.0, 0.0), |(sum, count), step| (sum + step * step, count + 1.0));
        if count > 0.0 { sum / count } else { f64::INFINITY }
    };
    data.values().rows().map(distance).collect()
}

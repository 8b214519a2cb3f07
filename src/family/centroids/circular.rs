//! The exact mean and median on a circle, by the length of the shorter arc.
//!
//! Cutting the circle between two neighbouring values lays it out as a line, on which no value is nearer to a centre
//! than on the circle. The cut opposite the best centre loses nothing, so the best over all cuts is the answer.

use crate::data::statistics::{self, Weighted};
use crate::kernel::cycle::wrapped;

/// The values lie in [0, period), and so does the result. An empty sample gives a gap.
pub fn mean(mut sample: Vec<Weighted>, period: f64) -> f64 {
    statistics::tally(&mut sample);
    let total = statistics::total_weight(&sample);
    let mut mean = statistics::mean(&sample);
    // The sum of squares is tracked as its change from the first cut.
    let (mut squares, mut best) = (0.0, (0.0, mean));
    for &(value, weight) in sample.iter().take(sample.len().saturating_sub(1)) {
        squares += weight * period * (2.0 * (value - mean) + period * (1.0 - weight / total));
        mean += weight * period / total;
        if squares < best.0 {
            best = (squares, mean);
        }
    }
    wrapped(best.1, period)
}

/// Like [`mean`]; the midpoint where a whole arc is best.
pub fn median(mut sample: Vec<Weighted>, period: f64) -> f64 {
    statistics::tally(&mut sample);
    let count = sample.len();
    let twice_round =
        |index: usize| (sample[index % count].0 + period * (index / count) as f64, sample[index % count].1);
    // Running totals of weight and of weighted value.
    let mut totals = vec![(0.0, 0.0)];
    for index in 0..2 * count {
        let ((weight_before, sum_before), (value, weight)) = (totals[index], twice_round(index));
        totals.push((weight_before + weight, sum_before + weight * value));
    }
    let (mut middle, mut best) = (0, (f64::INFINITY, 0));
    for cut in 0..count {
        let (start, end) = (totals[cut], totals[cut + count]);
        while middle + 1 < cut + count && 2.0 * totals[middle + 1].0 < start.0 + end.0 {
            middle += 1;
        }
        let (center, below) = (twice_round(middle).0, totals[middle]);
        let cost = center * (2.0 * below.0 - start.0 - end.0) + start.1 + end.1 - 2.0 * below.1;
        if cost < best.0 {
            best = (cost, cut);
        }
    }
    wrapped(statistics::median(&mut (best.1..best.1 + count).map(twice_round).collect::<Vec<_>>()), period)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn no_point_on_a_fine_grid_is_better() {
        let mut random = Random::new(1);
        for _ in 0..100 {
            let count = 1 + random.below(9);
            let sample: Vec<Weighted> =
                (0..count).map(|_| (24.0 * random.uniform(), 1.0 + random.below(3) as f64)).collect();
            for (center, power) in [(mean(sample.clone(), 24.0), 2), (median(sample.clone(), 24.0), 1)] {
                let arc = |a: f64, b: f64| (a - b).abs().min(24.0 - (a - b).abs());
                let cost = |center| sample.iter().map(|&(x, w)| w * arc(x, center).powi(power)).sum::<f64>();
                assert!((0..480).all(|step| cost(center) <= cost(f64::from(step) / 20.0) + 1e-9));
            }
        }
    }
}

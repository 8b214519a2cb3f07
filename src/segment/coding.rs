//! Puts a column of numbers on the common scale: by ratios if it is skewed, and with its wild values drawn in.

use crate::data::Coding;
use crate::data::statistics::{Weighted, mean, tally, total_weight};

/// This share of the rows at each end has no say in the shape or the scale. A group of 4% still has.
pub const TAIL_SHARE: f64 = 0.025;
/// From this many rows on, the single most extreme one at each end has none either.
const FEWEST_ROWS_FOR_TAILS: f64 = 20.0;
const LEAST_SKEWNESS_FOR_LOG: f64 = 0.8;
/// Up to this many consecutive whole numbers are a rating, a rank or a small count, whose steps are all alike.
const MOST_RATINGS: usize = 7;
/// Amounts may hold a few refunds or overdrafts.
const MOST_NEGATIVE_SHARE: f64 = 0.1;
/// Below this share of the first quartile of the positive values, the log turns into a line, which takes 0 in.
const KNEE_OF_QUARTILE: f64 = 0.4;
/// In standard deviations.
const CLIP_AT: f64 = 4.0;

/// `sample` holds the column's values, of which at least two must differ. `log` overrules the test for skew.
pub fn learn(mut sample: Vec<Weighted>, log: Option<bool>, clips: bool) -> Coding {
    tally(&mut sample);
    let total = total_weight(&sample);
    let tail = if total < FEWEST_ROWS_FOR_TAILS { 0.0 } else { (TAIL_SHARE * total).max(1.0) };
    let mut body = [value_past(&sample, tail), value_past(&sample, (total - tail) * (1.0 - 1e-12))];
    if body[0] >= body[1] {
        body = [sample[0].0, sample[sample.len() - 1].0];
    }
    let positive = &sample[sample.partition_point(|&(value, _)| value <= 0.0)..];
    let negative = total_weight(&sample[..sample.partition_point(|&(value, _)| value < 0.0)]);
    let is_rating =
        sample.len() <= MOST_RATINGS && sample[sample.len() - 1].0 - sample[0].0 == (sample.len() - 1) as f64;
    let is_skewed_amount = !is_rating
        && negative <= MOST_NEGATIVE_SHARE * total
        && moments(&sample, &Coding::default(), body).2 > LEAST_SKEWNESS_FOR_LOG;

    let mut coding = Coding::default();
    if log.unwrap_or(is_skewed_amount) {
        coding.knee = Some(match positive.first() {
            // For counts the knee is at 1, so that the step from none to one is no wider than a doubling.
            Some(&(least, _)) if sample[0].0 <= 0.0 => least.max(knee_of(positive)),
            Some(_) => knee_of(positive),
            None => -sample[0].0,
        });
    }
    let (center, deviation, _) = moments(&sample, &coding, body);
    let limits = match clips {
        true => [
            coding.unbend(center - CLIP_AT * deviation).min(body[0]),
            coding.unbend(center + CLIP_AT * deviation).max(body[1]),
        ],
        false => [sample[0].0, sample[sample.len() - 1].0],
    };
    (coding.offset, coding.scale, _) = moments(&sample, &coding, limits);
    coding.limits = clips.then_some(limits.map(|limit| limit.clamp(-1e100, 1e100)));
    coding
}

fn knee_of(positive: &[Weighted]) -> f64 {
    KNEE_OF_QUARTILE * value_past(positive, total_weight(positive) / 4.0)
}

/// The first of the sorted values at which the running weight exceeds `weight`, or else the last.
pub fn value_past(sorted: &[Weighted], mut weight: f64) -> f64 {
    let passes = |&&(_, own): &&Weighted| {
        weight -= own;
        weight < 0.0
    };
    sorted.iter().find(passes).unwrap_or(&sorted[sorted.len() - 1]).0
}

/// The mean, standard deviation and skewness of the values, once they are held within `limits` and bent.
fn moments(sample: &[Weighted], coding: &Coding, [low, high]: [f64; 2]) -> (f64, f64, f64) {
    let bent: Vec<Weighted> =
        sample.iter().map(|&(value, weight)| (coding.bend(value.max(low).min(high)), weight)).collect();
    // Measured in ranges, so that the powers neither overflow nor vanish.
    let (center, range) = (mean(&bent), (bent[bent.len() - 1].0 - bent[0].0).max(1e-300));
    let (mut squares, mut cubes, total) = (0.0, 0.0, total_weight(&bent));
    for (value, weight) in bent {
        let deviation = (value - center) / range;
        squares += weight / total * deviation * deviation;
        cubes += weight / total * deviation * deviation * deviation;
    }
    (center, (range * squares.sqrt()).max(1e-300), cubes / (squares * squares.sqrt()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    fn draws(shape: fn(f64) -> f64) -> Vec<Weighted> {
        let mut random = Random::new(1);
        (0..500).map(|_| (shape(random.normal()), 1.0)).collect()
    }

    #[test]
    fn only_skewed_amounts_get_a_log() {
        assert!(learn(draws(f64::exp), None, true).knee.is_some());
        assert!(learn(draws(|normal| 50.0 + normal), None, true).knee.is_none());
        assert!(learn(draws(|normal| normal.exp() - 2.0), None, true).knee.is_none());
    }

    #[test]
    fn wild_cells_change_neither_the_shape_nor_the_scale() {
        let mut sample = draws(|normal| 50.0 + normal);
        sample[..5].fill((1e9, 1.0));
        let coding = learn(sample, None, true);
        assert!(coding.knee.is_none() && (coding.scale - 1.0).abs() < 0.15 && coding.limits.unwrap()[1] < 55.0);
    }
}

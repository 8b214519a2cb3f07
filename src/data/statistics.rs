//! Summaries of weighted values, in which a weight of 3 counts as three copies.

use crate::kernel::medians::{Crossing, weighted_select};
pub use crate::kernel::medians::{midpoint_of_ranks, plain_median};

/// A value and its weight.
pub type Weighted = (f64, f64);

/// Sums of weights that differ by less than this share are taken as equal, so that ten weights of 0.1 make 1.
const WEIGHT_TOLERANCE: f64 = 1e-12;

/// Sorts by value. This is the crate's one comparison sort, because each further one costs kilobytes of wasm.
pub fn sort(sample: &mut [Weighted]) {
    sample.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
}

/// The indices of the keys from least to greatest; equal keys keep their order.
pub fn order_by(keys: impl Iterator<Item = f64>) -> Vec<usize> {
    let mut keyed: Vec<Weighted> = keys.enumerate().map(|(index, key)| (key + 0.0, index as f64)).collect();
    sort(&mut keyed);
    keyed.iter().map(|&(_, index)| index as usize).collect()
}

/// The index of the first of the least values, or 0 if there are none.
pub fn argmin(mut values: impl Iterator<Item = f64>) -> usize {
    // One compiled loop serves every caller; inner loops use `kernel::labels::least` instead.
    #[inline(never)]
    fn first_least(values: &mut dyn Iterator<Item = f64>) -> usize {
        let mut best = (0, f64::INFINITY);
        for (index, value) in values.enumerate() {
            if value < best.1 {
                best = (index, value);
            }
        }
        best.0
    }
    first_least(&mut values)
}

/// Sorts, and joins equal values into one with their summed weight.
pub fn tally(sample: &mut Vec<Weighted>) {
    sort(sample);
    sample.dedup_by(|next, kept| {
        let equal = next.0 == kept.0;
        if equal {
            kept.1 += next.1;
        }
        equal
    });
}

pub fn total_weight(sample: &[Weighted]) -> f64 {
    sample.iter().map(|&(_, weight)| weight).sum()
}

/// Like the other summaries here, NaN (a gap) for an empty sample.
pub fn mean(sample: &[Weighted]) -> f64 {
    sample.iter().map(|&(value, weight)| value * weight).sum::<f64>() / total_weight(sample)
}

/// The midpoint where exactly half of the weight lies on each side.
pub fn median(sample: &mut [Weighted]) -> f64 {
    if sample.iter().all(|&(_, weight)| weight == sample[0].1) {
        return plain_median(&mut sample.iter().map(|&(value, _)| value).collect::<Vec<_>>());
    }
    let half = total_weight(sample) / 2.0;
    let Crossing { value, passed, next } = weighted_select(sample, half * (1.0 - WEIGHT_TOLERANCE));
    if passed <= half * (1.0 + WEIGHT_TOLERANCE) && next.is_finite() { (value + next) / 2.0 } else { value }
}

/// The least of the most frequent values.
pub fn mode(sample: &mut Vec<Weighted>) -> f64 {
    tally(sample);
    sample.get(argmin(sample.iter().map(|&(_, weight)| -weight))).map_or(f64::NAN, |&(value, _)| value)
}

/// The mean without the share `trim` of the weight at each end. Whole weights lose whole rows, rounded down as in R.
pub fn trimmed_mean(sample: &mut [Weighted], trim: f64) -> f64 {
    sort(sample);
    let total = total_weight(sample);
    let counts_rows = sample.iter().all(|&(_, weight)| weight.fract() == 0.0);
    let cut = if counts_rows { (total * trim).floor() } else { total * trim };
    let (mut passed, mut sum) = (0.0, 0.0);
    for &(value, weight) in &*sample {
        sum += value * ((passed + weight).min(total - cut) - f64::max(passed, cut)).max(0.0);
        passed += weight;
    }
    sum / (total - 2.0 * cut)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_count_as_copies() {
        let weighted = vec![(5.0, 3.0), (1.0, 2.0), (9.0, 4.0), (2.0, 1.0), (70.0, 2.0)];
        let copies: Vec<Weighted> = weighted.iter().flat_map(|&(v, w)| vec![(v, 1.0); w as usize]).collect();
        for mut sample in [weighted, copies] {
            assert_eq!(median(&mut sample), 7.0);
            assert_eq!(trimmed_mean(&mut sample, 0.2), 53.0 / 8.0);
            assert_eq!(mode(&mut sample), 9.0);
        }
    }

    #[test]
    fn a_weighted_median_is_that_of_the_copies() {
        let mut random = crate::random::Random::new(2);
        for _ in 0..500 {
            let mut sample: Vec<Weighted> =
                (0..1 + random.below(30)).map(|_| (random.below(12) as f64, 1.0 + random.below(3) as f64)).collect();
            let mut copies: Vec<f64> =
                sample.iter().flat_map(|&(value, weight)| vec![value; weight as usize]).collect();
            assert_eq!(median(&mut sample), plain_median(&mut copies));
        }
    }

    #[test]
    fn an_empty_sample_is_a_gap() {
        assert!([mean(&[]), median(&mut []), mode(&mut vec![]), trimmed_mean(&mut [], 0.1)].iter().all(|v| v.is_nan()));
    }

    #[test]
    fn equal_keys_keep_their_order() {
        assert_eq!(order_by([2.0, 0.0, 2.0, -0.0].into_iter()), [1, 3, 0, 2]);
    }
}

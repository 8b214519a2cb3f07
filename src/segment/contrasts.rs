//! How each segment differs from the other rows, column by column.

use super::coding;
use super::types::{Contrast, Statistic};
use crate::data::statistics::{Weighted, mean, median, tally, total_weight};
use crate::data::{Dataset, Kind};

/// The shape of a column, and the middle of a segment, are read from about this many of its values.
const SHAPE_VALUES: usize = 2000;
/// A rating or a small count has at most this many values. Its median is too coarse to show a difference.
const MOST_COARSE_VALUES: usize = 12;
/// A segment has no contrast in a column where it has less than this share of the values that its size would give.
const LEAST_ANSWERED: f64 = 0.4;
/// A segment that is neither high nor low by this effect may stand out by keeping to the middle.
const MIDDLING_EFFECT: f64 = 0.6;
const LEAST_EFFECT_OF_MIDDLE: f64 = 0.7;
/// The share of a segment that is left out at each end of its middle.
const OUTER_SHARE: f64 = 0.1;
/// In squared standard deviations of the column. It keeps an effect finite where segments have no spread.
const LEAST_POOLED_VARIANCE: f64 = 0.01;

/// For each segment, its contrasts in the order of the columns.
pub fn contrasts(raw: &Dataset, labels: &[u32], k: usize) -> Vec<Vec<Contrast>> {
    let mut sizes = vec![0.0; k];
    let labelled: Vec<usize> =
        (0..raw.len()).filter(|&row| (labels[row] as usize) < k && raw.weight(row) > 0.0).collect();
    labelled.iter().for_each(|&row| sizes[labels[row] as usize] += raw.weight(row));
    let mut found: Vec<Vec<Contrast>> = sizes.iter().map(|_| Vec::new()).collect();
    for (index, column) in raw.columns().iter().enumerate().filter(|(_, column)| column.kind != Kind::Cyclic) {
        let mut parts: Vec<Vec<Weighted>> = vec![Vec::new(); k];
        for &row in labelled.iter().filter(|&&row| !raw.row(row)[index].is_nan()) {
            parts[labels[row] as usize].push((raw.row(row)[index], raw.weight(row)));
        }
        let Some(whole) = Whole::new(index, column.kind, &mut parts) else { continue };
        let answered = whole.sums[0] / sizes.iter().sum::<f64>();
        for ((part, found), size) in parts.iter_mut().zip(&mut found).zip(&sizes) {
            if !part.is_empty() && total_weight(part) >= LEAST_ANSWERED * answered * size {
                whole.contrast(part, found);
            }
        }
    }
    found
}

/// One column over all the segments.
struct Whole {
    index: usize,
    kind: Kind,
    /// Its distinct values if it has levels, and otherwise all its values.
    values: Vec<Weighted>,
    /// Effects are measured in these units, so that a few very large amounts do not hide every difference.
    coding: crate::data::Coding,
    sums: [f64; 3],
    is_coarse: bool,
    median: f64,
    least: f64,
}

impl Whole {
    /// `None` if the column has no value. A column with levels has its `parts` tallied.
    fn new(index: usize, kind: Kind, parts: &mut [Vec<Weighted>]) -> Option<Self> {
        if kind != Kind::Numeric {
            parts.iter_mut().for_each(tally);
        }
        let mut values = parts.concat();
        if kind != Kind::Numeric {
            tally(&mut values);
        }
        let shape = thinned(&values);
        let (is_coarse, is_constant) = (shape.len() <= MOST_COARSE_VALUES, shape.first()?.0 == shape.last()?.0);
        let coding = match is_constant {
            true => Default::default(),
            false => coding::learn(shape, (kind != Kind::Numeric).then_some(false), !is_coarse),
        };
        let least = values.iter().fold(f64::INFINITY, |least, &(value, _)| least.min(value));
        let median = median(&mut values);
        let mut whole = Self { index, kind, median, least, values, coding, sums: [0.0; 3], is_coarse };
        whole.sums = whole.sums_of(&whole.values);
        Some(whole)
    }

    fn sums_of(&self, values: &[Weighted]) -> [f64; 3] {
        values.iter().fold([0.0; 3], |[total, sum, squares], &(value, weight)| {
            let coded = (self.coding.shape(value) - self.coding.offset) / self.coding.scale;
            [total + weight, sum + weight * coded, squares + weight * coded * coded]
        })
    }

    fn contrast(&self, part: &mut [Weighted], found: &mut Vec<Contrast>) {
        match self.kind {
            Kind::Binary => return found.push(self.share(part, 1.0, 1.0)),
            Kind::Nominal => return found.extend(self.values.iter().map(|&(level, _)| self.share(part, level, level))),
            _ => {}
        }
        let [size, sum, _] = self.sums_of(part);
        let [total, all, squares] = self.sums;
        let (own, rest) =
            (sum / size, if total > size * (1.0 + 1e-9) { (all - sum) / (total - size) } else { sum / size });
        let pooled = (squares - size * own * own - (total - size) * rest * rest) / total;
        let effect = (own - rest) / pooled.max(LEAST_POOLED_VARIANCE).sqrt();

        if effect.abs() < MIDDLING_EFFECT {
            let sorted = thinned(part);
            let [low, high] =
                [OUTER_SHARE, 1.0 - OUTER_SHARE].map(|at| coding::value_past(&sorted, at * total_weight(&sorted)));
            let middle = self.share(part, low, high);
            let is_inside = self.values.iter().any(|cell| cell.0 < low) && self.values.iter().any(|cell| cell.0 > high);
            if is_inside && middle.effect >= LEAST_EFFECT_OF_MIDDLE {
                return found.push(middle);
            }
        }
        if self.kind == Kind::Ordinal && !self.values.is_empty() && self.is_coarse {
            // The level from which, up or down, the segment differs most.
            let beyond = |&(level, _): &Weighted| match effect > 0.0 {
                true => self.share(part, level, f64::INFINITY),
                false => self.share(part, f64::NEG_INFINITY, level),
            };
            let lead = |contrast: &Contrast| contrast.value - contrast.overall;
            let best =
                self.values.iter().map(beyond).reduce(|best, next| if lead(&next) > lead(&best) { next } else { best });
            return found.extend(best.map(|best| Contrast { effect, ..best }));
        }
        let middle = median(part);
        let (statistic, value, overall) = match self.is_coarse || (middle - self.median) * effect <= 0.0 {
            true => (Statistic::Mean, mean(part), mean(&self.values)),
            false => (Statistic::Median, middle, self.median),
        };
        found.push(Contrast { column: self.index, statistic, low: self.least, high: 0.0, value, overall, effect });
    }

    /// The share of the values from `low` to `high`, with Cohen's h.
    fn share(&self, part: &[Weighted], low: f64, high: f64) -> Contrast {
        let within = |values: &[Weighted]| {
            values.iter().filter(|&&(value, _)| low <= value && value <= high).map(|&(_, weight)| weight).sum::<f64>()
        };
        let (own, all, size, total) = (within(part), within(&self.values), total_weight(part), self.sums[0]);
        let rest = if total > size * (1.0 + 1e-9) { (all - own) / (total - size) } else { own / size };
        let angle = |share: f64| 2.0 * share.clamp(0.0, 1.0).sqrt().asin();
        let (value, overall, effect) = (own / size, all / total, angle(own / size) - angle(rest));
        Contrast { column: self.index, statistic: Statistic::Share, low, high, value, overall, effect }
    }
}

/// Sorted and tallied, from no more than [`SHAPE_VALUES`] of the values, with weights that average 1 or more.
fn thinned(values: &[Weighted]) -> Vec<Weighted> {
    let mut some: Vec<Weighted> = values.iter().copied().step_by(values.len().div_ceil(SHAPE_VALUES).max(1)).collect();
    let unit = (total_weight(&some) / some.len() as f64).min(1.0);
    some.iter_mut().for_each(|(_, weight)| *weight /= unit);
    tally(&mut some);
    some
}

//! Which k to show, and what kind of segments those are. `docs/segment-method.md` says how the weights were set.

use super::Structure;
use super::search::{Method, Search, Solution, TELLING_GAIN, WORKABLE_SHARE};
use super::separation::{NATURAL_VALLEY, valleys};
use super::stability::Recoveries;
use crate::data::statistics::{argmin, order_by};

/// Groups with valleys between them must also come back this well to be natural.
const NATURAL_STABILITY: f64 = 0.7;
const REPRODUCIBLE_STABILITY: f64 = 0.75;

// What counts in a score, beside stability, which counts 1.
const FIT: f64 = 1.2;
const GAPS: f64 = 0.4;
/// Two segments are just high and low, always stable and seldom of use, unless a gap parts them and they have half the
/// best gain.
const HIGH_AND_LOW: f64 = 0.4;
/// For each segment beyond `FEW_SEGMENTS`, as far as they do not stand apart.
const ONE_TOO_MANY: f64 = 0.12;
const FEW_SEGMENTS: usize = 5;
/// For each segment under `WORKABLE_SHARE`, as far as it is smaller and does not stand apart.
const SPLINTER: f64 = 0.14;
/// If a larger k has clear gaps throughout. A small group adds too little to the fit to be kept by that alone.
const HIDES_A_GROUP: f64 = 0.2;

/// All the merits, and as much again as stability for faults that outweigh them.
const SCORE_RANGE: f64 = 2.0 + FIT + GAPS;

/// A valley this deep is a gap in full.
const CLEAR_VALLEY: f64 = 0.4;

/// A solution, with the evidence for it.
pub struct Trial {
    pub solution: Solution,
    pub recoveries: Recoveries,
    pub shares: Vec<f64>,
    /// For each segment, the shallowest valley between it and another.
    valleys: Vec<f64>,
}

impl Trial {
    pub fn new(search: &Search, solution: Solution, shares: Vec<f64>) -> Self {
        let valleys = match solution.method {
            Method::Groups => valleys(&search.all.rows, search.estimator(Method::Groups), &solution.fit),
            Method::Compact => vec![1.0; shares.len()],
        };
        Self { shares, solution, recoveries: Recoveries::default(), valleys }
    }

    pub fn structure(&self) -> Structure {
        let stability = self.recoveries.mean();
        if stability >= NATURAL_STABILITY && self.valleys.iter().all(|&valley| valley <= NATURAL_VALLEY) {
            Structure::Natural
        } else if stability >= REPRODUCIBLE_STABILITY {
            Structure::Reproducible
        } else {
            Structure::Constructed
        }
    }

    /// `finer` are the trials with more segments.
    fn score(&self, best_gain: f64, finer: &[Trial]) -> f64 {
        // The root flattens the top, where more clusters only trace the shapes of the groups.
        let explained = self.solution.gain.max(0.0) / best_gain;
        let fit = explained.sqrt() * (best_gain / TELLING_GAIN).min(1.0);
        let (mut least_apart, mut mean_apart, mut splinters) = (1.0_f64, 0.0, 0.0);
        for (valley, share) in self.valleys.iter().zip(&self.shares) {
            let apart = ((1.0 - valley) / (1.0 - CLEAR_VALLEY)).clamp(0.0, 1.0);
            least_apart = least_apart.min(apart);
            mean_apart += share * apart;
            splinters += (1.0 - share / WORKABLE_SHARE).max(0.0) * (1.0 - apart);
        }
        let k = self.shares.len();
        let count = match k {
            2 => HIGH_AND_LOW * (1.0 - mean_apart * (2.0 * explained).min(1.0)),
            _ => ONE_TOO_MANY * k.saturating_sub(FEW_SEGMENTS) as f64 * (1.0 - mean_apart),
        };
        let merits = self.recoveries.mean() + FIT * fit + GAPS * least_apart;
        let is_clear = |trial: &Trial| {
            trial.structure() == Structure::Natural && trial.valleys.iter().all(|&valley| valley <= CLEAR_VALLEY)
        };
        let hidden = if finer.iter().any(is_clear) { HIDES_A_GROUP } else { 0.0 };
        let faults = count + SPLINTER * splinters + hidden;
        ((1.0 + merits - faults) / SCORE_RANGE).clamp(0.0, 1.0)
    }
}

/// The places of the `count` trials that another bootstrap sample is best spent on. One that has had few samples gets
/// the benefit of the doubt.
pub fn contenders(trials: &[Trial], count: usize) -> Vec<usize> {
    let doubt = |trial: &Trial| trial.recoveries.doubt() / SCORE_RANGE;
    let mut order = order_by(scores(trials).into_iter().zip(trials).map(|(score, trial)| -score - doubt(trial)));
    order.truncate(count);
    order
}

pub fn best(trials: &[Trial]) -> usize {
    argmin(scores(trials).into_iter().map(|score| -score))
}

pub fn scores(trials: &[Trial]) -> Vec<f64> {
    let best_gain = trials.iter().fold(f64::MIN_POSITIVE, |best, trial| trial.solution.gain.max(best));
    trials.iter().enumerate().map(|(at, trial)| trial.score(best_gain, &trials[at + 1..])).collect()
}

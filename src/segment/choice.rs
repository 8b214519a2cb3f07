//! Which k to show, and what kind of segments those are.

use super::Structure;
use super::search::{Method, Search, Solution};
use super::separation::valleys;
use super::stability::Recoveries;
use crate::matrix::Matrix;

/// A solution, with the evidence for it.
pub struct Trial {
    pub solution: Solution,
    pub recoveries: Recoveries,
    pub valleys: Matrix,
    pub shares: Vec<f64>,
}

impl Trial {
    pub fn new(search: &Search, solution: Solution, shares: Vec<f64>) -> Self {
        let valleys = valleys(&search.rows, search.estimator(solution.method), &solution.fit);
        Self { shares, solution, recoveries: Recoveries::default(), valleys }
    }

    pub fn structure(&self) -> Structure {
        let worst = self.valleys.values().iter().copied().fold(0.0, f64::max);
        match self.recoveries.mean() {
            stability if stability >= 0.7 && worst <= 0.6 && self.solution.method == Method::Groups => {
                Structure::Natural
            }
            stability if stability >= 0.75 => Structure::Reproducible,
            _ => Structure::Constructed,
        }
    }
}

pub fn scores(trials: &[Trial]) -> Vec<f64> {
    let most = trials.iter().fold(0.1, |most, trial| trial.solution.gain.max(most));
    let score = |trial: &Trial| {
        (trial.solution.gain.max(0.0) / most + trial.recoveries.mean() + 0.4 / (trial.shares.len() as f64).sqrt()) / 2.4
    };
    trials.iter().map(score).collect()
}

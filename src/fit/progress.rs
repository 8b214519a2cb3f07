//! Counts a restart's iterations, reports them, and says when to stop.

use super::assign::Team;
use super::clustering::Clustering;
use crate::error::Result;
use crate::matrix::Matrix;

pub struct Iteration<'a> {
    pub restart: usize,
    /// From 1.
    pub iteration: usize,
    pub objective: f64,
    /// The number of rows that changed cluster.
    pub changes: usize,
    pub prototypes: &'a Matrix,
    /// A guess at how much of the whole fit is done, rising from 0 towards 1.
    pub done: f64,
}

/// Hears of every iteration, and answers whether to go on.
#[derive(Clone, Copy)]
pub struct Observer<'a> {
    pub report: &'a dyn Fn(Iteration) -> Result<bool>,
    /// Without this, the objective that it hears may be NaN, and some iterations go unreported.
    pub wants_details: bool,
    /// The threads that run this same fit, if it is not the only one.
    pub team: Option<&'a dyn Team>,
}

/// Why a descent ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Converged,
    /// The same labels came round again, which can happen where the centroid rule does not minimise the loss.
    Cycled,
    /// By the cap on iterations, or by the observer.
    Stopped,
}

pub struct Progress<'a> {
    observer: Option<Observer<'a>>,
    /// Which restart this is, of how many.
    restart: (usize, usize),
    pub iterations: usize,
    limit: usize,
    /// A descent has converged when the objective falls by no more than this share...
    tolerance: f64,
    /// ...or when no more than this many rows move.
    pub settled_changes: usize,
    last_objective: f64,
    pub is_cancelled: bool,
}

impl<'a> Progress<'a> {
    pub fn new(observer: Option<Observer<'a>>, restart: (usize, usize), limit: usize, tolerance: f64) -> Self {
        let last_objective = f64::NAN;
        Self {
            observer,
            restart,
            iterations: 0,
            limit,
            tolerance,
            settled_changes: 0,
            last_objective,
            is_cancelled: false,
        }
    }

    /// For a descent inside another step, which nobody hears of.
    pub fn silent(limit: usize, settled_changes: usize) -> Self {
        Self { settled_changes, ..Self::new(None, (0, 1), limit, 0.0) }
    }

    pub fn remaining(&self) -> usize {
        if self.is_cancelled { 0 } else { self.limit - self.iterations }
    }

    /// The objective costs a pass over the data, which pruned assignment does not, so it is worked out only if so.
    pub fn needs_objective(&self) -> bool {
        self.observer.is_some_and(|observer| observer.wants_details) || self.tolerance > 0.0
    }

    /// Whether the next iteration could be the last whatever rows move in it.
    pub fn may_end_early(&self) -> bool {
        self.remaining() <= 1 || self.tolerance > 0.0
    }

    /// Marks where a descent starts from.
    pub fn begin(&mut self, clustering: &Clustering) -> Result<()> {
        if self.tolerance > 0.0 {
            self.last_objective = clustering.objective()?;
        }
        Ok(())
    }

    /// Counts and reports an iteration, and says whether the descent has converged with it.
    pub fn step(&mut self, clustering: &Clustering, changes: usize) -> Result<bool> {
        let objective = if self.needs_objective() { clustering.objective()? } else { f64::NAN };
        Ok(self.record(&clustering.prototypes, objective, changes)? || changes <= self.settled_changes)
    }

    /// Like [`Self::step`] for a known objective, and judging by the tolerance alone.
    pub fn record(&mut self, prototypes: &Matrix, objective: f64, changes: usize) -> Result<bool> {
        self.iterations += 1;
        if let Some(observer) = self.observer {
            const USUAL_ITERATIONS: f64 = 20.0;
            let ((restart, restarts), iteration) = (self.restart, self.iterations);
            let done = (restart as f64 + iteration as f64 / (iteration as f64 + USUAL_ITERATIONS)) / restarts as f64;
            self.is_cancelled =
                !(observer.report)(Iteration { restart, iteration, objective, changes, prototypes, done })?;
        }
        let before = std::mem::replace(&mut self.last_objective, objective);
        Ok(self.tolerance > 0.0 && (before - objective).abs() <= self.tolerance * before.abs())
    }
}

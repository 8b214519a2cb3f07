//! Options checked against the data and the family, with every default filled in.

use super::constraints::Constraint;
use super::problem::Problem;
use super::{Algorithm, Effort, FitOptions, Given, Improve, Init, algorithms, exact};
use crate::error::{Error, Result};
use crate::family::Center;

/// This bounds the size of a saved model.
const MOST_PARAMETERS: usize = 10_000_000;

// Budgets are in the units of `Problem::work`, of which a million take about a millisecond before any pruning.

/// Breathing takes a few hundred iterations. A family whose distance and centroid cost no more than these multiples of
/// k-means's can afford them on any data...
const CHEAP_DISTANCE: f64 = 4.0;
const CHEAP_RULE: f64 = 30.0;
/// ...and any other family up to this work, where they still come to about a second.
const BREATHING_WORK: f64 = 3e6;

/// Restarts share a budget of work, and past `most` another one seldom finds anything better.
struct Restarts {
    work: f64,
    most: usize,
}

impl Restarts {
    fn each_taking(&self, work: f64) -> usize {
        ((self.work / work) as usize).clamp(1, self.most)
    }
}

/// Each breathes, and so is worth tens of plain descents.
const IMPROVED_RESTARTS: Restarts = Restarts { work: BREATHING_WORK, most: 5 };
/// A plain descent is about ten times shorter.
const PLAIN_RESTARTS: Restarts = Restarts { work: 10.0 * BREATHING_WORK, most: 10 };
/// Keeping to sizes solves a transport problem at every step, which the work does not count.
const SIZED_RESTARTS: Restarts = Restarts { work: 2e6, most: 10 };
/// Swaps measure every pair of rows, so here the work is the number of pairs.
const SWAP_RESTARTS: Restarts = Restarts { work: 2e6, most: 10 };

/// A search runs on a sample of this many rows for each cluster, and of no fewer than `least`, if that is at most half
/// of the data. The objective of centroids from m rows each is about 1 / m too high, which the last descent mends.
struct Sample {
    per_cluster: usize,
    least: usize,
}

const THOROUGH_SAMPLE: Sample = Sample { per_cluster: 256, least: 10_000 };
const QUICK_SAMPLE: Sample = Sample { per_cluster: 64, least: 4096 };
/// See [`Plan::has_ample_sample`].
const AMPLE_PER_CLUSTER: usize = 256;
const AMPLE_TIMES_OVER: usize = 16;

/// Greedy k-means++ takes as long as dozens of pruned iterations. Beyond this work, dividing the data starts as well
/// in a fraction of the time.
const SEEDING_WORK: f64 = 5e6;
/// A quick descent ends once no more than this share of the rows moves. An iteration then gains a few parts in 10,000.
const QUICK_SETTLED_SHARE: f64 = 0.04;
/// Below this work iterations cost little, so that share shrinks with it, down to an eighth.
const QUICK_SETTLED_WORK: f64 = 5e6;
/// A quick fit solves one column exactly only up to this work, since a unit of it costs the solver fifty times more.
const QUICK_EXACT_WORK: f64 = 1e5;

pub struct Plan<'a> {
    pub options: &'a FitOptions,
    pub k: usize,
    pub algorithm: Algorithm,
    pub restarts: usize,
    pub improve: Improve,
    pub constraint: Option<Constraint>,
    /// One column, which is solved exactly.
    pub is_exact: bool,
    pub is_quick: bool,
}

impl<'a> Plan<'a> {
    pub fn new(problem: Problem, k: usize, options: &'a FitOptions) -> Result<Self> {
        if let Some(Given::Points(points)) = &options.given
            && points.len() != k
        {
            return Err(Error::invalid_option(format!(
                "init must hold {k} centroids, one for each cluster, but holds {}.",
                points.len()
            )));
        }
        if k.saturating_mul(problem.family.width()) > MOST_PARAMETERS {
            let width = problem.family.width();
            return Err(Error::limit_exceeded(format!(
                "A model can hold {MOST_PARAMETERS} numbers at most, but {k} clusters need {width} each."
            )));
        }
        let constraint = Constraint::new(problem.data, k, options)?;
        let algorithm = algorithms::choose(problem, k, options, constraint.as_ref())?;
        if let Some(constraint) = constraint.as_ref().filter(|constraint| !constraint.allows_improvement())
            && options.improve.is_some_and(|improve| improve != Improve::None)
        {
            return Err(Error::invalid_option(format!("With {}, improve must be false.", constraint.option())));
        }

        let FitOptions { init, restarts, improve, .. } = *options;
        let is_free = options.given.is_none() && options.max_iterations > 0;
        let is_unspecified = init.is_none() && options.algorithm.is_none() && restarts.is_none() && improve.is_none();
        // A single pass has no corner to cut, and must start at the first rows.
        let is_quick = options.effort == Effort::Quick && algorithm != Algorithm::SinglePass;
        let may_solve = is_unspecified && is_free && (!is_quick || problem.work(k) <= QUICK_EXACT_WORK);
        let is_exact = may_solve && constraint.is_none() && exact::applies_to(problem);
        // The usual start of a family with shapes is a search of its own.
        let start_searches = problem.family.has_shape() && matches!(init, None | Some(Init::KmeansPlusPlus));
        let mut plan =
            Self { options, k, algorithm, restarts: 1, improve: Improve::None, constraint, is_exact, is_quick };
        let searches = is_free && !is_exact && !is_quick && !start_searches && k > 1;
        plan.improve = improve.unwrap_or(if searches { plan.usual_improvement(problem) } else { Improve::None });
        plan.restarts = restarts.unwrap_or(if searches { plan.usual_restarts(problem) } else { 1 });
        Ok(plan)
    }

    /// The size of the sample that the start is found and improved on, if there is to be one.
    pub fn sample_size(&self, problem: Problem) -> Option<usize> {
        let Sample { per_cluster, least } = if self.is_quick { QUICK_SAMPLE } else { THOROUGH_SAMPLE };
        let size = least.max(per_cluster.saturating_mul(self.k));
        // Medoids and shapes take samples of their own.
        let has_own_sample = problem.family.has_shape() || problem.family.rule.center() == Center::Medoid;
        let searches = self.improve != Improve::None || (self.is_quick && !has_own_sample);
        let is_free = self.options.given.is_none() && self.options.max_iterations > 0;
        let is_possible = self.constraint.as_ref().is_none_or(Constraint::allows_improvement);
        (searches && is_free && is_possible && problem.data.len() / 2 >= size).then_some(size)
    }

    /// Whether the sample may be a plain one, which spares the passes over the data that a coreset takes.
    pub fn samples_plainly(&self, problem: Problem) -> bool {
        let has_plain_losses =
            problem.data.weights().is_none() && problem.family.distance.properties().geometry.is_some();
        self.is_quick && self.restarts == 1 && self.constraint.is_none() && has_plain_losses
    }

    /// Whether a quick fit's sample is so large for its clusters, and so small beside the data, that a descent on all
    /// the rows would take half the time for under 1% of the objective.
    pub fn has_ample_sample(&self, problem: Problem) -> bool {
        let is_ample =
            |size: usize| size / self.k >= AMPLE_PER_CLUSTER && problem.data.len() / size >= AMPLE_TIMES_OVER;
        let is_left_open = self.options.algorithm.is_none() && self.options.tolerance == 0.0;
        is_left_open && self.sample_size(problem).is_some_and(is_ample)
    }

    /// Whether to start by dividing this data, which may be a sample, in place of k-means++.
    pub fn divides(&self, problem: Problem) -> bool {
        let is_open = self.options.given.is_none() && self.options.init.is_none() && self.constraint.is_none();
        let pays = self.is_quick || (self.improve != Improve::None && problem.work(self.k) > SEEDING_WORK);
        is_open && pays && problem.can_be_divided()
    }

    /// A descent has converged when no more rows than this move.
    pub fn settled_changes(&self, problem: Problem) -> usize {
        let share = QUICK_SETTLED_SHARE * (problem.work(self.k) / QUICK_SETTLED_WORK).clamp(0.125, 1.0);
        if self.is_quick { (share * problem.data.len() as f64) as usize } else { 0 }
    }

    fn usual_improvement(&self, problem: Problem) -> Improve {
        let is_cheap =
            problem.family.distance.properties().cost <= CHEAP_DISTANCE && problem.family.rule.cost() <= CHEAP_RULE;
        let is_possible = matches!(self.algorithm, Algorithm::Lloyd | Algorithm::Hartigan)
            && self.constraint.as_ref().is_none_or(Constraint::allows_improvement);
        if is_possible && (is_cheap || problem.work(self.k) <= BREATHING_WORK) {
            Improve::Breathing
        } else {
            Improve::None
        }
    }

    fn usual_restarts(&self, problem: Problem) -> usize {
        let within = |restarts: Restarts| restarts.each_taking(problem.work(self.k));
        let is_smooth = problem.family.distance.properties().geometry.is_some() && self.constraint.is_none();
        match (self.algorithm, self.improve) {
            (Algorithm::Swap, _) => SWAP_RESTARTS.each_taking((problem.data.len() as f64).powi(2)),
            (_, Improve::Breathing | Improve::Lbgu) if is_smooth => 1,
            // Ties and trimming make many poor optima that no improvement leaves.
            (_, Improve::Breathing | Improve::Lbgu) => within(IMPROVED_RESTARTS),
            _ if matches!(self.constraint, Some(Constraint::Sizes(_))) => within(SIZED_RESTARTS),
            (Algorithm::Lloyd | Algorithm::Hartigan, _) => within(PLAIN_RESTARTS),
            _ => 1,
        }
    }
}

/// The number of restarts of plain descents, with no improvement.
pub fn plain_restarts(problem: Problem, k: usize) -> usize {
    PLAIN_RESTARTS.each_taking(problem.work(k))
}

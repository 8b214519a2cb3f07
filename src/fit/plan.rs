//! Options checked against the data and the family, with every default filled in.

use super::constraints::Constraint;
use super::problem::Problem;
use super::{Algorithm, FitOptions, Given, Improve, Init, algorithms, exact};
use crate::error::{Error, Result};

const MOST_PARAMETERS: usize = 10_000_000;

pub struct Plan<'a> {
    pub options: &'a FitOptions,
    pub k: usize,
    pub algorithm: Algorithm,
    pub restarts: usize,
    pub improve: Improve,
    pub constraint: Option<Constraint>,
    /// One column, which is solved exactly.
    pub is_exact: bool,
}

impl<'a> Plan<'a> {
    pub fn new(problem: Problem, k: usize, options: &'a FitOptions) -> Result<Self> {
        if let Some(Given::Points(points)) = &options.given
            && points.len() != k
        {
            return Err(Error::InvalidOption(format!(
                "init must hold {k} centroids, one for each cluster, but holds {}.",
                points.len()
            )));
        }
        if k.saturating_mul(problem.family.width()) > MOST_PARAMETERS {
            let width = problem.family.width();
            return Err(Error::LimitExceeded(format!(
                "A model can hold {MOST_PARAMETERS} numbers at most, but {k} clusters need {width} each."
            )));
        }
        let constraint = Constraint::new(problem.data, k, options)?;
        let algorithm = algorithms::choose(problem, options, constraint.as_ref())?;
        if let Some(constraint) = constraint.as_ref().filter(|constraint| !constraint.allows_improvement())
            && options.improve.is_some_and(|improve| improve != Improve::None)
        {
            return Err(Error::InvalidOption(format!("With {}, improve must be false.", constraint.option())));
        }

        let FitOptions { init, restarts, improve, .. } = *options;
        let is_free = options.given.is_none() && options.max_iterations > 0;
        let is_unspecified = init.is_none() && options.algorithm.is_none() && restarts.is_none() && improve.is_none();
        let is_exact = is_unspecified && is_free && constraint.is_none() && exact::applies_to(problem);
        // The usual start of a family with shapes is a search of its own.
        let start_searches = problem.family.has_shape() && matches!(init, None | Some(Init::KmeansPlusPlus));
        let mut plan = Self { options, k, algorithm, restarts: 1, improve: Improve::None, constraint, is_exact };
        let searches = is_free && !is_exact && !start_searches && k > 1;
        plan.improve = improve.unwrap_or(if searches { plan.usual_improvement(problem) } else { Improve::None });
        plan.restarts = restarts.unwrap_or(if searches { plan.usual_restarts(problem) } else { 1 });
        Ok(plan)
    }

    fn usual_improvement(&self, problem: Problem) -> Improve {
        let is_cheap = problem.family.distance.properties().cost <= 4.0 && problem.family.rule.cost() <= 30.0;
        let is_possible = matches!(self.algorithm, Algorithm::Lloyd | Algorithm::Hartigan)
            && self.constraint.as_ref().is_none_or(Constraint::allows_improvement);
        if is_possible && (is_cheap || problem.work(self.k) <= 3e6) { Improve::Breathing } else { Improve::None }
    }

    fn usual_restarts(&self, problem: Problem) -> usize {
        let within = |budget: f64, most: usize| ((budget / problem.work(self.k)) as usize).clamp(1, most);
        let is_smooth = problem.family.distance.properties().geometry.is_some() && self.constraint.is_none();
        match (self.algorithm, self.improve) {
            (Algorithm::Swap, _) => ((2e6 / (problem.data.len() as f64).powi(2)) as usize).clamp(1, 10),
            (_, Improve::Breathing | Improve::Lbgu) if is_smooth => 1,
            // Ties and trimming make many poor optima that no improvement leaves.
            (_, Improve::Breathing | Improve::Lbgu) => within(3e6, 5),
            _ if matches!(self.constraint, Some(Constraint::Sizes(_))) => within(2e6, 10),
            (Algorithm::Lloyd | Algorithm::Hartigan, _) => within(3e7, 10),
            _ => 1,
        }
    }
}

/// The number of restarts of plain descents, with no improvement.
pub fn plain_restarts(problem: Problem, k: usize) -> usize {
    ((3e7 / problem.work(k)) as usize).clamp(1, 10)
}

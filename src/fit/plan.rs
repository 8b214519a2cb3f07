//! Options checked against the data and the family, with every default filled in.

use super::constraints::Constraint;
use super::problem::Problem;
use super::{Algorithm, FitOptions, Given, Improve, Init, exact};
use crate::error::{Error, Result};
use crate::family::Center;

/// The work of one iteration is counted in the time that k-means takes for one cell against one centroid.
/// Without being asked, a fit is improved if an iteration takes less than this, or its family is a cheap one...
const MOST_WORK_TO_IMPROVE: f64 = 3e6;
/// ...and is restarted until the restarts' iterations together take this much.
const WORK_OF_IMPROVED_RESTARTS: f64 = 2.5e4;
const WORK_OF_PLAIN_RESTARTS: f64 = 3e7;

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
        let algorithm = choose_algorithm(problem, options, constraint.as_ref())?;
        if let Some(constraint) = constraint.as_ref().filter(|constraint| !constraint.allows_improvement())
            && options.improve.is_some_and(|improve| improve != Improve::None)
        {
            return Err(Error::InvalidOption(format!("With {}, improve must be false.", constraint.option())));
        }

        let is_unspecified = options.init.is_none()
            && options.algorithm.is_none()
            && options.restarts.is_none()
            && options.improve.is_none();
        let is_free = options.given.is_none() && options.max_iterations > 0;
        let is_exact = is_unspecified && is_free && constraint.is_none() && exact::applies_to(problem);
        // The usual start of a family with shapes is a search of its own.
        let start_searches = problem.family.has_shape() && matches!(options.init, None | Some(Init::KmeansPlusPlus));
        let searches = is_free && !is_exact && !start_searches && k > 1;

        let (distance_cost, rule_cost) = (problem.family.distance.properties().cost, problem.family.rule.cost());
        let cells = problem.data.len() as f64 * problem.data.width() as f64;
        let work = cells * (k as f64 * distance_cost + rule_cost * distance_cost.sqrt().max(1.0));
        let is_cheap = distance_cost <= 4.0 && rule_cost <= 30.0;
        let is_batch = matches!(algorithm, Algorithm::Lloyd | Algorithm::Hartigan);
        let may_improve = constraint.as_ref().is_none_or(Constraint::allows_improvement);
        let improves = searches && is_batch && may_improve && (is_cheap || work <= MOST_WORK_TO_IMPROVE);
        let improve = options.improve.unwrap_or(if improves { Improve::Breathing } else { Improve::None });

        let restarts = options.restarts.unwrap_or_else(|| match (algorithm, improve) {
            _ if !searches => 1,
            (Algorithm::Swap, _) => ((2e6 / (problem.data.len() as f64).powi(2)) as usize).clamp(1, 10),
            // These families have many poor optima that breathing does not leave, such as those of ties.
            (_, Improve::Breathing | Improve::Lbgu) if problem.family.distance.properties().geometry.is_none() => {
                ((MOST_WORK_TO_IMPROVE / work) as usize).clamp(1, 5)
            }
            (_, Improve::Breathing | Improve::Lbgu) => ((WORK_OF_IMPROVED_RESTARTS / work) as usize).clamp(1, 3),
            _ if is_batch => ((WORK_OF_PLAIN_RESTARTS / work) as usize).clamp(1, 10),
            _ => 1,
        });
        Ok(Self { options, k, algorithm, restarts, improve, constraint, is_exact })
    }
}

fn choose_algorithm(problem: Problem, options: &FitOptions, constraint: Option<&Constraint>) -> Result<Algorithm> {
    let suits =
        |algorithm: Algorithm| algorithm.suits(problem) && (constraint.is_none() || algorithm == Algorithm::Lloyd);
    let Some(algorithm) = options.algorithm else {
        // A given start is most often meant to repeat a result from elsewhere, and that is Lloyd's.
        let exchanges = options.given.is_none() && suits(Algorithm::Hartigan);
        let fallback = if exchanges { Algorithm::Hartigan } else { Algorithm::Lloyd };
        return Ok(if suits(Algorithm::Swap) { Algorithm::Swap } else { fallback });
    };
    if suits(algorithm) {
        return Ok(algorithm);
    }
    let suitable: Vec<String> =
        Algorithm::ALL.into_iter().filter(|&other| suits(other)).map(|other| format!("\"{}\"", other.name())).collect();
    let reason = match constraint {
        Some(constraint) if algorithm.suits(problem) => format!("cannot keep to {}", constraint.option()),
        _ => format!("needs {}", algorithm.requirement()),
    };
    Err(Error::InvalidOption(format!(
        "algorithm \"{}\" {reason}. Here you can use {}.",
        algorithm.name(),
        suitable.join(", ")
    )))
}

impl Algorithm {
    const ALL: [Self; 9] = [
        Self::Lloyd,
        Self::Hartigan,
        Self::Macqueen,
        Self::Jancey,
        Self::Annealing,
        Self::Competitive,
        Self::NeuralGas,
        Self::MiniBatch,
        Self::Swap,
    ];

    fn name(self) -> &'static str {
        ["lloyd", "hartigan", "macqueen", "jancey", "annealing", "competitive", "neuralGas", "miniBatch", "swap"]
            [self as usize]
    }

    fn suits(self, problem: Problem) -> bool {
        let (center, columns) = (problem.family.rule.center(), problem.data.columns());
        match self {
            Self::Lloyd | Self::Annealing => true,
            Self::Hartigan => problem.has_running_means() && problem.family.is_least_squares(),
            Self::Macqueen | Self::Competitive | Self::NeuralGas | Self::MiniBatch => problem.has_running_means(),
            Self::Jancey => {
                let is_linear = columns.iter().all(|column| column.is_linear());
                problem.has_running_means() || (is_linear && matches!(center, Center::Median | Center::Point))
            }
            Self::Swap => center == Center::Medoid,
        }
    }

    fn requirement(self) -> &'static str {
        match self {
            Self::Hartigan => "the family kmeans, and no cyclic column",
            Self::Jancey => "centroids that can lie anywhere on a line, such as means or medians of numbers",
            Self::Swap => "medoids as centroids",
            _ => "means as centroids, and no cyclic column",
        }
    }
}

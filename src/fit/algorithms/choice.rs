//! Which algorithms suit which families.

use super::hartigan;
use crate::error::{Error, Result};
use crate::family::Center;
use crate::fit::constraints::Constraint;
use crate::fit::problem::Problem;
use crate::fit::{Algorithm, Effort, FitOptions};

/// The algorithm that was asked for, if it suits, or else the best for the family.
pub fn choose(problem: Problem, k: usize, options: &FitOptions, constraint: Option<&Constraint>) -> Result<Algorithm> {
    let suits =
        |algorithm: Algorithm| algorithm.suits(problem) && (constraint.is_none() || algorithm == Algorithm::Lloyd);
    let Some(algorithm) = options.algorithm else {
        let is_worthwhile = if options.effort == Effort::Quick { hartigan::pays } else { hartigan::matters };
        // A given start is most often meant to repeat a result from elsewhere, and that is Lloyd's.
        let exchanges = options.given.is_none() && is_worthwhile(problem, k) && suits(Algorithm::Hartigan);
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
    Err(Error::invalid_option(format!(
        "algorithm \"{}\" {reason}. Here you can use {}.",
        algorithm.name(),
        suitable.join(", ")
    )))
}

impl Algorithm {
    const ALL: [Self; 10] = [
        Self::Lloyd,
        Self::Hartigan,
        Self::Macqueen,
        Self::Jancey,
        Self::Annealing,
        Self::Competitive,
        Self::NeuralGas,
        Self::MiniBatch,
        Self::Swap,
        Self::SinglePass,
    ];

    fn name(self) -> &'static str {
        [
            "lloyd",
            "hartigan",
            "macqueen",
            "jancey",
            "annealing",
            "competitive",
            "neuralGas",
            "miniBatch",
            "swap",
            "singlePass",
        ][self as usize]
    }

    fn suits(self, problem: Problem) -> bool {
        let (center, columns) = (problem.family.rule.center(), problem.data.columns());
        let is_linear = columns.iter().all(|column| column.is_linear());
        match self {
            Self::Lloyd | Self::Annealing => true,
            Self::Hartigan => problem.has_running_means() && problem.family.is_least_squares(),
            Self::Macqueen | Self::SinglePass | Self::MiniBatch => problem.has_running_means(),
            Self::Competitive | Self::NeuralGas => {
                problem.has_running_means() || (is_linear && center == Center::Median)
            }
            Self::Jancey => {
                problem.has_running_means() || (is_linear && matches!(center, Center::Median | Center::Point))
            }
            Self::Swap => center == Center::Medoid,
        }
    }

    fn requirement(self) -> &'static str {
        match self {
            Self::Hartigan => "the family kmeans, and no cyclic column",
            Self::Jancey => "centroids that can lie anywhere on a line, such as means or medians of numbers",
            Self::Competitive | Self::NeuralGas => "means as centroids, or medians of numbers, and no cyclic column",
            Self::Swap => "medoids as centroids",
            _ => "means as centroids, and no cyclic column",
        }
    }
}

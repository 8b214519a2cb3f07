//! The first prototypes of a restart.

mod bagged;
mod divided;
mod fitted;
mod given;
mod shaped;
mod spread;

pub use divided::divided;
pub use given::of_labels;
pub use spread::{kmeans_plus_plus, random_rows};

use super::plan::Plan;
use super::problem::Problem;
use super::{Algorithm, Given, Init};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::random::Random;

pub fn prototypes(problem: Problem, plan: &Plan, random: &mut Random) -> Result<Matrix> {
    let (k, options) = (plan.k, plan.options);
    let usual = if plan.algorithm == Algorithm::SinglePass { Init::First } else { Init::KmeansPlusPlus };
    let prototypes = match (&options.given, options.init.unwrap_or(usual)) {
        (Some(Given::Points(points)), _) => given::at_points(problem, points)?,
        (Some(Given::Prototypes(prototypes)), _) => given::whole(problem, prototypes, k)?,
        (Some(Given::Labels(labels)), _) => of_labels(
            problem,
            &(0..problem.data.len()).map(|row| labels[problem.data.source_row(row)]).collect::<Vec<_>>(),
            k,
        )?,
        (None, Init::KmeansPlusPlus) if problem.family.has_shape() => shaped::shaped(problem, plan, random)?,
        (None, Init::KmeansPlusPlus) => kmeans_plus_plus(problem, k, options.outliers, random)?,
        (None, Init::Random) => spread::random_rows(problem, k, random)?,
        (None, Init::Farthest) => spread::farthest(problem, k, random)?,
        (None, Init::Hyperplane) => fitted::hyperplane(problem, k, random)?,
        (None, Init::Global) => fitted::global(problem, k, random)?,
        (None, Init::Harmonic) => fitted::harmonic(problem, k, random)?,
        (None, Init::Refined) => fitted::refined(problem, k, random)?,
        (None, Init::Bagged) => bagged::bagged(problem, k, random)?,
        (None, Init::First) => spread::first_rows(problem, k)?,
    };
    Ok(padded(prototypes, k))
}

/// A start ends early when it runs out of distinct rows. The copies stay empty, unless a constraint fills them.
pub fn padded(mut prototypes: Matrix, k: usize) -> Matrix {
    let first = prototypes.row(0).to_vec();
    (prototypes.height()..k).for_each(|_| prototypes.push(&first));
    prototypes
}

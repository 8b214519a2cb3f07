//! Plain k-means, for `kcentroids/kmeans`: the starts, assigners and loop of [`fit`](super::fit) without its search, its
//! constraints or its description of the model, which together would double that entry's size.

use super::algorithms::lloyd;
use super::clustering::Clustering;
use super::finish::Finish;
use super::progress::{Outcome, Progress};
use super::{ActiveRows, FitOptions, Given, Init, plan, predict, start};
use crate::data::Dataset;
use crate::error::Result;
use crate::family::Family;
use crate::matrix::Matrix;
use crate::random::Random;

pub struct PlainFit {
    pub centroids: Matrix,
    pub labels: Vec<u32>,
    /// Each row's squared distance to its centroid.
    pub losses: Vec<f64>,
    pub iterations: usize,
    pub converged: bool,
}

/// The partition that [`fit`](super::fit) finds with Lloyd's algorithm and no improvement. The data must have no gaps,
/// and `k` must be from 1 to its number of rows with some weight. A start is given as points, or is one of the two usual.
pub fn fit_plain(data: &Dataset, k: usize, options: &FitOptions) -> Result<PlainFit> {
    let (family, active) = (Family::kmeans(data)?, ActiveRows::of(data)?);
    let problem = active.problem(&family);
    let searches = options.given.is_none() && options.max_iterations > 0 && k > 1;
    let restarts = options.restarts.unwrap_or(if searches { plan::plain_restarts(problem, k) } else { 1 });

    let mut assigner = problem.assigner(k);
    let mut best: Option<(f64, Clustering, Outcome, usize)> = None;
    for number in 0..restarts {
        let random = &mut Random::stream(options.seed as u64, number as u64);
        let centroids = match (&options.given, options.init) {
            (Some(Given::Points(points)), _) => points.values().clone(),
            (_, Some(Init::Random)) => start::random_rows(problem, k, random)?,
            _ => start::padded(start::kmeans_plus_plus(problem, k, 0.0, random)?, k),
        };
        let mut clustering = Clustering::assigned(problem, centroids, &mut *assigner)?;
        let mut progress = Progress::new(None, (number, restarts), options.max_iterations, options.tolerance);
        let outcome = lloyd::descend(&mut clustering, &mut *assigner, &mut progress)?;
        let objective = if restarts > 1 { clustering.objective()? } else { 0.0 };
        if best.as_ref().is_none_or(|best| objective < best.0) {
            best = Some((objective, clustering, outcome, progress.iterations));
        }
    }
    let (_, clustering, outcome, iterations) = best.expect("there is always a first restart");

    let converged = outcome == Outcome::Converged;
    let finish = Finish {
        keeps_order: options.given.is_some(),
        keeps_prototypes: options.max_iterations == 0,
        has_converged: converged,
        refits_after_ties: options.tolerance == 0.0,
        is_constrained: false,
    };
    let (clustering, _) = finish.apply(clustering, &mut *assigner)?;
    let labels = match active.rows {
        Some(_) => predict(data, &*family.distance, &clustering.prototypes)?,
        None => clustering.labels().to_vec(),
    };
    let losses = family.own_losses(data, &clustering.prototypes, &labels)?;
    Ok(PlainFit { centroids: clustering.prototypes, labels, losses, iterations, converged })
}

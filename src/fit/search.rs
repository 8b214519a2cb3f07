//! Runs the restarts, and keeps the best.

use super::algorithms::{self, SwapCache, lloyd};
use super::assign::{Assigner, Ranking};
use super::clustering::Clustering;
use super::finish::Finish;
use super::improve::Effort;
use super::plan::Plan;
use super::problem::Problem;
use super::progress::{Observer, Outcome, Progress};
use super::{Algorithm, Improve, Share, exact, improve, start};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::random::Random;

/// With more rows than both of these allow, the start is found and improved on a sample of that size.
const SEARCH_ROWS: usize = 50_000;
const SEARCH_ROWS_PER_CLUSTER: usize = 500;

pub struct Restart<'a> {
    pub clustering: Clustering<'a>,
    pub outcome: Outcome,
    pub iterations: usize,
    /// The objective, then the restart's number.
    pub rank: (f64, usize),
}

/// The best of the share's restarts, finished, with its rows' two nearest prototypes.
pub fn best_restart<'a>(
    problem: Problem<'a>,
    plan: &Plan,
    share: Share,
    observer: Option<Observer>,
) -> Result<Option<(Restart<'a>, Ranking)>> {
    let options = plan.options;
    let (mut assigner, cache) = (problem.assigner(plan.k), SwapCache::default());
    let mut best: Option<Restart> = None;
    for number in (share.index..plan.restarts).step_by(share.count) {
        let mut progress = Progress::new(observer, (number, plan.restarts), options.max_iterations, options.tolerance);
        let mut random = Random::stream(options.seed as u64, number as u64);
        let (clustering, outcome) = with_constraint(problem, plan, &mut *assigner, |assigner| {
            run(problem, plan, assigner, &cache, &mut progress, &mut random)
        })?;
        let objective = if plan.restarts > 1 { clustering.objective()? } else { 0.0 };
        if best.as_ref().is_none_or(|best| objective < best.rank.0) {
            best = Some(Restart { clustering, outcome, iterations: progress.iterations, rank: (objective, number) });
        }
        if progress.is_cancelled {
            break;
        }
    }
    let Some(best) = best else { return Ok(None) };
    let finish = Finish {
        keeps_order: options.given.is_some(),
        keeps_prototypes: options.max_iterations == 0,
        has_converged: best.outcome == Outcome::Converged,
        refits_after_ties: options.tolerance == 0.0 && plan.algorithm != Algorithm::MiniBatch,
        is_constrained: plan.constraint.is_some(),
    };
    let (clustering, ranking) =
        with_constraint(problem, plan, &mut *assigner, |assigner| finish.apply(best.clustering, assigner))?;
    Ok(Some((Restart { clustering, ..best }, ranking)))
}

fn with_constraint<T>(
    problem: Problem,
    plan: &Plan,
    assigner: &mut dyn Assigner,
    work: impl FnOnce(&mut dyn Assigner) -> T,
) -> T {
    match &plan.constraint {
        Some(constraint) => work(&mut constraint.assigner(problem, assigner)),
        None => work(assigner),
    }
}

fn run<'a>(
    problem: Problem<'a>,
    plan: &Plan,
    assigner: &mut dyn Assigner,
    cache: &SwapCache,
    progress: &mut Progress,
    random: &mut Random,
) -> Result<(Clustering<'a>, Outcome)> {
    let sample_size = SEARCH_ROWS.max(SEARCH_ROWS_PER_CLUSTER.saturating_mul(plan.k));
    let improves = plan.improve != Improve::None && progress.remaining() > 0;
    let is_sampled = improves && plan.options.given.is_none() && problem.data.len() / 2 >= sample_size;
    let prototypes = match plan.is_exact {
        true => start::of_labels(problem, &exact::partition(problem, plan.k), plan.k)?,
        false if is_sampled => search_sample(problem, plan, sample_size, assigner, random)?,
        false => start::prototypes(problem, plan, random)?,
    };
    let mut clustering = Clustering::assigned(problem, prototypes, assigner)?;
    let mut algorithm = plan.algorithm;
    if improves && !is_sampled {
        // An algorithm that is a way of getting started has its turn first; one that polishes, last.
        if !matches!(algorithm, Algorithm::Lloyd | Algorithm::Hartigan | Algorithm::Swap) {
            algorithms::run(algorithm, &mut clustering, assigner, cache, progress, random)?;
            algorithm = Algorithm::Lloyd;
        }
        let effort = Effort { exchanges: algorithm == Algorithm::Hartigan, ..Effort::of(plan.improve) };
        clustering = explore(clustering, effort, assigner, progress, random)?;
    }
    let outcome = algorithms::run(algorithm, &mut clustering, assigner, cache, progress, random)?;
    Ok((clustering, outcome))
}

/// Descends most of the way, then improves.
fn explore<'a>(
    mut clustering: Clustering<'a>,
    effort: Effort,
    assigner: &mut dyn Assigner,
    progress: &mut Progress,
    random: &mut Random,
) -> Result<Clustering<'a>> {
    progress.settled_changes = improve::settled_changes(clustering.problem);
    let outcome = lloyd::descend(&mut clustering, assigner, progress)?;
    progress.settled_changes = 0;
    if outcome == Outcome::Stopped {
        return Ok(clustering);
    }
    improve::run(effort, clustering, assigner, progress, random)
}

fn search_sample(
    problem: Problem,
    plan: &Plan,
    size: usize,
    assigner: &mut dyn Assigner,
    random: &mut Random,
) -> Result<Matrix> {
    // Sharing the assigner spares a second copy of the data, but a constraint must not shape the sample.
    let (rows, weights) = match plan.constraint {
        None => super::coreset::draw_with(problem, plan.k, size, assigner, random)?,
        Some(_) => super::coreset::draw(problem, plan.k, size, random)?,
    };
    // Beside the final descent on all the rows, trials on the sample cost little, if its sums can run.
    let least_swaps = if problem.has_linear_means() { 20 + 2 * (problem.data.len() / size) } else { 0 };
    let effort = Effort { least_swaps, ..Effort::of(plan.improve) };
    let sample = problem.data.subset(&rows).with_weights(Some(weights));
    let problem = Problem::new(&sample, problem.family);
    let (mut assigner, mut progress) = (problem.assigner(plan.k), Progress::silent(plan.options.max_iterations, 0));
    let prototypes = start::prototypes(problem, plan, random)?;
    with_constraint(problem, plan, &mut *assigner, |assigner| {
        let clustering = Clustering::assigned(problem, prototypes, assigner)?;
        Ok(explore(clustering, effort, assigner, &mut progress, random)?.prototypes)
    })
}

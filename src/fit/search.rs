//! Runs the restarts, and keeps the best.

use super::algorithms::{self, SwapCache, lloyd};
use super::assign::{self, Assigner, Ranking, Shared};
use super::clustering::Clustering;
use super::finish::Finish;
use super::improve::Improvement;
use super::plan::Plan;
use super::problem::Problem;
use super::progress::{Observer, Outcome, Progress};
use super::{Algorithm, Improve, Share, coreset, exact, improve, start};
use crate::error::Result;
use crate::kernel::vector::sums_beyond;
use crate::matrix::Matrix;
use crate::random::Random;

/// If rows that fit worse than any in a plain sample make up more than this share of the objective, the sample has
/// missed a small remote group, and the search is repeated on a coreset.
const MOST_MISSED_SHARE: f64 = 0.03;
/// A random swap on a sample is allowed for every so many times that the sample goes into the data. Together they
/// then take about as long as the last descent.
const SAMPLES_PER_SWAP: usize = 2;
/// Less work than this is done sooner than a team has exchanged its labels.
const LEAST_SHARED_WORK: f64 = 1e7;

pub struct Restart<'a> {
    pub clustering: Clustering<'a>,
    pub outcome: Outcome,
    pub iterations: usize,
    /// The objective, then the restart's number.
    pub rank: (f64, usize),
    /// The greatest loss in a plain sample; infinite without one.
    worst_sampled: f64,
}

/// The best of the share's restarts, finished, with its rows' two nearest prototypes.
pub fn best_restart<'a>(
    problem: Problem<'a>,
    plan: &Plan,
    share: Share,
    observer: Option<Observer>,
) -> Result<Option<(Restart<'a>, Ranking)>> {
    let mut search = Search { problem, plan, observer, samples_plainly: plan.samples_plainly(problem) };
    let found = search.best_restart(share)?;
    let has_missed = |(restart, ranking): &(Restart, Ranking)| {
        let [objective, missed] = sums_beyond(&ranking.first_loss, restart.worst_sampled);
        missed > MOST_MISSED_SHARE * objective
    };
    if !search.samples_plainly || !found.as_ref().is_some_and(has_missed) {
        return Ok(found);
    }
    drop(found);
    search.samples_plainly = false;
    search.best_restart(share)
}

struct Search<'a, 'b> {
    problem: Problem<'a>,
    plan: &'b Plan<'b>,
    observer: Option<Observer<'b>>,
    /// A sample is drawn without a look at the data, and not as a coreset.
    samples_plainly: bool,
}

impl<'a> Search<'a, '_> {
    fn best_restart(&self, share: Share) -> Result<Option<(Restart<'a>, Ranking)>> {
        let Self { problem, plan, observer, .. } = *self;
        let (options, cache) = (plan.options, SwapCache::default());
        let mut assigner = self.assigner(problem, self.ends_on_sample());
        let mut best: Option<Restart> = None;
        for number in (share.index..plan.restarts).step_by(share.count) {
            let mut progress =
                Progress::new(observer, (number, plan.restarts), options.max_iterations, options.tolerance);
            let mut random = Random::stream(options.seed as u64, number as u64);
            let restart = with_constraint(problem, plan, &mut *assigner, |assigner| {
                self.restart(assigner, &cache, &mut progress, &mut random)
            })?;
            let objective = if plan.restarts > 1 { restart.clustering.objective()? } else { 0.0 };
            if best.as_ref().is_none_or(|best| objective < best.rank.0) {
                let worst_sampled = if progress.is_cancelled { f64::INFINITY } else { restart.worst_sampled };
                best = Some(Restart { rank: (objective, number), worst_sampled, ..restart });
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
            refits_after_ties: options.tolerance == 0.0 && !plan.is_quick && plan.algorithm != Algorithm::MiniBatch,
            is_constrained: plan.constraint.is_some(),
        };
        let (clustering, ranking) =
            with_constraint(problem, plan, &mut *assigner, |assigner| finish.apply(best.clustering, assigner))?;
        Ok(Some((Restart { clustering, ..best }, ranking)))
    }

    fn assigner<'c>(&'c self, problem: Problem<'c>, is_for_one_call: bool) -> Box<dyn Assigner + 'c> {
        let (Problem { data, family, .. }, k) = (problem, self.plan.k);
        let for_rows = if is_for_one_call { assign::for_one_call } else { assign::assigner };
        match self.observer.and_then(|observer| observer.team) {
            Some(team) if problem.work(k) >= LEAST_SHARED_WORK && data.len() >= team.share().count => {
                let own = data.share(team.share().index, team.share().count);
                Box::new(Shared::new(for_rows(own, &*family.distance, k), team, data.len()))
            }
            _ => for_rows(data, &*family.distance, k),
        }
    }

    fn ends_on_sample(&self) -> bool {
        self.samples_plainly && self.plan.has_ample_sample(self.problem)
    }

    fn restart(
        &self,
        assigner: &mut dyn Assigner,
        cache: &SwapCache,
        progress: &mut Progress,
        random: &mut Random,
    ) -> Result<Restart<'a>> {
        let Self { problem, plan, .. } = *self;
        let sample_size = plan.sample_size(problem);
        let (prototypes, worst_sampled) = match sample_size {
            _ if plan.is_exact => {
                (start::of_labels(problem, &exact::partition(problem, plan.k), plan.k)?, f64::INFINITY)
            }
            Some(size) => self.search_sample(size, assigner, random)?,
            None => (first_prototypes(problem, plan, assigner, random)?, f64::INFINITY),
        };
        let (mut clustering, mut outcome) = (Clustering::new(problem, prototypes), Outcome::Converged);
        if !self.ends_on_sample() {
            clustering.assign(assigner)?;
            progress.settled_changes = plan.settled_changes(problem);
            let mut algorithm = plan.algorithm;
            if plan.improve != Improve::None && progress.remaining() > 0 && sample_size.is_none() {
                // An algorithm that is a way of getting started has its turn first; one that polishes, last.
                if !matches!(algorithm, Algorithm::Lloyd | Algorithm::Hartigan | Algorithm::Swap) {
                    algorithms::run(algorithm, &mut clustering, assigner, cache, progress, random)?;
                    algorithm = Algorithm::Lloyd;
                }
                let exchanges = algorithm == Algorithm::Hartigan;
                let improvement = Improvement { exchanges, ..Improvement::of(plan.improve) };
                clustering = explore(clustering, improvement, assigner, progress, random)?;
            }
            outcome = algorithms::run(algorithm, &mut clustering, assigner, cache, progress, random)?;
        }
        Ok(Restart { clustering, outcome, iterations: progress.iterations, rank: (0.0, 0), worst_sampled })
    }

    /// Prototypes found on a sample, and its greatest loss if it is a plain one.
    fn search_sample(&self, size: usize, assigner: &mut dyn Assigner, random: &mut Random) -> Result<(Matrix, f64)> {
        let Self { problem, plan, .. } = *self;
        // Sharing the assigner spares a second copy of the data, but a constraint must not shape the sample.
        let weighted = |(rows, weights): (Vec<usize>, _)| problem.data.subset(&rows).with_weights(Some(weights));
        let sample = match plan.constraint {
            None if self.samples_plainly => {
                problem.data.subset(&one_from_each_stretch(problem.data.len(), size, random))
            }
            None => weighted(coreset::draw_with(problem, plan.k, size, assigner, random)?),
            Some(_) => weighted(coreset::draw(problem, plan.k, size, random)?),
        };
        // Without running sums, a swap costs too much even on the sample.
        let least_swaps = if problem.has_linear_means() { problem.data.len() / size / SAMPLES_PER_SWAP } else { 0 };
        let improvement = Improvement { least_swaps, ..Improvement::of(plan.improve) };
        let problem = Problem::new(&sample, problem.family);
        let mut assigner = self.assigner(problem, false);
        let mut progress = Progress::silent(plan.options.max_iterations, plan.settled_changes(problem) / 2);
        let prototypes = first_prototypes(problem, plan, &mut *assigner, random)?;
        with_constraint(problem, plan, &mut *assigner, |assigner| {
            let clustering = Clustering::assigned(problem, prototypes, assigner)?;
            let clustering = explore(clustering, improvement, assigner, &mut progress, random)?;
            let worst_sampled =
                if self.samples_plainly { clustering.losses()?.into_iter().fold(0.0, f64::max) } else { f64::INFINITY };
            Ok((clustering.prototypes, worst_sampled))
        })
    }
}

/// A random row from each of `count` equal stretches of the data.
fn one_from_each_stretch(rows: usize, count: usize, random: &mut Random) -> Vec<usize> {
    let start = |stretch: usize| (stretch as u64 * rows as u64 / count as u64) as usize;
    (0..count).map(|stretch| start(stretch) + random.below(start(stretch + 1) - start(stretch))).collect()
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

fn first_prototypes(problem: Problem, plan: &Plan, assigner: &mut dyn Assigner, random: &mut Random) -> Result<Matrix> {
    match plan.divides(problem) {
        true => start::divided(problem, plan.k, assigner, random),
        false => start::prototypes(problem, plan, random),
    }
}

/// Descends most of the way, then improves.
fn explore<'a>(
    mut clustering: Clustering<'a>,
    improvement: Improvement,
    assigner: &mut dyn Assigner,
    progress: &mut Progress,
    random: &mut Random,
) -> Result<Clustering<'a>> {
    let usual = progress.settled_changes;
    progress.settled_changes = usual.max(improve::settled_changes(clustering.problem));
    let outcome = lloyd::descend(&mut clustering, assigner, progress)?;
    progress.settled_changes = usual;
    if outcome == Outcome::Stopped || improvement.method == Improve::None {
        return Ok(clustering);
    }
    improve::run(improvement, clustering, assigner, progress, random)
}

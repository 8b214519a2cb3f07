//! Ways out of a local optimum, by moving prototypes from where they are least use to where the error is greatest.

mod moves;

use super::Improve;
use super::algorithms::{hartigan, lloyd};
use super::assign::{Assigner, UNASSIGNED};
use super::clustering::Clustering;
use super::problem::Problem;
use super::progress::Progress;
use crate::data::statistics::order_by;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::random::{Lottery, Random};
pub use moves::{split_prototypes, utilities, without_least_useful};

/// A gain below this share is kept, but does not count as progress.
const LEAST_GAIN: f64 = 1e-4;
/// In the units of [`Problem::work`], counting eight more columns for what a row costs whatever its length.
const WORK_OF_RANDOM_SWAPS: f64 = 1.5e6;

/// Trials stop when they have used up this work, each counted as one iteration, unless there have been too few.
const WORK_OF_TRIALS: f64 = 1e9;
const FEWEST_TRIALS: usize = 3;

/// A trial descent counts as converged when no more rows than this move.
pub fn settled_changes(problem: Problem) -> usize {
    problem.data.len() / 500
}

#[derive(Clone, Copy)]
pub struct Improvement {
    pub method: Improve,
    /// Trials may end with Hartigan's moves.
    pub exchanges: bool,
    /// Random swaps to try however much work they are.
    pub least_swaps: usize,
}

impl Improvement {
    pub fn of(method: Improve) -> Self {
        Self { method, exchanges: false, least_swaps: 0 }
    }
}

struct Trials<'a, 'b> {
    best: Clustering<'a>,
    objective: f64,
    exchanges: bool,
    assigner: &'b mut dyn Assigner,
}

/// Each trial that helps is one iteration of `progress`.
pub fn run<'a>(
    Improvement { method, exchanges, least_swaps }: Improvement,
    clustering: Clustering<'a>,
    assigner: &mut dyn Assigner,
    progress: &mut Progress,
    random: &mut Random,
) -> Result<Clustering<'a>> {
    let (k, rows) = (clustering.k(), clustering.problem.data.len());
    if is_well_separated(&clustering, assigner)? {
        return Ok(clustering);
    }
    let exchanges = exchanges && hartigan::pays(clustering.problem, k);
    let mut trials = Trials { objective: clustering.objective()?, best: clustering, exchanges, assigner };
    // The number of prototypes that each trial moves; a trial that gains nothing leads on to the next.
    let deepest = (k / 10).max(5).min(k / 2 + 1).min(rows - k);
    let depths: Vec<usize> = match method {
        Improve::Breathing => {
            (1..=deepest).rev().filter(|depth| *depth <= 5 || depth.is_multiple_of(deepest / 5)).collect()
        }
        Improve::Lbgu if k > 1 => vec![1; 3],
        _ => Vec::new(),
    };
    let mut trials_left = FEWEST_TRIALS.max((WORK_OF_TRIALS / trials.best.problem.work(k)) as usize);
    for (attempt, depth) in depths.into_iter().enumerate() {
        // One iteration is left for the descent that follows.
        while progress.remaining() > 1 && trials_left > 0 {
            trials_left -= 1;
            let trial = match method {
                Improve::Breathing => trials.breathe(depth, random)?,
                _ => trials.jump(attempt, random)?,
            };
            if !trials.keep_if_better(trial, progress)? {
                break;
            }
        }
    }
    // Breathing always mends the worst place. Small data can afford to try others too, at random.
    let width = trials.best.problem.data.width() as f64;
    let affordable = WORK_OF_RANDOM_SWAPS / trials.best.problem.work(k) * width / (width + 8.0);
    let swaps =
        if method == Improve::Breathing && k > 1 { (affordable as usize).max(least_swaps).min(6 * k) } else { 0 };
    for swap in 0..swaps {
        if progress.remaining() > 1 {
            let trial = trials.swap(swap % k, random)?;
            trials.keep_if_better(trial, progress)?;
        }
    }
    Ok(trials.best)
}

/// Whether losing any mean would cost more than splitting any cluster could gain. The mean that takes over a lost
/// one's rows moves towards them, which can halve that cost.
fn is_well_separated(clustering: &Clustering, assigner: &mut dyn Assigner) -> Result<bool> {
    let Problem { family, data, .. } = clustering.problem;
    if !family.is_least_squares() || data.has_gaps() || clustering.labels().contains(&UNASSIGNED) {
        return Ok(false);
    }
    let most_gain = clustering.totals(&clustering.errors()?).into_iter().fold(0.0, f64::max);
    let ranking = assigner.nearest_two(&clustering.prototypes)?;
    Ok(utilities(clustering, &ranking).into_iter().all(|cost| cost > 2.0 * most_gain))
}

impl<'a> Trials<'a, '_> {
    fn descend(&mut self, prototypes: Matrix, looseness: usize) -> Result<Clustering<'a>> {
        const MOST_ITERATIONS: usize = 100;
        let problem = self.best.problem;
        let mut clustering = Clustering::assigned(problem, prototypes, self.assigner)?;
        let mut progress = Progress::silent(MOST_ITERATIONS, looseness * settled_changes(problem));
        lloyd::descend(&mut clustering, self.assigner, &mut progress)?;
        Ok(clustering)
    }

    /// Fritzke's breathing: add prototypes, descend, take as many away, descend.
    fn breathe(&mut self, depth: usize, random: &mut Random) -> Result<Clustering<'a>> {
        let mut prototypes = self.best.prototypes.clone();
        split_prototypes(&self.best, &|errors| moves::greatest(errors, depth), random)?
            .rows()
            .for_each(|new| prototypes.push(new));
        let inflated = self.descend(prototypes, 5)?;
        let ranking = self.assigner.nearest_two(&inflated.prototypes)?;
        let kept = without_least_useful(&inflated, &ranking, self.best.k());
        self.descend(inflated.prototypes.select(&kept), 1)
    }

    /// Fritzke's LBG-U: the least useful prototype jumps to the cluster of most error. Later attempts take the
    /// next least useful.
    fn jump(&mut self, attempt: usize, random: &mut Random) -> Result<Clustering<'a>> {
        let ranking = self.assigner.nearest_two(&self.best.prototypes)?;
        let by_utility = order_by(utilities(&self.best, &ranking).into_iter());
        let jumper = by_utility[attempt % by_utility.len()];
        let target = |errors: &[f64]| moves::greatest(errors, 2).into_iter().filter(|&j| j != jumper).take(1).collect();
        let mut prototypes = self.best.prototypes.clone();
        if let Some(new) = split_prototypes(&self.best, &target, random)?.rows().next() {
            prototypes.row_mut(jumper).copy_from_slice(new);
        }
        self.descend(prototypes, 1)
    }

    /// Fränti's random swap: a prototype moves to a row drawn by its error.
    fn swap(&mut self, cluster: usize, random: &mut Random) -> Result<Clustering<'a>> {
        let Problem { data, family, .. } = self.best.problem;
        let row = Lottery::new(self.best.errors()?.into_iter()).draw(random).unwrap_or(0);
        let mut prototypes = self.best.prototypes.clone();
        family.prototype_at(data, row, prototypes.row_mut(cluster))?;
        self.descend(prototypes, 1)
    }

    /// Says whether the trial gained enough to try the same again.
    fn keep_if_better(&mut self, mut trial: Clustering<'a>, progress: &mut Progress) -> Result<bool> {
        if self.exchanges {
            hartigan::exchange(&mut trial, self.assigner, &mut Progress::silent(1, 0))?;
        }
        let objective = trial.objective()?;
        let gain = self.objective - objective;
        if gain > 1e-12 * objective.abs() {
            let changes = trial.labels().iter().zip(self.best.labels()).filter(|(new, old)| new != old).count();
            progress.record(&trial.prototypes, objective, changes)?;
            (self.best, self.objective) = (trial, objective);
        }
        Ok(gain > LEAST_GAIN * objective.abs())
    }
}

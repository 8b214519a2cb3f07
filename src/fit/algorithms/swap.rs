//! Medoids by swapping: FasterPAM (Schubert and Rousseeuw 2021), and past a size, on samples as in CLARA.

use super::lloyd;
use crate::error::Result;
use crate::fit::assign::{Assigner, Ranking};
use crate::fit::clustering::Clustering;
use crate::fit::problem::Problem;
use crate::fit::progress::{Outcome, Progress};
use crate::kernel::labels::least;
use crate::kernel::swaps::{self, CANDIDATES as BATCH, Lanes, Standing};
use crate::matrix::Matrix;
use crate::random::Random;
use std::cell::RefCell;

/// Every row is tried as a medoid up to this many rows; the second limit is for a distance that is slow to work out.
const MOST_ROWS: usize = 10_000;
const MOST_ROWS_IF_COSTLY: usize = 3000;
/// Larger data is swapped on this many samples, each of this size or of 10 rows for each cluster.
const SAMPLES: usize = 4;
const SAMPLE_ROWS: usize = 2000;

/// Every row's losses against each batch of candidates, kept between passes and restarts where the data is small.
#[derive(Default)]
pub struct SwapCache(RefCell<Vec<Vec<Lanes>>>);

pub fn descend(
    clustering: &mut Clustering,
    assigner: &mut dyn Assigner,
    cache: &SwapCache,
    progress: &mut Progress,
    random: &mut Random,
) -> Result<Outcome> {
    let problem = clustering.problem;
    let is_costly = problem.family.distance.properties().cost > 5.0;
    let sample_rows = SAMPLE_ROWS.max(10 * clustering.k());
    if problem.data.len() <= sample_rows.max(if is_costly { MOST_ROWS_IF_COSTLY } else { MOST_ROWS }) {
        if problem.data.len() > MOST_ROWS_IF_COSTLY && clustering.k() > 4 {
            // A step of Lloyd's costs a k-th of a pass of swaps, and often spares one.
            lloyd::descend(clustering, assigner, &mut Progress::silent(3, 0))?;
        }
        let outcome = swap_all(problem, &mut clustering.prototypes, cache, progress)?;
        clustering.assign(assigner)?;
        if outcome != Outcome::Converged || !is_drowned(clustering)? {
            return Ok(outcome);
        }
        clustering.invalidate();
        return lloyd::descend(clustering, assigner, progress);
    }
    let mut objective = clustering.objective()?;
    for _ in 0..SAMPLES.min(progress.remaining()) {
        let (rows, weights) = crate::fit::coreset::draw(problem, clustering.k(), sample_rows, random)?;
        let (sample, mut medoids) =
            (problem.data.subset(&rows).with_weights(Some(weights)), clustering.prototypes.clone());
        swap_all(
            Problem::new(&sample, problem.family),
            &mut medoids,
            &SwapCache::default(),
            &mut Progress::silent(10, 0),
        )?;
        let trial = Clustering::assigned(problem, medoids, assigner)?;
        let trial_objective = trial.objective()?;
        if trial_objective < objective && progress.remaining() > 0 {
            let changes = clustering.relabel(trial.labels());
            (clustering.prototypes, objective) = (trial.prototypes, trial_objective);
            progress.record(&clustering.prototypes, objective, changes)?;
        }
    }
    clustering.invalidate();
    lloyd::descend(clustering, assigner, progress)
}

/// Whether a few remote rows have such losses that what a swap saves on the others is lost in rounding. The medoid rule
/// allows for that.
fn is_drowned(clustering: &Clustering) -> Result<bool> {
    let losses = clustering.losses()?;
    let negligible = 1e-8 * losses.iter().sum::<f64>() / losses.len() as f64;
    Ok(losses.iter().filter(|&&loss| loss > 0.0 && loss < negligible).count() > losses.len() / 4)
}

/// An iteration is one pass over the candidates. It has converged after a full round of them without a swap.
fn swap_all(problem: Problem, medoids: &mut Matrix, cache: &SwapCache, progress: &mut Progress) -> Result<Outcome> {
    let data = problem.data;
    let (batches, is_kept) = (data.len().div_ceil(BATCH), data.len() <= MOST_ROWS_IF_COSTLY);
    let mut ranking = problem.scan().ranking(medoids)?;
    let mut objective = data.weighted_sum(&ranking.first_loss);
    let (mut cache, mut since_swap) = (cache.0.borrow_mut(), 0);
    cache.resize(if is_kept { batches } else { 1 }, Vec::new());
    while progress.remaining() > 0 {
        let labels_before = ranking.first.clone();
        for batch in 0..batches {
            // A batch's candidates come from all over the data, which may be sorted.
            let candidates: [usize; BATCH] = std::array::from_fn(|lane| (batch + lane * batches) % data.len());
            let losses = &mut cache[if is_kept { batch } else { 0 }];
            if losses.is_empty() || !is_kept {
                measure(problem, &candidates, losses)?;
            }
            let (lane, replaced, change) = best_swap(problem, &ranking, medoids.height(), losses);
            since_swap += 1;
            if change < -1e-12 * objective.abs() {
                problem.family.prototype_at(data, candidates[lane], medoids.row_mut(replaced))?;
                let to_new = losses.iter().map(|losses| losses[lane]);
                rerank(problem, medoids, replaced as u32, &mut ranking, &mut to_new.into_iter())?;
                (objective, since_swap) = (data.weighted_sum(&ranking.first_loss), 0);
            } else if since_swap >= batches {
                break;
            }
        }
        let changes = labels_before.iter().zip(&ranking.first).filter(|(before, after)| before != after).count();
        if progress.record(medoids, objective, changes)? || since_swap >= batches {
            return Ok(Outcome::Converged);
        }
    }
    Ok(Outcome::Stopped)
}

fn measure(problem: Problem, candidates: &[usize; BATCH], losses: &mut Vec<Lanes>) -> Result<()> {
    let Problem { data, family, .. } = problem;
    let prototypes = family.prototypes_at(data, candidates)?;
    losses.resize(data.len(), [0.0; BATCH]);
    data.for_each_block(&mut |range, rows| {
        family.distance.losses(data, rows, &prototypes, losses[range].as_flattened_mut())
    })
}

/// The best candidate's lane, the medoid it should replace, and the change in the objective.
fn best_swap(problem: Problem, ranking: &Ranking, k: usize, losses: &[Lanes]) -> (usize, usize, f64) {
    let (first_losses, second_losses, weights) = (&ranking.first_loss, &ranking.second_loss, problem.data.weights());
    let changes =
        swaps::changes(&Standing { nearest: &ranking.first, first_losses, second_losses, weights }, losses, k);
    let (best, change) = least(changes.as_flattened());
    (best % BATCH, best / BATCH, change)
}

fn rerank(
    problem: Problem,
    medoids: &Matrix,
    replaced: u32,
    ranking: &mut Ranking,
    to_new: &mut dyn Iterator<Item = f64>,
) -> Result<()> {
    let mut orphans = Vec::new();
    for (row, loss) in to_new.enumerate() {
        if ranking.first[row] == replaced || ranking.second[row] == replaced {
            orphans.push(row);
        } else {
            ranking.offer(row, replaced, loss);
        }
    }
    problem.scan().for_each(&orphans, medoids, &mut |row, losses| ranking.rank(row, losses))
}

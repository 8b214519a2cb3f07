//! Algorithms that move the centres after every row, or every few rows.

use super::lloyd;
use super::running_means::{RowMeter, RunningMeans};
use crate::data::median_and_deviation;
use crate::data::statistics::order_by;
use crate::error::Result;
use crate::family::Center;
use crate::fit::assign::Assigner;
use crate::fit::clustering::Clustering;
use crate::fit::progress::{Outcome, Progress};
use crate::kernel::labels::least;
use crate::random::Random;

/// MacQueen's method: each row in turn goes to its nearest mean, and both means follow at once.
pub fn macqueen(clustering: &mut Clustering, assigner: &mut dyn Assigner, progress: &mut Progress) -> Result<Outcome> {
    let mut meter = RowMeter::new(clustering.problem, clustering.k());
    progress.begin(clustering)?;
    while progress.remaining() > 0 {
        clustering.update()?;
        let (mut means, mut changes) = (RunningMeans::of(clustering)?, 0);
        for row in 0..clustering.labels().len() {
            let nearest = least(meter.losses(row, &clustering.prototypes, None)?).0;
            let own = clustering.labels()[row] as usize;
            if nearest != own && clustering.counts()[own] > 1 {
                means.transfer(clustering, row, nearest)?;
                changes += 1;
            }
        }
        clustering.update()?;
        if progress.step(clustering, changes)? {
            clustering.assign(assigner)?;
            return Ok(Outcome::Converged);
        }
        // Running means and refined ones would take turns for ever.
        if clustering.problem.family.rule.refines_mean() {
            clustering.assign(assigner)?;
            return lloyd::descend(clustering, assigner, progress);
        }
    }
    clustering.assign(assigner)?;
    Ok(Outcome::Stopped)
}

/// MacQueen's original: each row joins its nearest mean for good, and that mean follows at once. The start has no
/// weight, since its rows join in their turn. It has converged only if every row is still nearest to the mean it joined.
pub fn single_pass(
    clustering: &mut Clustering,
    assigner: &mut dyn Assigner,
    progress: &mut Progress,
) -> Result<Outcome> {
    let problem = clustering.problem;
    let mut meter = RowMeter::new(problem, clustering.k());
    let mut means = RunningMeans::at(problem, &clustering.prototypes);
    for row in 0..problem.data.len() {
        let nearest = least(meter.losses(row, &clustering.prototypes, None)?).0;
        means.load(row)?;
        means.add(nearest, problem.data.weight(row));
        means.write(nearest, &mut clustering.prototypes);
        clustering.move_row(row, nearest as u32);
    }
    let changes = clustering.assign(assigner)?;
    progress.step(clustering, changes)?;
    Ok(if changes == 0 { Outcome::Converged } else { Outcome::Stopped })
}

/// Competitive learning: rows drawn at random pull their nearest prototype, by less and less. In neural gas
/// (Martinetz and Schulten) they pull the others too, by their rank, in a neighbourhood that shrinks to nothing.
/// A median is pulled as hard by a near row as by a far one, which is the gradient of the Manhattan distance.
pub fn compete(
    clustering: &mut Clustering,
    assigner: &mut dyn Assigner,
    is_gas: bool,
    progress: &mut Progress,
    random: &mut Random,
) -> Result<()> {
    const EPOCHS: usize = 20;
    let (problem, k) = (clustering.problem, clustering.k());
    let (epochs, draws) = (EPOCHS.min(progress.remaining().div_ceil(2)), problem.data.len().clamp(25 * k, 200 * k));
    let (lottery, mut meter) = (problem.lottery(), RowMeter::new(problem, k));
    let mut means = RunningMeans::at(problem, &clustering.prototypes);
    let stride = |column| median_and_deviation(problem.data.sample_of(column)).1;
    let strides: Option<Vec<f64>> =
        (problem.family.rule.center() == Center::Median).then(|| (0..problem.data.width()).map(stride).collect());
    for epoch in 0..epochs {
        for draw in 0..draws {
            let time = (epoch as f64 + draw as f64 / draws as f64) / epochs as f64;
            let decay = |from: f64, to: f64| from * (to / from).powf(time);
            let row = lottery.draw(random).unwrap_or(0);
            let losses = meter.losses(row, &clustering.prototypes, None)?;
            let ranked = if is_gas { order_by(losses.iter().copied()) } else { vec![least(losses).0] };
            means.load(row)?;
            let (mut pull, falloff) = (decay(0.5, 0.005), (-1.0 / decay(k as f64 / 2.0, 0.01)).exp());
            for cluster in ranked {
                match &strides {
                    Some(strides) => means.step(cluster, pull, strides),
                    None => means.approach(cluster, pull),
                }
                means.write(cluster, &mut clustering.prototypes);
                pull *= falloff;
                if pull < 1e-5 {
                    break;
                }
            }
        }
        clustering.invalidate();
        let changes = clustering.assign(assigner)?;
        progress.step(clustering, changes)?;
        if progress.is_cancelled {
            break;
        }
    }
    Ok(())
}

/// Sculley's mini-batch k-means. An iteration is one batch, and it has converged when the batches stop improving.
pub fn mini_batch(
    clustering: &mut Clustering,
    assigner: &mut dyn Assigner,
    progress: &mut Progress,
    random: &mut Random,
) -> Result<Outcome> {
    const PATIENCE: usize = 10;
    /// What is left of earlier batches' weight after each one, so that poor early assignments fade.
    const MEMORY: f64 = 0.9;
    let problem = clustering.problem;
    let (lottery, scan, size) = (problem.lottery(), problem.scan(), (10 * clustering.k()).max(1024));
    let mut means = RunningMeans::at(problem, &clustering.prototypes);
    let (mut smoothed, mut lowest, mut idle) = (f64::NAN, f64::INFINITY, 0);
    let mut is_within_tolerance = false;
    progress.begin(clustering)?;
    while progress.remaining() > 0 && idle < PATIENCE && !is_within_tolerance {
        let rows: Vec<usize> = (0..size).filter_map(|_| lottery.draw(random)).collect();
        let (mut nearest, mut total) = (Vec::new(), 0.0);
        scan.for_each(&rows, &clustering.prototypes, &mut |_, losses| {
            let best = least(losses).0;
            nearest.push(best);
            total += losses[best];
        })?;
        means.weights.rows_mut().flatten().for_each(|weight| *weight *= MEMORY);
        for (&row, cluster) in rows.iter().zip(nearest) {
            means.load(row)?;
            means.add(cluster, 1.0);
        }
        (0..clustering.k()).for_each(|cluster| means.write(cluster, &mut clustering.prototypes));
        smoothed = if smoothed.is_nan() { total } else { 0.8 * smoothed + 0.2 * total };
        (lowest, idle) = if smoothed < lowest { (smoothed, 0) } else { (lowest, idle + 1) };
        if progress.needs_objective() {
            let changes = clustering.assign(assigner)?;
            is_within_tolerance = progress.record(&clustering.prototypes, clustering.objective()?, changes)?;
        } else {
            progress.iterations += 1;
        }
    }
    clustering.invalidate();
    clustering.assign(assigner)?;
    Ok(if idle == PATIENCE || is_within_tolerance { Outcome::Converged } else { Outcome::Stopped })
}

//! The start for prototypes with a shape, such as a line or a covariance.
//!
//! One row has no shape, and a descent seldom mends a wrong one. So many starts of different kinds are followed to
//! their end, on a sample if the data is large, and the one that ends best is kept.

use super::{kmeans_plus_plus, of_labels};
use crate::data::Dataset;
use crate::data::statistics::{argmin, midpoint_of_ranks, order_by};
use crate::error::Result;
use crate::family::{Family, Members, spreads};
use crate::fit::algorithms::lloyd;
use crate::fit::assign::Assigner;
use crate::fit::clustering::Clustering;
use crate::fit::coreset;
use crate::fit::plan::Plan;
use crate::fit::problem::Problem;
use crate::fit::progress::Progress;
use crate::matrix::Matrix;
use crate::random::{Lottery, Random};

/// The search runs on this many rows, or on this many for each row that the prototypes need.
const SAMPLE_ROWS: usize = 1000;
const ROWS_PER_LEAST_ROW: usize = 20;
/// The trials' iterations together take about this much work, as `Plan` counts it.
const WORK: f64 = 2e7;
const FEWEST_TRIALS: usize = 6;
const USUAL_TRIALS: usize = 16;
const TRIALS_PER_CLUSTER: usize = 8;
const TRIALS_PER_COLUMN: usize = 6;
const MOST_ITERATIONS: usize = 30;
/// The number of patches tried for each new prototype.
const CANDIDATES: usize = 3;
/// A patch has this many times as many rows after each step.
const GROWTH: f64 = 1.6;

pub fn shaped(problem: Problem, plan: &Plan, random: &mut Random) -> Result<Matrix> {
    let (k, family) = (plan.k, problem.family);
    let size = SAMPLE_ROWS.max(k.saturating_mul(family.rule.least_rows()).saturating_mul(ROWS_PER_LEAST_ROW));
    // Groups and sizes are about the very rows of the data, so a sample could not keep to them.
    let constraint = plan.constraint.as_ref().filter(|constraint| constraint.allows_improvement());
    let standard = &mut standardised(problem.data);
    let kmeans = &Family::kmeans(standard)?;
    let mut sample = None;
    if problem.data.len() / 2 > size {
        let (rows, weights) = coreset::draw(Problem::new(standard, kmeans), k, size, random)?;
        *standard = standard.subset(&rows).with_weights(Some(weights.clone()));
        sample = Some(problem.data.subset(&rows).with_weights(Some(weights)));
    }
    let problem = sample.as_ref().map_or(problem, |sample| Problem::new(sample, family));
    let mut search = Search { problem, standard: Problem::new(standard, kmeans), k, random };

    let mut free = problem.assigner(k);
    let (start, end) = match constraint {
        Some(constraint) => search.run(&mut constraint.assigner(problem, &mut *free)),
        None => search.run(&mut *free),
    }?;
    // On the whole data the fit repeats the best descent, so that its iterations are counted and reported.
    Ok(if sample.is_some() { end } else { start })
}

/// Plain numbers with a spread of 1 in every column.
fn standardised(data: &Dataset) -> Dataset {
    const FARTHEST: f64 = 1e50;
    let (mut standard, spreads) = (data.clone(), spreads(data));
    standard.transform_rows(&|row| {
        let cells = row.iter_mut().zip(&spreads).zip(&**data.columns());
        for ((value, &spread), _) in cells.filter(|((_, spread), column)| **spread > 0.0 && column.is_linear()) {
            *value = (*value / spread).clamp(-FARTHEST, FARTHEST);
        }
    });
    standard
}

struct Search<'a> {
    problem: Problem<'a>,
    /// k-means on the same rows, standardised.
    standard: Problem<'a>,
    k: usize,
    random: &'a mut Random,
}

impl Search<'_> {
    /// The first and the last prototypes of the best descent.
    fn run(&mut self, assigner: &mut dyn Assigner) -> Result<(Matrix, Matrix)> {
        let (Problem { data, family, .. }, k) = (self.problem, self.k);
        let cost = k as f64 * family.distance.properties().cost + family.rule.cost();
        let affordable = (WORK / (cost * (data.len() * data.width()) as f64)) as usize;
        let trials = if k > 1 {
            affordable.clamp(FEWEST_TRIALS, USUAL_TRIALS + TRIALS_PER_CLUSTER * k + TRIALS_PER_COLUMN * data.width())
        } else {
            1
        };
        let none = Matrix::empty(family.width());
        let (mut best, mut least) = ((none.clone(), none.clone()), f64::INFINITY);
        for trial in 0..trials {
            let is_fresh = trial < trials / 2 || k == 1;
            let seeds = match trial % 6 {
                0 if is_fresh => self.round_clusters()?,
                2 if is_fresh => self.random_partition()?,
                _ if is_fresh => self.with_patches(none.clone())?,
                _ => {
                    let kept = self.all_but_some(&best.1)?;
                    self.with_patches(kept)?
                }
            };
            let mut clustering = Clustering::assigned(self.problem, seeds, assigner)?;
            // After one update, shapes that should be shared are.
            clustering.update()?;
            let start = clustering.prototypes.clone();
            clustering.assign(assigner)?;
            lloyd::descend(&mut clustering, assigner, &mut Progress::silent(MOST_ITERATIONS, data.len() / 300))?;
            let score = score(&clustering)?;
            if trial == 0 || score < least - 1e-9 * least.abs() {
                (best, least) = ((start, clustering.prototypes), score);
            }
        }
        Ok(best)
    }

    /// Those of k-means, which suit clusters that lie apart.
    fn round_clusters(&mut self) -> Result<Matrix> {
        let mut assigner = self.standard.assigner(self.k);
        let seeds = kmeans_plus_plus(self.standard, self.k, 0.0, self.random)?;
        let mut clustering = Clustering::assigned(self.standard, seeds, &mut *assigner)?;
        lloyd::descend(&mut clustering, &mut *assigner, &mut Progress::silent(MOST_ITERATIONS, 0))?;
        of_labels(self.problem, clustering.labels(), self.k)
    }

    /// Prototypes that are nearly alike, which suit clusters that overlap everywhere.
    fn random_partition(&mut self) -> Result<Matrix> {
        let labels: Vec<u32> = (0..self.problem.data.len()).map(|_| self.random.below(self.k) as u32).collect();
        of_labels(self.problem, &labels, self.k)
    }

    /// Drops a prototype, by preference one of little use, and at times a second one.
    fn all_but_some(&mut self, prototypes: &Matrix) -> Result<Matrix> {
        let (data, ranking) = (self.problem.data, self.problem.scan().ranking(prototypes)?);
        let mut utilities = vec![0.0; self.k];
        for (row, &label) in ranking.first.iter().enumerate() {
            utilities[label as usize] += data.weight(row) * (ranking.second_loss[row] - ranking.first_loss[row]);
        }
        let mut kept = order_by(utilities.into_iter());
        kept.remove((self.k as f64 * self.random.uniform().powi(3)) as usize);
        if self.random.below(2) == 0 {
            kept.remove(self.random.below(kept.len()));
        }
        Ok(prototypes.select(&kept))
    }

    /// Greedy k-means++ with patches for rows: adds prototypes until there are `k`.
    fn with_patches(&mut self, mut prototypes: Matrix) -> Result<Matrix> {
        let (problem, Problem { data, family, .. }) = (self.problem, self.problem);
        let mut losses = match prototypes.height() {
            0 => vec![f64::INFINITY; data.len()],
            _ => problem.scan().ranking(&prototypes)?.first_loss,
        };
        while prototypes.height() < self.k {
            // Losses under a thin prototype span many orders of size, so rows are drawn by the rank of theirs.
            let mut masses = vec![1.0; data.len()];
            if prototypes.height() > 0 {
                let order = order_by(losses.iter().copied());
                order.into_iter().zip(1..).for_each(|(row, rank)| masses[row] = f64::from(rank).powi(2));
            }
            let lottery = Lottery::new(masses.iter().enumerate().map(|(row, mass)| data.weight(row) * mass));
            let (mut candidates, mut outcomes) = (Matrix::empty(family.width()), Vec::new());
            for _ in 0..if prototypes.height() > 0 { CANDIDATES } else { 1 } {
                let row = lottery.draw(self.random).unwrap_or(0);
                let (patch, mut outcome) = self.patch_around(row)?;
                outcome.iter_mut().zip(&losses).for_each(|(loss, before)| *loss = loss.min(*before));
                candidates.push(patch.row(0));
                outcomes.push(outcome);
            }
            let best = argmin(outcomes.iter().map(|outcome| data.weighted_sum(outcome)));
            prototypes.push(candidates.row(best));
            losses = outcomes.swap_remove(best);
        }
        Ok(prototypes)
    }

    /// A prototype grown from a row's nearest neighbours, with every row's loss against it. Each step takes in more of
    /// the rows that fit it best, so the patch follows its own shape, up to part of a cluster's fair share.
    fn patch_around(&mut self, row: usize) -> Result<(Matrix, Vec<f64>)> {
        let (Problem { data, family, .. }, standard) = (self.problem, self.standard);
        let rough = self.problem.rough_family();
        let fewest = family.rule.least_rows() as f64 + 1.0;
        let most = data.len() as f64 / self.k as f64 * (0.3 + 0.6 * self.random.uniform());
        let mut count = fewest * (most / fewest).max(1.0).powf(self.random.uniform().powi(2));
        let (mut prototype, labels) = (family.prototypes_at(data, &[row])?, &vec![0; data.len()]);
        let center = &standard.family.prototypes_at(standard.data, &[row])?;
        let mut losses = standard.family.own_losses(standard.data, center, labels)?;
        loop {
            let limit = midpoint_of_ranks(&mut losses.clone(), (count as usize).min(data.len()) - 1, false);
            let rows: &Vec<usize> = &(0..data.len()).filter(|&row| losses[row] <= limit).collect();
            let weights = &rows.iter().map(|&row| data.weight(row)).collect::<Vec<_>>();
            rough.as_ref().unwrap_or(family).refit(&[Members { data, rows, weights }], &mut prototype)?;
            losses = family.own_losses(data, &prototype, labels)?;
            if count >= most {
                return Ok((prototype, losses));
            }
            count = most.min(GROWTH * count);
        }
    }
}

/// The objective, without what clusters owe to being degenerate. As far as all of them are, that is the data's nature.
fn score(clustering: &Clustering) -> Result<f64> {
    let rule = &clustering.problem.family.rule;
    let clusters = clustering.prototypes.rows().zip(clustering.counts());
    let windfalls: Vec<f64> = clusters.map(|(prototype, &rows)| rule.windfall(prototype, rows)).collect();
    let common = windfalls[argmin(windfalls.iter().copied())];
    let unearned: f64 =
        windfalls.iter().zip(clustering.sizes()).map(|(windfall, size)| size * (windfall - common)).sum();
    Ok(clustering.objective()? + unearned)
}

//! Starts that pick rows one by one.

use crate::data::statistics::argmin;
use crate::error::Result;
use crate::family::Pairs;
use crate::fit::problem::Problem;
use crate::kernel::labels::{add_least, lower_to};
use crate::matrix::Matrix;
use crate::random::{Lottery, Random};

/// The prototypes picked so far, and how badly they serve each row.
pub struct Seeds<'a> {
    problem: Problem<'a>,
    pub prototypes: Matrix,
    /// Each row's least loss.
    pub losses: Vec<f64>,
}

impl<'a> Seeds<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        Self {
            problem,
            prototypes: Matrix::empty(problem.family.width()),
            losses: vec![f64::INFINITY; problem.data.len()],
        }
    }

    pub fn starting_at_random(problem: Problem<'a>, random: &mut Random) -> Result<Self> {
        let mut seeds = Self::new(problem);
        seeds.add_row(problem.lottery().draw(random).unwrap_or(0))?;
        Ok(seeds)
    }

    pub fn add_row(&mut self, row: usize) -> Result<()> {
        let Problem { data, family, .. } = self.problem;
        let prototypes = &family.prototypes_at(data, &[row])?;
        self.prototypes.push(prototypes.row(0));
        let (mut losses, mut clusters) = (Vec::new(), Vec::new());
        data.for_each_block(&mut |range, rows| {
            losses.resize(rows.len(), 0.0);
            clusters.resize(rows.len(), 0);
            family.distance.paired_losses(Pairs { data, rows, prototypes, clusters: &clusters }, &mut losses)?;
            lower_to(&mut self.losses[range], &losses);
            Ok(())
        })
    }

    /// What each row stands to gain from a prototype of its own.
    pub fn excesses(&self) -> impl Iterator<Item = f64> {
        self.losses.iter().enumerate().map(|(row, &loss)| self.problem.excess(row, loss))
    }

    /// The one of the candidate rows that would lower the objective most, with no row's loss counted above `ceiling`.
    pub fn best_of(&self, candidates: &[usize], ceiling: f64) -> Result<usize> {
        let Problem { data, family, .. } = self.problem;
        let prototypes = family.prototypes_at(data, candidates)?;
        let (mut objectives, mut losses, mut least) = (vec![0.0; candidates.len()], Vec::new(), Vec::new());
        data.for_each_block(&mut |range, rows| {
            losses.resize(rows.len() * candidates.len(), 0.0);
            family.distance.losses(data, rows, &prototypes, &mut losses)?;
            let mut held = &self.losses[range.clone()];
            if ceiling.is_finite() {
                least = vec![ceiling; rows.len()];
                lower_to(&mut least, held);
                held = &least;
            }
            add_least(&mut objectives, &losses, held, data.weights().map(|weights| &weights[range]));
            Ok(())
        })?;
        Ok(candidates[argmin(objectives.into_iter())])
    }
}

/// Greedy k-means++: draws a few rows in proportion to their losses, and keeps the one that helps most.
/// It stops short of `k` when every row is served perfectly.
pub fn kmeans_plus_plus(problem: Problem, k: usize, outliers: f64, random: &mut Random) -> Result<Matrix> {
    let mut seeds = Seeds::starting_at_random(problem, random)?;
    let trials = 2 + (k as f64).ln() as usize;
    while seeds.prototypes.height() < k {
        // Rows that would be trimmed must not attract seeds, so their losses count only up to the others'.
        let ceiling = if outliers > 0.0 { loss_ceiling(&seeds.losses, outliers) } else { f64::INFINITY };
        let mass = |(row, &loss): (usize, &f64)| {
            problem.data.weight(row) * problem.excess(row, if loss > ceiling { ceiling } else { loss })
        };
        let lottery = Lottery::new(seeds.losses.iter().enumerate().map(mass));
        let Some(candidates) = (0..trials).map(|_| lottery.draw(random)).collect::<Option<Vec<_>>>() else { break };
        seeds.add_row(seeds.best_of(&candidates, ceiling)?)?;
    }
    Ok(seeds.prototypes)
}

fn loss_ceiling(losses: &[f64], outliers: f64) -> f64 {
    let kept = losses.len() - (outliers * losses.len() as f64) as usize;
    match crate::data::statistics::midpoint_of_ranks(&mut losses.to_vec(), kept - 1, false) {
        0.0 => f64::INFINITY,
        ceiling => ceiling,
    }
}

/// Each seed is the row farthest from those before it (Gonzalez).
pub fn farthest(problem: Problem, k: usize, random: &mut Random) -> Result<Matrix> {
    let mut seeds = Seeds::starting_at_random(problem, random)?;
    while seeds.prototypes.height() < k {
        seeds.add_row(argmin(seeds.excesses().map(|excess| -excess)))?;
    }
    Ok(seeds.prototypes)
}

/// The first rows that differ (MacQueen).
pub fn first_rows(problem: Problem, k: usize) -> Result<Matrix> {
    let mut rows = Vec::new();
    for row in 0..problem.data.len() {
        if rows.len() < k && rows.iter().all(|&other| !problem.data.rows_are_equal(row, other)) {
            rows.push(row);
        }
    }
    problem.family.prototypes_at(problem.data, &rows)
}

/// Rows drawn by weight (Forgy). Should a draw keep repeating an earlier row, the first update refills its cluster.
pub fn random_rows(problem: Problem, k: usize, random: &mut Random) -> Result<Matrix> {
    const MOST_DRAWS: usize = 30;
    let (lottery, mut rows) = (problem.lottery(), Vec::new());
    while rows.len() < k {
        let is_new = |&row: &usize| rows.iter().all(|&other| !problem.data.rows_are_equal(row, other));
        let row = (0..MOST_DRAWS).filter_map(|_| lottery.draw(random)).find(is_new);
        rows.push(row.unwrap_or(0));
    }
    problem.family.prototypes_at(problem.data, &rows)
}

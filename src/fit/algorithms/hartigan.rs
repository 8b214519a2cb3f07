//! Hartigan's exchange method: a row moves if that lowers the sum of squares once both means have followed it.
//! Leaving a cluster of n rows saves n / (n - 1) times its loss there, and joining one costs n / (n + 1) times.

use super::lloyd;
use super::running_means::{RowMeter, RunningMeans};
use crate::error::Result;
use crate::family::Shares;
use crate::fit::assign::{Assigner, Ranking, UNASSIGNED};
use crate::fit::clustering::Clustering;
use crate::fit::progress::{Outcome, Progress};
use crate::kernel::labels::least;

/// A move must save at least this share of the row's cost, so that rounding cannot send it back and forth.
const LEAST_SAVING: f64 = 1e-11;
const MOST_QUICK_PASSES: usize = 30;

/// Lloyd's loop makes the many obvious moves faster, so it goes first.
pub fn descend(clustering: &mut Clustering, assigner: &mut dyn Assigner, progress: &mut Progress) -> Result<Outcome> {
    match lloyd::descend(clustering, assigner, progress)? {
        Outcome::Converged if clustering.k() > 1 => exchange(clustering, assigner, progress),
        outcome => Ok(outcome),
    }
}

/// Passes over the rows until no single move helps.
pub fn exchange(clustering: &mut Clustering, assigner: &mut dyn Assigner, progress: &mut Progress) -> Result<Outcome> {
    while progress.remaining() > 0 {
        clustering.update()?;
        let ranking = assigner.nearest_two(&clustering.prototypes)?;
        let moves = Exchange::new(clustering)?.pass(clustering, &ranking)?;
        // The means are fitted afresh, free of the running ones' rounding.
        clustering.update()?;
        let changes = moves + clustering.assign(assigner)?;
        if changes == 0 || progress.step(clustering, changes)? {
            return Ok(Outcome::Converged);
        }
    }
    Ok(Outcome::Stopped)
}

struct Exchange<'a> {
    means: RunningMeans<'a>,
    meter: RowMeter<'a>,
    /// With gaps, every column has its own n, and the loss is summed from these multiples of squared differences.
    coefficients: Option<Vec<f64>>,
}

impl<'a> Exchange<'a> {
    fn new(clustering: &Clustering<'a>) -> Result<Self> {
        let problem = clustering.problem;
        let coefficients = problem.data.has_gaps().then(|| {
            let columns = problem.data.columns();
            let mut coefficients: Vec<f64> = columns.iter().map(|column| column.weight).collect();
            coefficients.resize(problem.family.width(), 0.0);
            for shares in Shares::layout(columns) {
                let weight = std::mem::take(&mut coefficients[shares.column]);
                coefficients[shares.range].fill(weight / 2.0);
            }
            coefficients
        });
        Ok(Self { means: RunningMeans::of(clustering)?, meter: RowMeter::new(problem, clustering.k()), coefficients })
    }

    /// Tries the rows near a border against all clusters. Then, as in Hartigan and Wong's quick transfers, tries them
    /// against their second choice again for as long as either of the two clusters is live. Gives the number of moves.
    fn pass(&mut self, clustering: &mut Clustering, ranking: &Ranking) -> Result<usize> {
        let data = clustering.problem.data;
        let least_weights: Vec<f64> =
            self.means.weights.rows().map(|row| row.iter().copied().fold(f64::INFINITY, f64::min)).collect();
        let lightest = least_weights.iter().copied().fold(f64::INFINITY, f64::min);
        // Each border row, its second choice, and the number of moves made when it was last tried.
        let mut border: Vec<(usize, u32, usize)> = Vec::new();
        let (mut moves, mut last_change) = (0, vec![0; clustering.k()]);
        for row in 0..data.len() {
            let (label, weight) = (clustering.labels()[row], data.weight(row));
            let size = least_weights[label as usize];
            // Twice the room that the factors could make up, since the means will move.
            let is_safe = label == ranking.first[row]
                && ranking.second_loss[row] * lightest * (size - 2.0 * weight)
                    > ranking.first_loss[row] * size * (lightest + 2.0 * weight);
            if !is_safe && ranking.second[row] != UNASSIGNED {
                border.push((
                    row,
                    if label == ranking.first[row] { ranking.second[row] } else { ranking.first[row] },
                    0,
                ));
            }
        }
        for pass in 0..MOST_QUICK_PASSES {
            let moves_before = moves;
            for (row, second, tried_at) in &mut border {
                let pair = [clustering.labels()[*row], *second];
                if pass > 0 && pair.iter().all(|&cluster| last_change[cluster as usize] <= *tried_at) {
                    continue;
                }
                if let Some(to) = self.better_cluster(clustering, *row, (pass > 0).then_some(&pair))? {
                    self.means.transfer(clustering, *row, to)?;
                    moves += 1;
                    (last_change[pair[0] as usize], last_change[to], *second) = (moves, moves, pair[0]);
                }
                *tried_at = moves;
            }
            if moves == moves_before {
                break;
            }
        }
        Ok(moves)
    }

    /// The best cluster for the row, of the listed ones or of all, unless that is its own.
    fn better_cluster(&mut self, clustering: &Clustering, row: usize, listed: Option<&[u32]>) -> Result<Option<usize>> {
        let (own, weight) = (clustering.labels()[row] as usize, clustering.problem.data.weight(row));
        if clustering.counts()[own] == 1 {
            return Ok(None);
        }
        let cluster_at = |place: usize| listed.map_or(place, |listed| listed[place] as usize);
        let costs = self.meter.losses(row, &clustering.prototypes, listed)?;
        if self.coefficients.is_some() {
            self.means.load(row)?;
        }
        for (place, cost) in costs.iter_mut().enumerate() {
            let cluster = cluster_at(place);
            let change = if cluster == own { -weight } else { weight };
            let factor = |size: f64| if size + change > 1e-9 * weight { size / (size + change) } else { 0.0 };
            let sizes = self.means.weights.row(cluster);
            *cost = match &self.coefficients {
                None => *cost * factor(sizes[0]),
                Some(coefficients) => {
                    let cells = self
                        .means
                        .point
                        .iter()
                        .zip(clustering.prototypes.row(cluster))
                        .zip(coefficients.iter().zip(sizes));
                    let terms =
                        cells.map(|((x, c), (coefficient, &size))| coefficient * factor(size) * (x - c) * (x - c));
                    terms.filter(|term| !term.is_nan()).sum()
                }
            };
            if cluster == own {
                *cost *= 1.0 - LEAST_SAVING;
            }
        }
        let best = least(costs).0;
        let own_cost = costs[if listed.is_some() { 0 } else { own }];
        Ok((costs[best] < own_cost).then(|| cluster_at(best)))
    }
}

//! Hartigan's exchange method: a row moves if that lowers the sum of squares once both means have followed it.
//! Leaving a cluster of n rows saves n / (n - 1) times its loss there, and joining one costs n / (n + 1) times.

use super::lloyd;
use super::running_means::{RowMeter, RunningMeans};
use crate::data::statistics::order_by;
use crate::error::Result;
use crate::family::Shares;
use crate::fit::assign::{Assigner, Ranking, UNASSIGNED};
use crate::fit::clustering::Clustering;
use crate::fit::problem::Problem;
use crate::fit::progress::{Outcome, Progress};
use crate::kernel::labels::least;
use std::ops::Range;

/// A move must save at least this share of the row's cost, so that rounding cannot send it back and forth.
const LEAST_SAVING: f64 = 1e-11;
const MOST_QUICK_PASSES: usize = 30;
/// Where clusters have fewer rows than this, the moves lower the objective by a percent or so.
const SMALL_CLUSTER: usize = 50;
/// Where they have this many, the moves gain about a part in 100,000, and on large data take a quarter of the time.
const LARGE_CLUSTER: usize = 500;
const LARGE_DATA: usize = 20_000;
/// Beyond this work, rows are tried against their second-nearest alone for as long as that moves any. It finds nearly
/// all the moves, where a small cluster elsewhere would otherwise have to be tried for every row.
const NEIGHBOURS_FIRST_WORK: f64 = 1e8;
/// A pass takes the rows this many at a time, so that V8 can swap in its optimised code on the way.
const BLOCK_ROWS: usize = 1024;

/// Whether the moves are worth making where time is short.
pub fn pays(problem: Problem, k: usize) -> bool {
    problem.data.len() < SMALL_CLUSTER * k
}

/// Whether they are worth making in a thorough fit.
pub fn matters(problem: Problem, k: usize) -> bool {
    problem.data.len() < LARGE_DATA.max(LARGE_CLUSTER.saturating_mul(k))
}

/// Lloyd's loop makes the many obvious moves faster, so it goes first.
pub fn descend(clustering: &mut Clustering, assigner: &mut dyn Assigner, progress: &mut Progress) -> Result<Outcome> {
    // The one pass of a descent that may end early makes the obvious moves too.
    if progress.settled_changes > 0 && clustering.k() > 1 && pays(clustering.problem, clustering.k()) {
        return exchange(clustering, assigner, progress);
    }
    match lloyd::descend(clustering, assigner, progress)? {
        Outcome::Converged if clustering.k() > 1 => exchange(clustering, assigner, progress),
        outcome => Ok(outcome),
    }
}

/// Passes over the rows until no single move helps. A descent that may end early makes only one pass.
pub fn exchange(clustering: &mut Clustering, assigner: &mut dyn Assigner, progress: &mut Progress) -> Result<Outcome> {
    let is_large = clustering.problem.work(clustering.k()) > NEIGHBOURS_FIRST_WORK;
    let mut tries_all = !is_large;
    while progress.remaining() > 0 {
        clustering.update()?;
        let ranking = assigner.nearest_two(&clustering.prototypes)?;
        let moves = Exchange::new(clustering)?.pass(clustering, &ranking, tries_all)?;
        // The means are fitted afresh, free of the running ones' rounding.
        clustering.update()?;
        let changes = moves + clustering.assign(assigner)?;
        if (changes == 0 && tries_all)
            || (changes > 0 && progress.step(clustering, changes)?)
            || progress.settled_changes > 0
        {
            return Ok(Outcome::Converged);
        }
        tries_all = !is_large || changes == 0;
    }
    Ok(Outcome::Stopped)
}

struct Exchange<'a> {
    means: RunningMeans<'a>,
    meter: RowMeter<'a>,
    /// With gaps, every column has its own n, and the loss is summed from these multiples of squared differences.
    coefficients: Option<Vec<f64>>,
    moves: usize,
    /// For each cluster, the number of the last move that changed it.
    last_change: Vec<usize>,
    /// Rows to try again: each with its rival, and the number of moves when it was last tried.
    close_calls: Vec<(usize, u32, usize)>,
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
        Ok(Self {
            means: RunningMeans::of(clustering)?,
            meter: RowMeter::new(problem, clustering.k()),
            coefficients,
            moves: 0,
            last_change: vec![0; clustering.k()],
            close_calls: Vec::new(),
        })
    }

    /// Tries the rows near a border against all clusters that could take them, or only their second-nearest. Then, as
    /// in Hartigan and Wong's quick transfers, tries the close calls again for as long as either of their clusters is
    /// live. Gives the number of moves.
    fn pass(&mut self, clustering: &mut Clustering, ranking: &Ranking, tries_all: bool) -> Result<usize> {
        let sizes: Vec<f64> =
            self.means.weights.rows().map(|row| row.iter().copied().fold(f64::INFINITY, f64::min)).collect();
        let lightest_first = if tries_all { order_by(sizes.iter().copied()) } else { Vec::new() };
        for start in (0..ranking.first.len()).step_by(BLOCK_ROWS) {
            let rows = start..ranking.first.len().min(start + BLOCK_ROWS);
            self.try_rows(clustering, ranking, rows, &sizes, &lightest_first)?;
        }
        let mut close_calls = std::mem::take(&mut self.close_calls);
        for _ in 0..MOST_QUICK_PASSES {
            let moves_before = self.moves;
            for (row, rival, tried_at) in &mut close_calls {
                let pair = [clustering.labels()[*row], *rival];
                if pair.iter().any(|&cluster| self.last_change[cluster as usize] > *tried_at) {
                    *rival = self.try_move(clustering, *row, &pair)?.unwrap_or(*rival);
                    *tried_at = self.moves;
                }
            }
            if self.moves == moves_before {
                break;
            }
        }
        Ok(self.moves)
    }

    /// `sizes` are those at the start of the pass, and `lightest_first` the clusters to try besides the second-nearest.
    #[inline(never)]
    fn try_rows(
        &mut self,
        clustering: &mut Clustering,
        ranking: &Ranking,
        rows: Range<usize>,
        sizes: &[f64],
        lightest_first: &[usize],
    ) -> Result<()> {
        let (data, mut listed) = (clustering.problem.data, Vec::new());
        for row in rows.filter(|&row| ranking.second[row] != UNASSIGNED) {
            let (label, weight) = (clustering.labels()[row], data.weight(row));
            let is_nearest = label == ranking.first[row];
            // No other cluster is nearer than the second, so only one that is light enough can be cheaper.
            let could_take = |cluster: usize, weight: f64| {
                let (own, other) = (sizes[label as usize], sizes[cluster]);
                !is_nearest
                    || ranking.second_loss[row] * other * (own - weight)
                        <= ranking.first_loss[row] * own * (other + weight)
            };
            // The second gets twice the room that the factors could make up, since the means will move.
            if !lightest_first.first().is_some_and(|&lightest| could_take(lightest, weight))
                && !could_take(ranking.second[row] as usize, 2.0 * weight)
            {
                continue;
            }
            let pair = [label, if is_nearest { ranking.second[row] } else { ranking.first[row] }];
            let others = lightest_first.iter().take_while(|&&cluster| could_take(cluster, weight));
            listed.clear();
            listed.extend_from_slice(&pair);
            others
                .map(|&cluster| cluster as u32)
                .filter(|cluster| !pair.contains(cluster))
                .for_each(|j| listed.push(j));
            if let Some(rival) = self.try_move(clustering, row, &listed)? {
                self.close_calls.push((row, rival, self.moves));
            }
        }
        Ok(())
    }

    /// Moves the row to the best of the listed clusters, of which its own is the first. If the call was close, gives
    /// the runner-up.
    fn try_move(&mut self, clustering: &mut Clustering, row: usize, listed: &[u32]) -> Result<Option<u32>> {
        let (own, weight) = (listed[0] as usize, clustering.problem.data.weight(row));
        if clustering.counts()[own] == 1 {
            return Ok(None);
        }
        let costs = self.meter.losses(row, &clustering.prototypes, Some(listed))?;
        if self.coefficients.is_some() {
            self.means.load(row)?;
        }
        for (place, cost) in costs.iter_mut().enumerate() {
            let cluster = listed[place] as usize;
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
        let (place, cost) = least(&costs[1..]);
        let rival = listed[1 + place];
        if cost < costs[0] {
            self.means.transfer(clustering, row, rival as usize)?;
            self.moves += 1;
            (self.last_change[own], self.last_change[rival as usize]) = (self.moves, self.moves);
            return Ok(Some(listed[0]));
        }
        let fewest = clustering.counts()[own].min(clustering.counts()[rival as usize]) as f64;
        Ok((cost <= costs[0] * (1.0 + 2.0 / fewest)).then_some(rival))
    }
}

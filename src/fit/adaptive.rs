//! Finds k by splitting wide clusters and merging close ones, as in MacQueen's coarsening and refining, Ball and
//! Hall's ISODATA and Allinger's KCLUST.

use super::algorithms::lloyd;
use super::assign::Assigner;
use super::clustering::Clustering;
use super::finish::Finish;
use super::improve::Improvement;
use super::problem::Problem;
use super::progress::{Outcome, Progress};
use super::{ActiveRows, Improve, Model, improve, start};
use crate::data::Dataset;
use crate::data::statistics::argmin;
use crate::error::{Error, Result};
use crate::family::{Family, Pairs};
use crate::matrix::Matrix;
use crate::random::Random;
use serde::Deserialize;

/// Thresholds that contradict each other would split and merge for ever.
const MOST_ROUNDS: usize = 3;
const PILOT_ROWS: usize = 5000;

#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct AdaptiveOptions {
    pub min: usize,
    pub max: Option<usize>,
    /// A cluster whose mean distance is above this is split.
    pub split_above: Option<f64>,
    /// Two clusters whose centres are closer than this are merged.
    pub merge_below: Option<f64>,
    pub max_iterations: usize,
    pub seed: i64,
}

struct Adapter<'a> {
    problem: Problem<'a>,
    assigner: Box<dyn Assigner + 'a>,
    max_iterations: usize,
    /// Of the last descent.
    iterations: usize,
    outcome: Outcome,
}

pub fn fit_adaptive(data: &Dataset, family: &Family, options: &AdaptiveOptions) -> Result<Model> {
    let active = ActiveRows::of(data)?;
    let (problem, min) = (active.problem(family), options.min);
    let rows = problem.data.len();
    if min > rows {
        return Err(Error::invalid_k(format!("min must be at most {rows}, the number of rows, but is {min}.")));
    }
    let default_max = if options.split_above.is_some() { 1000 } else { (rows.isqrt() + 1).min(60) };
    let max = options.max.unwrap_or(default_max).clamp(min, rows);
    let random = &mut Random::new(options.seed as u64);
    let mut adapter = Adapter::new(problem, max, options.max_iterations);
    let first = match (options.split_above, options.merge_below) {
        (None, None) => pilot(problem, min, max, random)?,
        (None, Some(_)) => start::kmeans_plus_plus(problem, max, 0.0, random)?,
        (Some(_), _) => start::kmeans_plus_plus(problem, min, 0.0, random)?,
    };
    let mut clustering = adapter.descend(first)?;
    let (split_above, merge_below) = match (options.split_above, options.merge_below) {
        (None, None) => {
            (1.5 * spreads(&clustering)?.into_iter().fold(0.0, f64::max), closest_pair(&clustering)?.2 / 2.0)
        }
        (split, merge) => (split.unwrap_or(f64::INFINITY), merge.or(split.map(|split| split / 2.0)).unwrap_or(0.0)),
    };
    for _ in 0..MOST_ROUNDS {
        clustering = adapter.split_while_wide(clustering, split_above, max, random)?;
        let k = clustering.k();
        clustering = adapter.merge_while_close(clustering, merge_below, min)?;
        if clustering.k() == k {
            break;
        }
    }
    let converged = adapter.outcome == Outcome::Converged;
    let (clustering, ranking) =
        Finish { has_converged: converged, ..Finish::CONVERGED }.apply(clustering, &mut *adapter.assigner)?;
    Ok(Model {
        iterations: adapter.iterations,
        converged,
        ..Model::describe(data, active.rows.as_deref(), clustering, ranking)?
    })
}

impl<'a> Adapter<'a> {
    fn new(problem: Problem<'a>, max: usize, max_iterations: usize) -> Self {
        Self { problem, assigner: problem.assigner(max), max_iterations, iterations: 0, outcome: Outcome::Stopped }
    }

    fn descend(&mut self, prototypes: Matrix) -> Result<Clustering<'a>> {
        let mut clustering = Clustering::assigned(self.problem, prototypes, &mut *self.assigner)?;
        let mut progress = Progress::silent(self.max_iterations, 0);
        self.outcome = lloyd::descend(&mut clustering, &mut *self.assigner, &mut progress)?;
        self.iterations = progress.iterations;
        Ok(clustering)
    }

    /// `None` if the chosen cluster has nothing to split. `choose` gets the clusters' errors.
    fn split(
        &mut self,
        clustering: &Clustering,
        choose: &dyn Fn(&[f64]) -> usize,
        random: &mut Random,
    ) -> Result<Option<Clustering<'a>>> {
        let new = improve::split_prototypes(clustering, &|errors| vec![choose(errors)], random)?;
        let Some(new) = new.rows().next() else { return Ok(None) };
        let mut prototypes = clustering.prototypes.clone();
        prototypes.push(new);
        Ok(Some(self.descend(prototypes)?).filter(|split| !split.counts().contains(&0)))
    }

    fn split_while_wide(
        &mut self,
        mut clustering: Clustering<'a>,
        limit: f64,
        max: usize,
        random: &mut Random,
    ) -> Result<Clustering<'a>> {
        while clustering.k() < max {
            let spreads = spreads(&clustering)?;
            let widest = argmin(spreads.iter().map(|spread| -spread));
            let split = if spreads[widest] > limit { self.split(&clustering, &|_| widest, random)? } else { None };
            let Some(split) = split else { break };
            clustering = split;
        }
        Ok(clustering)
    }

    fn merge_while_close(&mut self, mut clustering: Clustering<'a>, limit: f64, min: usize) -> Result<Clustering<'a>> {
        while clustering.k() > min {
            let (kept, merged, distance) = closest_pair(&clustering)?;
            if distance >= limit {
                break;
            }
            let renumber = |&label: &u32| if label == merged { kept } else { label - u32::from(label > merged) };
            let labels: Vec<u32> = clustering.labels().iter().map(renumber).collect();
            clustering = self.descend(start::of_labels(self.problem, &labels, clustering.k() - 1)?)?;
        }
        Ok(clustering)
    }
}

/// Each row's distance to the prototype listed for it.
fn distances(problem: Problem, prototypes: &Matrix, labels: &[u32]) -> Result<Vec<f64>> {
    let (data, mut distances) = (problem.data, vec![0.0; labels.len()]);
    data.for_each_block(&mut |range, rows| {
        let pairs = Pairs { data, rows, prototypes, clusters: &labels[range.clone()] };
        problem.family.distance.paired_distances(pairs, &mut distances[range])
    })?;
    Ok(distances)
}

/// Each cluster's mean distance.
fn spreads(clustering: &Clustering) -> Result<Vec<f64>> {
    let mut distances = distances(clustering.problem, &clustering.prototypes, clustering.labels())?;
    distances.iter_mut().enumerate().for_each(|(row, distance)| *distance *= clustering.problem.data.weight(row));
    Ok(clustering
        .totals(&distances)
        .into_iter()
        .zip(clustering.sizes())
        .map(|(total, size)| total / size.max(f64::MIN_POSITIVE))
        .collect())
}

/// The distance from each centre, taken as a row, to each prototype.
fn center_distances(clustering: &Clustering) -> Result<Matrix> {
    let (problem, prototypes, k) = (clustering.problem, &clustering.prototypes, clustering.k());
    let (data, clusters) =
        (&problem.data.with_points(prototypes.columns(0..problem.data.width())), &(0..k as u32).collect::<Vec<_>>());
    let mut distances = Matrix::zeros(k, k);
    for (center, distances) in distances.rows_mut().enumerate() {
        problem
            .family
            .distance
            .paired_distances(Pairs { data, rows: &vec![center; k], prototypes, clusters }, distances)?;
    }
    Ok(distances)
}

/// The lower cluster, the higher, and their distance, which is infinite if there is just one cluster.
fn closest_pair(clustering: &Clustering) -> Result<(u32, u32, f64)> {
    let (between, k) = (center_distances(clustering)?, clustering.k());
    let distance = |index: usize| if index / k < index % k { between.values()[index] } else { f64::INFINITY };
    let closest = argmin((0..k * k).map(distance));
    Ok(((closest / k) as u32, (closest % k) as u32, distance(closest)))
}

/// The partition that sets the scale where no threshold is given. A sample is split ever further; the stage with the
/// best ratio of variances (Calinski and Harabasz) wins if there are valleys between its clusters, and else the first.
fn pilot(problem: Problem, min: usize, max: usize, random: &mut Random) -> Result<Matrix> {
    let sample = match problem.data.len() > PILOT_ROWS.max(10 * max) {
        true => super::coreset::draw(problem, max, PILOT_ROWS.max(10 * max), random)?,
        false => {
            ((0..problem.data.len()).collect(), (0..problem.data.len()).map(|row| problem.data.weight(row)).collect())
        }
    };
    let data = problem.data.subset(&sample.0).with_weights(Some(sample.1));
    let problem = Problem::new(&data, problem.family);
    let mut adapter = Adapter::new(problem, max, 100);
    let squares = |clustering: &Clustering| -> Result<f64> {
        Ok(data.weighted_sum(
            &distances(problem, &clustering.prototypes, clustering.labels())?.iter().map(|d| d * d).collect::<Vec<_>>(),
        ))
    };
    let mut clustering = adapter.descend(start::of_labels(problem, &vec![0; data.len()], 1)?)?;
    let total = squares(&clustering)?;
    let (mut fewest, mut best) = (clustering.prototypes.clone(), (f64::NEG_INFINITY, clustering.clone()));
    while clustering.k() < max {
        let Some(split) = adapter.split(&clustering, &|errors| argmin(errors.iter().map(|error| -error)), random)?
        else {
            break;
        };
        clustering = improve::run(
            Improvement::of(Improve::Lbgu),
            split,
            &mut *adapter.assigner,
            &mut Progress::silent(10, 0),
            random,
        )?;
        let k = clustering.k();
        // In a single column, even flat data makes the ratio rise in step with k.
        let cuts = (k - 1) * if data.width() == 1 { k } else { 1 };
        let ratio = (total / squares(&clustering)? - 1.0) * (data.len() - k) as f64 / cuts as f64;
        if k <= min {
            fewest = clustering.prototypes.clone();
        }
        if k >= min && ratio > best.0 {
            best = (ratio, clustering.clone());
        }
    }
    Ok(if best.1.k() > min && has_valleys(&best.1)? { best.1.prototypes } else { fewest })
}

/// Whether rows are clearly sparser on the borders between clusters than level with the centres.
fn has_valleys(clustering: &Clustering) -> Result<bool> {
    let (problem, prototypes) = (clustering.problem, &clustering.prototypes);
    let (ranking, between) = (problem.scan().ranking(prototypes)?, center_distances(clustering)?);
    let (near, far) =
        (distances(problem, prototypes, &ranking.first)?, distances(problem, prototypes, &ranking.second)?);
    let (mut on_border, mut at_center) = (0.0, 0.0);
    for row in 0..problem.data.len() {
        // Along the line between the two centres, this is 0 on the border and 1 at the row's own.
        let apart = between.row(ranking.first[row] as usize)[ranking.second[row] as usize];
        let position = (far[row].powi(2) - near[row].powi(2)) / apart.powi(2);
        on_border += problem.data.weight(row) * f64::from(position < 0.4);
        at_center += problem.data.weight(row) * f64::from((position - 1.0).abs() < 0.2);
    }
    Ok(on_border < 0.7 * at_center || on_border == 0.0)
}

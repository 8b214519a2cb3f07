//! The maximum-radius problem (Leisch 2.2), by quality-threshold clustering (Heyer, Kruglyak and Yooseph).

use super::clustering::Clustering;
use super::constraints::Constraint;
use super::finish::Finish;
use super::problem::Problem;
use super::{ActiveRows, Model};
use crate::data::Dataset;
use crate::data::statistics::argmin;
use crate::error::{Error, Result};
use crate::family::{Family, Members};
use crate::matrix::Matrix;
use crate::random::Random;
use serde::Deserialize;

const MOST_REFITS: usize = 20;

#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct RadiusOptions {
    pub radius: f64,
    /// The least weight that makes a cluster.
    pub min_size: f64,
    /// The number of rows tried as the centre of each cluster.
    pub candidates: usize,
    pub seed: i64,
}

pub fn fit_radius(data: &Dataset, family: &Family, options: &RadiusOptions) -> Result<Model> {
    let active = ActiveRows::of(data)?;
    let problem = active.problem(family);
    let (mut prototypes, covered) = cover(problem, options, MOST_REFITS)?;
    // A likelihood's distances are relative to the tightest cluster, so a later ball can undo an earlier one. Balls
    // that are not refitted all have the same shape, and stay as they were found.
    if family.has_shape() && Ball::weight_around_any(problem, &prototypes, options.radius)? < covered * (1.0 - 1e-12) {
        (prototypes, _) = cover(problem, options, 0)?;
    }
    let (constraint, mut free) = (Constraint::Radius(options.radius), problem.assigner(prototypes.height()));
    let assigner = &mut constraint.assigner(problem, &mut *free);
    let mut iterations = 0;
    // A row goes to its nearest prototype, not to the one that first covered it, which can leave a cluster too small.
    let mut clustering = loop {
        if prototypes.height() == 0 {
            let message = "No rows within radius of one another add up to minSize. Raise the radius or lower minSize.";
            return Err(Error::impossible_constraint(message));
        }
        let clustering = Clustering::assigned(problem, prototypes, assigner)?;
        let sizes = clustering.sizes();
        let smallest = argmin(sizes.iter().copied());
        if sizes[smallest] >= options.min_size {
            break clustering;
        }
        prototypes =
            clustering.prototypes.select(&(0..sizes.len()).filter(|&cluster| cluster != smallest).collect::<Vec<_>>());
    };
    // Lloyd's steps centre the clusters, for as long as that leaves no more rows out.
    while iterations < MOST_REFITS {
        let mut next = clustering.clone();
        next.update()?;
        let changes = next.assign(assigner)?;
        let sizes = next.sizes();
        if sizes.iter().sum::<f64>() < clustering.sizes().iter().sum()
            || sizes.iter().any(|&size| size < options.min_size)
        {
            break;
        }
        (clustering, iterations) = (next, iterations + 1);
        if changes == 0 {
            break;
        }
    }
    let (clustering, ranking) = Finish { is_constrained: true, ..Finish::CONVERGED }.apply(clustering, assigner)?;
    Ok(Model { iterations, ..Model::describe(data, active.rows.as_deref(), clustering, ranking)? })
}

/// Takes away the heaviest ball that it can find, again and again. Gives their centres and their summed weight.
fn cover(problem: Problem, options: &RadiusOptions, most_refits: usize) -> Result<(Matrix, f64)> {
    let Problem { data, family, .. } = problem;
    let mut uncovered: Vec<usize> = (0..data.len()).collect();
    let mut untried = uncovered.clone();
    Random::new(options.seed as u64).shuffle(&mut untried);
    let (mut prototypes, mut covered) = (Matrix::empty(family.width()), 0.0);
    while !untried.is_empty() {
        let tried = untried.split_off(untried.len().saturating_sub(options.candidates));
        let candidates = family.prototypes_at(data, &tried)?;
        let balls = Ball::around(problem, &uncovered, &candidates, options.radius)?;
        // A ball that is too light now will never be heavier.
        untried.splice(
            0..0,
            tried.iter().zip(&balls).filter(|(_, ball)| ball.weight >= options.min_size).map(|(&row, _)| row),
        );
        let best = argmin(balls.iter().map(|ball| -ball.weight));
        let (mut center, mut ball) = (candidates.select(&[best]), balls[best].clone());
        for _ in 0..most_refits {
            let (mut moved, weights) =
                (center.clone(), &ball.rows.iter().map(|&row| data.weight(row)).collect::<Vec<_>>());
            family.refit(&[Members { data, rows: &ball.rows, weights }], &mut moved)?;
            let next = Ball::around(problem, &uncovered, &moved, options.radius)?.remove(0);
            if next.weight < ball.weight || moved == center {
                break;
            }
            (center, ball) = (moved, next);
        }
        if ball.weight >= options.min_size {
            prototypes.push(center.row(0));
            covered += ball.weight;
            uncovered.retain(|row| ball.rows.binary_search(row).is_err());
            untried.retain(|row| ball.rows.binary_search(row).is_err());
        }
    }
    Ok((prototypes, covered))
}

#[derive(Clone, Default)]
struct Ball {
    rows: Vec<usize>,
    weight: f64,
}

impl Ball {
    fn weight_around_any(problem: Problem, centers: &Matrix, radius: f64) -> Result<f64> {
        let mut is_within = vec![0.0; problem.data.len()];
        if centers.height() > 0 {
            let balls = Self::around(problem, &(0..is_within.len()).collect::<Vec<_>>(), centers, radius)?;
            balls.iter().flat_map(|ball| &ball.rows).for_each(|&row| is_within[row] = 1.0);
        }
        Ok(problem.data.weighted_sum(&is_within))
    }

    /// For each centre, the listed rows within `radius` of it.
    fn around(problem: Problem, rows: &[usize], centers: &Matrix, radius: f64) -> Result<Vec<Self>> {
        let mut balls = vec![Self::default(); centers.height()];
        for rows in rows.chunks(256) {
            let mut distances = vec![0.0; rows.len() * balls.len()];
            problem.family.distance.distances(problem.data, rows, centers, &mut distances)?;
            for (&row, distances) in rows.iter().zip(distances.chunks(centers.height())) {
                for (ball, _) in balls.iter_mut().zip(distances).filter(|&(_, &distance)| distance <= radius) {
                    ball.rows.push(row);
                    ball.weight += problem.data.weight(row);
                }
            }
        }
        Ok(balls)
    }
}

//! Starts that do some clustering of their own.

use super::given::of_labels;
use super::spread::{Seeds, kmeans_plus_plus, random_rows};
use crate::data::statistics::argmin;
use crate::error::Result;
use crate::family::Members;
use crate::fit::algorithms::lloyd;
use crate::fit::clustering::Clustering;
use crate::fit::problem::Problem;
use crate::fit::progress::Progress;
use crate::matrix::Matrix;
use crate::random::{Lottery, Random};

pub(super) fn descend<'a>(problem: Problem<'a>, prototypes: Matrix) -> Result<Clustering<'a>> {
    let mut assigner = problem.assigner(prototypes.height());
    let mut clustering = Clustering::assigned(problem, prototypes, &mut *assigner)?;
    lloyd::descend(&mut clustering, &mut *assigner, &mut Progress::silent(100, problem.data.len() / 1000))?;
    Ok(clustering)
}

/// Allinger's hyperplane splits: the part with the most error is cut between its seed and a second one, again and
/// again. A row is measured about log k times, not k.
pub fn hyperplane(problem: Problem, k: usize, random: &mut Random) -> Result<Matrix> {
    let Problem { data, family, .. } = problem;
    let mut losses = Seeds::starting_at_random(problem, random)?.losses;
    let error = |row: usize, losses: &[f64]| data.weight(row) * problem.excess(row, losses[row]);
    let with_error = |rows: Vec<usize>, losses: &[f64]| (rows.iter().map(|&row| error(row, losses)).sum::<f64>(), rows);
    let mut parts = vec![with_error((0..data.len()).collect(), &losses)];
    let mut labels = vec![0; data.len()];
    for label in 1..k as u32 {
        let (_, rows) = parts.remove(argmin(parts.iter().map(|(error, _)| -error)));
        let Some(seed) = Lottery::new(rows.iter().map(|&row| error(row, &losses))).draw(random) else { break };
        let (mut staying, mut leaving) = (Vec::new(), Vec::new());
        problem.scan().for_each(&rows, &family.prototypes_at(data, &[rows[seed]])?, &mut |row, loss| {
            if loss[0] < losses[row] {
                (losses[row], labels[row]) = (loss[0], label);
                leaving.push(row);
            } else {
                staying.push(row);
            }
        })?;
        parts.extend([with_error(staying, &losses), with_error(leaving, &losses)]);
    }
    of_labels(problem, &labels, k)
}

/// Global k-means in its fast form (Likas, Vlassis and Verbeek): the solution for one cluster fewer gains the row that
/// promises most, and descends. Small data has every row tried, and so needs no random numbers.
pub fn global(problem: Problem, k: usize, random: &mut Random) -> Result<Matrix> {
    const MOST_CANDIDATES: usize = 256;
    let data = problem.data;
    let mut prototypes = of_labels(problem, &vec![0; data.len()], 1)?;
    while prototypes.height() < k {
        let clustering = descend(problem, prototypes)?;
        let lottery = Lottery::new(clustering.errors()?.into_iter());
        let candidates: Vec<usize> = match data.len() <= 4 * MOST_CANDIDATES {
            true => (0..data.len()).collect(),
            false => (0..MOST_CANDIDATES).map(|_| lottery.draw(random).unwrap_or(0)).collect(),
        };
        let mut seeds = Seeds::new(problem);
        (seeds.losses, seeds.prototypes) = (clustering.losses()?, clustering.prototypes);
        seeds.add_row(seeds.best_of(&candidates, f64::INFINITY)?)?;
        prototypes = seeds.prototypes;
    }
    Ok(prototypes)
}

/// Zhang's k-harmonic means from a random start: every row pulls on every prototype, and hardest when none is near
/// it, which makes the result depend little on that start.
pub fn harmonic(problem: Problem, k: usize, random: &mut Random) -> Result<Matrix> {
    const POWER: f64 = 3.5;
    const ITERATIONS: usize = 40;
    let Problem { data, family, .. } = problem;
    let mut prototypes = random_rows(problem, k, random)?;
    let sample = random.sample(data.len(), 2000.max(20 * k));
    let mut distances = vec![0.0; k];
    for _ in 0..ITERATIONS {
        let mut pulls = vec![(Vec::new(), Vec::new()); k];
        for &row in &sample {
            family.distance.distances(data, &[row], &prototypes, &mut distances)?;
            let least = distances[argmin(distances.iter().copied())];
            // In ratios to the least distance, no power overflows. A row on a prototype pulls on none.
            distances.iter_mut().for_each(|distance| *distance = least / *distance);
            let scale = least.powf(POWER - 2.0) / distances.iter().map(|ratio| ratio.powf(POWER)).sum::<f64>().powi(2);
            for ((rows, weights), ratio) in pulls.iter_mut().zip(&distances).filter(|&(_, &ratio)| ratio > 0.05) {
                rows.push(row);
                weights.push(data.weight(row) * scale * ratio.powf(POWER + 2.0));
            }
        }
        family.refit(
            &pulls.iter().map(|(rows, weights)| Members { data, rows, weights }).collect::<Vec<_>>(),
            &mut prototypes,
        )?;
    }
    Ok(prototypes)
}

/// Bradley and Fayyad's refinement: clusters several small samples, then clusters their centres from each sample's
/// solution in turn. Centres that cannot stand in for rows, such as medoids, are judged on all the samples instead.
pub fn refined(problem: Problem, k: usize, random: &mut Random) -> Result<Matrix> {
    const SAMPLES: usize = 10;
    let Problem { data, family, .. } = problem;
    let (mut solutions, mut sampled, mut centers) = (Vec::new(), Vec::new(), Matrix::empty(family.width()));
    for _ in 0..SAMPLES {
        let rows = random.sample(data.len(), (data.len() / 10).clamp(10 * k, 200 * k));
        let sample = data.subset(&rows);
        let problem = Problem::new(&sample, family);
        let solution = descend(problem, kmeans_plus_plus(problem, k, 0.0, random)?)?.prototypes;
        solution.rows().for_each(|center| centers.push(center));
        solutions.push(solution);
        sampled.extend(rows);
    }
    let centers_are_rows = family.width() == data.width() && family.distance.properties().geometry.is_some();
    let pool = if centers_are_rows { data.with_points(centers) } else { data.subset(&sampled) };
    let (mut best, mut least) = (Matrix::empty(family.width()), (usize::MAX, f64::INFINITY));
    for solution in solutions {
        let smoothed = descend(Problem::new(&pool, family), solution)?;
        let rank = (k - smoothed.k(), smoothed.objective()?);
        if rank < least {
            (best, least) = (smoothed.prototypes, rank);
        }
    }
    Ok(best)
}

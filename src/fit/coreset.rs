//! A weighted sample that stands in for the data in any clustering into `k` (sensitivity sampling). Unlike a plain
//! sample, it keeps small and remote groups.

use super::ActiveRows;
use super::assign::Assigner;
use super::clustering::Clustering;
use super::problem::Problem;
use crate::data::Dataset;
use crate::error::Result;
use crate::family::Family;
use crate::matrix::Matrix;
use crate::random::{Lottery, Random};

const ROUNDS: usize = 4;

/// About `size` rows, rising, and their new weights, which add up to the data's.
pub fn coreset(
    data: &Dataset,
    family: &Family,
    k: usize,
    size: usize,
    random: &mut Random,
) -> Result<(Vec<usize>, Vec<f64>)> {
    let active = ActiveRows::of(data)?;
    let (rows, weights) = draw(active.problem(family), k, size, random)?;
    Ok((rows.into_iter().map(|row| active.rows.as_ref().map_or(row, |active| active[row])).collect(), weights))
}

pub(super) fn draw(problem: Problem, k: usize, size: usize, random: &mut Random) -> Result<(Vec<usize>, Vec<f64>)> {
    draw_with(problem, k, size, &mut *problem.assigner(2 * k), random)
}

pub(super) fn draw_with(
    problem: Problem,
    k: usize,
    size: usize,
    assigner: &mut dyn Assigner,
    random: &mut Random,
) -> Result<(Vec<usize>, Vec<f64>)> {
    let data = problem.data;
    let (rough, errors) = rough_clustering(problem, k, assigner, random)?;
    let (sizes, total_error, total_weight) = (rough.sizes(), errors.iter().sum::<f64>(), data.total_weight());
    // A row matters by its weight, by its share of a small cluster, and by how badly it is served.
    let importance = |(row, &label): (usize, &u32)| {
        let by_error = if total_error > 0.0 { errors[row] / total_error } else { 0.0 };
        data.weight(row) * (6.0 / total_weight + 1.0 / (rough.k() as f64 * sizes[label as usize])) + by_error
    };
    let importances: Vec<f64> = rough.labels().iter().enumerate().map(importance).collect();
    let rate = size as f64 / importances.iter().sum::<f64>();

    // Each cluster takes its rows at even steps of their summed chances, and so gets its due to within one row.
    let mut credit: Vec<f64> = sizes.iter().map(|_| random.uniform()).collect();
    let (mut rows, mut weights, mut kept) = (Vec::new(), Vec::new(), vec![0.0; rough.k()]);
    for (row, &label) in rough.labels().iter().enumerate() {
        let (cluster, chance) = (label as usize, (rate * importances[row]).min(1.0));
        credit[cluster] += chance;
        if credit[cluster] >= 1.0 {
            credit[cluster] -= 1.0;
            rows.push(row);
            weights.push(data.weight(row) / chance);
            kept[cluster] += data.weight(row) / chance;
        }
    }
    for (weight, &row) in weights.iter_mut().zip(&rows) {
        let cluster = rough.labels()[row] as usize;
        *weight *= sizes[cluster] / kept[cluster];
    }
    Ok((rows, weights))
}

/// About twice `k` seeds, drawn as in k-means++ but many at a time, and each row's weighted loss.
fn rough_clustering<'a>(
    problem: Problem<'a>,
    k: usize,
    assigner: &mut dyn Assigner,
    random: &mut Random,
) -> Result<(Clustering<'a>, Vec<f64>)> {
    let Problem { data, family, .. } = problem;
    let (mut seeds, mut lottery) = (Matrix::empty(family.width()), problem.lottery());
    let mut round = 0;
    loop {
        let rows: Vec<usize> = (0..k.div_ceil(2)).filter_map(|_| lottery.draw(random)).collect();
        family.prototypes_at(data, &rows)?.rows().for_each(|seed| seeds.push(seed));
        let clustering = Clustering::assigned(problem, seeds.clone(), assigner)?;
        let errors = clustering.errors()?;
        round += 1;
        if round == ROUNDS {
            return Ok((clustering, errors));
        }
        lottery = Lottery::new(errors.into_iter());
    }
}

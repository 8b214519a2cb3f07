//! Fuzzy clustering (Bock 5): every row belongs to every cluster by degrees. It lowers the sum of the losses, each
//! weighted by a power of its membership, in any family whose losses have a natural zero.

use super::assign::Scan;
use super::clustering::Clustering;
use super::finish::Finish;
use super::problem::Problem;
use super::progress::{Observer, Progress};
use super::{ActiveRows, FitOptions, Model};
use crate::data::Dataset;
use crate::data::statistics::{argmin, order_by};
use crate::error::Result;
use crate::family::{Distance, Family, Members};
use crate::matrix::Matrix;

/// Without a tolerance, a fit has converged when no membership changes by more than this.
const SETTLED_CHANGE: f64 = 1e-8;

pub struct Memberships {
    /// Rows by clusters. A row with no value belongs to all alike.
    pub degrees: Matrix,
    pub objective: f64,
}

/// The memberships that are best for the prototypes (Bock's equation 13). `fuzziness` is above 1.
pub fn memberships(
    data: &Dataset,
    distance: &dyn Distance,
    prototypes: &Matrix,
    fuzziness: f64,
) -> Result<Memberships> {
    let k = prototypes.height();
    let (mut degrees, mut objective) = (Matrix::new(vec![1.0 / k as f64; data.len() * k], k), 0.0);
    let filled: Vec<usize> = (0..data.len()).filter(|&row| !data.is_blank(row)).collect();
    Scan::new(data, distance).for_each(&filled, prototypes, &mut |row, losses| {
        let (degrees, floor) = (degrees.row_mut(row), distance.least_loss(data.row(row)));
        let least = (losses[argmin(losses.iter().copied())] - floor).max(0.0);
        // In ratios to the least loss no power overflows, and a row on some centroids is shared among just those.
        for (degree, loss) in degrees.iter_mut().zip(losses) {
            *degree = if loss - floor > least { power(least / (loss - floor), 1.0 / (fuzziness - 1.0)) } else { 1.0 };
        }
        let total: f64 = degrees.iter().sum();
        degrees.iter_mut().for_each(|degree| *degree /= total);
        objective += data.weight(row) * least / power(total, fuzziness - 1.0);
    })?;
    Ok(Memberships { degrees, objective })
}

/// Spares the usual fuzziness of 2 the time of a general power.
#[inline]
fn power(base: f64, exponent: f64) -> f64 {
    match exponent {
        1.0 => base,
        2.0 => base * base,
        _ => base.powf(exponent),
    }
}

/// A model whose labels are the clusters of greatest membership, with the memberships of all rows.
pub fn fit_fuzzy(
    data: &Dataset,
    family: &Family,
    k: usize,
    fuzziness: f64,
    options: &FitOptions,
    observer: Option<Observer>,
) -> Result<(Model, Matrix)> {
    let active = ActiveRows::of(data)?;
    let problem = active.problem(family);
    // A hard fit is the limit of low fuzziness, and brings the whole search for a good optimum with it.
    let is_given = options.given.is_some();
    let hard_options = FitOptions {
        max_iterations: if is_given { 0 } else { FitOptions::default().max_iterations },
        tolerance: 0.0,
        ..options.clone()
    };
    let hard = super::fit(data, family, k, &hard_options)?;
    let mut prototypes = hard.prototypes;

    let mut progress = Progress::new(observer, (0, 1), options.max_iterations, options.tolerance);
    let converged = descend(problem, &mut prototypes, fuzziness, options.tolerance == 0.0, &mut progress)?;

    let mut assigner = problem.assigner(k);
    let mut clustering = Clustering::assigned(problem, prototypes, &mut *assigner)?;
    if !is_given {
        clustering = clustering.renumbered(&order_by(clustering.sizes().into_iter().map(|size| -size)));
    }
    // A cluster can have its share of every row and yet be nearest to none, so none is dropped.
    let finish = Finish { keeps_order: true, keeps_prototypes: true, has_converged: false, ..Finish::CONVERGED };
    let (clustering, ranking) = finish.apply(clustering, &mut *assigner)?;
    let mut model = Model::describe(data, active.rows.as_deref(), clustering, ranking)?;
    let Memberships { degrees, objective } = memberships(data, &*family.distance, &model.prototypes, fuzziness)?;
    (model.objective, model.iterations, model.converged) = (objective, progress.iterations, converged);
    model.warnings.extend(hard.warnings.into_iter().filter(|warning| warning.code == "FEWER_CLUSTERS"));
    Ok((model, degrees))
}

/// Says whether it converged.
fn descend(
    Problem { data, family, .. }: Problem,
    prototypes: &mut Matrix,
    fuzziness: f64,
    settles: bool,
    progress: &mut Progress,
) -> Result<bool> {
    let mut degrees = memberships(data, &*family.distance, prototypes, fuzziness)?.degrees;
    let mut pulls = vec![(Vec::new(), Vec::new()); prototypes.height()];
    while progress.remaining() > 0 {
        for (cluster, (rows, weights)) in pulls.iter_mut().enumerate() {
            rows.clear();
            weights.clear();
            for (row, degree) in degrees.column(cluster).enumerate() {
                let weight = data.weight(row) * power(degree, fuzziness);
                // Lighter rows bear on nothing, and their products would lose their digits.
                if weight > 1e-200 {
                    rows.push(row);
                    weights.push(weight);
                }
            }
        }
        let clusters: Vec<Members> = pulls.iter().map(|(rows, weights)| Members { data, rows, weights }).collect();
        family.refit(&clusters, prototypes)?;
        let next = memberships(data, &*family.distance, prototypes, fuzziness)?;
        let label = |degrees: &[f64]| argmin(degrees.iter().map(|degree| -degree));
        let changes = degrees.rows().zip(next.degrees.rows()).filter(|(old, new)| label(old) != label(new)).count();
        let mut cells = degrees.values().iter().zip(next.degrees.values());
        let is_still = cells.all(|(old, new)| (old - new).abs() <= if settles { SETTLED_CHANGE } else { 0.0 });
        if progress.record(prototypes, next.objective, changes)? || is_still {
            return Ok(true);
        }
        degrees = next.degrees;
    }
    Ok(false)
}

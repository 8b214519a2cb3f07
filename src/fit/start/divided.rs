//! A start for large data: it is cut into more parts than are wanted, and the least useful of them go.

use super::{of_labels, padded};
use crate::error::Result;
use crate::family::Geometry;
use crate::fit::algorithms::lloyd;
use crate::fit::assign::{Assigner, frame_of};
use crate::fit::clustering::Clustering;
use crate::fit::improve::without_least_useful;
use crate::fit::problem::Problem;
use crate::fit::progress::Progress;
use crate::kernel::divide::divide;
use crate::kernel::labels::greatest;
use crate::matrix::Matrix;
use crate::random::Random;

/// Up to this k, there are twice as many parts at first. Beyond, the surplus stays at that until it is a quarter of k.
const FULL_SURPLUS: usize = 32;
/// Up to this work, half of the surplus goes at a time, so that the rest can close the gaps. Beyond, it all goes at once.
const STEPWISE_WORK: f64 = 1e7;
/// Beyond this work there is no surplus, which would double the time for a few percent of the objective.
const SURPLUS_WORK: f64 = 2e10;
/// The parts settle for the iterations that this work allows, from 1 to 3, or until at most one row in eight moves.
const SETTLING_WORK: f64 = 1e9;
const MOST_ITERATIONS: usize = 3;
const SETTLED_ONE_IN: usize = 8;

/// An early cut often goes through a cluster. The surplus lets the halves find each other, and then one of them goes.
pub fn divided(problem: Problem, k: usize, assigner: &mut dyn Assigner, random: &mut Random) -> Result<Matrix> {
    let (data, work) = (problem.data, problem.work(k));
    let surplus = if work <= SURPLUS_WORK { (k / 4).max(k.min(FULL_SURPLUS)) } else { 0 };
    let frame = frame_of(data, Geometry::Euclidean);
    let labels = divide(data.cells(), data.weights(), &frame, k + surplus, &mut |count| random.below(count));
    let parts = greatest(&labels) as usize + 1;
    let mut prototypes = of_labels(problem, &labels, parts)?;
    let iterations = ((SETTLING_WORK / work) as usize).clamp(1, MOST_ITERATIONS);
    while prototypes.height() > k {
        let kept = k + if work <= STEPWISE_WORK { (prototypes.height() - k) / 2 } else { 0 };
        let mut clustering = Clustering::assigned(problem, prototypes, assigner)?;
        lloyd::descend(&mut clustering, assigner, &mut Progress::silent(iterations, data.len() / SETTLED_ONE_IN))?;
        let ranking = assigner.nearest_two(&clustering.prototypes)?;
        prototypes = clustering.prototypes.select(&without_least_useful(&clustering, &ranking, kept));
    }
    Ok(padded(prototypes, k))
}

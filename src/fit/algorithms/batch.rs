//! Lloyd's two steps with a twist, as a first phase before the plain loop.

use crate::error::Result;
use crate::fit::assign::Assigner;
use crate::fit::clustering::Clustering;
use crate::fit::progress::Progress;
use crate::random::Random;

/// Jancey's method: each prototype moves past its cluster's centre, as far again, for as long as the partitions improve.
pub fn reflect(clustering: &mut Clustering, assigner: &mut dyn Assigner, progress: &mut Progress) -> Result<()> {
    let mut last_objective = f64::INFINITY;
    while progress.remaining() > 1 {
        let before = clustering.prototypes.clone();
        clustering.update()?;
        let objective = clustering.objective()?;
        let is_improving = objective < last_objective;
        if is_improving {
            for (prototype, before) in clustering.prototypes.rows_mut().zip(before.rows()) {
                prototype.iter_mut().zip(before).for_each(|(value, before)| *value += *value - before);
                clustering.problem.family.rule.settle(prototype);
            }
            clustering.invalidate();
        }
        let changes = clustering.assign(assigner)?;
        progress.step(clustering, changes)?;
        if changes == 0 || !is_improving {
            break;
        }
        last_objective = objective;
    }
    Ok(())
}

/// Hand and Krzanowski's annealing: before each update, a shrinking share of the rows goes to other clusters at random.
pub fn anneal(
    clustering: &mut Clustering,
    assigner: &mut dyn Assigner,
    progress: &mut Progress,
    random: &mut Random,
) -> Result<()> {
    const FIRST_CHANCE: f64 = 0.3;
    const COOLING: f64 = 0.95;
    const STEPS: usize = 110;
    let k = clustering.k();
    // Under a low cap on iterations it cools faster, so as to leave half of them for converging.
    let steps = if k > 1 { STEPS.min(progress.remaining() / 2) } else { 0 };
    for step in 0..steps {
        let chance = FIRST_CHANCE * COOLING.powf((step * STEPS) as f64 / steps as f64);
        for row in 0..clustering.labels().len() {
            if random.uniform() < chance {
                let other = (clustering.labels()[row] as usize + 1 + random.below(k - 1)) % k;
                clustering.move_row(row, other as u32);
            }
        }
        clustering.update()?;
        let changes = clustering.assign(assigner)?;
        progress.step(clustering, changes)?;
        if progress.is_cancelled {
            break;
        }
    }
    Ok(())
}

//! The ways of descending from a start. All but mini-batch and the single pass end in Lloyd's loop or in a state that it would not leave.

mod batch;
mod choice;
pub mod hartigan;
pub mod lloyd;
mod online;
mod running_means;
mod swap;

pub use choice::choose;
pub use swap::SwapCache;

use super::Algorithm;
use super::assign::Assigner;
use super::clustering::Clustering;
use super::progress::{Outcome, Progress};
use crate::error::Result;
use crate::random::Random;

/// The rows must have been assigned; they always are when it ends, too.
pub fn run(
    algorithm: Algorithm,
    clustering: &mut Clustering,
    assigner: &mut dyn Assigner,
    cache: &SwapCache,
    progress: &mut Progress,
    random: &mut Random,
) -> Result<Outcome> {
    if progress.remaining() == 0 {
        return Ok(Outcome::Stopped);
    }
    match algorithm {
        Algorithm::Lloyd => {}
        Algorithm::Hartigan => return hartigan::descend(clustering, assigner, progress),
        Algorithm::Swap => return swap::descend(clustering, assigner, cache, progress, random),
        Algorithm::MiniBatch => return online::mini_batch(clustering, assigner, progress, random),
        Algorithm::SinglePass => return online::single_pass(clustering, assigner, progress),
        Algorithm::Macqueen => return online::macqueen(clustering, assigner, progress),
        Algorithm::Competitive => online::compete(clustering, assigner, false, progress, random)?,
        Algorithm::NeuralGas => online::compete(clustering, assigner, true, progress, random)?,
        Algorithm::Jancey => batch::reflect(clustering, assigner, progress)?,
        Algorithm::Annealing => batch::anneal(clustering, assigner, progress, random)?,
    }
    lloyd::descend(clustering, assigner, progress)
}

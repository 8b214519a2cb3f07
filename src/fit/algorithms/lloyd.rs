//! The generalised k-means loop (Leisch 2.3.1).

use crate::error::Result;
use crate::fit::assign::Assigner;
use crate::fit::clustering::Clustering;
use crate::fit::progress::{Outcome, Progress};

/// Cycles up to this long are noticed.
const REMEMBERED_STATES: usize = 64;

/// Updates and assigns in turn. The rows must have been assigned; they always are when it ends, too.
pub fn descend(clustering: &mut Clustering, assigner: &mut dyn Assigner, progress: &mut Progress) -> Result<Outcome> {
    let (mut seen, mut rough) = (Vec::new(), clustering.problem.rough_family());
    progress.begin(clustering)?;
    while progress.remaining() > 0 {
        seen.push(clustering.fingerprint());
        let mut changes = 0;
        if let Some(rough) = &rough {
            if !progress.may_end_early() {
                clustering.update_as(rough)?;
                changes = clustering.assign(assigner)?;
            }
            if changes == 0 {
                clustering.invalidate();
            }
        }
        // Only exact prototypes can show that no row will move.
        if changes == 0 {
            clustering.update()?;
            changes = clustering.assign(assigner)?;
        }
        if progress.step(clustering, changes)? {
            return Ok(Outcome::Converged);
        }
        if seen.iter().rev().take(REMEMBERED_STATES).any(|&earlier| earlier == clustering.fingerprint()) {
            // Exact prototypes may undo what rough ones did, so from here on they alone are fitted.
            if rough.take().is_some() {
                seen.clear();
                clustering.invalidate();
                continue;
            }
            // Rows that went to an empty cluster and came straight back have nowhere better to be.
            let has_stalled = clustering.counts().contains(&0) && seen.last() == Some(&clustering.fingerprint());
            return Ok(if has_stalled { Outcome::Converged } else { Outcome::Cycled });
        }
    }
    Ok(Outcome::Stopped)
}

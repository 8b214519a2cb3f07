//! Puts the winning clustering in its final order, such that labels, prototypes and objective agree.

use super::algorithms::lloyd;
use super::assign::{Assigner, Ranking};
use super::clustering::Clustering;
use super::progress::Progress;
use crate::data::statistics::order_by;
use crate::error::Result;

/// Ties go to the lower index, so renumbering can move rows, which can change the order again. Each round favours the
/// larger clusters, so this settles fast; the cap is for a distance that answers differently each time.
const MOST_ROUNDS: usize = 50;
const MOST_REFITS: usize = 8;

#[derive(Clone, Copy)]
pub struct Finish {
    /// The caller's start gave the order.
    pub keeps_order: bool,
    /// The prototypes stay as they are, even those with no rows.
    pub keeps_prototypes: bool,
    pub has_converged: bool,
    /// Once converged, the prototypes are those of their clusters, and must remain so.
    pub refits_after_ties: bool,
    /// The labels need not be the nearest prototypes, and stay as they are.
    pub is_constrained: bool,
}

impl Finish {
    pub const CONVERGED: Self = Self {
        keeps_order: false,
        keeps_prototypes: false,
        has_converged: true,
        refits_after_ties: true,
        is_constrained: false,
    };

    pub fn apply<'a>(
        self,
        mut clustering: Clustering<'a>,
        assigner: &mut dyn Assigner,
    ) -> Result<(Clustering<'a>, Ranking)> {
        // Rows that have no labels yet get them from their ranking, which may then serve for the result too.
        let mut known = None;
        if clustering.is_new() {
            clustering.relabel(&known.insert(assigner.nearest_two(&clustering.prototypes)?).first);
            known = known.filter(|_| !clustering.counts().contains(&0));
        }
        let may_refill = !(self.keeps_prototypes || self.has_converged && self.refits_after_ties);
        for _ in 0..clustering.k() {
            if !may_refill || !clustering.refill()? {
                break;
            }
            clustering.assign(assigner)?;
        }
        let mut round = 0;
        loop {
            let order = self.order(&clustering);
            if !order.iter().copied().eq(0..clustering.k()) {
                clustering = clustering.renumbered(&order);
                known = known.and_then(|ranking| ranking.renumbered(&order));
            }
            let ranking = known.take().map_or_else(|| assigner.nearest_two(&clustering.prototypes), Ok)?;
            round += 1;
            if self.is_constrained || clustering.relabel(&ranking.first) == 0 || round == MOST_ROUNDS {
                return Ok((clustering, ranking));
            }
            if self.has_converged && self.refits_after_ties && round <= MOST_REFITS {
                lloyd::descend(&mut clustering, assigner, &mut Progress::silent(100, 0))?;
            }
        }
    }

    /// Largest first, and without empty clusters.
    fn order(self, clustering: &Clustering) -> Vec<usize> {
        let mut order = order_by(clustering.sizes().into_iter().map(|size| if self.keeps_order { 0.0 } else { -size }));
        if !(self.keeps_prototypes && self.keeps_order) {
            order.retain(|&cluster| clustering.counts()[cluster] > 0);
        }
        order
    }
}

//! Rows so remote that their losses would drown the others' in rounding.
//!
//! Under a norm, such a row pulls on the centre no harder than any other. But a sum that holds its loss cannot show
//! what a step does to the rest, so a search by that sum stops anywhere.

use super::{Columnwise, Summary, fill_gaps};
use crate::data::statistics::order_by;
use crate::error::Result;
use crate::family::{Distance, Members};
use crate::linalg::add_scaled;
use crate::matrix::Matrix;

/// A row is remote from this many times the loss of the near rows.
const REMOTE_RATIO: f64 = 1e4;
/// The near rows hold this share of the weight. Above a half, they keep the centre among them.
const NEAR_SHARE: f64 = 0.6;

/// The loss above which a member is remote, or `None` if none is.
fn remote_above(members: Members, losses: &[f64]) -> Option<f64> {
    // Most clusters are cleared by this bound, without sorting.
    let greatest = losses.iter().fold(0.0, |greatest: f64, &loss| greatest.max(loss));
    let weighted = losses.iter().zip(members.weights);
    let far_weight: f64 = weighted.filter(|&(loss, _)| REMOTE_RATIO * loss.abs() >= greatest).map(|(_, w)| w).sum();
    let mut left = NEAR_SHARE * members.total_weight();
    if far_weight > members.total_weight() - left {
        return None;
    }
    let order = order_by(losses.iter().map(|loss| loss.abs()));
    let last_near = order.into_iter().find(|&member| {
        left -= members.weights[member];
        left <= 0.0 && losses[member] != 0.0
    })?;
    Some(REMOTE_RATIO * losses[last_near].abs()).filter(|&limit| limit < greatest)
}

/// Runs `work` on a copy of the members in which remote rows lie nearer, in the same direction from the rest.
/// `distance` is a norm of the columns' differences, and `prototype` is the one that `work` fits.
pub fn with_remote_drawn_in(
    members: Members,
    distance: &dyn Distance,
    prototype: &mut [f64],
    work: &dyn Fn(Members, &mut [f64]) -> Result<()>,
) -> Result<()> {
    let (columns, mut middle) = (members.data.columns(), prototype.to_vec());
    Columnwise::new(Summary::LowMedian, columns, Vec::new()).summarise(members, &mut middle);
    fill_gaps(&mut middle, prototype);
    let distances = members.losses(distance, &middle)?;
    let Some(limit) = remote_above(members, &distances) else {
        return members.gathered(&mut |members| work(members, prototype));
    };
    let mut values = members.data.values().select(members.rows);
    for (row, distance) in values.rows_mut().zip(distances).filter(|&(_, distance)| distance > limit) {
        for ((cell, middle), _) in row.iter_mut().zip(&middle).zip(columns.iter()).filter(|(_, c)| c.is_linear()) {
            *cell = middle + (*cell - middle) * (limit / distance);
        }
    }
    let rows = &(0..members.rows.len()).collect::<Vec<_>>();
    work(Members { data: &members.data.with_points(values), rows, weights: members.weights }, prototype)
}

/// The members' summed loss under any distance, less what the remote ones have at a first estimate.
pub struct NetLoss<'a> {
    members: Members<'a>,
    distance: &'a dyn Distance,
    near_rows: Vec<usize>,
    near_weights: Vec<f64>,
    /// Each remote member's place among the members, and its loss at the estimate.
    remote: Vec<(usize, f64)>,
}

impl<'a> NetLoss<'a> {
    pub fn around(members: Members<'a>, distance: &'a dyn Distance, estimate: &[f64]) -> Result<Self> {
        let losses = members.losses(distance, estimate)?;
        let limit = remote_above(members, &losses).unwrap_or(f64::INFINITY);
        let mut net = Self { members, distance, near_rows: Vec::new(), near_weights: Vec::new(), remote: Vec::new() };
        for (member, loss) in losses.into_iter().enumerate() {
            if loss > limit {
                net.remote.push((member, loss));
            } else {
                net.near_rows.push(members.rows[member]);
                net.near_weights.push(members.weights[member]);
            }
        }
        Ok(net)
    }

    pub fn has_remote(&self) -> bool {
        !self.remote.is_empty()
    }

    pub fn near(&self) -> Members<'_> {
        Members { data: self.members.data, rows: &self.near_rows, weights: &self.near_weights }
    }

    /// One for each candidate.
    pub fn totals(&self, candidates: &Matrix) -> Result<Vec<f64>> {
        let mut totals = self.near().total_losses(self.distance, candidates)?;
        let mut losses = vec![0.0; totals.len()];
        for &(member, first_loss) in &self.remote {
            self.distance.losses(self.members.data, &self.members.rows[member..=member], candidates, &mut losses)?;
            for loss in &mut losses {
                // A change in the last bits is rounding, and can still exceed all that the near rows have.
                *loss =
                    if (*loss - first_loss).abs() > 4.0 * f64::EPSILON * first_loss { *loss - first_loss } else { 0.0 };
            }
            add_scaled(&mut totals, self.members.weights[member], &losses);
        }
        Ok(totals)
    }
}

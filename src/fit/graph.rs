//! The neighborhood graph's weights (Leisch 5). They are part of the model, so that a saved one has its graph too.

use crate::data::statistics::order_by;
use crate::kernel::summary::Summary;
pub use crate::kernel::summary::shadow;
use serde::Serialize;

/// `[i, j, e(i, j)]`, for a pair of clusters that are nearest and second-nearest to some row.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Link(pub u32, pub u32, pub f64);

/// The links from one cluster, in the order of their other ends. It resets the `shadows` that the summary added up.
pub(super) fn links_from(cluster: usize, summary: &Summary, shadows: &mut [f64]) -> Vec<Link> {
    let mut link_to = |place: usize| {
        let neighbor = summary.neighbors[place];
        Link(cluster as u32, neighbor, std::mem::replace(&mut shadows[neighbor as usize], -0.0) / summary.size)
    };
    order_by(summary.neighbors.iter().map(|&neighbor| neighbor.into())).into_iter().map(&mut link_to).collect()
}

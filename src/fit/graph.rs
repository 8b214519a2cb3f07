//! The neighborhood graph's weights (Leisch 5). They are part of the model, so that a saved one has its graph too.

use super::Model;
use super::assign::UNASSIGNED;
use crate::data::Dataset;
use serde::Serialize;

/// `[i, j, e(i, j)]`, for a pair of clusters that are nearest and second-nearest to some row.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Link(pub u32, pub u32, pub f64);

/// 0 for a row on its centroid and 1 for a row midway between two.
#[inline]
pub fn shadow(distance: f64, second_distance: f64) -> f64 {
    match distance + second_distance {
        0.0 => 1.0,
        f64::INFINITY => 0.0,
        sum => 2.0 * distance / sum,
    }
}

/// In the order of their clusters. The model's cluster sizes must be known.
pub(super) fn links(model: &Model, data: &Dataset) -> Vec<Link> {
    // A row of the square table is only made for one band of clusters at a time, so that a large k needs little memory.
    const MOST_CELLS: usize = 1 << 20;
    let k = model.clusters.len();
    let band = (MOST_CELLS / k).clamp(1, k);
    let mut links = Vec::new();
    for start in (0..k).step_by(band) {
        // Negative zero marks a pair that no row has: adding even a shadow of 0 turns it positive.
        let mut sums = vec![-0.0; band * k];
        for (row, (&first, &second)) in model.labels.iter().zip(&model.second_labels).enumerate() {
            if second != UNASSIGNED && (start..start + band).contains(&(first as usize)) && data.weight(row) > 0.0 {
                let share = data.weight(row) * shadow(model.distances[row], model.second_distances[row]);
                sums[(first as usize - start) * k + second as usize] += share;
            }
        }
        for (index, sum) in sums.into_iter().enumerate().filter(|(_, sum)| f64::is_sign_positive(*sum)) {
            let (first, second) = (start + index / k, index % k);
            links.push(Link(first as u32, second as u32, sum / model.clusters[first].size));
        }
    }
    links
}

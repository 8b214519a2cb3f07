//! What a model says of each cluster, from its rows' distances to their two nearest centroids.

use wide::f64x2;

/// One entry for each row.
pub struct Assigned<'a> {
    pub second_labels: &'a [u32],
    pub distances: &'a [f64],
    pub second_distances: &'a [f64],
    pub weights: Option<&'a [f64]>,
}

pub struct Summary {
    pub size: f64,
    pub total_distance: f64,
    pub max_distance: f64,
    pub least_second_distance: f64,
    /// The clusters that are second-nearest to some row.
    pub neighbors: Vec<u32>,
}

/// 0 for a row on its centroid and 1 for a row midway between two.
#[inline]
pub fn shadow(distance: f64, second_distance: f64) -> f64 {
    match distance + second_distance {
        0.0 => 1.0,
        f64::INFINITY => 0.0,
        sum => 2.0 * distance / sum,
    }
}

/// Sums up a cluster's rows of some weight, and adds their weighted shadows to `shadows` by second-nearest cluster.
/// Those must all be negative zero, which marks a cluster as not met yet: adding even a shadow of 0 turns it positive.
#[inline(never)]
pub fn summarise(assigned: &Assigned, rows: &[usize], shadows: &mut [f64]) -> Summary {
    let (mut size, mut total_distance, mut neighbors) = (0.0, 0.0, Vec::new());
    let mut greatest = f64x2::from([0.0, f64::NEG_INFINITY]);
    for &row in rows {
        let weight = assigned.weights.map_or(1.0, |weights| weights[row]);
        if weight == 0.0 {
            continue;
        }
        let (distance, second_distance) = (assigned.distances[row], assigned.second_distances[row]);
        (size, total_distance) = (size + weight, total_distance + weight * distance);
        greatest = greatest.fast_max(f64x2::from([distance, -second_distance]));
        if let Some(sum) = shadows.get_mut(assigned.second_labels[row] as usize) {
            if sum.is_sign_negative() {
                neighbors.push(assigned.second_labels[row]);
            }
            *sum += weight * shadow(distance, second_distance);
        }
    }
    let [max_distance, negated] = greatest.to_array();
    Summary { size, total_distance, max_distance, least_second_distance: -negated, neighbors }
}

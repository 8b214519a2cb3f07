//! The built-in rules for a centre that is a point.

mod best_bits;
mod circular;
mod columnwise;
mod cores;
mod direction;
mod mean;
mod medoid;
mod norm_minimiser;
mod optimized;
mod quasi_newton;
mod remote;
mod spatial_median;
mod spherical;

pub use best_bits::BestBits;
pub use columnwise::{Columnwise, Summary};
pub use cores::{Core, ToCore};
pub use direction::Direction;
pub use mean::{Mean, Shares};
pub use medoid::Medoid;
pub use norm_minimiser::NormMinimiser;
pub use optimized::Optimized;
pub use spatial_median::SpatialMedian;
pub use spherical::{Sphere, SphericalMedian};

use super::{Center, CentroidRule, Distance, Members, Partition};
use crate::data::Dataset;
use crate::data::statistics::argmin;
use crate::error::Result;
use crate::matrix::Matrix;

/// The whole data's centre under a rule that takes means or medians, and otherwise its [`typical_point`].
pub fn typical_prototype(rule: &dyn CentroidRule, distance: &dyn Distance, data: &Dataset) -> Result<Vec<f64>> {
    let mut prototype = vec![0.0; rule.width()];
    if matches!(rule.center(), Center::Mean | Center::Median) {
        rule.fit(Partition::whole(data).members(data, 0), distance, &mut prototype)?;
    } else {
        rule.start_at(&typical_point(data), &mut prototype)?;
    }
    // A column whose only values are in rows of no weight bears on nothing.
    fill_gaps(&mut prototype, &vec![0.0; rule.width()]);
    Ok(prototype)
}

/// Each column's median or mode over the whole data: always one of its values, and so within any domain.
fn typical_point(data: &Dataset) -> Vec<f64> {
    let mut point = vec![0.0; data.width()];
    Columnwise::new(Summary::LowMedian, data.columns(), Vec::new())
        .summarise(Partition::whole(data).members(data, 0), &mut point);
    fill_gaps(&mut point, &vec![0.0; data.width()]);
    point
}

pub fn fill_gaps(values: &mut [f64], fallback: &[f64]) {
    values.iter_mut().zip(fallback).filter(|(value, _)| value.is_nan()).for_each(|(value, &other)| *value = other);
}

/// Replaces `prototype` by the best of the candidates, unless it is better than all of them itself.
/// An iterative rule ends with this, so that an update never raises the objective.
fn keep_best(members: Members, distance: &dyn Distance, mut candidates: Matrix, prototype: &mut [f64]) -> Result<()> {
    candidates.rows_mut().for_each(|candidate| fill_gaps(candidate, prototype));
    candidates.push(prototype);
    let best = argmin(members.total_losses(distance, &candidates)?.into_iter());
    prototype.copy_from_slice(candidates.row(best));
    Ok(())
}

//! The assignment step. Every assigner gives the labels of a plain scan, ties going to the lower index;
//! they differ only in how much of that scan they can skip.

mod filters;
mod metric;
mod scan;
#[cfg(test)]
mod tests;

pub use scan::Scan;

use crate::data::Dataset;
use crate::error::Result;
use crate::family::{Distance, Geometry};
use crate::matrix::Matrix;

/// The label of a row that is in no cluster; JavaScript reads it as -1.
pub const UNASSIGNED: u32 = u32::MAX;

/// Bounds for every centroid and integer products beat one bound and f32 from this many columns on, if the centroids
/// also hold this many numbers between them.
const WIDE_COLUMNS: usize = 56;
const WIDE_CELLS: usize = 3000;
/// The most bounds, one for each row and centroid, worth keeping whatever the size of the data.
const MOST_BOUNDS: usize = 1 << 25;

/// Finds nearest prototypes for one data set. It may remember earlier calls, but its answers never depend on them.
pub trait Assigner {
    fn nearest(&mut self, prototypes: &Matrix) -> Result<&[u32]>;

    /// The two nearest prototypes of every row, with their exact losses.
    fn nearest_two(&mut self, prototypes: &Matrix) -> Result<Ranking>;
}

/// The fastest assigner for about `k` prototypes that move a little between calls.
pub fn assigner<'a>(data: &'a Dataset, distance: &'a dyn Distance, k: usize) -> Box<dyn Assigner + 'a> {
    let scan = Scan::new(data, distance);
    let properties = distance.properties();
    let bounds_fit = k <= data.width().max(MOST_BOUNDS / data.len().max(1));
    let is_wide = data.width() >= WIDE_COLUMNS && k >= WIDE_CELLS.div_ceil(data.width());
    match properties.geometry {
        _ if k == 1 || data.len() < 32 => Box::new(scan),
        Some(Geometry::Sphere) if data.has_gaps() => Box::new(scan),
        Some(Geometry::Manhattan) => Box::new(filters::NarrowFilter::new(scan, false)),
        Some(_) if is_wide && bounds_fit && !data.has_gaps() => Box::new(filters::WideFilter::new(scan)),
        Some(_) => Box::new(filters::NarrowFilter::new(scan, true)),
        None if properties.metric && properties.cost > 5.0 && bounds_fit && !data.has_gaps() => {
            Box::new(metric::MetricBounds::new(scan))
        }
        None => Box::new(scan),
    }
}

/// Each row's nearest and second-nearest prototype. Where there is none, the label is [`UNASSIGNED`] and the loss infinite.
#[derive(Debug, Clone, PartialEq)]
pub struct Ranking {
    pub first: Vec<u32>,
    pub second: Vec<u32>,
    pub first_loss: Vec<f64>,
    pub second_loss: Vec<f64>,
}

impl Ranking {
    pub fn unassigned(rows: usize) -> Self {
        let (labels, losses) = (vec![UNASSIGNED; rows], vec![f64::INFINITY; rows]);
        Self { first: labels.clone(), second: labels, first_loss: losses.clone(), second_loss: losses }
    }

    /// Enters a prototype for a row; of equal losses, the one entered first wins.
    #[inline]
    pub fn offer(&mut self, row: usize, cluster: u32, loss: f64) {
        if loss < self.first_loss[row] {
            (self.second[row], self.second_loss[row]) = (self.first[row], self.first_loss[row]);
            (self.first[row], self.first_loss[row]) = (cluster, loss);
        } else if loss < self.second_loss[row] {
            (self.second[row], self.second_loss[row]) = (cluster, loss);
        }
    }

    /// Sets a row from its losses against all prototypes.
    #[inline]
    pub fn rank(&mut self, row: usize, losses: &[f64]) {
        let (mut first, mut second) = ((UNASSIGNED, f64::INFINITY), (UNASSIGNED, f64::INFINITY));
        for (cluster, &loss) in losses.iter().enumerate() {
            if loss < first.1 {
                (first, second) = ((cluster as u32, loss), first);
            } else if loss < second.1 {
                second = (cluster as u32, loss);
            }
        }
        (self.first[row], self.first_loss[row]) = first;
        (self.second[row], self.second_loss[row]) = second;
    }

    /// Copies `from`'s rows to the listed rows.
    pub fn scatter(&mut self, rows: &[usize], from: &Self) {
        for (index, &row) in rows.iter().enumerate() {
            (self.first[row], self.first_loss[row]) = (from.first[index], from.first_loss[index]);
            (self.second[row], self.second_loss[row]) = (from.second[index], from.second_loss[index]);
        }
    }
}

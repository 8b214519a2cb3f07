//! The assignment step. Every assigner gives the labels of a plain scan, ties going to the lower index;
//! they differ only in how much of that scan they can skip.

mod filters;
mod merged;
mod metric;
mod scan;
mod shared;
#[cfg(test)]
mod tests;

pub use scan::Scan;
pub use shared::{Shared, Team};

use crate::data::Dataset;
use crate::error::Result;
use crate::family::{Distance, Geometry};
use crate::kernel::labels::{new_labels, renumber};
use crate::kernel::{Frame, Layout};
use crate::matrix::Matrix;

/// The label of a row that is in no cluster; JavaScript reads it as -1.
pub const UNASSIGNED: u32 = u32::MAX;

/// Bounds for every centroid and integer products beat one bound and f32 from this many columns on, if the centroids
/// also hold this many numbers between them.
const WIDE_COLUMNS: usize = 56;
const WIDE_CELLS: usize = 3000;
/// The most bounds, one for each row and centroid, worth keeping whatever the size of the data.
const MOST_BOUNDS: usize = 1 << 25;
/// Finding the rows that repeat takes about as long as measuring them against this many prototypes.
const LEAST_CLUSTERS_TO_MERGE_ONCE: usize = 64;
/// Fewer rows are scanned sooner than a filter is set up.
const LEAST_FILTERED_ROWS: usize = 32;
/// A distance whose [`Properties::cost`](crate::family::Properties) is no more than this is measured sooner than bounded.
const LEAST_BOUNDED_COST: f64 = 5.0;

/// Finds nearest prototypes for one data set. It may remember earlier calls, but its answers never depend on them.
pub trait Assigner {
    fn nearest(&mut self, prototypes: &Matrix) -> Result<&[u32]>;

    /// The two nearest prototypes of every row, with their exact losses.
    fn nearest_two(&mut self, prototypes: &Matrix) -> Result<Ranking>;
}

/// The fastest assigner for about `k` prototypes that move a little between calls.
pub fn assigner<'a>(data: &'a Dataset, distance: &'a dyn Distance, k: usize) -> Box<dyn Assigner + 'a> {
    merging(data, &|data| choose(Scan::new(data, distance), k, k <= data.width().max(MOST_BOUNDS / data.len().max(1))))
}

/// The fastest assigner for a single call.
pub fn for_one_call<'a>(data: &'a Dataset, distance: &'a dyn Distance, k: usize) -> Box<dyn Assigner + 'a> {
    let for_rows = |data| choose(Scan::new(data, distance), k, false);
    if k >= LEAST_CLUSTERS_TO_MERGE_ONCE { merging(data, &for_rows) } else { for_rows(data) }
}

fn merging<'a>(data: &'a Dataset, for_rows: &dyn Fn(&'a Dataset) -> Box<dyn Assigner + 'a>) -> Box<dyn Assigner + 'a> {
    match data.repeats() {
        Some(repeats) => Box::new(merged::Merged::new(for_rows(&repeats.distinct), &repeats.kinds)),
        None => for_rows(data),
    }
}

fn choose<'a>(scan: Scan<'a>, k: usize, may_bound_pairs: bool) -> Box<dyn Assigner + 'a> {
    let (data, properties) = (scan.data, scan.distance.properties());
    let geometry = match properties.geometry {
        _ if k == 1 || data.len() < LEAST_FILTERED_ROWS => return Box::new(scan),
        Some(Geometry::Sphere) if data.has_gaps() => return Box::new(scan),
        Some(geometry) => geometry,
        None if properties.metric && properties.cost > LEAST_BOUNDED_COST && may_bound_pairs && !data.has_gaps() => {
            return Box::new(metric::MetricBounds::new(scan));
        }
        None => return Box::new(scan),
    };
    let frame = frame_of(data, geometry);
    let is_wide = data.width() >= WIDE_COLUMNS && k >= WIDE_CELLS.div_ceil(data.width());
    let is_wide = is_wide && frame.is_euclidean && !data.has_gaps();
    if is_wide && may_bound_pairs {
        return Box::new(filters::WideFilter::new(scan, frame, true));
    }
    let layout = Layout::new(data.cells(), data.has_gaps(), frame, k);
    match is_wide && !layout.has_tree() {
        true => Box::new(filters::WideFilter::new(scan, layout.frame, false)),
        false => Box::new(filters::NarrowFilter::new(scan, layout, k)),
    }
}

/// The coordinates in which the geometry is a plain norm.
pub fn frame_of(data: &Dataset, geometry: Geometry) -> Frame {
    let weights: Vec<f64> = data.columns().iter().map(|column| column.weight).collect();
    Frame::new(data.cells(), data.magnitude(), &weights, geometry != Geometry::Manhattan)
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

    /// Follows the prototypes into a new order, which lists them all. Gives up if a row's two nearest are tied, since
    /// the new order may then swap them.
    pub fn renumbered(mut self, order: &[usize]) -> Option<Self> {
        if self.first_loss.iter().zip(&self.second_loss).any(|(first, second)| first == second) {
            return None;
        }
        let new_labels = new_labels(order, order.len());
        renumber(&mut self.first, &new_labels);
        renumber(&mut self.second, &new_labels);
        Some(self)
    }

    /// Copies `from`'s rows to the listed rows.
    pub fn scatter(&mut self, rows: &[usize], from: &Self) {
        for (index, &row) in rows.iter().enumerate() {
            (self.first[row], self.first_loss[row]) = (from.first[index], from.first_loss[index]);
            (self.second[row], self.second_loss[row]) = (from.second[index], from.second_loss[index]);
        }
    }
}

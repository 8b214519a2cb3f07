//! Distances and centroid rules that the caller supplies.

use super::gaps::require_values;
use super::{Center, CentroidRule, Distance, Members, Pairs, Properties};
use crate::data::Dataset;
use crate::error::Result;
use crate::matrix::Matrix;
use std::ops::Range;
use std::rc::Rc;

/// The caller's functions, each applied to a whole batch so that the boundary is crossed rarely.
/// Results come back checked: finite, and of the right length.
pub trait Callbacks {
    /// Every row against every centroid, row-major.
    fn distance_block(&self, rows: &Matrix, centroids: &Matrix, out: &mut [f64]) -> Result<()>;
    /// Each row against the centroid listed for it.
    fn distance_pairs(&self, rows: &Matrix, centroids: &Matrix, clusters: &[u32], out: &mut [f64]) -> Result<()>;
    /// One distance for each 2-by-2 table of four numbers.
    fn binary(&self, tables: &[f64], out: &mut [f64]) -> Result<()>;
    fn centroid(&self, rows: &Matrix, weights: &[f64], out: &mut [f64]) -> Result<()>;
}

/// Crossing the boundary and calling a function take about as long as this many built-in losses.
pub(super) const CALLBACK_COST: f64 = 20.0;

pub(super) struct CallbackDistance {
    pub callbacks: Rc<dyn Callbacks>,
    pub metric: bool,
    /// The part of a prototype that the callback sees.
    pub visible: Range<usize>,
    /// The callback is made of a convex function, to which a gap means nothing.
    pub needs_values: bool,
}

impl Distance for CallbackDistance {
    fn properties(&self) -> Properties {
        Properties { metric: self.metric, ..Properties::costing(CALLBACK_COST) }
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        const BATCH: usize = 256;
        let centroids = pairs.prototypes.columns(self.visible.clone());
        let batches = pairs.rows.chunks(BATCH).zip(pairs.clusters.chunks(BATCH)).zip(losses.chunks_mut(BATCH));
        for ((rows, clusters), losses) in batches {
            self.callbacks.distance_pairs(&pairs.data.values().select(rows), &centroids, clusters, losses)?;
        }
        Ok(())
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        self.callbacks.distance_block(&data.values().select(rows), &prototypes.columns(self.visible.clone()), losses)
    }

    fn admit(&self, data: &mut Dataset) -> Result<()> {
        require_values(data, "bregman with a convex function", &|_| self.needs_values)
    }

    fn accepts(&self, prototype: &[f64]) -> bool {
        prototype.len() >= self.visible.end
    }
}

pub(super) struct CallbackCentroid {
    pub callbacks: Rc<dyn Callbacks>,
    pub width: usize,
}

impl CentroidRule for CallbackCentroid {
    fn width(&self) -> usize {
        self.width
    }

    fn center(&self) -> Center {
        Center::Other
    }

    fn cost(&self) -> f64 {
        5.0 * CALLBACK_COST
    }

    fn fit(&self, members: Members, _: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        self.callbacks.centroid(&members.data.values().select(members.rows), members.weights, prototype)
    }
}

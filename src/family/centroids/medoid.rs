//! The member that serves its cluster best.

use super::remote::NetLoss;
use super::{fill_gaps, typical_point};
use crate::data::statistics::{argmin, order_by};
use crate::data::{Column, Dataset};
use crate::error::Result;
use crate::family::{Center, CentroidRule, Distance, Members, Parameter};
use crate::matrix::Matrix;

/// A cluster of up to this many rows tries them all.
const MOST_TRIED_IN_FULL: usize = 1000;
/// A larger one tries this many nearest the present medoid and as many spread over the rest, which keeps the time linear.
const TRIED_OF_EACH_KIND: usize = 50;

pub struct Medoid {
    column_count: usize,
    /// Fills a medoid's gaps. Empty where the data has none.
    typical: Vec<f64>,
}

impl Medoid {
    pub fn new(data: &Dataset) -> Self {
        Self { column_count: data.width(), typical: if data.has_gaps() { typical_point(data) } else { Vec::new() } }
    }

    /// The present medoid comes first, so that it stays on a tie.
    pub(super) fn candidates(&self, members: Members, distance: &dyn Distance, prototype: &[f64]) -> Result<Matrix> {
        let mut candidates = Matrix::from_rows(&[prototype]);
        let mut candidate = prototype.to_vec();
        let mut tried = members.rows.to_vec();
        if tried.len() > MOST_TRIED_IN_FULL {
            let by_distance = order_by(members.losses(distance, prototype)?.into_iter());
            let (near, far) = by_distance.split_at(TRIED_OF_EACH_KIND);
            let spread = far.iter().step_by(far.len() / TRIED_OF_EACH_KIND);
            tried = near.iter().chain(spread).map(|&member| members.rows[member]).collect();
        }
        for row in tried {
            self.start_at_row(members.data, row, &mut candidate)?;
            candidates.push(&candidate);
        }
        Ok(candidates)
    }
}

impl CentroidRule for Medoid {
    fn width(&self) -> usize {
        self.column_count + 1
    }

    fn center(&self) -> Center {
        Center::Medoid
    }

    fn cost(&self) -> f64 {
        MOST_TRIED_IN_FULL as f64
    }

    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        let candidates = self.candidates(members, distance, prototype)?;
        let mut best = argmin(members.total_losses(distance, &candidates)?.into_iter());
        let loss = NetLoss::around(members, distance, candidates.row(best))?;
        if loss.has_remote() {
            best = argmin(loss.totals(&candidates)?.into_iter());
        }
        prototype.copy_from_slice(candidates.row(best));
        Ok(())
    }

    fn start_at_row(&self, data: &Dataset, row: usize, prototype: &mut [f64]) -> Result<()> {
        prototype[self.column_count] = data.source_row(row) as f64;
        prototype[..self.column_count].copy_from_slice(data.row(row));
        fill_gaps(prototype, &self.typical);
        Ok(())
    }

    fn parameters(&self, _: &[Column], prototype: &[f64]) -> Vec<(&'static str, Parameter)> {
        vec![("row", Parameter::Number(prototype[self.column_count]))]
    }
}

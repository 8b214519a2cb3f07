//! The distances that sum one term for each column, of any kind: Euclidean, Manhattan, Gower's and Hamming's.

use super::{LossMatrix, extrapolate};
use crate::data::{Column, Dataset, Kind};
use crate::error::Result;
use crate::family::centroids::Shares;
use crate::family::recipe::{Context, DistanceRecipe, Pairing, Scale, Traits};
use crate::family::{CentroidSpec, Distance, Geometry, Pairs, Properties};
use crate::kernel::exact::{self, Gauge, Mixed, Terms};
use crate::matrix::Matrix;
use std::rc::Rc;

pub const EUCLIDEAN: NormKind = NormKind::Euclidean;
pub const MANHATTAN: NormKind = NormKind::Manhattan;
pub const GOWER: NormKind = NormKind::Gower;

impl DistanceRecipe for NormKind {
    fn traits(&self) -> Traits {
        Traits { scale: if *self == GOWER { Scale::ByRange } else { Scale::Any }, ..Traits::USUAL }
    }

    fn build(&self, context: &Context, pairing: Pairing) -> Result<Rc<dyn Distance>> {
        let kind = if *self == EUCLIDEAN && pairing.squared { Self::SquaredEuclidean } else { *self };
        Ok(Rc::new(Norm::new(kind, context.columns, pairing.has_shares, Vec::new())))
    }

    fn closed_form(&self, squared: bool) -> Option<CentroidSpec> {
        match (*self == EUCLIDEAN, squared) {
            (true, true) => Some(CentroidSpec::Mean),
            (true, false) => Some(CentroidSpec::SpatialMedian),
            (false, false) => Some(CentroidSpec::Median),
            (false, true) => None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NormKind {
    SquaredEuclidean,
    Euclidean,
    Manhattan,
    /// The mean of the Manhattan terms; the columns have been scaled by their ranges.
    Gower,
    /// The mean of the mismatches.
    Hamming,
}

pub struct Norm {
    kind: NormKind,
    weights: Vec<f64>,
    total_weight: f64,
    mixed: Mixed,
    /// Every column is a plain number of weight 1.
    is_unweighted: bool,
    /// Columns that are looked up in a table, and so have no weight in `mixed`.
    shares: Vec<Shares>,
    loss_matrices: Vec<LossMatrix>,
}

impl Norm {
    /// With `has_shares`, a prototype holds the share of each category; otherwise just one category.
    pub fn new(kind: NormKind, columns: &[Column], has_shares: bool, loss_matrices: Vec<LossMatrix>) -> Self {
        let gauge = |column: &Column| match column.kind {
            _ if kind == NormKind::Hamming => Gauge::Mismatch,
            Kind::Nominal => Gauge::Mismatch,
            Kind::Cyclic => Gauge::Cycle(column.coded_period()),
            _ => Gauge::Line,
        };
        let squared = matches!(kind, NormKind::SquaredEuclidean | NormKind::Euclidean);
        let mut mixed =
            Mixed { columns: columns.iter().map(|column| (gauge(column), column.weight)).collect(), squared };
        let mut shares = if has_shares { Shares::layout(columns) } else { Vec::new() };
        shares.retain(|shares| loss_matrices.iter().all(|matrix| matrix.column != shares.column));
        for column in shares.iter().map(|shares| shares.column).chain(loss_matrices.iter().map(|matrix| matrix.column))
        {
            mixed.columns[column].1 = 0.0;
        }
        let weights: Vec<f64> = columns.iter().map(|column| column.weight).collect();
        let is_unweighted = mixed.columns.iter().all(|&column| column == (Gauge::Line, 1.0));
        Self { kind, total_weight: weights.iter().sum(), weights, mixed, is_unweighted, shares, loss_matrices }
    }

    fn terms(&self, data: &Dataset) -> Terms<'_> {
        match (self.is_unweighted && !data.has_gaps(), self.mixed.squared) {
            (true, true) => Terms::Squares,
            (true, false) => Terms::Absolutes,
            (false, _) => Terms::Mixed(&self.mixed),
        }
    }

    fn has_tables(&self) -> bool {
        !self.shares.is_empty() || !self.loss_matrices.is_empty()
    }

    fn table_terms(&self, row: &[f64], prototype: &[f64]) -> f64 {
        let mut sum = 0.0;
        for shares in self.shares.iter().filter(|shares| !row[shares.column].is_nan()) {
            let (share, squared_length) = shares.lookup(prototype, row[shares.column]);
            // The categories are the corners of a simplex with edges of 1, and the centre lies inside it.
            let term = if self.mixed.squared { (1.0 + squared_length) / 2.0 - share } else { 1.0 - share };
            sum += self.weights[shares.column] * term.max(0.0);
        }
        for matrix in &self.loss_matrices {
            sum += self.weights[matrix.column] * matrix.loss(row[matrix.column], prototype[matrix.column]);
        }
        sum
    }

    fn sums_to_losses(&self, values: &mut [f64]) {
        match self.kind {
            NormKind::SquaredEuclidean | NormKind::Manhattan => {}
            NormKind::Euclidean => exact::square_roots(values),
            NormKind::Gower | NormKind::Hamming => exact::divide(values, self.total_weight),
        }
    }
}

impl Distance for Norm {
    fn properties(&self) -> Properties {
        let is_linear = self.mixed.columns.iter().all(|&(gauge, _)| gauge == Gauge::Line);
        let geometry = if self.mixed.squared { Geometry::Euclidean } else { Geometry::Manhattan };
        Properties {
            geometry: is_linear.then_some(geometry),
            metric: !self.has_tables(),
            sum_of_squares: self.kind == NormKind::SquaredEuclidean,
            cost: if is_linear { 1.0 } else { 4.0 },
        }
    }

    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()> {
        let listed = exact::Listed { data: pairs.data.cells(), rows: pairs.rows, centroids: pairs.prototypes };
        self.terms(pairs.data).pairs(listed, pairs.clusters, losses);
        if self.has_tables() {
            pairs.update(losses, |row, prototype, sum| sum + self.table_terms(row, prototype));
        }
        self.sums_to_losses(losses);
        Ok(())
    }

    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        let listed = exact::Listed { data: data.cells(), rows, centroids: prototypes };
        self.terms(data).block(listed, losses);
        if self.has_tables() {
            for (&row, sums) in rows.iter().zip(losses.chunks_mut(prototypes.height())) {
                let row = data.row(row);
                sums.iter_mut().zip(prototypes.rows()).for_each(|(sum, other)| *sum += self.table_terms(row, other));
            }
        }
        self.sums_to_losses(losses);
        Ok(())
    }

    fn losses_to_distances(&self, pairs: Pairs, values: &mut [f64]) {
        match self.kind {
            NormKind::Euclidean => extrapolate(pairs, &self.weights, values, &|loss, ratio| loss * ratio.sqrt()),
            _ => extrapolate(pairs, &self.weights, values, &|loss, ratio| loss * ratio),
        }
        if self.kind == NormKind::SquaredEuclidean {
            exact::square_roots(values);
        }
    }

    fn accepts(&self, prototype: &[f64]) -> bool {
        self.shares.iter().all(|shares| shares.end() <= prototype.len())
    }
}

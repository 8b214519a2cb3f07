//! The fitting half of a family.

use super::{Distance, Pairs};
use crate::data::statistics::Weighted;
use crate::data::{Column, Dataset};
use crate::error::{Result, Warning};
use crate::matrix::Matrix;
use std::rc::Rc;

/// Finds the prototype of a cluster.
pub trait CentroidRule {
    /// The number of parameters in a prototype.
    fn width(&self) -> usize;

    fn center(&self) -> Center;

    /// Whether a centre that counts as a mean is improved further by [`Self::fit`], so that sums cannot stand in for it.
    fn refines_mean(&self) -> bool {
        false
    }

    /// Roughly how many losses of k-means one row adds to the time of a fit.
    fn cost(&self) -> f64;

    /// For a rule that searches: the same with only a few steps, which is enough while the rows still move.
    fn rough(&self) -> Option<Rc<dyn CentroidRule>> {
        None
    }

    /// The fewest different rows that determine a prototype.
    fn least_rows(&self) -> usize {
        1
    }

    /// Fits a cluster of at least one row. `prototype` comes holding the previous fit, for rules that iterate.
    /// Parameters of a column in which the cluster has no value may be left as gaps.
    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()>;

    /// Fits every cluster that has members. A rule that overrides this to pool its clusters says [`Center::Pooled`].
    fn fit_all(&self, clusters: &[Members], distance: &dyn Distance, prototypes: &mut Matrix) -> Result<()> {
        fit_each(clusters, prototypes, &|members, prototype| self.fit(members, distance, prototype))
    }

    /// A first prototype centred on the point, whose gaps stay gaps.
    fn start_at(&self, point: &[f64], prototype: &mut [f64]) -> Result<()> {
        prototype[..point.len()].copy_from_slice(point);
        self.settle(prototype);
        Ok(())
    }

    fn start_at_row(&self, data: &Dataset, row: usize, prototype: &mut [f64]) -> Result<()> {
        self.start_at(data.cells().row(row, &mut Vec::new()), prototype)
    }

    /// Makes a valid prototype of an average of prototypes or rows: brings it to unit length, say.
    fn settle(&self, _prototype: &mut [f64]) {}

    /// How much lower the loss of each of a cluster's `rows` is only because its prototype is degenerate.
    fn windfall(&self, _prototype: &[f64], _rows: usize) -> f64 {
        0.0
    }

    /// What the prototype holds besides its centre, by name and in the user's units.
    fn parameters(&self, _columns: &[Column], _prototype: &[f64]) -> Vec<(&'static str, Parameter)> {
        Vec::new()
    }

    /// Anything the user should know about a cluster's final fit.
    fn review(&self, _cluster: usize, _prototype: &[f64]) -> Option<Warning> {
        None
    }
}

/// [`CentroidRule::fit_all`] for clusters that share nothing.
#[inline(never)]
pub(super) fn fit_each(
    clusters: &[Members],
    prototypes: &mut Matrix,
    fit: &dyn Fn(Members, &mut [f64]) -> Result<()>,
) -> Result<()> {
    let mut filled = clusters.iter().zip(prototypes.rows_mut()).filter(|(members, _)| !members.rows.is_empty());
    filled.try_for_each(|(&members, prototype)| fit(members, prototype))
}

/// The kind of centre that a rule finds, which decides the shortcuts and algorithms that suit it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Center {
    /// The mean, then [`CentroidRule::settle`].
    Mean,
    /// A median or mode for each column.
    Median,
    /// A row of the data. The last parameter is its index.
    Medoid,
    /// Several rows, each as a medoid.
    Core,
    /// Any other free point.
    Point,
    /// A point from a finite set, or a prototype that is more than a point.
    Other,
    /// Clusters share parameters, so a change in one refits all.
    Pooled,
}

impl Center {
    pub fn is_row(self) -> bool {
        matches!(self, Self::Medoid | Self::Core)
    }
}

/// A readable part of a prototype.
#[derive(Debug, Clone, PartialEq)]
pub enum Parameter {
    Number(f64),
    List(Vec<Parameter>),
    Named(Vec<(String, Parameter)>),
}

impl Parameter {
    pub fn numbers(values: &[f64]) -> Self {
        Self::List(values.iter().copied().map(Self::Number).collect())
    }
}

/// The rows of one cluster, with the weights that they have in it.
#[derive(Clone, Copy)]
pub struct Members<'a> {
    pub data: &'a Dataset,
    pub rows: &'a [usize],
    pub weights: &'a [f64],
}

impl<'a> Members<'a> {
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (&'a [f64], f64)> + use<'a> {
        let data = self.data;
        self.rows.iter().zip(self.weights).map(move |(&row, &weight)| (data.row(row), weight))
    }

    pub fn total_weight(&self) -> f64 {
        self.weights.iter().sum()
    }

    /// Runs `work` on a copy that has the rows side by side, which spares many passes over them the cache misses.
    pub fn gathered(&self, work: &mut dyn FnMut(Members) -> Result<()>) -> Result<()> {
        let (data, rows) = (&self.data.subset(self.rows), &(0..self.rows.len()).collect::<Vec<_>>());
        work(Members { data, rows, weights: self.weights })
    }

    /// The available values in a column.
    pub fn sample_of(&self, column: usize) -> Vec<Weighted> {
        let mut sample = Vec::with_capacity(self.rows.len());
        sample.extend(self.iter().map(|(row, weight)| (row[column], weight)).filter(|(value, _)| !value.is_nan()));
        sample
    }

    /// The columns in which no member has a value.
    pub fn blank_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.data.width()).filter(|&column| self.iter().all(|(row, _)| row[column].is_nan()))
    }

    /// Each member's loss against one prototype.
    pub fn losses(&self, distance: &dyn Distance, prototype: &[f64]) -> Result<Vec<f64>> {
        let mut losses = vec![0.0; self.rows.len()];
        let (prototypes, clusters) = (&Matrix::from_rows(&[prototype]), &vec![0; self.rows.len()]);
        distance.paired_losses(Pairs { data: self.data, rows: self.rows, prototypes, clusters }, &mut losses)?;
        Ok(losses)
    }

    /// The members' weighted loss against each candidate.
    pub fn total_losses(&self, distance: &dyn Distance, candidates: &Matrix) -> Result<Vec<f64>> {
        const BLOCK_ROWS: usize = 256;
        let mut totals = vec![0.0; candidates.height()];
        let mut losses = vec![0.0; BLOCK_ROWS.min(self.rows.len()) * totals.len()];
        for (rows, weights) in self.rows.chunks(BLOCK_ROWS).zip(self.weights.chunks(BLOCK_ROWS)) {
            let losses = &mut losses[..rows.len() * totals.len()];
            distance.losses(self.data, rows, candidates, losses)?;
            for (losses, weight) in losses.chunks_exact(totals.len()).zip(weights) {
                totals.iter_mut().zip(losses).for_each(|(total, loss)| *total += weight * loss);
            }
        }
        Ok(totals)
    }
}

/// Rows grouped by cluster, each group in row order.
pub struct Partition {
    rows: Vec<usize>,
    weights: Vec<f64>,
    starts: Vec<usize>,
}

impl Partition {
    /// Lists the rows of the clusters that are `wanted`. A label past the last cluster is in none.
    pub fn new(data: &Dataset, labels: &[u32], wanted: &[bool]) -> Self {
        let is_wanted = |label: u32| wanted.get(label as usize) == Some(&true);
        let mut starts = vec![0; wanted.len() + 1];
        labels.iter().filter(|&&label| is_wanted(label)).for_each(|&label| starts[label as usize + 1] += 1);
        (0..wanted.len()).for_each(|cluster| starts[cluster + 1] += starts[cluster]);
        let mut rows = vec![0; starts[wanted.len()]];
        let mut next = starts.clone();
        for (row, &label) in labels.iter().enumerate().filter(|&(_, &label)| is_wanted(label)) {
            rows[next[label as usize]] = row;
            next[label as usize] += 1;
        }
        Self { weights: rows.iter().map(|&row| data.weight(row)).collect(), rows, starts }
    }

    /// One cluster of all the rows that have some weight.
    pub fn whole(data: &Dataset) -> Self {
        Self::new(data, &(0..data.len()).map(|row| u32::from(data.weight(row) == 0.0)).collect::<Vec<_>>(), &[true])
    }

    pub fn members<'a>(&'a self, data: &'a Dataset, cluster: usize) -> Members<'a> {
        let range = self.starts[cluster]..self.starts[cluster + 1];
        Members { data, rows: &self.rows[range.clone()], weights: &self.weights[range] }
    }
}

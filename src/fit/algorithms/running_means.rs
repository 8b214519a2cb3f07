//! Means that take in and give up one row at a time.

use crate::error::Result;
use crate::family::Pairs;
use crate::fit::clustering::Clustering;
use crate::fit::problem::Problem;
use crate::matrix::Matrix;

/// Averages the prototypes that the rows would have alone, which covers numbers, category shares and directions alike.
pub struct RunningMeans<'a> {
    problem: Problem<'a>,
    /// Before they are settled into prototypes.
    means: Matrix,
    /// The weight behind each parameter, which gaps make differ within a cluster.
    pub weights: Matrix,
    /// The loaded row as a prototype, with its gaps.
    pub point: Vec<f64>,
}

impl<'a> RunningMeans<'a> {
    /// At the given prototypes, with no weight behind them yet.
    pub fn at(problem: Problem<'a>, prototypes: &Matrix) -> Self {
        let weights = Matrix::zeros(prototypes.height(), prototypes.width());
        Self { problem, means: prototypes.clone(), weights, point: vec![0.0; prototypes.width()] }
    }

    /// Those of the clustering's labels, to which its prototypes have just been fitted.
    pub fn of(clustering: &Clustering<'a>) -> Result<Self> {
        let problem = clustering.problem;
        let mut means = Self::at(problem, &clustering.prototypes);
        if problem.family.is_least_squares() && !problem.data.has_gaps() {
            means.weights.rows_mut().zip(clustering.sizes()).for_each(|(weights, size)| weights.fill(size));
            return Ok(means);
        }
        for (row, &label) in clustering.labels().iter().enumerate() {
            means.load(row)?;
            means.add(label as usize, problem.data.weight(row));
        }
        Ok(means)
    }

    pub fn load(&mut self, row: usize) -> Result<()> {
        self.problem.family.rule.start_at_row(self.problem.data, row, &mut self.point)
    }

    /// Takes the loaded row into a cluster, or with a negative weight out of it.
    pub fn add(&mut self, cluster: usize, weight: f64) {
        let cells = self.means.row_mut(cluster).iter_mut().zip(self.weights.row_mut(cluster)).zip(&self.point);
        for ((mean, total), value) in cells.filter(|(_, value)| !value.is_nan()) {
            *total += weight;
            if *total > 1e-9 * weight.abs() {
                *mean += weight / *total * (value - *mean);
            } else {
                *total = 0.0;
            }
        }
    }

    /// Moves a cluster's mean this share of the way to the loaded row.
    pub fn approach(&mut self, cluster: usize, share: f64) {
        let cells = self.means.row_mut(cluster).iter_mut().zip(&self.point);
        cells.filter(|(_, value)| !value.is_nan()).for_each(|(mean, value)| *mean += share * (value - *mean));
    }

    /// Moves each of a cluster's coordinates this share of its stride toward the loaded row, and never past it.
    pub fn step(&mut self, cluster: usize, share: f64, strides: &[f64]) {
        let cells = self.means.row_mut(cluster).iter_mut().zip(&self.point).zip(strides);
        for ((center, value), stride) in cells.filter(|((_, value), _)| !value.is_nan()) {
            *center = value.max(*center - share * stride).min(*center + share * stride);
        }
    }

    pub fn write(&self, cluster: usize, prototypes: &mut Matrix) {
        prototypes.row_mut(cluster).copy_from_slice(self.means.row(cluster));
        self.problem.family.rule.settle(prototypes.row_mut(cluster));
    }

    /// Moves a row to another cluster, and both prototypes with it.
    pub fn transfer(&mut self, clustering: &mut Clustering, row: usize, to: usize) -> Result<()> {
        let (from, weight) = (clustering.labels()[row] as usize, self.problem.data.weight(row));
        self.load(row)?;
        for (cluster, weight) in [(from, -weight), (to, weight)] {
            self.add(cluster, weight);
            self.write(cluster, &mut clustering.prototypes);
        }
        clustering.move_row(row, to as u32);
        Ok(())
    }
}

/// Measures one row at a time against some or all prototypes.
pub struct RowMeter<'a> {
    problem: Problem<'a>,
    all: Vec<u32>,
    rows: Vec<usize>,
    losses: Vec<f64>,
}

impl<'a> RowMeter<'a> {
    pub fn new(problem: Problem<'a>, k: usize) -> Self {
        Self { problem, all: (0..k as u32).collect(), rows: vec![0; k.max(2)], losses: vec![0.0; k.max(2)] }
    }

    /// Against the listed prototypes, or all.
    pub fn losses(&mut self, row: usize, prototypes: &Matrix, clusters: Option<&[u32]>) -> Result<&mut [f64]> {
        let clusters = clusters.unwrap_or(&self.all);
        let (rows, losses) = (&mut self.rows[..clusters.len()], &mut self.losses[..clusters.len()]);
        rows.fill(row);
        self.problem
            .family
            .distance
            .paired_losses(Pairs { data: self.problem.data, rows, prototypes, clusters }, losses)?;
        Ok(losses)
    }
}

//! From the sums of each cluster's rows to a mixture's parameters, steadied so that no column can win by being coarse.

use super::layout::{Layout, center_of};
use super::normal::{add_square, square_of, whiten, whitening_of};
use crate::data::Dataset;
use crate::data::statistics::{mean, tally, total_weight};
use crate::linalg::{add_scaled, rescale};
use crate::matrix::Matrix;

/// Every number keeps this share of its overall variance within a cluster, so that a likelihood stays finite.
const LEAST_VARIANCE: f64 = 0.003;
/// It keeps this share more for each unit of the chance that two rows tie in it. Otherwise a cut between two values of
/// a count or a rating would leave no variance there, and beat any real grouping.
const VARIANCE_FOR_TIES: f64 = 0.35;
const ROWS_FOR_TIES: usize = 5000;
/// Each cluster's categories are smoothed as if it had this many more rows that are like the whole data.
const SMOOTHING_ROWS: f64 = 2.0;

/// What each cluster's rows add up to. Numbers are deviations from the [`Estimator::origin`].
pub struct Moments {
    /// A row for each cluster: its weight, the sum of each number, then the weight at each level.
    pub sums: Matrix,
    /// The sums of the numbers' products, over all clusters.
    pub scatter: Vec<f64>,
}

/// The parameters of a mixture.
#[derive(Clone)]
pub struct Components {
    /// A row for each cluster: its share of the rows, the mean deviation of each number, then the chance of each level.
    pub means: Matrix,
    pub covariance: Vec<f64>,
    /// See [`whitening_of`].
    pub whitening: Vec<f64>,
    /// The inverse of the covariance.
    pub precision: Vec<f64>,
    pub log_determinant: f64,
}

pub struct Estimator {
    pub layout: Layout,
    /// For each column, the mean of its numbers.
    pub origin: Vec<f64>,
    /// For each number, the variance that it has in any cluster.
    pub floors: Vec<f64>,
    /// For each column, how much it counts.
    pub weights: Vec<f64>,
    /// All numbers have one variance, and no correlation.
    pub is_spherical: bool,
    variances: Vec<f64>,
    overall_chances: Vec<f64>,
    /// The weight of a row, which is less than 1 where the weights are shares.
    one_row: f64,
}

impl Estimator {
    pub fn new(layout: Layout, is_spherical: bool, data: &Dataset) -> Self {
        let (mut origin, mut floors, mut variances) = (vec![0.0; data.width()], Vec::new(), Vec::new());
        for &index in &layout.numbers {
            let mut sample = data.sample_of(index);
            let varies = sample.iter().any(|&(value, _)| value != sample[0].0);
            origin[index] = if varies { mean(&sample) } else { sample.first().map_or(0.0, |only| only.0) };
            let squares: f64 = sample.iter().map(|&(value, weight)| weight * (value - origin[index]).powi(2)).sum();
            let variance = squares / total_weight(&sample);
            sample = sample.iter().copied().step_by(sample.len().div_ceil(ROWS_FOR_TIES).max(1)).collect();
            tally(&mut sample);
            let total = total_weight(&sample);
            let ties: f64 = sample.iter().map(|&(_, weight)| (weight / total).powi(2)).sum();
            variances.push(if variance > 0.0 { variance } else { 1.0 });
            floors.push(variances[floors.len()] * (LEAST_VARIANCE + VARIANCE_FOR_TIES * ties));
        }
        let weights = data.weights().unwrap_or_default().iter().filter(|&&weight| weight > 0.0);
        let one_row = (data.total_weight() / weights.count().max(1) as f64).min(1.0);
        // A level that no row has still gets a chance, since new rows may.
        let mut overall_chances = vec![one_row / 2.0; layout.level_count];
        for row in 0..data.len() {
            layout.levels_in(data.row(row)).for_each(|level| overall_chances[level] += data.weight(row));
        }
        layout.categories.iter().for_each(|(_, levels)| normalise(&mut overall_chances[levels.clone()]));
        let weights = layout.columns.iter().map(|column| column.weight).collect();
        Self { layout, origin, floors, weights, is_spherical, variances, overall_chances, one_row }
    }

    /// The length of a row of [`Moments::sums`] and of [`Components::means`].
    pub fn width(&self) -> usize {
        self.levels_start() + self.layout.level_count
    }

    pub fn levels_start(&self) -> usize {
        1 + self.layout.numbers.len()
    }

    /// Adds a row, whose numbers are `deviation`, to a cluster's sums.
    pub fn add_row(&self, sums: &mut [f64], weight: f64, row: &[f64], deviation: &[f64]) {
        sums[0] += weight;
        add_scaled(&mut sums[1..], weight, deviation);
        self.layout.levels_in(row).for_each(|level| sums[self.levels_start() + level] += weight);
    }

    pub fn estimate(&self, Moments { sums: mut means, mut scatter }: Moments) -> Components {
        let (layout, levels_start) = (&self.layout, self.levels_start());
        let total: f64 = means.column(0).sum();
        for cells in means.rows_mut() {
            // A cluster without rows still needs a finite share.
            let size = cells[0].max(1e-6 * self.one_row);
            cells[0] = size / total;
            let (numbers, chances) = cells[1..].split_at_mut(levels_start - 1);
            rescale(numbers, 1.0 / size);
            add_square(&mut scatter, layout.band, -size, numbers);
            add_scaled(chances, SMOOTHING_ROWS * self.one_row, &self.overall_chances);
            layout.categories.iter().for_each(|(_, levels)| normalise(&mut chances[levels.clone()]));
        }
        let variances = (0..layout.numbers.len()).map(|number| (scatter[layout.diagonal(number)] / total).max(0.0));
        let variances: Vec<f64> = variances.collect();
        // Few rows for many columns give false correlations, so these shrink as the ratio grows.
        let shrunk = 1.0 / (total + self.one_row * layout.numbers.len() as f64);
        rescale(&mut scatter, if self.is_spherical { 0.0 } else { shrunk });
        self.with_variances(means, scatter, variances)
    }

    /// One cluster at the origin, with the spread of the whole data and no correlation.
    pub fn unfitted(&self) -> Components {
        let means = [&[1.0][..], &vec![0.0; self.layout.numbers.len()], &self.overall_chances].concat();
        self.with_variances(Matrix::from_rows(&[means]), vec![0.0; self.layout.cells()], self.variances.clone())
    }

    fn with_variances(&self, means: Matrix, mut covariance: Vec<f64>, mut variances: Vec<f64>) -> Components {
        add_scaled(&mut variances, 1.0, &self.floors);
        let (layout, mean) = (&self.layout, variances.iter().sum::<f64>() / variances.len() as f64);
        let mut emphasis = vec![0.0; layout.cells()];
        for (number, (&index, variance)) in layout.numbers.iter().zip(variances).enumerate() {
            let (variance, weight) = (if self.is_spherical { mean } else { variance }, self.weights[index]);
            // A light column is made noisier, and a heavy one is measured once more on its own. Scaling either would
            // do nothing, since a covariance takes any scale.
            let light = if layout.band == 1 { weight } else { weight.min(1.0) };
            covariance[layout.diagonal(number)] = variance / light;
            emphasis[layout.diagonal(number)] = (weight / light - 1.0) / variance;
        }
        if emphasis.iter().any(|&extra| extra > 0.0) {
            let inverse = |matrix: &[f64]| square_of(&whitening_of(matrix, layout.band).0, layout.band);
            add_scaled(&mut emphasis, 1.0, &inverse(&covariance));
            covariance = inverse(&emphasis);
        }
        let (whitening, log_determinant) = whitening_of(&covariance, layout.band);
        Components { means, covariance, precision: square_of(&whitening, layout.band), whitening, log_determinant }
    }

    /// What having each level adds to a row's loss in a cluster.
    pub fn level_losses(&self, means: &[f64]) -> impl Iterator<Item = f64> {
        self.layout.categories.iter().flat_map(move |(index, levels)| {
            means[self.levels_start()..][levels.clone()].iter().map(|chance| -self.weights[*index] * chance.ln())
        })
    }

    /// In the layout that heads [`super`].
    pub fn prototypes(&self, components: &Components) -> Matrix {
        let (layout, levels_start) = (&self.layout, self.levels_start());
        let mut cells = Vec::new();
        for means in components.means.rows() {
            let mut center = self.origin.clone();
            layout.numbers.iter().zip(&means[1..]).for_each(|(&index, mean)| center[index] += mean);
            for (index, levels) in &layout.categories {
                center[*index] = center_of(&layout.columns[*index], &means[levels_start..][levels.clone()]);
            }
            let numbers: Vec<f64> = layout.numbers.iter().map(|&index| center[index]).collect();
            let mut whitened = numbers.clone();
            whiten(&components.whitening, layout.band, &numbers, &mut whitened);
            cells.extend(center);
            cells.extend([-means[0].ln(), components.log_determinant]);
            cells.extend(self.level_losses(means));
            cells.extend(whitened);
            cells.extend(&components.whitening);
        }
        let width = cells.len() / components.means.height();
        Matrix::new(cells, width)
    }
}

fn normalise(weights: &mut [f64]) {
    rescale(weights, 1.0 / weights.iter().sum::<f64>());
}

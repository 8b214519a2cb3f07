//! Steps of the EM algorithm for a mixture, on rows laid out for the SIMD kernel.

use super::gapped::{Fills, Gapped, add_fills};
use crate::data::Dataset;
use crate::family::mixture::{Components, Estimator, Moments, add_square, transform};
use crate::kernel::soft::Tiles;
use crate::linalg::dot;
use crate::matrix::Matrix;

/// Steps end when one gains less than this much log-likelihood for each row.
const TOLERANCE: f64 = 2e-4;

/// Coded rows, ready for many steps.
pub struct Rows {
    pub data: Dataset,
    /// Each row as [`Estimator::add_row`] would add it, with 0 in its gaps.
    terms: Tiles,
    weights: Tiles,
    scatter: Vec<f64>,
    gapped: Vec<Gapped>,
}

/// A mixture, with how it divides some rows.
#[derive(Clone)]
pub struct Fit {
    pub components: Components,
    pub labels: Vec<u32>,
    /// For each row on average, the log-likelihood of it and its label together, up to a constant.
    pub classified: f64,
    /// The same with each row's label left open.
    pub likelihood: f64,
}

/// Each row's log-likelihood in each cluster, but for a term that is the same in all.
pub struct Scores {
    pub tiles: Tiles,
    /// The weighted sum of those terms.
    common: f64,
    /// One for each of [`Rows::gapped`].
    fills: Vec<Fills>,
}

impl Rows {
    pub fn new(data: Dataset, estimator: &Estimator) -> Self {
        let layout = &estimator.layout;
        let (mut terms, mut weights) = (Tiles::zeros(data.len(), estimator.width()), Tiles::zeros(data.len(), 1));
        let (mut scatter, mut gapped) = (vec![0.0; layout.cells()], Vec::new());
        let (mut deviation, mut gaps) = (vec![0.0; layout.numbers.len()], Vec::new());
        let mut cells = vec![0.0; estimator.width()];
        for row in 0..data.len() {
            layout.deviate(data.row(row), &estimator.origin, &mut deviation, &mut gaps);
            cells.fill(0.0);
            estimator.add_row(&mut cells, 1.0, data.row(row), &deviation);
            cells.iter().enumerate().for_each(|(column, &cell)| terms.set(row, column, cell));
            weights.set(row, 0, data.weight(row));
            add_square(&mut scatter, layout.band, data.weight(row), &deviation);
            if !gaps.is_empty() {
                Gapped::add(&mut gapped, row, &gaps, &deviation);
            }
        }
        Self { data, terms, weights, scatter, gapped }
    }

    pub fn scores(&self, estimator: &Estimator, components: &Components) -> Scores {
        let layout = &estimator.layout;
        let precision = &components.precision;
        let slopes = slopes(estimator, components);
        let mut tiles = self.terms.times_transposed(&slopes);
        let mut common = -(dot(precision, &self.scatter) + self.data.total_weight() * components.log_determinant) / 2.0;
        let mut fills = Vec::new();
        for gapped in &self.gapped {
            fills.push(gapped.expect(precision, layout.band, &slopes));
            common += gapped.score(&fills[fills.len() - 1], &self.data, &mut tiles);
        }
        Scores { tiles, common, fills }
    }

    /// The next moments. `scores.tiles` must hold each row's weight in each cluster.
    fn moments(&self, estimator: &Estimator, scores: &Scores) -> Moments {
        let mut moments = Moments { sums: scores.tiles.transposed_times(&self.terms), scatter: self.scatter.clone() };
        add_fills(&mut moments, estimator.layout.band, &self.gapped, &scores.fills, &scores.tiles);
        moments
    }

    /// The mixture whose `k` clusters have these rows. Gaps count as the `whole` data's one cluster expects them.
    pub fn estimate_from(&self, estimator: &Estimator, whole: &Components, labels: &[u32], k: usize) -> Components {
        let mut scores =
            self.scores(estimator, &Components { means: whole.means.select(&vec![0; k]), ..whole.clone() });
        scores.tiles = Tiles::zeros(self.data.len(), k);
        for (row, &label) in labels.iter().enumerate() {
            scores.tiles.set(row, label as usize, self.data.weight(row));
        }
        estimator.estimate(self.moments(estimator, &scores))
    }

    /// Up to `steps` steps. Hard ones give each row whole to one cluster and hold the shares equal, as k-means does.
    pub fn refine(&self, estimator: &Estimator, mut components: Components, steps: usize, is_hard: bool) -> Fit {
        let (mut labels, mut last, mut step) = (vec![0; self.data.len()], f64::NEG_INFINITY, 0);
        loop {
            if is_hard {
                let share = 1.0 / components.means.height() as f64;
                components.means.rows_mut().for_each(|means| means[0] = share);
            }
            let mut scores = self.scores(estimator, &components);
            let sums = scores.tiles.soften(&self.weights, is_hard, &mut labels);
            let classified = (sums.best + scores.common) / self.data.total_weight();
            let likelihood = classified + sums.doubt / self.data.total_weight();
            if step == steps || (likelihood - last).abs() < TOLERANCE {
                return Fit { components, labels, classified, likelihood };
            }
            (last, step) = (likelihood, step + 1);
            components = estimator.estimate(self.moments(estimator, &scores));
        }
    }

    /// The rows as points: their terms, with gaps as the `whole` data's one cluster expects them, and centred.
    pub fn points(&self, estimator: &Estimator, whole: &Components) -> Matrix {
        let (means, scores) = (whole.means.row(0), self.scores(estimator, whole));
        let mut points = Matrix::zeros(self.data.len(), means.len() - 1);
        for (row, point) in points.rows_mut().enumerate() {
            point.iter_mut().enumerate().for_each(|(at, cell)| *cell = self.terms.get(row, 1 + at) - means[1 + at]);
            for (_, levels) in estimator.layout.categories.iter().filter(|(at, _)| self.data.row(row)[*at].is_nan()) {
                point[estimator.layout.numbers.len()..][levels.clone()].fill(0.0);
            }
        }
        self.gapped.iter().zip(&scores.fills).for_each(|(gapped, fills)| gapped.fill(fills, &mut points));
        points
    }
}

impl Fit {
    pub fn k(&self) -> usize {
        self.components.means.height()
    }

    /// Each cluster's part of the weight.
    pub fn shares(&self, data: &Dataset) -> Vec<f64> {
        let (mut shares, total) = (vec![0.0; self.k()], data.total_weight());
        self.labels.iter().enumerate().for_each(|(row, &label)| shares[label as usize] += data.weight(row) / total);
        shares
    }
}

/// The number of clusters that some labels call for.
pub fn count_of(labels: &[u32]) -> usize {
    labels.iter().fold(0, |count, &label| count.max(label as usize + 1))
}

/// For each cluster, the factors that turn a row's terms into its score.
pub fn slopes(estimator: &Estimator, components: &Components) -> Matrix {
    let (band, numbers) = (estimator.layout.band, 1..estimator.levels_start());
    let mut slopes = Matrix::zeros(components.means.height(), estimator.width());
    for (slopes, means) in slopes.rows_mut().zip(components.means.rows()) {
        transform(&components.precision, band, &means[numbers.clone()], &mut slopes[numbers.clone()]);
        slopes[0] = means[0].ln() - dot(&slopes[numbers.clone()], &means[numbers.clone()]) / 2.0;
        slopes[numbers.end..].iter_mut().zip(estimator.level_losses(means)).for_each(|(slope, loss)| *slope = -loss);
    }
    slopes
}

//! Steps of the EM algorithm for a mixture, on rows laid out for the SIMD kernel.

use crate::data::Dataset;
use crate::data::statistics::order_by;
use crate::family::mixture::{Components, Estimator, Gaps, Moments, add_square, square_of, transform};
use crate::kernel::soft::Tiles;
use crate::linalg::{add_scaled, dot};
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
    /// The rows with gaps in their numbers. Those with the same gaps are neighbours, and share the work on them.
    gapped: Vec<usize>,
}

/// A mixture, with how it divides some rows.
#[derive(Clone)]
pub struct Fit {
    pub components: Components,
    pub labels: Vec<u32>,
    /// For each row on average, the log-likelihood of it and its label together, up to a constant.
    pub classified: f64,
    likelihood: f64,
}

/// Each row's log-likelihood in each cluster, but for a term that is the same in all.
pub struct Scores {
    pub tiles: Tiles,
    /// The weighted sum of those terms.
    common: f64,
    /// The different sets of gaps, each with the number of [`Rows::gapped`] that have it.
    patterns: Vec<(Gaps, usize)>,
    /// For each of those rows and each cluster in turn, the expected values of the gaps.
    fills: Vec<f64>,
}

impl Rows {
    pub fn new(data: Dataset, estimator: &Estimator) -> Self {
        let layout = &estimator.layout;
        let (mut terms, mut weights) = (Tiles::zeros(data.len(), estimator.width()), Tiles::zeros(data.len(), 1));
        let (mut scatter, mut gapped, mut keys) = (vec![0.0; layout.cells()], Vec::new(), Vec::new());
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
                gapped.push(row);
                keys.push(gaps.iter().map(|&number| (number as f64 + std::f64::consts::PI).sqrt()).sum::<f64>());
            }
        }
        let gapped = order_by(keys.into_iter()).into_iter().map(|at| gapped[at]).collect();
        Self { data, terms, weights, scatter, gapped }
    }

    pub fn scores(&self, estimator: &Estimator, components: &Components) -> Scores {
        let (layout, levels_start) = (&estimator.layout, estimator.levels_start());
        let precision = square_of(&components.whitening, layout.band);
        let slopes = slopes(estimator, components);
        let mut scores = Scores {
            tiles: self.terms.times_transposed(&slopes),
            common: -(dot(&precision, &self.scatter) + self.data.total_weight() * components.log_determinant) / 2.0,
            patterns: Vec::new(),
            fills: Vec::new(),
        };
        // The terms have 0 in a row's gaps. Each cluster gets back what its own expected values there would gain.
        let mut deviation = vec![0.0; layout.numbers.len()];
        let (mut missing, mut pull, mut lack) = (Vec::new(), Vec::new(), Vec::new());
        for &row in &self.gapped {
            layout.deviate(self.data.row(row), &estimator.origin, &mut deviation, &mut missing);
            if scores.patterns.last().is_none_or(|(gaps, _)| gaps.numbers != missing) {
                scores.patterns.push((Gaps::new(&precision, layout.band, &missing), 0));
            }
            let Some((gaps, count)) = scores.patterns.last_mut() else { continue };
            *count += 1;
            scores.common += self.data.weight(row) * gaps.log_determinant / 2.0;
            gaps.pull(&precision, layout.band, &deviation, &mut pull);
            for (cluster, slopes) in slopes.rows().enumerate() {
                lack.clear();
                lack.extend(missing.iter().zip(&pull).map(|(&number, pull)| slopes[1..levels_start][number] - pull));
                let start = scores.fills.len();
                scores.fills.resize(start + missing.len(), 0.0);
                transform(&gaps.covariance, gaps.band, &lack, &mut scores.fills[start..]);
                let gain = dot(&lack, &scores.fills[start..]) / 2.0;
                scores.tiles.set(row, cluster, scores.tiles.get(row, cluster) + gain);
            }
        }
        scores
    }

    /// The next moments. `scores.tiles` must hold each row's weight in each cluster.
    fn moments(&self, estimator: &Estimator, scores: &Scores) -> Moments {
        let (layout, band) = (&estimator.layout, estimator.layout.band);
        let mut moments = Moments { sums: scores.tiles.transposed_times(&self.terms), scatter: self.scatter.clone() };
        let (mut rows, mut fills) = (self.gapped.iter(), &scores.fills[..]);
        let (mut deviation, mut missing) = (vec![0.0; layout.numbers.len()], Vec::new());
        // The products of filled cells with given ones, for each filled column.
        let mut crossed = vec![0.0; if band > 1 && !self.gapped.is_empty() { layout.cells() } else { 0 }];
        for (gaps, count) in &scores.patterns {
            let (mut block, mut filled) = (vec![0.0; gaps.covariance.len()], vec![0.0; gaps.numbers.len()]);
            for &row in rows.by_ref().take(*count) {
                add_scaled(&mut block, self.data.weight(row), &gaps.covariance);
                filled.fill(0.0);
                for (cluster, sums) in moments.sums.rows_mut().enumerate() {
                    let (weight, fill) = (scores.tiles.get(row, cluster), &fills[..filled.len()]);
                    fills = &fills[filled.len()..];
                    if weight > 1e-6 {
                        gaps.numbers.iter().zip(fill).for_each(|(&number, value)| sums[1 + number] += weight * value);
                        add_scaled(&mut filled, weight, fill);
                        add_square(&mut block, gaps.band, weight, fill);
                    }
                }
                if band > 1 {
                    layout.deviate(self.data.row(row), &estimator.origin, &mut deviation, &mut missing);
                    for (&number, &value) in missing.iter().zip(&filled) {
                        add_scaled(&mut crossed[number * band..], value, &deviation);
                    }
                }
            }
            gaps.add_block(&mut moments.scatter, band, 1.0, &block);
        }
        for (cell, product) in crossed.iter().enumerate() {
            moments.scatter[cell] += product + crossed[cell % band * band + cell / band];
        }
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
        let (mut rows, mut fills) = (self.gapped.iter(), scores.fills.iter());
        for (gaps, count) in &scores.patterns {
            for &row in rows.by_ref().take(*count) {
                gaps.numbers.iter().zip(&mut fills).for_each(|(&number, fill)| points.row_mut(row)[number] += fill);
            }
        }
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

    /// The same with each row's label left open.
    pub fn likelihood(&self) -> f64 {
        self.likelihood
    }
}

/// For each cluster, the factors that turn a row's terms into its score.
pub fn slopes(estimator: &Estimator, components: &Components) -> Matrix {
    let (band, numbers) = (estimator.layout.band, 1..estimator.levels_start());
    let precision = square_of(&components.whitening, band);
    let mut slopes = Matrix::zeros(components.means.height(), estimator.width());
    for (slopes, means) in slopes.rows_mut().zip(components.means.rows()) {
        transform(&precision, band, &means[numbers.clone()], &mut slopes[numbers.clone()]);
        slopes[0] = means[0].ln() - dot(&slopes[numbers.clone()], &means[numbers.clone()]) / 2.0;
        slopes[numbers.end..].iter_mut().zip(estimator.level_losses(means)).for_each(|(slope, loss)| *slope = -loss);
    }
    slopes
}

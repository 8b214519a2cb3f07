//! Fits to resampled data, to see what of a partition is chance.

use super::agreement::CrossTable;
use super::partition::signed;
use crate::data::Dataset;
use crate::error::Result;
use crate::family::Family;
use crate::fit::{self, Algorithm, FitOptions, Given, Improve, Init, Model};
use crate::random::Random;
use serde::Deserialize;

/// Keeps the samples' random streams apart from those of a fit's restarts.
const FIRST_STREAM: u64 = 1 << 40;

/// Data that has been prepared for a family, with that family.
pub struct Method {
    pub data: Dataset,
    pub family: Family,
}

/// Rows drawn with replacement. They are held as weights, so a fit to them still labels every row.
pub struct Resample {
    weights: Vec<f64>,
    distinct_rows: usize,
    seed: i64,
}

impl Resample {
    /// A row that is drawn brings its weight.
    pub fn draw(data: &Dataset, seed: i64, index: u32) -> Self {
        let mut random = Random::stream(seed as u64, FIRST_STREAM + u64::from(index));
        let rows = data.active_rows().unwrap_or_else(|| (0..data.len()).collect());
        let mut weights = vec![0.0; data.len()];
        for _ in &rows {
            let row = rows[random.below(rows.len())];
            weights[row] += data.weight(row);
        }
        let distinct_rows = weights.iter().filter(|&&weight| weight > 0.0).count();
        Self { weights, distinct_rows, seed: random.below(i32::MAX as usize) as i64 }
    }

    fn fit(&self, method: &Method, k: usize, options: FitOptions) -> Result<Model> {
        let data = method.data.clone().with_weights(Some(self.weights.clone()));
        fit::fit(&data, &method.family, k.min(self.distinct_rows), &FitOptions { seed: self.seed, ..options })
    }

    /// The fit to this sample against the fit to all the data, over all the rows.
    pub fn against(&self, whole: &Model, method: &Method, options: &FitOptions) -> Result<CrossTable> {
        let model = self.fit(method, whole.clusters.len(), options.clone())?;
        Ok(CrossTable::new(signed(&whole.labels), signed(&model.labels), method.data.weights()))
    }

    /// The adjusted Rand index on this sample for each pair of methods: (0, 1), (0, 2), ... (1, 2), ...
    pub fn compare(
        &self,
        methods: &[Method],
        start: Option<(Start, &Method)>,
        k: usize,
        options: &FitOptions,
    ) -> Result<Vec<f64>> {
        let (k, options) = match start {
            Some((start, kmeans)) => {
                let model = self.fit(kmeans, k, start.options(options))?;
                let (k, given) = (model.clusters.len(), Some(Given::Labels(model.labels)));
                (k, FitOptions { given, init: None, restarts: None, improve: None, ..options.clone() })
            }
            None => (k, options.clone()),
        };
        let (mut partitions, mut indices) = (Vec::new(), Vec::new());
        for method in methods {
            partitions.push(self.fit(method, k, options.clone())?.labels);
        }
        for (index, first) in partitions.iter().enumerate() {
            for second in &partitions[index + 1..] {
                indices.push(
                    CrossTable::new(signed(first), signed(second), Some(&self.weights)).agreement().adjusted_rand,
                );
            }
        }
        Ok(indices)
    }
}

/// The k-means partition that all the compared methods start from (Leisch 6).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Start {
    Converged,
    OneIteration,
}

impl Start {
    fn options(self, given: &FitOptions) -> FitOptions {
        let FitOptions { init, restarts, improve, .. } = *given;
        match self {
            Self::Converged => FitOptions { init, restarts, improve, ..FitOptions::default() },
            Self::OneIteration => FitOptions {
                init: init.or(Some(Init::Random)),
                algorithm: Some(Algorithm::Lloyd),
                restarts: Some(1),
                improve: Some(Improve::None),
                max_iterations: 1,
                ..FitOptions::default()
            },
        }
    }
}

//! The parameters of a fit, as the caller sets them.

use super::column::ColumnSpec;
use super::model::Kcca;
use super::valid::ValidParams;
use crate::data::Scaling;
use crate::error::{Error, Result};
use crate::family::{FamilyParams, Preset};
use crate::fit::{Algorithm, FitOptions, Improve, Init};
use crate::options::Options;
use ndarray::{Array2, ArrayView2};

/// The parameters of a fit, not yet checked. Each has the meaning and the default that it has in JavaScript, except
/// that the seed is 0 unless it is set.
///
/// ```
/// use kcentroids::{KccaParams, Preset, Scaling};
///
/// let params = KccaParams::new(3).family(Preset::Kmedians).scale(Scaling::Robust).restarts(10);
/// assert!(params.clone().check().is_ok());
///
/// let error = params.restarts(0).check().unwrap_err();
/// assert_eq!(error.to_string(), "restarts must be a whole number from 1 to 1000000, but is 0.");
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct KccaParams {
    k: usize,
    family: FamilyParams,
    scaling: Scaling,
    columns: Option<Vec<ColumnSpec>>,
    start: Option<Array2<f64>>,
    options: FitOptions,
}

impl Kcca {
    /// The parameters of k-means into `k` clusters, to be changed and then fitted.
    pub fn params(k: usize) -> KccaParams {
        KccaParams::new(k)
    }
}

impl KccaParams {
    /// K-means into `k` clusters.
    pub fn new(k: usize) -> Self {
        let (family, options) = (Preset::Kmeans.into(), FitOptions::default());
        Self { k, family, scaling: Scaling::None, columns: None, start: None, options }
    }

    /// A [`Preset`], a [`DistanceSpec`](crate::DistanceSpec) with its minimiser, a [`Composed`](crate::Composed) pair
    /// or a [`StructuredSpec`](crate::StructuredSpec).
    pub fn family(self, family: impl Into<FamilyParams>) -> Self {
        Self { family: family.into(), ..self }
    }

    /// Puts numeric columns on one scale. Centroids are still reported in the data's units.
    pub fn scale(self, scaling: Scaling) -> Self {
        Self { scaling, ..self }
    }

    /// One for each column of the data. Without them, all columns are plain numbers, or categories under k-modes.
    pub fn columns(self, columns: impl IntoIterator<Item = ColumnSpec>) -> Self {
        Self { columns: Some(columns.into_iter().collect()), ..self }
    }

    /// Starts from these `k` centroids, in the data's units. They also set the clusters' order.
    pub fn start_from(self, centroids: ArrayView2<f64>) -> Self {
        Self { start: Some(centroids.to_owned()), ..self }
    }

    /// Replaces all the options that the methods below set, and reaches those that have no method.
    pub fn options(self, options: FitOptions) -> Self {
        Self { options, ..self }
    }

    /// The same release, input and seed give the same model.
    pub fn seed(mut self, seed: i64) -> Self {
        self.options.seed = seed;
        self
    }

    /// How each restart finds its first centroids.
    pub fn init(mut self, init: Init) -> Self {
        self.options.init = Some(init);
        self
    }

    /// How a restart descends. Without it, the best one for the family is used.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.options.algorithm = Some(algorithm);
        self
    }

    /// The number of starts, of which the best is kept.
    pub fn restarts(mut self, restarts: usize) -> Self {
        self.options.restarts = Some(restarts);
        self
    }

    /// How to leave a local optimum.
    pub fn improve(mut self, improve: Improve) -> Self {
        self.options.improve = Some(improve);
        self
    }

    /// For each restart. Reaching it is no error; 0 just assigns the rows to the start.
    pub fn max_iterations(mut self, max_iterations: usize) -> Self {
        self.options.max_iterations = max_iterations;
        self
    }

    /// Stops once the objective falls by no more than this share.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.options.tolerance = tolerance;
        self
    }

    /// The share of the rows, those that fit worst, to leave in no cluster.
    pub fn outliers(mut self, share: f64) -> Self {
        self.options.outliers = share;
        self
    }

    /// Checks all that can be checked without the data.
    pub fn check(self) -> Result<ValidParams> {
        /// The package opens no model that has more.
        const MOST_CLUSTERS: usize = 65_536;
        let Self { k, family, scaling, columns, start, options } = self;
        if !(1..=MOST_CLUSTERS).contains(&k) {
            return Err(Error::invalid_k(format!("k must be from 1 to {MOST_CLUSTERS}, but is {k}.")));
        }
        options.check("")?;
        let family = family.check("family")?;
        Ok(ValidParams { k, scaling: family.scaling(scaling)?, family, columns, start, options })
    }

    /// Short for [`check`](Self::check) and then [`ValidParams::fit`].
    pub fn fit(self, rows: ArrayView2<f64>) -> Result<Kcca> {
        self.check()?.fit(rows)
    }
}

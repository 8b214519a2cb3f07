//! What is measured of the fit for one k, and the scores that follow from it.

use super::{Criterion, SearchPlan};
use crate::assess::borders::Borders;
use crate::assess::reference::Dispersions;
use serde::{Deserialize, Serialize};

/// A cloud's outline alone, a disc against the references' box, can change the fall in dispersion by this factor.
const OUTLINE_ALLOWANCE: f64 = 1.05;
/// A cluster is tiny below this share of the mean size.
const TINY_SHARE: f64 = 0.1;

/// The measurements of one fit. All are over the rows that it gives a cluster.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Trial {
    pub k: usize,
    pub objective: f64,
    pub sizes: Vec<f64>,
    pub row_count: f64,
    pub dispersions: Dispersions,
    /// Those of the space that the rows lie in. A column of categories spans one fewer than it has levels.
    pub dimensions: usize,
    /// For prototypes with a shape: how many rows the two smallest clusters have beyond those that determine them.
    pub spare_rows: Option<f64>,
    pub silhouette: Option<f64>,
    pub davies_bouldin: Option<f64>,
    pub borders: Option<Borders>,
    /// Those of data without clusters. Empty unless they are needed.
    pub references: Vec<Dispersions>,
}

/// One number of clusters and its scores, which are `None` where they are undefined.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Candidate {
    pub k: usize,
    pub objective: f64,
    pub pham: Option<f64>,
    pub silhouette: Option<f64>,
    pub calinski_harabasz: Option<f64>,
    pub davies_bouldin: Option<f64>,
    pub gap: Option<f64>,
    pub gap_error: Option<f64>,
    pub separation: Option<f64>,
    pub sizes: Vec<f64>,
    pub has_tiny_cluster: bool,
}

impl Candidate {
    /// `fewer` is the trial of one cluster fewer.
    pub(super) fn of(trial: &Trial, fewer: Option<&Trial>, plan: &SearchPlan) -> Self {
        let Trial { k, objective, silhouette, davies_bouldin, .. } = *trial;
        let sizes = trial.sizes.clone();
        let is_tiny = |&size: &f64| size == 1.0 || size < TINY_SHARE * mean(&sizes);
        let (gap, gap_error) = trial.gap().filter(|_| plan.scores_gap).unzip();
        Self {
            k,
            objective,
            pham: trial.pham(fewer),
            silhouette,
            calinski_harabasz: trial.calinski_harabasz(),
            davies_bouldin,
            gap,
            gap_error,
            separation: trial.borders.map(|borders| borders.separation),
            has_tiny_cluster: sizes.len() > 1 && sizes.iter().any(is_tiny),
            sizes,
        }
    }

    /// The criterion's score, with the sign that makes higher better.
    pub(super) fn merit(&self, criterion: Criterion) -> Option<f64> {
        match criterion {
            Criterion::Pham => self.pham.map(|score| -score),
            Criterion::Silhouette => self.silhouette,
            Criterion::CalinskiHarabasz => self.calinski_harabasz,
            Criterion::DaviesBouldin => self.davies_bouldin.map(|score| -score),
            Criterion::Gap => self.gap,
        }
    }
}

impl Trial {
    fn pham(&self, fewer: Option<&Trial>) -> Option<f64> {
        let before = if self.k == 1 { 0.0 } else { fewer?.dispersions.clustered };
        if before == 0.0 {
            return Some(1.0);
        }
        // The ratio that evenly spread data would show. Each further cluster takes it a sixth of the way to 1.
        let expected = 1.0 - 3.0 / (4.0 * self.dimensions as f64) * (5.0_f64 / 6.0).powi(self.k as i32 - 2);
        Some(self.dispersions.clustered / (expected * before))
    }

    fn calinski_harabasz(&self) -> Option<f64> {
        let (k, Dispersions { whole, clustered }) = (self.sizes.len() as f64, self.dispersions);
        (k > 1.0 && self.row_count > k && whole > 0.0)
            .then(|| (whole - clustered) / (k - 1.0) / (clustered / (self.row_count - k)))
    }

    /// The statistic and its standard error.
    fn gap(&self) -> Option<(f64, f64)> {
        let logs: Vec<f64> = self.references.iter().map(|reference| reference.clustered.ln()).collect();
        let expected = mean(&logs);
        expected.is_finite().then(|| (expected - self.dispersions.clustered.ln(), prediction_error(&logs)))
    }

    /// Whether its clusters gain no more over one than they do on data without clusters, if that is known.
    pub(super) fn gains_nothing(&self) -> bool {
        let fall = |&Dispersions { whole, clustered }: &Dispersions| (whole / clustered).ln();
        let falls: Vec<f64> = self.references.iter().map(fall).collect();
        // References of so few distinct rows that the clusters leave nothing cannot be beaten.
        falls.contains(&f64::INFINITY)
            || fall(&self.dispersions) <= OUTLINE_ALLOWANCE * mean(&falls) + 2.0 * prediction_error(&falls)
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// How far one more value would typically lie from the mean of these.
fn prediction_error(values: &[f64]) -> f64 {
    let (center, count) = (mean(values), values.len() as f64);
    (values.iter().map(|value| (value - center).powi(2)).sum::<f64>() / count * (1.0 + 1.0 / count)).sqrt()
}

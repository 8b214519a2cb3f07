//! What the caller asks of a fit. The package has checked each value's type and range.

use crate::data::Dataset;
use serde::Deserialize;

#[derive(Debug, Clone, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct FitOptions {
    pub seed: i64,
    pub init: Option<Init>,
    pub algorithm: Option<Algorithm>,
    pub restarts: Option<usize>,
    pub improve: Option<Improve>,
    pub max_iterations: usize,
    pub tolerance: f64,
    /// The share of the weight to leave unassigned.
    pub outliers: f64,
    /// The least and the most rows in a cluster.
    pub sizes: Option<[usize; 2]>,
    pub group_rule: Option<GroupRule>,
    /// With `group_rule`: each row's group, numbered from 0.
    #[serde(skip)]
    pub groups: Vec<u32>,
    #[serde(skip)]
    pub given: Option<Given>,
}

impl Default for FitOptions {
    fn default() -> Self {
        Self {
            seed: 0,
            init: None,
            algorithm: None,
            restarts: None,
            improve: None,
            max_iterations: 300,
            tolerance: 0.0,
            outliers: 0.0,
            sizes: None,
            group_rule: None,
            groups: Vec::new(),
            given: None,
        }
    }
}

/// A start from the caller, in place of `init`.
#[derive(Debug, Clone)]
pub enum Given {
    /// One coded point for each cluster.
    Points(Dataset),
    /// One label for each row.
    Labels(Vec<u32>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Init {
    #[serde(rename = "kmeans++")]
    KmeansPlusPlus,
    Random,
    Farthest,
    Hyperplane,
    Global,
    Harmonic,
    Refined,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Algorithm {
    Lloyd,
    Hartigan,
    Macqueen,
    Jancey,
    Annealing,
    Competitive,
    NeuralGas,
    MiniBatch,
    Swap,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Improve {
    None,
    Breathing,
    Lbgu,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum GroupRule {
    /// A group goes to the cluster with the least summed loss.
    Together,
    /// A group goes to the cluster that is nearest to most of its weight.
    Majority,
    /// A group's rows go to different clusters.
    Apart,
}

/// Every `count`-th restart, from the one numbered `index`.
#[derive(Debug, Clone, Copy, Deserialize)]
pub struct Share {
    pub index: usize,
    pub count: usize,
}

impl Share {
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

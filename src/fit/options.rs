//! What the caller asks of a fit. The comments on fields and enums are also the tooltips of the TypeScript types.

use crate::data::Dataset;
use crate::matrix::Matrix;
use crate::options::{Allowed, Number, Options};
use serde::{Deserialize, Deserializer, de};

#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, rename_all = "camelCase")]
pub struct FitOptions {
    /// A whole number. The same release, input and seed give the same bits everywhere.
    /// @default drawn, and reported in `model.seed`
    pub seed: i64,
    /// How hard to search. It sets the defaults of the options below, and when a descent ends. @default "thorough"
    pub effort: Effort,
    /// How to start. @default "kmeans++", or a faster way on large data; "first" for a single pass
    pub init: Option<Init>,
    /// @default "swap" for medoids, "hartigan" for kmeans unless the start is given, and else "lloyd"
    pub algorithm: Option<Algorithm>,
    /// The number of starts, of which the best is kept. @default more for small data; 1 with a given start
    pub restarts: Option<usize>,
    /// How to leave a local optimum: by adding and removing centroids, or by moving the least useful one.
    /// @default "breathing" where that is quick; false with a given start
    #[cfg_attr(target_arch = "wasm32", tsify(type = r#""breathing" | "lbgu" | false"#))]
    pub improve: Option<Improve>,
    /// For each restart. Reaching it is no error; 0 just assigns the rows to the start. @default 300
    pub max_iterations: usize,
    /// Stops once the objective falls by no more than this share. @default 0, which runs until no label changes
    pub tolerance: f64,
    /// The share of the rows, those that fit worst, to leave out with the label -1. @default 0
    pub outliers: f64,
    /// The least and the most rows in each cluster.
    #[serde(deserialize_with = "read_sizes")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "{ readonly min?: number; readonly max?: number }"))]
    pub sizes: Option<[usize; 2]>,
    #[serde(rename = "groups", deserialize_with = "read_group_rule")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "GroupOptions"))]
    pub group_rule: Option<GroupRule>,
    /// With `group_rule`: each row's group, numbered from 0.
    #[serde(skip)]
    pub groups: Vec<u32>,
    #[serde(skip)]
    pub given: Option<Given>,
}

impl Options for FitOptions {
    fn numbers(&self) -> Vec<Number> {
        let shares = Allowed::Where("a share from 0 to below 1", |share| (0.0..1.0).contains(&share));
        vec![
            Allowed::SEED.number("seed", self.seed as f64),
            Allowed::Whole(1, 1_000_000).count("restarts", self.restarts),
            Allowed::Whole(0, Allowed::MOST).count("maxIterations", self.max_iterations),
            Allowed::NOT_NEGATIVE.number("tolerance", self.tolerance),
            shares.number("outliers", self.outliers),
            Allowed::Whole(0, Allowed::MOST).count("sizes.min", self.sizes.map(|[least, _]| least)),
            Allowed::Whole(1, Allowed::MOST).count("sizes.max", self.sizes.map(|[_, most]| most)),
        ]
    }
}

impl FitOptions {
    /// Fails unless whatever has an entry for each row or column has as many as `data`.
    pub fn check_against(&self, data: &Dataset) -> crate::error::Result<()> {
        let start_fits = match &self.given {
            Some(Given::Points(points)) => points.width() == data.width(),
            Some(Given::Labels(labels)) => labels.len() == data.len(),
            Some(Given::Prototypes(_)) | None => true,
        };
        if start_fits && (self.group_rule.is_none() || self.groups.len() == data.len()) {
            return Ok(());
        }
        let message = "Labels and groups must have one value for each row, and centroids one for each column.";
        Err(crate::error::Error::invalid_option(message))
    }
}

impl Default for FitOptions {
    fn default() -> Self {
        Self {
            seed: 0,
            effort: Effort::Thorough,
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

/// - `"thorough"`: searches for better optima, and descends until no label changes.
/// - `"quick"`: one good start, on a sample if the data is large, and a descent that ends once few rows move. It is
///   about ten times faster, and the objective is usually 1 to 4% higher.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Effort {
    Quick,
    Thorough,
}

/// A start from the caller, in place of `init`.
#[derive(Debug, Clone)]
pub enum Given {
    /// One coded point for each cluster.
    Points(Box<Dataset>),
    /// One for each cluster, from a model of the same family whose data was coded alike.
    Prototypes(Matrix),
    /// One label for each row.
    Labels(Vec<u32>),
}

/// - `"kmeans++"`: rows drawn by their distance from the seeds so far, the best of a few each time.
/// - `"random"`: any rows. `"farthest"`: each the farthest from those before, which finds outliers first.
/// - `"hyperplane"`: the data is halved again and again; the quickest for a large k.
/// - `"global"`: one centroid is added at a time, with a descent after each.
/// - `"harmonic"`: k-harmonic means, in which every row pulls on every centroid.
/// - `"refined"`: the consensus of fits to small samples.
/// - `"bagged"`: many small clusters of bootstrap samples, joined by Ward's method.
/// - `"first"`: the first rows that differ.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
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
    Bagged,
    First,
}

/// - `"lloyd"`: assign, then update; for every family.
/// - `"hartigan"`: also moves single rows until no move helps; for `kmeans`.
/// - `"swap"`: exchanges medoids with other rows; for medoids.
/// - `"annealing"`: shakes rows into other clusters, less and less; for every family.
/// - `"jancey"`: updates that overshoot.
/// - `"macqueen"`: means that move after every row. `"singlePass"`: the same, but each row is seen once, in order.
/// - `"competitive"`, `"neuralGas"`: random rows pull means or medians toward them.
/// - `"miniBatch"`: means from small random batches, for an approximate fit of very many rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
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
    SinglePass,
}

/// How a fit leaves a local optimum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Improve {
    None,
    /// Adds centroids where the loss is high, then removes the least useful ones.
    Breathing,
    /// Moves the least useful centroid to where the loss is highest.
    Lbgu,
}

/// Written out because the option is a name or `false`.
impl<'de> Deserialize<'de> for Improve {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct NameOrFalse;

        impl de::Visitor<'_> for NameOrFalse {
            type Value = Improve;

            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str(r#"one of "breathing", "lbgu", false"#)
            }

            fn visit_bool<E: de::Error>(self, flag: bool) -> Result<Improve, E> {
                if flag { Err(E::invalid_value(de::Unexpected::Bool(flag), &self)) } else { Ok(Improve::None) }
            }

            fn visit_str<E: de::Error>(self, name: &str) -> Result<Improve, E> {
                match name {
                    "breathing" => Ok(Improve::Breathing),
                    "lbgu" => Ok(Improve::Lbgu),
                    _ => Err(E::invalid_value(de::Unexpected::Str(name), &self)),
                }
            }
        }

        deserializer.deserialize_any(NameOrFalse)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum GroupRule {
    /// A group goes to the cluster with the least summed loss.
    #[default]
    Together,
    /// A group goes to the cluster that is nearest to most of its weight.
    Majority,
    /// A group's rows go to different clusters.
    Apart,
}

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct GroupOptions {
    /// A group stays `"together"` in the cluster of least summed distance, or in the one nearest to its `"majority"`,
    /// or its rows are kept `"apart"`. @default "together"
    #[serde(default)]
    rule: GroupRule,
}

fn read_group_rule<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<GroupRule>, D::Error> {
    Ok(Some(GroupOptions::deserialize(deserializer)?.rule))
}

fn read_sizes<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<[usize; 2]>, D::Error> {
    #[derive(Default, Deserialize)]
    #[serde(default)]
    struct Sizes {
        min: Option<usize>,
        max: Option<usize>,
    }
    let Sizes { min, max } = Sizes::deserialize(deserializer)?;
    Ok(Some([min.unwrap_or(1), max.unwrap_or(Allowed::MOST as usize)]))
}

/// Every `count`-th restart, from the one numbered `index`.
#[derive(Debug, Clone, Copy)]
pub struct Share {
    pub index: usize,
    pub count: usize,
}

impl Share {
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

//! The forms of the option `family` that hold the user's functions. The comments are the tooltips of the TypeScript types.

use crate::bindings::convert::Raw;
use crate::family::OwnParameters;
use crate::options::{Number, Options};
use serde::{Deserialize, Deserializer, de};
use tsify::Tsify;

/// Marks that the user gave a function. The package holds the function itself.
pub struct Function;

impl<'de> Deserialize<'de> for Function {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if Raw::deserialize(deserializer)?.0.is_function() { Ok(Self) } else { Err(de::Error::custom("a function")) }
    }
}

/// What every family of the user's own may have.
#[derive(Default, Deserialize, Tsify)]
#[serde(default)]
pub struct OwnFamily {
    /// Reported as `model.family`. @default "custom"
    pub name: Option<String>,
    /// Whether the objective sums the square of the distance. @default false
    pub squared: bool,
    /// Applied to every row before scaling, in `init` and `predict` too. Centroids are in the units of its results.
    #[tsify(type = "(row: Float64Array) => ArrayLike<number>")]
    pub preprocess: Option<Function>,
}

impl Options for OwnFamily {}

#[derive(Default, Deserialize, Tsify)]
#[serde(default)]
pub struct Composition {
    /// A function must return a finite number from 0 up.
    #[tsify(type = "DistanceName | ((row: Float64Array, centroid: Float64Array) => number)")]
    pub distance: Option<Raw>,
    /// From 0 to 1. The distance is `sqrt(1 - similarity)`.
    #[tsify(type = "(row: Float64Array, centroid: Float64Array) => number")]
    pub similarity: Option<Function>,
    /// A distance for yes/no data, from the 2-by-2 table of a row and a centroid: expected counts, if that is a mean.
    #[tsify(type = "(both: number, centroidOnly: number, rowOnly: number, neither: number) => number")]
    pub binary: Option<Function>,
    /// A function gets a cluster's rows and their weights, and returns one number for each column. @default "optimize"
    #[tsify(type = "CentroidName | ((rows: Float64Array[], weights: Float64Array) => ArrayLike<number>)")]
    pub centroid: Option<Raw>,
}

impl Options for Composition {}

#[derive(Default, Deserialize, Tsify)]
#[serde(default, rename_all = "camelCase")]
pub struct OwnModelMembers {
    /// The parameters' names, under which `clusters[i].parameters` has them, or their number, for `parameters.values`.
    #[tsify(type = "number | readonly string[]")]
    pub parameters: Option<Raw>,
    /// How badly a row fits, such as -log of its density. It may be negative, or `Infinity`.
    #[tsify(optional, type = "(row: Float64Array, parameters: Float64Array) => number")]
    pub loss: Option<Function>,
    /// In place of `loss`: a finite number from 0 up, which is also reported as the distance.
    #[tsify(optional, type = "(row: Float64Array, parameters: Float64Array) => number")]
    pub distance: Option<Function>,
    /// The parameters that fit a cluster's rows best.
    #[tsify(type = "(rows: Float64Array[], weights: Float64Array) => ArrayLike<number>")]
    pub centroid: Option<Function>,
    /// The fewest different rows that `centroid` can fit. A smaller cluster keeps the parameters that it had.
    /// @default the number of parameters, but at most one more than the number of columns
    #[tsify(optional)]
    pub min_rows: Option<usize>,
}

impl Options for OwnModelMembers {
    fn numbers(&self) -> Vec<Number> {
        let count = self.parameters.as_ref().and_then(|parameters| parameters.0.as_f64());
        vec![OwnParameters::COUNTS.number("parameters", count), OwnParameters::MIN_ROWS.count("minRows", self.min_rows)]
    }
}

#[derive(Default, Deserialize, Tsify)]
#[serde(default)]
pub struct BregmanMembers {
    /// `kullbackLeibler` is for numbers from 0 up, and `itakuraSaito` for those above 0.
    /// @default "squared", which is k-means
    pub divergence: Option<Divergence>,
    /// A convex function of a point.
    #[tsify(type = "(point: Float64Array) => number")]
    pub convex: Option<Function>,
    /// The function's derivative by each column.
    #[tsify(type = "(point: Float64Array) => ArrayLike<number>")]
    pub gradient: Option<Function>,
}

impl Options for BregmanMembers {}

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Divergence {
    Squared,
    KullbackLeibler,
    ItakuraSaito,
}

//! The centroid rules that go with any distance, and their parameters.

use crate::data::Column;
use crate::error::{Error, Result};
use crate::options::{Allowed, Number, Options, named_enum};
use serde::{Deserialize, Deserializer, Serialize, de};

named_enum! {
    /// A centroid rule with its parameters.
    pub enum CentroidSpec in CentroidName, CentroidWithParameters, CentroidParameters {
        Mean = "mean": "The mean of each column; for categories, the share of each.",
        Median = "median": "The median of each column.",
        Mode = "mode": "The commonest value of each column.",
        TrimmedMean(TrimmedMeanParameters) = "trimmedMean": "The mean without the share `trim` at each end.",
        SpatialMedian = "spatialMedian": "The point of least summed Euclidean distance.",
        Medoid = "medoid": "The row of least summed distance.",
        Core(CoreParameters) = "core": "The `coreSize` rows of least summed distance. A row's loss is the mean of those to them.",
        Optimize(OptimizeParameters) = "optimize": "The point of least summed distance: in closed form where one is known, and else found numerically.",
        /// The caller's function.
        Callback = "callback",
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct TrimmedMeanParameters {
    /// For `trimmedMean`: the share cut from each end of each column, from 0 to below 0.5. @default 0.1
    pub trim: f64,
}

impl Default for TrimmedMeanParameters {
    fn default() -> Self {
        Self { trim: 0.1 }
    }
}

impl Options for TrimmedMeanParameters {
    fn numbers(&self) -> Vec<Number> {
        let shares = Allowed::Where("a share from 0 to below 0.5", |share| (0.0..0.5).contains(&share));
        vec![shares.number("trim", self.trim)]
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, rename_all = "camelCase")]
pub struct CoreParameters {
    /// For `core`: the number of rows that stand for a cluster, up to 50. @default 3
    pub core_size: usize,
}

impl Default for CoreParameters {
    fn default() -> Self {
        Self { core_size: 3 }
    }
}

impl Options for CoreParameters {
    fn numbers(&self) -> Vec<Number> {
        vec![Allowed::Whole(1, 50).count("coreSize", self.core_size)]
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, rename_all = "camelCase")]
pub struct OptimizeParameters {
    /// For `optimize`: the least and the greatest value of a centroid's coordinates, after any `scale`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "readonly [number, number]"))]
    pub bounds: Option<Bounds>,
    /// The same in the data's units, for all columns or for each by name or index. It takes the place of `bounds`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(
        target_arch = "wasm32",
        tsify(type = "readonly [number, number] | Readonly<Record<string, readonly [number, number]>>")
    )]
    pub data_bounds: Option<Vec<Bounds>>,
}

impl OptimizeParameters {
    pub(super) fn is_bounded(&self) -> bool {
        self.bounds.is_some() || self.data_bounds.is_some()
    }

    /// The bounds of each column in coded units, or none at all. Categories and cycles have no order to bound.
    pub(super) fn coded_bounds(&self, columns: &[Column]) -> Result<Vec<[f64; 2]>> {
        let coded = |(column, bounds): (&Column, &Bounds)| match column.is_linear() {
            true => bounds.0.map(|end| column.encode(end)),
            false => [f64::NEG_INFINITY, f64::INFINITY],
        };
        match (self.bounds, &self.data_bounds) {
            (None, None) => Ok(Vec::new()),
            (Some(bounds), None) => Ok(vec![bounds.0; columns.len()]),
            (None, Some(each)) if each.len() == columns.len() => Ok(columns.iter().zip(each).map(coded).collect()),
            _ => Err(Error::invalid_option("Give either bounds, or dataBounds with a pair for each column.")),
        }
    }
}

impl Options for OptimizeParameters {}

/// Two rising numbers.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Bounds([f64; 2]);

impl Bounds {
    const ALLOWED: &str = "[least, greatest], two rising numbers";

    /// An infinite end becomes the engine's limit on values, which JSON can hold.
    pub fn new(least: f64, greatest: f64) -> Result<Self> {
        const LIMIT: f64 = 1e100;
        match least < greatest && least < LIMIT && greatest > -LIMIT {
            true => Ok(Self([least.max(-LIMIT), greatest.min(LIMIT)])),
            false => Err(Error::invalid_option(format!("bounds must be {}.", Self::ALLOWED))),
        }
    }

    pub fn ends(self) -> [f64; 2] {
        self.0
    }
}

impl<'de> Deserialize<'de> for Bounds {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let bounds = match Vec::deserialize(deserializer).as_deref() {
            Ok(&[least, greatest]) => Self::new(least, greatest).ok(),
            _ => None,
        };
        bounds.ok_or_else(|| de::Error::custom(Self::ALLOWED))
    }
}

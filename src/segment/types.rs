//! What `segment` is asked and what it answers. The package puts both in words.

use crate::data::Coding;
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SegmentRequest {
    /// One for each column of the data.
    pub columns: Vec<ColumnRequest>,
    /// The range of k.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub min: Option<usize>,
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub max: Option<usize>,
    pub seed: i64,
}

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ColumnRequest {
    /// Whether the column has a say in the fit. If absent, that is decided.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub fit: Option<bool>,
    /// Whether its numbers are compared by their ratios. If absent, that is decided.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub log: Option<bool>,
    pub clip: bool,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Segmented {
    pub treatments: Vec<Treatment>,
    pub candidates: Vec<Segments>,
    /// The index of the best candidate.
    pub chosen: usize,
    /// Whether the prototypes hold just the diagonal of a covariance.
    pub diagonal: bool,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Treatment {
    pub coding: Coding,
    pub fate: Fate,
    /// The column that this one repeats.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub original: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Fate {
    Fitted,
    Described,
    Constant,
    Repeats,
    Unrelated,
}

/// What kind of segments the data holds, after Dolnicar and Leisch (2010).
/// - `"natural"`: separate groups.
/// - `"reproducible"`: no gaps between them, but other samples are cut in the same places.
/// - `"constructed"`: one useful cut among many.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Structure {
    Natural,
    Reproducible,
    Constructed,
}

/// The segments for one k, the largest first. Matrices are row-major.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Segments {
    pub score: f64,
    pub structure: Structure,
    /// The mean adjusted Rand index with the segments of bootstrap samples.
    pub stability: f64,
    pub shares: Vec<f64>,
    /// A row for each segment: its best Jaccard index in each bootstrap sample.
    pub recoveries: Vec<f64>,
    /// Each segment's stability across k.
    pub cohesions: Vec<f64>,
    /// A row for each segment: the share of all rows that it has from each segment of the candidate before.
    pub sources: Vec<f64>,
    /// Of the family `mixture`, on the fitted columns.
    pub prototypes: Vec<f64>,
}

/// One for each segment.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Accounts(pub Vec<Account>);

/// What sets one segment apart.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Account {
    pub contrasts: Vec<Contrast>,
    pub tests: Vec<CellTest>,
    /// Of the rule that the tests make together.
    pub precision: f64,
    pub recall: f64,
    /// The most typical row, if the segment has any.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub typical: Option<usize>,
}

/// A segment beside all the rows, in one column.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Contrast {
    pub column: usize,
    pub statistic: Statistic,
    /// For a share: the least and the greatest value, or code of a level, that it counts.
    /// Otherwise `low` is the least value of the column.
    pub low: f64,
    pub high: f64,
    pub value: f64,
    pub overall: f64,
    /// Cohen's d or h against the other rows.
    pub effect: f64,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Statistic {
    Median,
    Mean,
    Share,
}

/// One condition of a rule. A column of categories has the codes of those that pass, and any other has bounds.
#[derive(Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct CellTest {
    pub column: usize,
    pub min: f64,
    pub max: f64,
    pub codes: Vec<f64>,
}

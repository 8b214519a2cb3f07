//! The choice of the number of clusters.
//!
//! [`search`] fits and measures candidates, and [`decide`] chooses among them. Several searches can each take a share of
//! the candidates; their trials together give the decision of an undivided search.

mod rule;
mod scores;
mod search;

pub use rule::{Basis, Decision, decide};
pub use scores::{Candidate, Trial};
pub use search::{Findings, search};

use crate::error::{Error, Result};
use crate::options::{Allowed, Number, Options};
use serde::{Deserialize, Serialize};

const DEFAULT_CANDIDATES: usize = 10;
/// References differ less, and cost more, the more rows they have. By default they have about this many between them.
const REFERENCE_ROWS: usize = 20_000;
/// By default a silhouette compares about this many cells.
const SILHOUETTE_CELLS: usize = 50_000_000;

/// A rule for choosing k. Each is also the name of a score of the candidates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Criterion {
    Pham,
    Silhouette,
    CalinskiHarabasz,
    DaviesBouldin,
    Gap,
}

/// What the caller asks of a search.
#[derive(Debug, Clone, Copy, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct SearchOptions {
    /// The fewest clusters to try. @default 1
    pub min: Option<usize>,
    /// The most clusters to try. @default ten candidates, but fewer clusters than rows
    pub max: Option<usize>,
    /// The answer if the data shows no clusters. @default min
    pub fallback: Option<usize>,
    /// The score that decides. @default the gaps between the clusters where they are plain, and else "calinskiHarabasz"
    pub criterion: Option<Criterion>,
    /// The number of data sets without clusters to compare with. Giving it scores the gap statistic under any criterion;
    /// 0 takes the best score without asking whether there are clusters at all.
    /// @default 10, and down to 3 for many rows
    pub references: Option<usize>,
    /// About how many rows the silhouette measures. @default 2000, and down to 500 for many columns
    pub sample: Option<usize>,
}

impl Options for SearchOptions {
    fn numbers(&self) -> Vec<Number> {
        let clusters = Allowed::Whole(1, Allowed::MOST);
        vec![
            clusters.count("min", self.min),
            clusters.count("max", self.max),
            clusters.count("fallback", self.fallback),
            Allowed::Whole(0, 1000).count("references", self.references),
            Allowed::Whole(2, Allowed::MOST).count("sample", self.sample),
        ]
    }
}

/// The options with every default filled in.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SearchPlan {
    pub min: usize,
    pub max: usize,
    pub fallback: usize,
    pub criterion: Criterion,
    /// No criterion was named, so gaps between the clusters can overrule it.
    pub looks_for_gaps: bool,
    pub references: usize,
    pub sample: usize,
    /// Whether every candidate is compared with the references.
    pub scores_gap: bool,
    /// Whether the favourite must do better than it does on the references.
    pub tests_favourite: bool,
}

impl SearchPlan {
    /// `columns` is `None` for precomputed distances, whose rows are no points.
    fn new(options: SearchOptions, rows: usize, columns: Option<usize>) -> Result<Self> {
        options.check("")?;
        let min = options.min.unwrap_or(1);
        let max = options.max.unwrap_or((min + DEFAULT_CANDIDATES - 1).min(rows.saturating_sub(1)).max(min));
        if max < min {
            return Err(Error::invalid_k(format!("max must be at least min, which is {min}, but is {max}.")));
        }
        let criterion = options.criterion.unwrap_or(Criterion::CalinskiHarabasz);
        let usual_references = columns.map_or(0, |_| ((REFERENCE_ROWS + rows / 2) / rows.max(1)).clamp(3, 10));
        let references = options.references.unwrap_or(usual_references);
        let scores_gap = criterion == Criterion::Gap || options.references.is_some_and(|count| count > 0);
        if scores_gap && columns.is_none() {
            let message = "The gap statistic draws reference rows, so it cannot use precomputed distances.";
            return Err(Error::invalid_option(message));
        }
        if scores_gap && references < 2 {
            let message = format!("references must be at least 2 for the gap statistic, but is {references}.");
            return Err(Error::invalid_option(message));
        }
        Ok(Self {
            min,
            max,
            fallback: options.fallback.unwrap_or(min),
            criterion,
            looks_for_gaps: options.criterion.is_none(),
            references,
            sample: options.sample.unwrap_or((SILHOUETTE_CELLS / columns.unwrap_or(1)).isqrt().clamp(500, 2000)),
            scores_gap,
            tests_favourite: references > 0 && criterion != Criterion::Pham && (min == 1 || options.fallback.is_some()),
        })
    }
}

//! Fitting: a start, an algorithm, an improvement, as often as there are restarts; then the best becomes the model.

mod adaptive;
mod adopt;
mod algorithms;
pub mod assign;
mod clustering;
mod cocluster;
mod constraints;
mod coreset;
mod exact;
mod finish;
mod fuzzy;
mod graph;
mod improve;
mod model;
mod options;
mod plain;
mod plan;
mod predict;
mod problem;
mod progress;
mod radius;
mod search;
mod start;
mod sums;

pub use adaptive::{AdaptiveOptions, fit_adaptive};
pub use adopt::adopt;
pub use assign::{Team, UNASSIGNED};
pub use cocluster::{CoClusterOptions, CoClusters, Dependence, co_cluster};
pub use coreset::coreset;
pub use fuzzy::{Memberships, fit_fuzzy, memberships};
pub use graph::{Link, shadow};
pub use model::{Cluster, Model};
pub use options::{Algorithm, Effort, FitOptions, Given, GroupRule, Improve, Init, Share};
pub use plain::{PlainFit, fit_plain};
pub use predict::{distances_to, predict};
pub use progress::{Iteration, Observer};
pub use radius::{RadiusOptions, fit_radius};

use crate::data::Dataset;
use crate::error::{Error, Result, Warning};
use crate::family::Family;
use plan::Plan;
use problem::Problem;
use progress::Outcome;

/// Clusters `data` into `k` clusters, or fewer if it has fewer distinct rows.
pub fn fit(data: &Dataset, family: &Family, k: usize, options: &FitOptions) -> Result<Model> {
    fit_share(data, family, k, options, Share::WHOLE, None).map(|model| model.expect("there is always a first restart"))
}

/// Like [`fit`] for a share of the restarts, with `None` if none falls to it. The share whose model has the least
/// [`Model::rank`] has the very model of the undivided fit.
pub fn fit_share(
    data: &Dataset,
    family: &Family,
    k: usize,
    options: &FitOptions,
    share: Share,
    observer: Option<Observer>,
) -> Result<Option<Model>> {
    let active = ActiveRows::of(data)?;
    let problem = active.problem(family);
    if k == 0 || k > problem.data.len() {
        let which = if active.rows.is_some() { " with some weight and some value" } else { "" };
        let count = problem.data.len();
        return Err(Error::invalid_k(format!("k must be from 1 to {count}, the number of rows{which}, but is {k}.")));
    }
    let plan = Plan::new(problem, k, options)?;
    let Some((best, ranking)) = search::best_restart(problem, &plan, share, observer)? else { return Ok(None) };

    let found = best.clustering.k();
    let mut model = Model::describe(data, active.rows.as_deref(), best.clustering, ranking)?;
    (model.iterations, model.converged, model.rank) = (best.iterations, best.outcome == Outcome::Converged, best.rank);
    if found < k {
        let message = format!("k is {k}, but the data has distinct rows for only {found}, as this family sees them.");
        model.warnings.push(Warning::new("FEWER_CLUSTERS", message));
    }
    if best.outcome == Outcome::Cycled {
        let message =
            "The labels went round in a cycle, as they can where the centroid does not minimise the distance.";
        model.warnings.push(Warning::new("CYCLE", message));
    }
    Ok(Some(model))
}

/// The rows that take part in a fit. Setting the others aside here spares every algorithm from allowing for them.
struct ActiveRows<'a> {
    all: &'a Dataset,
    /// Both are `None` if every row takes part.
    rows: Option<Vec<usize>>,
    subset: Option<Dataset>,
}

impl<'a> ActiveRows<'a> {
    fn of(all: &'a Dataset) -> Result<Self> {
        let rows = all.active_rows();
        if all.is_empty() || rows.as_ref().is_some_and(Vec::is_empty) {
            return Err(Error::invalid_data("There is no row with both some weight and some value."));
        }
        Ok(Self { all, subset: rows.as_ref().map(|rows| all.subset(rows)), rows })
    }

    fn problem<'b>(&'b self, family: &'b Family) -> Problem<'b> {
        Problem::new(self.subset.as_ref().unwrap_or(self.all), family)
    }
}

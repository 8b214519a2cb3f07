//! Fuzzy clustering, and the clustering of both sides of a table.

use super::convert::{Floats, Labels, typed};
use super::fit::{FitRequest, JsObserver, fit_options, with_observer};
use super::input::{Input, Loaded};
use super::model::{Applied, Fitted};
use crate::error::{Error, Result, Warning};
use crate::fit::{self, CoClusterOptions, Dependence};
use js_sys::{Float64Array, Function};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

#[derive(Serialize, Tsify)]
pub struct FuzzyFit {
    fitted: Fitted,
    /// Row-major.
    memberships: Floats,
}

#[wasm_bindgen(js_name = fitFuzzy)]
pub fn fit_fuzzy(
    input: &Input,
    k: usize,
    fuzziness: f64,
    request: &FitRequest,
    observer: Option<JsObserver>,
) -> Result<Ts<FuzzyFit>> {
    let mut loaded = Loaded::new(input)?;
    let (family, options) = (loaded.family()?, fit_options(request, &loaded)?);
    with_observer(observer, loaded.data.columns(), |observer| {
        let (model, memberships) = fit::fit_fuzzy(&loaded.data, &family, k, fuzziness, &options, observer)?;
        let fitted = Fitted::new(&model, &family, &loaded);
        Ok(typed(&FuzzyFit { fitted, memberships: Floats::new(memberships.values()) }))
    })
}

#[wasm_bindgen]
pub fn memberships(input: &Input, prototypes: &Float64Array, width: usize, fuzziness: f64) -> Result<Float64Array> {
    let Applied { loaded, distance, prototypes } = Applied::new(input, prototypes, width)?;
    Ok(fit::memberships(&loaded.data, &*distance, &prototypes, fuzziness)?.degrees.values().into())
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct CoClusterFit {
    row_labels: Labels,
    column_labels: Labels,
    /// Row-major, with `width` columns.
    blocks: Floats,
    width: usize,
    divergence: f64,
    total_divergence: f64,
    iterations: usize,
    converged: bool,
    warnings: Vec<Warning>,
}

#[wasm_bindgen(js_name = coCluster)]
#[allow(clippy::too_many_arguments)]
pub fn co_cluster(
    input: &Input,
    row_clusters: usize,
    column_clusters: usize,
    uses_information: bool,
    #[wasm_bindgen(unchecked_param_type = "((ratio: number) => number | undefined) | undefined")] convex: Option<
        Function,
    >,
    restarts: Option<usize>,
    max_iterations: usize,
    seed: f64,
) -> Result<Ts<CoClusterFit>> {
    let (clusters, seed) = ([row_clusters, column_clusters], seed as i64);
    let convex = convex.map(|convex| {
        move |ratio: f64| {
            let value = convex.call1(&JsValue::UNDEFINED, &ratio.into());
            value.ok().and_then(|value| value.as_f64()).ok_or_else(Error::callback_failed)
        }
    });
    let criterion = match &convex {
        Some(convex) => Dependence::Convex(convex),
        None if uses_information => Dependence::MutualInformation,
        None => Dependence::ChiSquare,
    };
    let options = CoClusterOptions { clusters, criterion, restarts, max_iterations, seed };
    let found = fit::co_cluster(&Loaded::new(input)?.data, options)?;
    Ok(typed(&CoClusterFit {
        row_labels: Labels::new(&found.labels[0]),
        column_labels: Labels::new(&found.labels[1]),
        blocks: Floats::new(found.blocks.values()),
        width: found.blocks.width(),
        divergence: found.divergence,
        total_divergence: found.total_divergence,
        iterations: found.iterations,
        converged: found.converged,
        warnings: found.warnings,
    }))
}

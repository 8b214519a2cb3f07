//! Fuzzy clustering, and the clustering of both sides of a table.

use super::convert::{object, to_js};
use super::fit::{FitRequest, JsObserver, fit_options, with_observer};
use super::input::{Input, Loaded};
use super::model::{Applied, floats, labels, model_to_js};
use crate::error::Result;
use crate::fit::{self, CoClusterOptions};
use js_sys::Float64Array;
use wasm_bindgen::prelude::*;

/// `{ fitted, memberships }`, the latter row-major.
#[wasm_bindgen(js_name = fitFuzzy)]
pub fn fit_fuzzy(
    input: &Input,
    k: usize,
    fuzziness: f64,
    request: &FitRequest,
    observer: Option<JsObserver>,
) -> Result<JsValue> {
    let mut loaded = Loaded::new(input)?;
    let (family, options) = (loaded.family()?, fit_options(request, &loaded)?);
    with_observer(observer, &loaded, &|observer| {
        let (model, memberships) = fit::fit_fuzzy(&loaded.data, &family, k, fuzziness, &options, observer)?;
        Ok(object([("fitted", model_to_js(&model, &family, &loaded)), ("memberships", floats(memberships.values()))]))
    })
}

#[wasm_bindgen]
pub fn memberships(input: &Input, prototypes: &Float64Array, width: usize, fuzziness: f64) -> Result<JsValue> {
    let Applied { loaded, distance, prototypes } = Applied::new(input, prototypes, width)?;
    Ok(floats(fit::memberships(&loaded.data, &*distance, &prototypes, fuzziness)?.degrees.values()))
}

#[wasm_bindgen(js_name = coCluster)]
pub fn co_cluster(
    input: &Input,
    row_clusters: usize,
    column_clusters: usize,
    uses_information: bool,
    restarts: usize,
    max_iterations: usize,
    seed: f64,
) -> Result<JsValue> {
    let (clusters, seed) = ([row_clusters, column_clusters], seed as i64);
    let options = CoClusterOptions { clusters, uses_information, restarts, max_iterations, seed };
    let found = fit::co_cluster(&Loaded::new(input)?.data, options)?;
    Ok(object([
        ("rowLabels", labels(&found.labels[0])),
        ("columnLabels", labels(&found.labels[1])),
        ("blocks", floats(found.blocks.values())),
        ("width", found.blocks.width().into()),
        ("divergence", found.divergence.into()),
        ("totalDivergence", found.total_divergence.into()),
        ("iterations", found.iterations.into()),
        ("converged", found.converged.into()),
        ("warnings", to_js(&found.warnings)),
    ]))
}

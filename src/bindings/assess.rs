//! Indices, the choice of k and the bootstrap. The package has checked the labels' number and range.
//!
//! The long calls hand each result to a function as it comes, which lets the package report progress.

use super::convert::{from_js, object, read_options, to_js, typed};
use super::fit::{FitRequest, fit_options};
use super::input::{Input, Loaded};
use super::model::{Fitted, floats};
use crate::assess::agreement::CrossTable;
use crate::assess::bootstrap::{Method, Resample, Start};
use crate::assess::choose_k::{self, Decision, SearchPlan, Trial};
use crate::assess::silhouette::{self, Sample};
use crate::error::{Error, Result};
use crate::fit::{self, FitOptions, Share};
use js_sys::Function;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

type JsResult<T> = std::result::Result<T, JsValue>;

fn deliver(receiver: &Function, result: JsValue) -> JsResult<()> {
    receiver.call1(&JsValue::UNDEFINED, &result).map(drop)
}

fn warnings(loaded: &Loaded) -> JsValue {
    to_js(&loaded.warnings.iter().collect::<Vec<_>>())
}

#[wasm_bindgen(js_name = comparePartitions)]
pub fn compare_partitions(first: &[i32], second: &[i32]) -> JsValue {
    to_js(&CrossTable::new(first, second, None).agreement())
}

#[wasm_bindgen]
pub fn shadows(distances: &[f64], second_distances: &[f64]) -> JsValue {
    floats(
        &distances.iter().zip(second_distances).map(|(&first, &second)| fit::shadow(first, second)).collect::<Vec<_>>(),
    )
}

#[wasm_bindgen]
pub fn silhouette(input: &Input, labels: &[i32], sample_size: usize, seed: f64) -> Result<JsValue> {
    let mut loaded = Loaded::new(input)?;
    let pairwise = loaded.pairwise()?;
    let result =
        silhouette::silhouette(&loaded.data, &pairwise, labels, Sample { size: sample_size, seed: seed as i64 })?;
    Ok(object([
        ("values", floats(&result.values)),
        ("rows", super::model::labels(&result.rows.iter().map(|&row| row as u32).collect::<Vec<_>>())),
        ("mean", result.mean.into()),
        ("byCluster", floats(&result.by_cluster)),
        ("warnings", warnings(&loaded)),
    ]))
}

/// What one share of `chooseK` found.
#[derive(Serialize, Tsify)]
pub struct KFindings {
    plan: SearchPlan,
    /// They mean something only to `decideK`.
    #[tsify(type = "unknown[]")]
    trials: Vec<Trial>,
    /// Those that can be the choice, each with its k.
    models: Vec<(usize, Fitted)>,
}

/// A share of the candidates of `chooseK`. `report` takes the fraction that is done.
#[wasm_bindgen(js_name = searchK)]
pub fn search_k(
    input: &Input,
    request: &FitRequest,
    #[wasm_bindgen(unchecked_param_type = "object")] asked: &JsValue,
    share_index: usize,
    share_count: usize,
    report: &Function,
) -> Result<Ts<KFindings>> {
    let (asked, share) = (read_options(asked)?, Share { index: share_index, count: share_count });
    let mut loaded = Loaded::new(input)?;
    let (family, pairwise, options) = (loaded.family()?, loaded.pairwise()?, fit_options(request, &loaded)?);
    let report = |done: f64| deliver(report, done.into()).map_err(|_| Error::CallbackFailed);
    let found = choose_k::search(&loaded.data, (&family, &pairwise), (asked, &options), share, &report)?;
    let models = found.models.iter().map(|(k, model)| (*k, Fitted::new(model, &family, &loaded))).collect();
    Ok(typed(&KFindings { plan: found.plan, trials: found.trials, models }))
}

#[wasm_bindgen(js_name = decideK)]
pub fn decide_k(
    plan: Ts<SearchPlan>,
    #[wasm_bindgen(unchecked_param_type = "unknown[]")] trials: JsValue,
) -> Result<Ts<Decision>> {
    Ok(typed(&choose_k::decide(&from_js(plan.into())?, &from_js::<Vec<_>>(trials)?)?))
}

/// For each k and then each listed sample: the adjusted Rand index, and each cluster's best Jaccard similarity.
#[wasm_bindgen]
pub fn stability(
    input: &Input,
    request: &FitRequest,
    ks: &[u32],
    samples: &[u32],
    receiver: &Function,
) -> JsResult<()> {
    let mut loaded = Loaded::new(input)?;
    let (family, options) = (loaded.family()?, fit_options(request, &loaded)?);
    let method = Method { data: loaded.data, family };
    for &k in ks {
        let whole = fit::fit(&method.data, &method.family, k as usize, &options)?;
        for &sample in samples {
            let table = Resample::draw(&method.data, options.seed, sample).against(&whole, &method, &options)?;
            let result = object([
                ("adjustedRand", table.agreement().adjusted_rand.into()),
                ("byCluster", floats(&table.best_matches())),
                ("warnings", to_js(&loaded.warnings.iter().chain(&whole.warnings).collect::<Vec<_>>())),
            ]);
            deliver(receiver, result)?;
        }
    }
    Ok(())
}

/// For each listed sample, the adjusted Rand index of each pair. With a `start`, the last input is that of its k-means.
#[wasm_bindgen(js_name = compareFamilies)]
pub fn compare_families(
    inputs: Vec<Input>,
    request: &FitRequest,
    k: usize,
    start: JsValue,
    samples: &[u32],
    receiver: &Function,
) -> JsResult<()> {
    let (mut methods, mut options, mut noted) = (Vec::new(), FitOptions::default(), Vec::new());
    for input in &inputs {
        let mut loaded = Loaded::new(input)?;
        let family = loaded.family()?;
        options = fit_options(request, &loaded)?;
        noted.push(warnings(&loaded));
        methods.push(Method { data: loaded.data, family });
    }
    let start = from_js::<Option<Start>>(start)?.and_then(|start| Some((start, methods.pop()?)));
    for &sample in samples {
        let start = start.as_ref().map(|(start, kmeans)| (*start, kmeans));
        let indices = Resample::draw(&methods[0].data, options.seed, sample).compare(&methods, start, k, &options)?;
        deliver(receiver, object([("adjustedRand", floats(&indices)), ("warnings", noted[0].clone())]))?;
    }
    Ok(())
}

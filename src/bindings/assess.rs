//! Indices, the choice of k and the bootstrap. The package has checked the labels' number and range.
//!
//! The long calls hand each result to a function as it comes, which lets the package report progress.

use super::convert::{Floats, Labels, read_options, typed};
use super::fit::{FitRequest, fit_options};
use super::input::{Input, Loaded};
use super::model::Fitted;
use super::own_values::from_js;
use crate::assess::agreement::{Agreement, CrossTable};
use crate::assess::bootstrap::{Method, Resample, Start};
use crate::assess::choose_k::{self, Decision, SearchPlan, Trial};
use crate::assess::silhouette::{self, Sample};
use crate::error::{Error, Result, Warning};
use crate::fit::{self, FitOptions, Share};
use js_sys::Function;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

type JsResult<T> = std::result::Result<T, JsValue>;

fn deliver(receiver: &Function, result: JsValue) -> JsResult<()> {
    receiver.call1(&JsValue::UNDEFINED, &result).map(drop)
}

#[wasm_bindgen(js_name = comparePartitions)]
pub fn compare_partitions(first: &[i32], second: &[i32]) -> Ts<Agreement> {
    typed(&CrossTable::new(first, second, None).agreement())
}

#[wasm_bindgen]
pub fn shadows(distances: &[f64], second_distances: &[f64]) -> Vec<f64> {
    distances.iter().zip(second_distances).map(|(&first, &second)| fit::shadow(first, second)).collect()
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct SilhouetteValues {
    values: Floats,
    /// The row that each value is for.
    rows: Labels,
    mean: f64,
    by_cluster: Floats,
    warnings: Vec<Warning>,
}

#[wasm_bindgen]
pub fn silhouette(input: &Input, labels: &[i32], sample_size: usize, seed: f64) -> Result<Ts<SilhouetteValues>> {
    let mut loaded = Loaded::new(input)?;
    let (pairwise, sample) = (loaded.pairwise()?, Sample { size: sample_size, seed: seed as i64 });
    let result = silhouette::silhouette(&loaded.data, &pairwise, labels, sample)?;
    Ok(typed(&SilhouetteValues {
        values: Floats::new(&result.values),
        rows: Labels::new(&result.rows.iter().map(|&row| row as u32).collect::<Vec<_>>()),
        mean: result.mean,
        by_cluster: Floats::new(&result.by_cluster),
        warnings: loaded.warnings,
    }))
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
    #[wasm_bindgen(unchecked_param_type = "(fraction: number) => void")] report: &Function,
) -> Result<Ts<KFindings>> {
    let (asked, share) = (read_options(asked)?, Share { index: share_index, count: share_count });
    let mut loaded = Loaded::new(input)?;
    let (family, pairwise, options) = (loaded.family()?, loaded.pairwise()?, fit_options(request, &loaded)?);
    let report = |done: f64| deliver(report, done.into()).map_err(|_| Error::callback_failed());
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

/// How the fit to one bootstrap sample agrees with the fit to all the rows.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct SampleStability {
    adjusted_rand: f64,
    /// Each cluster's best Jaccard similarity.
    by_cluster: Floats,
    warnings: Vec<Warning>,
}

/// Delivers a result for each k and then each listed sample.
#[wasm_bindgen]
pub fn stability(
    input: &Input,
    request: &FitRequest,
    ks: &[u32],
    samples: &[u32],
    #[wasm_bindgen(unchecked_param_type = "(result: SampleStability) => void")] receiver: &Function,
) -> JsResult<()> {
    let mut loaded = Loaded::new(input)?;
    let (family, options) = (loaded.family()?, fit_options(request, &loaded)?);
    let method = Method { data: loaded.data, family };
    for &k in ks {
        let whole = fit::fit(&method.data, &method.family, k as usize, &options)?;
        for &sample in samples {
            let table = Resample::draw(&method.data, options.seed, sample).against(&whole, &method, &options)?;
            let result = SampleStability {
                adjusted_rand: table.agreement().adjusted_rand,
                by_cluster: Floats::new(&table.best_matches()),
                warnings: [&loaded.warnings[..], &whole.warnings].concat(),
            };
            deliver(receiver, typed(&result).into())?;
        }
    }
    Ok(())
}

/// How the families agree on one bootstrap sample.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct SampleComparison {
    /// For each pair of families.
    adjusted_rand: Floats,
    warnings: Vec<Warning>,
}

/// Delivers a result for each listed sample. With a `start`, the last input is that of its k-means.
#[wasm_bindgen(js_name = compareFamilies)]
pub fn compare_families(
    inputs: Vec<Input>,
    request: &FitRequest,
    k: usize,
    start: Option<Ts<Start>>,
    samples: &[u32],
    #[wasm_bindgen(unchecked_param_type = "(result: SampleComparison) => void")] receiver: &Function,
) -> JsResult<()> {
    let (mut methods, mut options, mut noted) = (Vec::new(), FitOptions::default(), Vec::new());
    for input in &inputs {
        let mut loaded = Loaded::new(input)?;
        let family = loaded.family()?;
        options = fit_options(request, &loaded)?;
        noted.push(loaded.warnings);
        methods.push(Method { data: loaded.data, family });
    }
    let start = from_js::<Option<Start>>(start.into())?.and_then(|start| Some((start, methods.pop()?)));
    for &sample in samples {
        let start = start.as_ref().map(|(start, kmeans)| (*start, kmeans));
        let indices = Resample::draw(&methods[0].data, options.seed, sample).compare(&methods, start, k, &options)?;
        let result = SampleComparison { adjusted_rand: Floats::new(&indices), warnings: noted[0].clone() };
        deliver(receiver, typed(&result).into())?;
    }
    Ok(())
}

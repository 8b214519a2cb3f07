//! Indices, the choice of k and the bootstrap. The package has checked the labels' number and range.
//!
//! The long calls hand each result to a function as it comes, which lets the package report progress.

use super::convert::{from_js, object, to_js};
use super::fit::{FitRequest, fit_options};
use super::input::{Input, Loaded};
use super::model::{floats, model_to_js};
use crate::assess::agreement::CrossTable;
use crate::assess::bootstrap::{Method, Resample, Start};
use crate::assess::partition::{assigned_rows, signed};
use crate::assess::reference::Reference;
use crate::assess::separation::davies_bouldin;
use crate::assess::silhouette::{self, Sample};
use crate::error::{Error, Result};
use crate::fit::{self, FitOptions};
use js_sys::Function;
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

#[wasm_bindgen]
extern "C" {
    /// The `Search` of `pkg-template/assess/search.ts`.
    pub type Search;

    #[wasm_bindgen(method, catch, js_name = addTrial)]
    fn add_trial(this: &Search, trial: JsValue) -> std::result::Result<(), JsValue>;
    #[wasm_bindgen(method, js_name = ksForReferences)]
    fn ks_for_references(this: &Search) -> Vec<u32>;
    #[wasm_bindgen(method, catch, js_name = addReferences)]
    fn add_references(this: &Search, k: u32, dispersions: JsValue) -> std::result::Result<(), JsValue>;
}

/// Fits and measures each k that the rows and the constraints allow, and then the references that `search` asks for.
#[wasm_bindgen(js_name = tryCandidates)]
pub fn try_candidates(
    input: &Input,
    request: &FitRequest,
    ks: &[u32],
    sample_size: usize,
    reference_count: usize,
    search: &Search,
) -> JsResult<()> {
    let mut loaded = Loaded::new(input)?;
    let (family, pairwise, options) = (loaded.family()?, loaded.pairwise()?, fit_options(request, &loaded)?);
    let (data, sample) = (&loaded.data, Sample { size: sample_size, seed: options.seed });
    let most = data.active_rows().map_or(data.len(), |rows| rows.len());
    // Even where a constraint rules out one cluster, scores compare with it.
    let total = fit::fit(data, &family, 1, &FitOptions { sizes: None, group_rule: None, ..options.clone() })?.objective;
    for k in ks.iter().map(|&k| k as usize).filter(|&k| k <= most) {
        let model = match fit::fit(data, &family, k, &options) {
            Err(Error::ImpossibleConstraint(_)) => continue,
            fitted => fitted?,
        };
        let silhouette = match model.clusters.len() {
            1 => None,
            _ => Some(silhouette::silhouette(data, &pairwise, signed(&model.labels), sample)?.mean),
        };
        search.add_trial(object([
            ("k", k.into()),
            ("fitted", model_to_js(&model, &family, &loaded)),
            ("dispersion", family.distance.dispersion(data, model.objective).into()),
            ("total", family.distance.dispersion(data, total).into()),
            ("rowCount", assigned_rows(data, signed(&model.labels)).into()),
            ("silhouette", silhouette.into()),
            ("daviesBouldin", davies_bouldin(data, &family, &model)?.into()),
        ]))?;
    }
    let ks = search.ks_for_references();
    if !ks.is_empty() {
        let reference = Reference::new(data, &family)?;
        for k in ks {
            search
                .add_references(k, floats(&reference.dispersions(&family, k as usize, &options, reference_count)?))?;
        }
    }
    Ok(())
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

//! The calls of `kcentroids/kmeans`. They read and write plain members, since serde would add a tenth to that entry.
//! `pkg-template/kmeans/` has checked every option.

use super::convert::{Floats, Labels, object};
use super::input::{cells, matrix};
use crate::data::Dataset;
use crate::error::{Error, Result};
use crate::family::Family;
use crate::fit::{self, FitOptions, Given, Init};
use js_sys::{Float64Array, Int32Array};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const _: &str = "
export interface KmeansRequest {
    k: number;
    seed: number;
    weights?: Float64Array;
    /** Row-major centroids to start from. */
    start?: Float64Array;
    startsAtRandom: boolean;
    restarts?: number;
    maxIterations: number;
    tolerance: number;
}

export interface KmeansFit {
    /** Row-major. */
    centroids: Float64Array;
    labels: Int32Array;
    /** Each row's squared distance to its centroid. */
    losses: Float64Array;
    iterations: number;
    converged: boolean;
}";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "KmeansRequest")]
    pub type KmeansRequest;

    #[wasm_bindgen(method, getter)]
    fn k(this: &KmeansRequest) -> usize;
    #[wasm_bindgen(method, getter)]
    fn seed(this: &KmeansRequest) -> f64;
    #[wasm_bindgen(method, getter)]
    fn weights(this: &KmeansRequest) -> Option<Float64Array>;
    #[wasm_bindgen(method, getter)]
    fn start(this: &KmeansRequest) -> Option<Float64Array>;
    #[wasm_bindgen(method, getter, js_name = startsAtRandom)]
    fn starts_at_random(this: &KmeansRequest) -> bool;
    #[wasm_bindgen(method, getter)]
    fn restarts(this: &KmeansRequest) -> Option<usize>;
    #[wasm_bindgen(method, getter, js_name = maxIterations)]
    fn max_iterations(this: &KmeansRequest) -> usize;
    #[wasm_bindgen(method, getter)]
    fn tolerance(this: &KmeansRequest) -> f64;
}

/// `values` is row-major. Any typed array of numbers will do, since copying converts it.
#[wasm_bindgen(unchecked_return_type = "KmeansFit")]
pub fn kmeans(
    #[wasm_bindgen(unchecked_param_type = "ArrayBufferView & ArrayLike<number>")] values: &Float64Array,
    width: usize,
    request: &KmeansRequest,
) -> Result<JsValue> {
    let data = complete_rows(values, width)?.with_weights(request.weights().map(|weights| weights.to_vec()));
    data.require_magnitude()?;
    let start = request.start().map(|start| matrix(&start, width)).transpose()?;
    let options = FitOptions {
        seed: request.seed() as i64,
        init: request.starts_at_random().then_some(Init::Random),
        given: start.map(|start| Given::Points(data.with_points(start).into())),
        restarts: request.restarts(),
        max_iterations: request.max_iterations(),
        tolerance: request.tolerance(),
        ..FitOptions::default()
    };
    let fit = fit::fit_plain(&data, request.k(), &options)?;
    Ok(object([
        ("centroids", Floats::new(fit.centroids.values()).0.into()),
        ("labels", Labels::new(&fit.labels).0.into()),
        ("losses", Floats::new(&fit.losses).0.into()),
        ("iterations", (fit.iterations as f64).into()),
        ("converged", fit.converged.into()),
    ]))
}

/// The index of each row's nearest centroid.
#[wasm_bindgen]
pub fn nearest(
    #[wasm_bindgen(unchecked_param_type = "ArrayBufferView & ArrayLike<number>")] values: &Float64Array,
    width: usize,
    centroids: &Float64Array,
) -> Result<Int32Array> {
    let data = complete_rows(values, width)?;
    Ok(Labels::new(&fit::predict(&data, &*Family::kmeans(&data)?.distance, &matrix(centroids, width)?)?).0)
}

fn complete_rows(values: &Float64Array, width: usize) -> Result<Dataset> {
    let data = Dataset::numeric(cells(values, width)?)?;
    let rule = "must be a number. For gaps, use kcca of \"kcentroids\"";
    match data.has_gaps() {
        true => Err(Error::invalid_data(data.find_fault(rule, &|_, value| !value.is_nan()).unwrap_or_default())),
        false => Ok(data),
    }
}

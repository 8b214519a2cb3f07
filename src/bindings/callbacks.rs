//! The caller's functions, as the package wraps them.

use crate::error::{Error, Result};
use crate::family::Callbacks;
use crate::matrix::Matrix;
use js_sys::Float64Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const _: &str = "
export interface Callbacks {
    distanceBlock(rows: Float64Array, width: number, centroids: Float64Array, k: number): Float64Array | undefined;
    distancePairs(rows: Float64Array, centroids: Float64Array, k: number, clusters: Uint32Array): Float64Array | undefined;
    binary(tables: Float64Array): Float64Array | undefined;
    centroid(rows: Float64Array, weights: Float64Array, length: number): Float64Array | undefined;
}";

#[wasm_bindgen]
extern "C" {
    /// See `pkg-template/family/callbacks.ts`. A method copies its arguments before it calls the user's function, which
    /// may grow the memory. It never throws, so that the engine can unwind: on failure it returns `undefined`.
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "Callbacks")]
    pub type JsCallbacks;

    #[wasm_bindgen(method, js_name = distanceBlock)]
    fn js_distance_block(
        this: &JsCallbacks,
        rows: &[f64],
        width: usize,
        centroids: &[f64],
        k: usize,
    ) -> Option<Float64Array>;

    #[wasm_bindgen(method, js_name = distancePairs)]
    fn js_distance_pairs(
        this: &JsCallbacks,
        rows: &[f64],
        centroids: &[f64],
        k: usize,
        clusters: &[u32],
    ) -> Option<Float64Array>;

    #[wasm_bindgen(method, js_name = binary)]
    fn js_binary(this: &JsCallbacks, tables: &[f64]) -> Option<Float64Array>;

    #[wasm_bindgen(method, js_name = centroid)]
    fn js_centroid(this: &JsCallbacks, rows: &[f64], weights: &[f64], length: usize) -> Option<Float64Array>;
}

fn receive(result: Option<Float64Array>, out: &mut [f64]) -> Result<()> {
    result.filter(|values| values.length() as usize == out.len()).ok_or_else(Error::callback_failed)?.copy_to(out);
    Ok(())
}

impl Callbacks for JsCallbacks {
    fn distance_block(&self, rows: &Matrix, centroids: &Matrix, out: &mut [f64]) -> Result<()> {
        receive(self.js_distance_block(rows.values(), rows.width(), centroids.values(), centroids.height()), out)
    }

    fn distance_pairs(&self, rows: &Matrix, centroids: &Matrix, clusters: &[u32], out: &mut [f64]) -> Result<()> {
        receive(self.js_distance_pairs(rows.values(), centroids.values(), centroids.height(), clusters), out)
    }

    fn binary(&self, tables: &[f64], out: &mut [f64]) -> Result<()> {
        receive(self.js_binary(tables), out)
    }

    fn centroid(&self, rows: &Matrix, weights: &[f64], out: &mut [f64]) -> Result<()> {
        receive(self.js_centroid(rows.values(), weights, out.len()), out)
    }
}

//! The calls behind `segment`: the search, the model of one of its candidates, and the account of a partition.

use super::convert::typed;
use super::input::{Input, Loaded};
use super::model::{Applied, Fitted};
use super::own_values::from_js;
use crate::error::{Error, Result};
use crate::fit;
use crate::segment::{self, Accounts, SegmentRequest, Segmented};
use js_sys::{Float64Array, Function};
use tsify::Ts;
use wasm_bindgen::prelude::*;

/// `input` is in the user's units, without codings. `report` takes the fraction done.
#[wasm_bindgen(js_name = searchSegments)]
pub fn search_segments(
    input: &Input,
    request: Ts<SegmentRequest>,
    #[wasm_bindgen(unchecked_param_type = "(fraction: number) => void")] report: &Function,
) -> Result<Ts<Segmented>> {
    let report = |fraction: f64| drop(report.call1(&JsValue::UNDEFINED, &fraction.into()));
    Ok(typed(&segment::segment(&Loaded::new(input)?.data, &from_js(request.into())?, &report)?))
}

/// The model that these prototypes make of the rows.
#[wasm_bindgen(js_name = adoptPrototypes)]
pub fn adopt_prototypes(input: &Input, prototypes: &Float64Array, width: usize) -> Result<Ts<Fitted>> {
    let Applied { mut loaded, prototypes, .. } = Applied::new(input, prototypes, width)?;
    let family = loaded.family()?;
    Ok(typed(&Fitted::new(&fit::adopt(&loaded.data, &family, prototypes)?, &family, &loaded)))
}

/// `input` is in the user's units, and its first `fitted` columns made the segments.
#[wasm_bindgen]
pub fn accounts(input: &Input, fitted: usize, labels: &[i32], distances: &[f64], k: usize) -> Result<Ts<Accounts>> {
    let data = Loaded::new(input)?.data;
    if labels.len() != data.len() || distances.len() != data.len() || fitted > data.width() {
        return Err(Error::invalid_option("Labels and distances must have one value for each row."));
    }
    Ok(typed(&Accounts(segment::accounts(&data, fitted, bytemuck::cast_slice(labels), distances, k))))
}

#[wasm_bindgen]
pub fn confidence(input: &Input, prototypes: &Float64Array, width: usize) -> Result<Float64Array> {
    let Applied { loaded, distance, prototypes } = Applied::new(input, prototypes, width)?;
    // Only the loss of a likelihood has no natural zero.
    let is_likelihood = !loaded.spec.traits().has_natural_zero;
    Ok(segment::confidence(&loaded.data, &*distance, &prototypes, is_likelihood)?[..].into())
}

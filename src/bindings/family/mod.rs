//! The option `family`, from any of the forms that a user writes to a checked [`FamilySpec`].

mod declarations;
mod forms;
mod read;

use super::convert::typed;
use super::own_values::from_js;
use crate::data::Scaling;
use crate::error::Result;
use crate::family::{FamilySpec, Traits};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

#[derive(Serialize, Tsify)]
pub struct DescribedFamily {
    spec: FamilySpec,
    traits: Traits,
}

fn described(spec: FamilySpec) -> Ts<DescribedFamily> {
    typed(&DescribedFamily { traits: spec.traits(), spec })
}

/// Checks the user's family. `path` is what messages call it.
#[wasm_bindgen(js_name = resolveFamily)]
pub fn resolve_family(
    #[wasm_bindgen(unchecked_param_type = "unknown")] family: &JsValue,
    path: &str,
) -> Result<Ts<DescribedFamily>> {
    read::family(family, path)?.check(path).map(described)
}

/// The family for a user who names none.
#[wasm_bindgen(js_name = usualFamily)]
pub fn usual_family(has_text: bool) -> Ts<DescribedFamily> {
    described(FamilySpec::usual(has_text))
}

/// Checks the family of a saved model.
#[wasm_bindgen(js_name = checkSavedFamily)]
pub fn check_saved_family(
    #[wasm_bindgen(unchecked_param_type = "unknown")] family: &JsValue,
    path: &str,
) -> Result<Ts<Traits>> {
    Ok(typed(&FamilySpec::read_fitted(family, path)?.traits()))
}

/// The family with the defaults that depend on the number of columns filled in.
#[wasm_bindgen(js_name = settleFamily)]
pub fn settle_family(family: Ts<FamilySpec>, columns: usize) -> Result<Ts<FamilySpec>> {
    Ok(typed(&FamilySpec::read(&family.js_value(), "family")?.settled(columns)))
}

/// The scaling that the family uses where the user asks for this one.
#[wasm_bindgen(js_name = scalingFor)]
pub fn scaling_for(family: Ts<FamilySpec>, asked: Option<Ts<Scaling>>) -> Result<Ts<Scaling>> {
    let asked: Option<Scaling> = from_js(asked.into())?;
    Ok(typed(&FamilySpec::read(&family.js_value(), "family")?.scaling(asked.unwrap_or_default())?))
}

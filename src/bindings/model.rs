//! A model on its way out, and new rows against one that has come back.

use super::convert::{object, to_js};
use super::input::{Input, Loaded, matrix};
use crate::data::Column;
use crate::error::{Error, Result};
use crate::family::{Distance, Family, Parameter};
use crate::fit::{self, Model};
use crate::matrix::Matrix;
use js_sys::{Array, Float64Array, Int32Array, Object};
use std::rc::Rc;
use wasm_bindgen::prelude::*;

/// The `Fitted` of `pkg-template/model/fitted.ts`.
pub fn model_to_js(model: &Model, family: &Family, loaded: &Loaded) -> JsValue {
    let columns = loaded.data.columns();
    let parameters =
        |prototype| named(family.rule.parameters(columns, prototype).iter().map(|(name, value)| (*name, value)));
    object([
        ("codings", to_js(&columns.iter().map(|column| &column.coding).collect::<Vec<_>>())),
        ("prototypes", floats(model.prototypes.values())),
        ("centroids", centroids(columns, &model.prototypes)),
        ("parameters", model.prototypes.rows().map(parameters).collect::<Array>().into()),
        ("clusters", to_js(&model.clusters)),
        (
            "links",
            floats(
                &model.links.iter().flat_map(|link| [f64::from(link.0), f64::from(link.1), link.2]).collect::<Vec<_>>(),
            ),
        ),
        ("labels", labels(&model.labels)),
        ("secondLabels", labels(&model.second_labels)),
        ("distances", floats(&model.distances)),
        ("secondDistances", floats(&model.second_distances)),
        ("objective", model.objective.into()),
        ("iterations", model.iterations.into()),
        ("converged", model.converged.into()),
        ("warnings", to_js(&loaded.warnings.iter().chain(&model.warnings).collect::<Vec<_>>())),
        ("rank", floats(&[model.rank.0, model.rank.1 as f64])),
    ])
}

/// The prototypes' centres in the user's units, row-major.
pub fn centroids(columns: &[Column], prototypes: &Matrix) -> JsValue {
    let cells = prototypes.rows().flat_map(|prototype| columns.iter().zip(prototype));
    floats(&cells.map(|(column, &coded)| column.decode(coded)).collect::<Vec<_>>())
}

pub fn floats(values: &[f64]) -> JsValue {
    Float64Array::from(values).into()
}

pub fn labels(labels: &[u32]) -> JsValue {
    Int32Array::from(bytemuck::cast_slice(labels)).into()
}

fn parameter_to_js(parameter: &Parameter) -> JsValue {
    match parameter {
        Parameter::Number(value) => (*value).into(),
        Parameter::List(items) => items.iter().map(parameter_to_js).collect::<Array>().into(),
        Parameter::Named(members) => named(members.iter().map(|(name, value)| (name.as_str(), value))),
    }
}

/// From entries, so that a column named `__proto__` is a member like any other.
fn named<'a>(members: impl Iterator<Item = (&'a str, &'a Parameter)>) -> JsValue {
    let entries: Array = members.map(|(name, value)| Array::of2(&name.into(), &parameter_to_js(value))).collect();
    Object::from_entries(&entries).expect("every entry is a pair").into()
}

/// New rows, with the distance and the prototypes of a model.
pub struct Applied {
    pub loaded: Loaded,
    pub distance: Rc<dyn Distance>,
    pub prototypes: Matrix,
}

impl Applied {
    pub fn new(input: &Input, prototypes: &Float64Array, width: usize) -> Result<Self> {
        let mut loaded = Loaded::new(input)?;
        let (distance, prototypes) = (loaded.distance()?, matrix(prototypes, width)?);
        if prototypes.height() == 0
            || width < loaded.data.width()
            || !prototypes.rows().all(|row| distance.accepts(row))
        {
            return Err(Error::InvalidModel("its prototypes do not suit its family and columns".into()));
        }
        Ok(Self { loaded, distance, prototypes })
    }
}

#[wasm_bindgen]
pub fn predict(input: &Input, prototypes: &Float64Array, width: usize) -> Result<JsValue> {
    let Applied { loaded, distance, prototypes } = Applied::new(input, prototypes, width)?;
    Ok(labels(&fit::predict(&loaded.data, &*distance, &prototypes)?))
}

#[wasm_bindgen(js_name = distancesTo)]
pub fn distances_to(input: &Input, prototypes: &Float64Array, width: usize) -> Result<JsValue> {
    let Applied { loaded, distance, prototypes } = Applied::new(input, prototypes, width)?;
    Ok(floats(fit::distances_to(&loaded.data, &*distance, &prototypes)?.values()))
}

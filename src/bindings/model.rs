//! A model on its way out, and new rows against one that has come back.

use super::convert::{Floats, Labels, Raw, to_js};
use super::input::{Input, Loaded, matrix};
use crate::data::{Coding, Column};
use crate::error::{Error, Result, Warning};
use crate::family::{Distance, Family, Parameter};
use crate::fit::{self, Cluster, Model};
use crate::matrix::Matrix;
use js_sys::{Array, Float64Array, Int32Array, Object};
use serde::Serialize;
use std::rc::Rc;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

/// A model as the package keeps it. Matrices are row-major.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Fitted {
    codings: Vec<Coding>,
    /// In the engine's coded units.
    prototypes: Floats,
    /// In the data's units, but with categories as codes.
    centroids: Floats,
    #[tsify(type = "Record<string, Parameter>[]")]
    parameters: Raw,
    clusters: Vec<Cluster>,
    /// Triples of i, j and Leisch's e(i, j), for each pair that is nearest and second-nearest to some row.
    links: Floats,
    labels: Labels,
    second_labels: Labels,
    distances: Floats,
    second_distances: Floats,
    objective: f64,
    iterations: usize,
    converged: bool,
    warnings: Vec<Warning>,
    /// The winning restart's objective and number.
    #[tsify(type = "ArrayLike<number>")]
    rank: Floats,
}

#[wasm_bindgen(typescript_custom_section)]
const _: &str = "
/** A number, or lists and records of them. */
export type Parameter = number | Parameter[] | { [name: string]: Parameter };";

impl Fitted {
    pub fn new(model: &Model, family: &Family, loaded: &Loaded) -> Self {
        let columns = loaded.data.columns();
        let parameters =
            |prototype| named(family.rule.parameters(columns, prototype).iter().map(|(name, value)| (*name, value)));
        let links: Vec<f64> =
            model.links.iter().flat_map(|link| [f64::from(link.0), f64::from(link.1), link.2]).collect();
        Self {
            codings: columns.iter().map(|column| column.coding.clone()).collect(),
            prototypes: Floats::new(model.prototypes.values()),
            centroids: Floats::new(&centroids(columns, &model.prototypes)),
            parameters: Raw(model.prototypes.rows().map(parameters).collect::<Array>().into()),
            clusters: model.clusters.clone(),
            links: Floats::new(&links),
            labels: Labels::new(&model.labels),
            second_labels: Labels::new(&model.second_labels),
            distances: Floats::new(&model.distances),
            second_distances: Floats::new(&model.second_distances),
            objective: model.objective,
            iterations: model.iterations,
            converged: model.converged,
            warnings: [&loaded.warnings[..], &model.warnings].concat(),
            rank: Floats::new(&[model.rank.0, model.rank.1 as f64]),
        }
    }
}

pub fn model_to_js(model: &Model, family: &Family, loaded: &Loaded) -> JsValue {
    to_js(&Fitted::new(model, family, loaded))
}

/// The prototypes' centres in the user's units, row-major.
pub fn centroids(columns: &[Column], prototypes: &Matrix) -> Vec<f64> {
    let cells = prototypes.rows().flat_map(|prototype| columns.iter().zip(prototype));
    cells.map(|(column, &coded)| column.decode(coded)).collect()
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
pub fn predict(input: &Input, prototypes: &Float64Array, width: usize) -> Result<Int32Array> {
    let Applied { loaded, distance, prototypes } = Applied::new(input, prototypes, width)?;
    Ok(Labels::new(&fit::predict(&loaded.data, &*distance, &prototypes)?).0)
}

#[wasm_bindgen(js_name = distancesTo)]
pub fn distances_to(input: &Input, prototypes: &Float64Array, width: usize) -> Result<Float64Array> {
    let Applied { loaded, distance, prototypes } = Applied::new(input, prototypes, width)?;
    Ok(fit::distances_to(&loaded.data, &*distance, &prototypes)?.values().into())
}

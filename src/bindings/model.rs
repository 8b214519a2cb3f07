//! A model on its way out, and new rows against one that has come back.

use super::convert::{Floats, Labels, Raw};
use super::input::{Input, Loaded, matrix};
use crate::api::{Predictor, centres};
use crate::data::Coding;
use crate::error::{Result, Warning};
use crate::family::{Distance, Family, Parameter};
use crate::fit::{Cluster, Model};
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
            codings: loaded.codings(),
            prototypes: Floats::new(model.prototypes.values()),
            centroids: Floats::new(&centres(columns, &model.prototypes)),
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
    pub loaded: Box<Loaded>,
    pub distance: Rc<dyn Distance>,
    pub prototypes: Matrix,
}

impl Applied {
    pub fn new(input: &Input, prototypes: &Float64Array, width: usize) -> Result<Self> {
        let mut loaded = Loaded::new(input)?;
        let Predictor { distance, prototypes } = predictor(&mut loaded, prototypes, width)?;
        Ok(Self { loaded, distance, prototypes })
    }
}

fn predictor(loaded: &mut Loaded, prototypes: &Float64Array, width: usize) -> Result<Predictor> {
    Predictor::new(&loaded.spec, loaded.callbacks.clone(), matrix(prototypes, width)?, &mut loaded.data)
}

#[wasm_bindgen]
pub fn predict(input: &Input, prototypes: &Float64Array, width: usize) -> Result<Int32Array> {
    let mut loaded = Loaded::new(input)?;
    Ok(Labels::new(&predictor(&mut loaded, prototypes, width)?.labels(&loaded.data)?).0)
}

#[wasm_bindgen(js_name = distancesTo)]
pub fn distances_to(input: &Input, prototypes: &Float64Array, width: usize) -> Result<Float64Array> {
    let mut loaded = Loaded::new(input)?;
    Ok(predictor(&mut loaded, prototypes, width)?.distances(&loaded.data)?.values().into())
}

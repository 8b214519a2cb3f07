//! The data and the family of a call, as `pkg-template/fit/input.ts` prepares them.

use super::callbacks::JsCallbacks;
use super::own_values::from_js;
use crate::data::{Cells, Coding, Column, Dataset, Scaling};
use crate::error::{Error, Result, Warning};
use crate::family::{Callbacks, Distance, Family, FamilySpec, Pairwise};
use crate::kernel::{Compact, CompactCells};
use crate::matrix::Matrix;
use js_sys::{Float32Array, Float64Array, Uint8Array, Uint8ClampedArray};
use std::rc::Rc;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const _: &str = "
export interface Input {
    /** Row-major in the user's units. Any typed array of numbers will do, since copying converts it. */
    values: ArrayBufferView & ArrayLike<number>;
    columns: Column[];
    weights?: Float64Array;
    /** Absent for new rows, whose columns bring their coding. */
    scale?: Scaling;
    family: FamilySpec;
    callbacks?: Callbacks;
}";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Input")]
    pub type Input;

    #[wasm_bindgen(method, getter)]
    fn values(this: &Input) -> Float64Array;
    #[wasm_bindgen(method, getter)]
    fn columns(this: &Input) -> JsValue;
    #[wasm_bindgen(method, getter)]
    fn weights(this: &Input) -> Option<Float64Array>;
    #[wasm_bindgen(method, getter)]
    fn scale(this: &Input) -> JsValue;
    #[wasm_bindgen(method, getter)]
    fn family(this: &Input) -> JsValue;
    #[wasm_bindgen(method, getter, js_name = callbacks)]
    fn js_callbacks(this: &Input) -> Option<JsCallbacks>;
}

/// A call's data, coded but not yet prepared for its family.
pub struct Loaded {
    pub data: Dataset,
    pub warnings: Vec<Warning>,
    pub spec: FamilySpec,
    pub callbacks: Option<Rc<dyn Callbacks>>,
}

impl Loaded {
    /// It is boxed, since every call would otherwise hold its own code to move it.
    pub fn new(input: &Input) -> Result<Box<Self>> {
        let columns: Vec<Column> = from_js(input.columns())?;
        let (values, weights) =
            (cells(&input.values(), columns.len())?, input.weights().map(|weights| weights.to_vec()));
        if weights.as_ref().is_some_and(|weights| weights.len() != values.rows().height()) {
            return Err(Error::invalid_option("weights must have one number for each row."));
        }
        let mut warnings = Vec::new();
        let data = match from_js::<Option<Scaling>>(input.scale())? {
            Some(scaling) => Dataset::training(values, columns, weights, scaling, &mut warnings)?,
            None => Dataset::coded_as(values, columns.into())?.with_weights(weights),
        };
        let callbacks = input.js_callbacks().map(|callbacks| Rc::new(callbacks) as Rc<dyn Callbacks>);
        Ok(Box::new(Self { data, warnings, spec: FamilySpec::read(&input.family(), "family")?, callbacks }))
    }

    /// The family, for fitting. It may change the rows, so only one of these three is for any one `Loaded`,
    /// except that [`Self::pairwise`] may come before or after this one.
    pub fn family(&mut self) -> Result<Family> {
        Family::new(&self.spec, self.callbacks.clone(), &mut self.data)
    }

    /// With the rows as directions or shares, if that is all that the family sees of them.
    pub fn normalized(input: &Input) -> Result<Box<Self>> {
        let mut loaded = Self::new(input)?;
        if !loaded.spec.traits().keeps_units {
            loaded.distance()?.normalize(&mut loaded.data);
        }
        Ok(loaded)
    }

    /// The family's distance to fitted prototypes.
    pub fn distance(&mut self) -> Result<Rc<dyn Distance>> {
        let distance = self.spec.distance(self.data.columns(), self.callbacks.clone())?;
        distance.admit(&mut self.data)?;
        Ok(distance)
    }

    /// The family's distance between rows.
    pub fn pairwise(&mut self) -> Result<Pairwise> {
        Pairwise::new(&self.spec, self.callbacks.clone(), &mut self.data)
    }

    pub fn codings(&self) -> Vec<Coding> {
        self.data.columns().iter().map(|column| column.coding.clone()).collect()
    }

    /// More rows in the user's units, coded as the data is.
    pub fn more_rows(&self, values: &Float64Array) -> Result<Dataset> {
        Dataset::coded_as(matrix(values, self.data.width())?, self.data.columns().clone())
    }
}

/// Singles and bytes stay as they are, and any other numbers become f64.
pub fn cells(values: &Float64Array, width: usize) -> Result<Cells> {
    check_shape(values, width)?;
    let compact = if let Some(singles) = values.dyn_ref::<Float32Array>() {
        CompactCells::Singles(singles.to_vec())
    } else if values.has_type::<Uint8Array>() || values.has_type::<Uint8ClampedArray>() {
        CompactCells::Bytes(values.unchecked_ref::<Uint8Array>().to_vec())
    } else {
        return matrix(values, width).map(Cells::from);
    };
    Ok(Compact::new(compact, width).into())
}

pub fn matrix(values: &Float64Array, width: usize) -> Result<Matrix> {
    check_shape(values, width)?;
    Ok(Matrix::new(values.to_vec(), width))
}

fn check_shape(values: &Float64Array, width: usize) -> Result<()> {
    if width == 0 || !(values.length() as usize).is_multiple_of(width) {
        return Err(Error::invalid_data("The values do not fill whole rows."));
    }
    Ok(())
}

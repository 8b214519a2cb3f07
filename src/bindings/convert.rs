//! Values and errors on their way across the boundary.

use super::reader::Reader;
use crate::error::{Error, Result};
use js_sys::{Object, Reflect};
use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;

/// Thrown as `{ code, message }`, which the package turns into a `KCentroidsError`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        object([("code", error.code().into()), ("message", error.to_string().into())])
    }
}

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    T::deserialize(Reader(value)).map_err(|error| Error::InvalidOption(error.to_string()))
}

pub fn to_js<T: Serialize + ?Sized>(value: &T) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true);
    value.serialize(&serializer).expect("results hold only numbers, text, lists and structs")
}

/// A plain object, for results that hold typed arrays.
pub fn object<const N: usize>(members: [(&str, JsValue); N]) -> JsValue {
    let object = Object::new();
    for (name, value) in &members {
        Reflect::set(&object, &JsValue::from_str(name), value).expect("a new object takes any member");
    }
    object.into()
}

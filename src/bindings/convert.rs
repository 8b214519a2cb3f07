//! Values and errors on their way across the boundary.
//!
//! A result is a struct that derives `Serialize` and `Tsify`, and is returned by [`typed`]. The user's options are a
//! struct that derives `Deserialize` and `Tsify`, and are read by [`read_options`].

use crate::error::{Error, Result};
use crate::options::{Options, Record, Source, quote};
use js_sys::{Array, Float64Array, Int32Array, Object, Reflect};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// Thrown as `{ code, message }`, which the package turns into a `KCentroidsError`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        object([("code", error.code().into()), ("message", error.to_string().into())])
    }
}

/// Reads and checks the user's options. An unknown key is an error.
pub fn read_options<T: Options + DeserializeOwned>(value: &JsValue) -> Result<T> {
    let mut record = Record::open(value, "")?;
    let options = record.read()?;
    record.refuse_unknown().map(|()| options)
}

/// A result under the TypeScript type that is generated for it.
pub fn typed<T: Serialize + Tsify>(value: &T) -> Ts<T> {
    Ts::new_unchecked(to_js(value))
}

pub fn to_js<T: Serialize + ?Sized>(value: &T) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true);
    value.serialize(&serializer).unwrap_or_else(|_| unreachable!("results hold only numbers, text, lists and structs"))
}

/// A plain object of no declared type.
pub fn object<const N: usize>(members: [(&str, JsValue); N]) -> JsValue {
    let object = Object::new();
    for (name, value) in &members {
        Reflect::set(&object, &JsValue::from_str(name), value).expect("a new object takes any member");
    }
    object.into()
}

/// A member of a result that crosses as a `Float64Array`.
#[derive(Serialize, Tsify)]
#[tsify(type = "Float64Array")]
pub struct Floats(#[serde(with = "serde_wasm_bindgen::preserve")] pub Float64Array);

impl Floats {
    pub fn new(values: &[f64]) -> Self {
        Self(values.into())
    }
}

/// A member of a result that crosses as an `Int32Array`, in which [`UNASSIGNED`](crate::fit::UNASSIGNED) is -1.
#[derive(Serialize, Tsify)]
#[tsify(type = "Int32Array")]
pub struct Labels(#[serde(with = "serde_wasm_bindgen::preserve")] pub Int32Array);

impl Labels {
    pub fn new(labels: &[u32]) -> Self {
        Self(Int32Array::from(bytemuck::cast_slice(labels)))
    }
}

/// A member that crosses as the JavaScript value that it is. Its field gives its type, by `#[tsify(type = "…")]`.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub struct Raw(#[serde(with = "serde_wasm_bindgen::preserve")] pub JsValue);

impl Source for JsValue {
    fn deserializer<'de>(&self) -> impl Deserializer<'de> + use<'de> {
        serde_wasm_bindgen::Deserializer::from(self.clone())
    }

    fn members(&self) -> Option<Vec<(String, Option<Self>)>> {
        let member = |entry: JsValue| {
            let entry: Array = entry.unchecked_into();
            (entry.get(0).as_string().unwrap_or_default(), Some(entry.get(1)).filter(|value| !value.is_undefined()))
        };
        (class_of(self) == "Object")
            .then(|| Object::entries(self.unchecked_ref::<Object>()).iter().map(member).collect())
    }

    /// As `describe` in `pkg-template/errors.ts` does, it runs no code that the value brings.
    fn phrase(&self) -> String {
        match (self.as_string(), class_of(self).as_str()) {
            (Some(text), _) => quote(&text),
            _ if self.is_function() => "a function".into(),
            _ if self.is_bigint() => to_text(self) + "n",
            _ if !self.is_object() => to_text(self),
            (_, "Array") => format!("an array of length {}", self.unchecked_ref::<Array>().length()),
            (_, "Object") => "an object".into(),
            (_, class) => format!("{} {class}", if class.starts_with(['A', 'E', 'I', 'O']) { "an" } else { "a" }),
        }
    }
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = String)]
    fn to_text(value: &JsValue) -> String;

    #[wasm_bindgen(js_namespace = ["Object", "prototype", "toString"], js_name = call)]
    fn tag_of(value: &JsValue) -> String;
}

/// Such as `Object`, `Array` or `Date`. Unlike `instanceof`, it also knows values from another realm.
fn class_of(value: &JsValue) -> String {
    tag_of(value).strip_prefix("[object ").and_then(|rest| rest.strip_suffix(']')).unwrap_or_default().into()
}

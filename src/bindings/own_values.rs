//! Reads the values that the package has made itself, such as columns and plans.
//!
//! These need no messages and have no unknown keys, so a struct is handed to serde as the list of its fields. That
//! leaves out the code that matches keys and words faults for every struct. Users' options are read by `read_options`.

use crate::error::{Error, Result};
use js_sys::Array;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, SeqAccess, Visitor};
use wasm_bindgen::prelude::*;

/// Fails if the value has not the shape of `T`. A member that is `undefined` or `null` counts as absent.
pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    T::deserialize(OwnValue(&value)).map_err(|Misshapen| Error::invalid_option("The engine cannot read its input."))
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = Reflect, js_name = get)]
    fn member_of(object: &JsValue, key: &str) -> JsValue;
}

#[derive(Debug, thiserror::Error)]
#[error("the value has the wrong shape")]
struct Misshapen;

impl de::Error for Misshapen {
    fn custom<T: std::fmt::Display>(_: T) -> Self {
        Self
    }
}

type Read<T> = std::result::Result<T, Misshapen>;

struct OwnValue<'a>(&'a JsValue);

impl OwnValue<'_> {
    #[inline(never)]
    fn number(&self) -> Read<f64> {
        self.0.as_f64().ok_or(Misshapen)
    }

    #[inline(never)]
    fn whole_number(&self) -> Read<i64> {
        self.number().and_then(|number| if number.fract() == 0.0 { Ok(number as i64) } else { Err(Misshapen) })
    }

    #[inline(never)]
    fn position_among(&self, names: &[&str]) -> Read<usize> {
        let text = self.0.as_string().ok_or(Misshapen)?;
        names.iter().position(|&name| name == text).ok_or(Misshapen)
    }
}

impl<'de> Deserializer<'de> for OwnValue<'_> {
    type Error = Misshapen;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Read<V::Value> {
        Err(Misshapen)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_bool(self.0.as_bool().ok_or(Misshapen)?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_f64(self.number()?)
    }

    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_i64(self.whole_number()?)
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_i64(visitor)
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_i64(visitor)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_string(self.0.as_string().ok_or(Misshapen)?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if self.0.is_null_or_undefined() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_seq(Items { array: self.0.dyn_ref().ok_or(Misshapen)?, next: 0 })
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Read<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, names: &'static [&'static str], visitor: V) -> Read<V::Value> {
        visitor.visit_enum((self.position_among(names)? as u32).into_deserializer())
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, keys: &'static [&'static str], visitor: V) -> Read<V::Value> {
        if self.0.is_object() { visitor.visit_seq(Fields { object: self.0, keys }) } else { Err(Misshapen) }
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 u8 u16 f32 char str bytes byte_buf unit unit_struct newtype_struct tuple_struct map identifier
        ignored_any
    }
}

struct Items<'a> {
    array: &'a Array,
    next: u32,
}

impl<'de> SeqAccess<'de> for Items<'_> {
    type Error = Misshapen;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        if self.next == self.array.length() {
            return Ok(None);
        }
        self.next += 1;
        seed.deserialize(OwnValue(&self.array.get(self.next - 1))).map(Some)
    }
}

struct Fields<'a> {
    object: &'a JsValue,
    /// Those not read yet.
    keys: &'static [&'static str],
}

impl<'de> SeqAccess<'de> for Fields<'_> {
    type Error = Misshapen;

    #[inline(never)]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let value = member_of(self.object, self.keys.split_off_first().ok_or(Misshapen)?);
        match seed.deserialize(OwnValue(&value)) {
            // serde then takes the field's default, or fails if it has none.
            Err(Misshapen) if value.is_null_or_undefined() => Ok(None),
            read => read.map(Some),
        }
    }
}

//! Reads options from JavaScript values.
//!
//! serde-wasm-bindgen does this too, but its error messages bring float formatting and Unicode tables into the wasm.
//! The package has checked every option already, so here an error need only name the member.

use js_sys::{Array, Reflect};
use serde::de::{self, DeserializeSeed, IntoDeserializer, Visitor};
use std::fmt;
use wasm_bindgen::prelude::*;

#[derive(Debug, thiserror::Error)]
#[error("The engine cannot read {}.", .member.unwrap_or("an option"))]
pub struct Malformed {
    member: Option<&'static str>,
}

type Result<T> = std::result::Result<T, Malformed>;

const MALFORMED: Malformed = Malformed { member: None };

impl de::Error for Malformed {
    // Once inlined, the unused message and all that formats it are dropped.
    #[inline(always)]
    fn custom<T: fmt::Display>(_message: T) -> Self {
        MALFORMED
    }

    fn missing_field(member: &'static str) -> Self {
        Self { member: Some(member) }
    }
}

pub struct Reader(pub JsValue);

impl<'de> de::Deserializer<'de> for Reader {
    type Error = Malformed;

    /// Whole numbers, which are all that the methods below leave over.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_i64(self.0.as_f64().filter(|number| number.fract() == 0.0).ok_or(MALFORMED)? as i64)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f64(self.0.as_f64().ok_or(MALFORMED)?)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_bool(self.0.as_bool().ok_or(MALFORMED)?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_string(self.0.as_string().ok_or(MALFORMED)?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.0.is_null_or_undefined() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if !self.0.is_object() {
            return Err(MALFORMED);
        }
        // Only `length` and indices are read, which typed arrays have too.
        let items: Array = self.0.unchecked_into();
        de::value::SeqDeserializer::new(items.iter().map(Reader)).deserialize_seq(visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _length: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_enum(position(&self.0, variants).ok_or(MALFORMED)?.into_deserializer())
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if !self.0.is_object() {
            return Err(MALFORMED);
        }
        visitor.visit_map(Members { object: self.0, names, read: 0, value: JsValue::UNDEFINED })
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u32 u64 f32 char str bytes byte_buf unit unit_struct newtype_struct tuple_struct map
        identifier ignored_any
    }
}

impl IntoDeserializer<'_, Malformed> for Reader {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

fn position(name: &JsValue, names: &[&str]) -> Option<u32> {
    let name = name.as_string()?;
    names.iter().position(|known| *known == name).map(|index| index as u32)
}

/// The members of a struct that the object has, each known to serde by its position.
struct Members {
    object: JsValue,
    names: &'static [&'static str],
    read: usize,
    value: JsValue,
}

impl Members {
    fn advance(&mut self) -> Option<u32> {
        loop {
            self.value = Reflect::get(&self.object, &JsValue::from_str(self.names.get(self.read)?)).ok()?;
            self.read += 1;
            if !self.value.is_undefined() {
                return Some(self.read as u32 - 1);
            }
        }
    }
}

impl<'de> de::MapAccess<'de> for Members {
    type Error = Malformed;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        self.advance().map(|position| seed.deserialize(position.into_deserializer())).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let value = Reader(std::mem::take(&mut self.value));
        seed.deserialize(value).map_err(|error| Malformed { member: error.member.or(Some(self.names[self.read - 1])) })
    }
}

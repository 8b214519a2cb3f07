//! An object whose members are read into structs, after which none may be left over.
//!
//! serde-wasm-bindgen and serde_json convert the values. This adds what they lack: the former never looks at a key that
//! the struct does not have, and neither can tell which member was at fault or suggest a name. Several structs can be
//! read from one record, which serde's `flatten` would do only by buffering, at a high price in code.

use super::numbers::{Number, Options};
use super::wording::{invalid, member_path, quote, suggestion};
use crate::error::{Error, Result};
use serde::de::{self, Deserialize, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};
use std::fmt::Display;

/// A value of JavaScript or of JSON.
pub trait Source: Sized {
    fn deserializer<'de>(&self) -> impl Deserializer<'de> + use<'de, Self>;
    /// The keys and values of a plain object, with `None` for a value that is `undefined`.
    fn members(&self) -> Option<Vec<(String, Option<Self>)>>;
    /// The value as a short phrase for a message.
    fn phrase(&self) -> String;
}

pub struct Record<S> {
    /// What messages call the object; empty for the options of a call.
    path: String,
    /// A member's value is taken when it is read.
    members: Vec<(String, Option<S>)>,
    /// The keys that have been asked for.
    known: Vec<&'static str>,
}

impl<S: Source> Record<S> {
    pub fn open(value: &S, path: &str) -> Result<Self> {
        let name = if path.is_empty() { "The options" } else { path };
        let members = value.members().ok_or_else(|| invalid(name, "an object", &value.phrase()))?;
        Ok(Self { members, ..Self::empty(path) })
    }

    pub fn empty(path: &str) -> Self {
        Self { path: path.into(), members: Vec::new(), known: Vec::new() }
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    pub fn known_keys(&self) -> &[&'static str] {
        &self.known
    }

    /// Whether the key has a value that has not been read yet.
    pub fn has(&self, key: &str) -> bool {
        self.members.iter().any(|(name, value)| name == key && value.is_some())
    }

    /// Counts the key as known, without reading it.
    pub fn allow(&mut self, key: &'static str) {
        if !self.known.contains(&key) {
            self.known.push(key);
        }
    }

    pub fn take(&mut self, key: &'static str) -> Option<S> {
        self.allow(key);
        self.members.iter_mut().find(|(name, _)| name == key)?.1.take()
    }

    /// Reads and checks the members that `T` has, and leaves the others.
    pub fn read<T: Options + DeserializeOwned>(&mut self) -> Result<T> {
        let numbers = T::default().numbers();
        match T::deserialize(Part { record: self, numbers: &numbers }) {
            Ok(options) => options.check(&self.path).map(|()| options),
            Err(fault) => Err(fault.explain(&self.path, None::<&S>, &numbers)),
        }
    }

    /// Fails on a key that nothing has asked for.
    pub fn refuse_unknown(&self) -> Result<()> {
        let Some((key, _)) = self.members.iter().find(|(key, _)| !self.known.contains(&key.as_str())) else {
            return Ok(());
        };
        let (name, hint) = (quote(&member_path(&self.path, key)), suggestion(key, &self.known));
        Err(Error::unknown_option(format!("Unknown option {name}.{hint} The options are {}.", self.known.join(", "))))
    }

    #[inline(never)]
    fn fields<'a>(&mut self, keys: &'static [&'static str], numbers: &'a [Number]) -> Fields<'a, S> {
        let mut waiting = Vec::new();
        for key in keys {
            waiting.push(self.take(key).map(|value| Member { value, path: member_path(&self.path, key), numbers }));
        }
        waiting.reverse();
        Fields { waiting }
    }
}

/// The name among `names` that the value is.
pub fn one_of<S: Source>(value: &S, path: &str, names: &[&'static str]) -> Result<&'static str> {
    let member = position_among(value, names).map(|index| names[index]);
    member.map_err(|fault| fault.explain(path, Some(value), &[]))
}

fn position_among<S: Source>(value: &S, names: &[&str]) -> Read<usize> {
    let position = text_of(value).and_then(|text| names.iter().position(|&name| name == text));
    position.ok_or_else(|| Fault::Expected(format!("one of \"{}\"", names.join("\", \""))))
}

fn text_of<S: Source>(value: &S) -> Option<String> {
    String::deserialize(value.deserializer()).ok()
}

type Read<T> = std::result::Result<T, Fault>;

#[derive(Debug, thiserror::Error)]
enum Fault {
    /// What the value should have been. A `Deserialize` of our own says so through `de::Error::custom`.
    #[error("expected {0}")]
    Expected(String),
    /// The position of a field that has no default and no value.
    #[error("missing a field")]
    MissingAt(usize),
    #[error("missing {0}")]
    Missing(&'static str),
    #[error(transparent)]
    Explained(Error),
}

impl de::Error for Fault {
    fn custom<T: Display>(allowed: T) -> Self {
        Self::Expected(allowed.to_string())
    }

    fn invalid_type(_: de::Unexpected, allowed: &dyn de::Expected) -> Self {
        Self::custom(allowed)
    }

    fn invalid_value(_: de::Unexpected, allowed: &dyn de::Expected) -> Self {
        Self::custom(allowed)
    }

    fn invalid_length(position: usize, _: &dyn de::Expected) -> Self {
        Self::MissingAt(position)
    }
}

impl Fault {
    fn among(self, keys: &[&'static str]) -> Self {
        match self {
            Self::MissingAt(position) => Self::Missing(keys[position]),
            other => other,
        }
    }

    fn explain<S: Source>(self, path: &str, value: Option<&S>, numbers: &[Number]) -> Error {
        let range_of = |path: &str| {
            let names_it = |name| path.strip_suffix(name).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'));
            numbers.iter().find(|number| names_it(number.name)).map(|number| number.allowed.phrase())
        };
        match self {
            Self::Explained(error) => error,
            Self::MissingAt(_) => Error::invalid_option(format!("{path} has too few items.")),
            Self::Missing(key) => {
                let range = range_of(key).map_or(String::new(), |range| format!(": {range}"));
                Error::invalid_option(format!("{path} needs {key}{range}."))
            }
            Self::Expected(allowed) => {
                let allowed = range_of(path).unwrap_or(allowed);
                let quoted_names: Vec<&str> = allowed.split('"').skip(1).step_by(2).collect();
                let hint = value.and_then(text_of).map_or(String::new(), |text| suggestion(&text, &quoted_names));
                let given = value.map_or("something else".into(), S::phrase);
                Error::invalid_option(format!("{}{hint}", invalid(path, &allowed, &given)))
            }
        }
    }
}

/// The part of a record that one struct has fields for.
struct Part<'a, S> {
    record: &'a mut Record<S>,
    numbers: &'a [Number],
}

impl<'de, S: Source> Deserializer<'de> for Part<'_, S> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Read<V::Value> {
        Err(Fault::Expected("a struct".into()))
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, keys: &'static [&'static str], visitor: V) -> Read<V::Value> {
        visitor.visit_seq(&mut self.record.fields(keys, self.numbers)).map_err(|fault| fault.among(keys))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

/// A member or `None` for each field of a struct, last first. serde reads such a list with far less code than a map,
/// but then a field may be absent only if it has a `#[serde(default)]`, even if it is an `Option`.
struct Fields<'a, S> {
    waiting: Vec<Option<Member<'a, S>>>,
}

impl<'de, S: Source> de::SeqAccess<'de> for Fields<'_, S> {
    type Error = Fault;

    #[inline(never)]
    fn next_element_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Read<Option<V::Value>> {
        let Some(member) = self.waiting.pop().flatten() else { return Ok(None) };
        seed.deserialize(&member).map(Some).map_err(|fault| member.explain(fault))
    }
}

struct Member<'a, S> {
    value: S,
    path: String,
    numbers: &'a [Number],
}

impl<S: Source> Member<'_, S> {
    #[inline(never)]
    fn explain(&self, fault: Fault) -> Fault {
        Fault::Explained(fault.explain(&self.path, Some(&self.value), self.numbers))
    }

    #[inline(never)]
    fn convert<T: DeserializeOwned>(&self, allowed: &str) -> Read<T> {
        T::deserialize(self.value.deserializer()).map_err(|_| Fault::Expected(allowed.into()))
    }

    /// It goes by way of `f64`, so that a BigInt, which a saved model could not hold, is refused.
    fn whole_number(&self) -> Read<i64> {
        let number: f64 = self.convert("a whole number")?;
        if number.fract() == 0.0 { Ok(number as i64) } else { Err(Fault::Expected("a whole number".into())) }
    }
}

impl<'de, S: Source> Deserializer<'de> for &Member<'_, S> {
    type Error = Fault;

    /// For an option that takes a name or a boolean.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match (text_of(&self.value), self.convert("")) {
            (Some(text), _) => visitor.visit_str(&text),
            (_, Ok(flag)) => visitor.visit_bool(flag),
            _ => visitor.visit_unit(),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_bool(self.convert("true or false")?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_f64(self.convert("a number")?)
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
        visitor.visit_string(self.convert("a string")?)
    }

    /// A member that is absent never gets here, and `null` is a value like any other.
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_some(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let allowed = "an array, with items of the right kind";
        self.value.deserializer().deserialize_seq(visitor).map_err(|_| Fault::Expected(allowed.into()))
    }

    /// This is how serde-wasm-bindgen hands over a JavaScript value as it is.
    fn deserialize_tuple_struct<V: Visitor<'de>>(self, name: &'static str, size: usize, visitor: V) -> Read<V::Value> {
        let value = self.value.deserializer().deserialize_tuple_struct(name, size, visitor);
        value.map_err(|_| Fault::Expected("an array".into()))
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, names: &'static [&'static str], visitor: V) -> Read<V::Value> {
        visitor.visit_enum((position_among(&self.value, names)? as u32).into_deserializer())
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, keys: &'static [&'static str], visitor: V) -> Read<V::Value> {
        let mut record = Record::open(&self.value, &self.path).map_err(Fault::Explained)?;
        let fields = &mut record.fields(keys, self.numbers);
        record.refuse_unknown().map_err(Fault::Explained)?;
        visitor.visit_seq(fields).map_err(|fault| fault.among(keys))
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 u8 u16 f32 char str bytes byte_buf unit unit_struct newtype_struct tuple map identifier ignored_any
    }
}

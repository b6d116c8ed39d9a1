//! JSON as R's jsonlite writes it. R has no scalars, only vectors of length 1, so jsonlite either boxes every scalar,
//! as in `"t": [2]`, or with `auto_unbox` takes the brackets off every list of one. It writes `NULL` as `{}`.
//!
//! Where the type that is wanted is known, each of these has one meaning.

use std::fmt::Display;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer, Visitor};

use crate::error::Error;
use crate::formats::json_value::Value;

impl<'t> Value<'t> {
    /// Whether it is neither an array nor an object.
    pub fn is_scalar(self) -> bool {
        !self.is_array() && !self.is_object()
    }

    /// The item of an array that holds just one scalar.
    pub fn boxed_scalar(self) -> Option<Self> {
        let is_flat = !matches!(self.first_item_start()?, '[' | '{');
        let mut items = is_flat.then(|| self.items("").ok())??;
        items.next().filter(|_| items.next().is_none())
    }

    /// The scalar that it boxes, or else itself.
    pub fn unboxed(self) -> Self {
        self.boxed_scalar().unwrap_or(self)
    }

    /// Whether it is `null`, or `{}` or `[null]`, which are R's `NULL` and `NA`.
    pub fn is_absent(self) -> bool {
        self.unboxed().is_null() || self.raw.strip_prefix('{').is_some_and(|rest| rest.trim_ascii_start() == "}")
    }

    /// An array's items, or a lone label as the only one. Any other value is an error that expects `what`.
    pub fn items_or_label(self, what: &str) -> Result<impl Iterator<Item = Self> + use<'t>, Error> {
        let lone = (self.is_scalar() && self.label().is_ok()).then_some(self);
        let items = lone.is_none().then(|| self.items(what)).transpose()?;
        Ok(lone.into_iter().chain(items.into_iter().flatten()))
    }

    /// Reads it as `T`, boxing and unboxing scalars as the types in `T` ask, and leaving out absent members.
    pub fn read_as<T: Deserialize<'t>>(self) -> Result<T, Error> {
        T::deserialize(Reboxing(self)).map_err(|fault| Error::input(fault.at(self).message))
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
struct Fault {
    message: String,
    has_place: bool,
}

impl Fault {
    /// Names the innermost value that it came from.
    fn at(self, value: Value<'_>) -> Self {
        if self.has_place { self } else { Self { message: format!("{}: {self}", value.place()), has_place: true } }
    }
}

impl de::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        Self { message: message.to_string(), has_place: false }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { message: error.to_string(), has_place: true }
    }
}

struct Reboxing<'t>(Value<'t>);

impl<'t> IntoDeserializer<'t, Fault> for Reboxing<'t> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'t> Deserializer<'t> for Reboxing<'t> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Fault> {
        let value = self.0.unboxed();
        let visited = if value.is_array() {
            self.deserialize_seq(visitor)
        } else if value.is_object() {
            let members = value.members("")?.filter(|(_, member)| !member.is_absent());
            MapDeserializer::new(members.map(|(key, member)| (Self(key), Self(member)))).deserialize_any(visitor)
        } else {
            let scalar: serde_json::Value = value.raw.parse().map_err(|_| value.expected("a valid number or text"))?;
            scalar.deserialize_any(visitor).map_err(de::Error::custom)
        };
        visited.map_err(|fault| fault.at(value))
    }

    fn deserialize_seq<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Fault> {
        let items = SeqDeserializer::new(self.0.items_or_label("a list")?.map(Self));
        items.deserialize_any(visitor).map_err(|fault| fault.at(self.0))
    }

    fn deserialize_option<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.0.is_absent() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_enum<V: Visitor<'t>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_enum(self.0.unboxed().text()?.into_deserializer()).map_err(|fault: Fault| fault.at(self.0))
    }

    /// serde_json's `RawValue` asks for one of these.
    fn deserialize_newtype_struct<V: Visitor<'t>>(self, name: &'static str, visitor: V) -> Result<V::Value, Fault> {
        serde_json::Deserializer::from_str(self.0.raw)
            .deserialize_newtype_struct(name, visitor)
            .map_err(de::Error::custom)
    }

    fn deserialize_ignored_any<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'t>>
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct tuple tuple_struct map
        struct identifier
    }
}

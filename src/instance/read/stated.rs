//! What a request says in so many words, as opposed to what it leaves to the defaults.

use std::borrow::Cow;

use serde::de::DeserializeOwned;

use crate::error::Error;
use crate::formats::number;
use crate::formats::syntax::json::Value;
use crate::options::choose;

/// The options that came beside a request's body, and the members that stand beside the graph within it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stated<'a> {
    pub(super) beside: &'a [(String, String)],
    pub(super) members: &'a [(Cow<'a, str>, Value<'a>)],
    /// Whether the body is our JSON request. The members of another tool's JSON may mean anything.
    pub is_request: bool,
}

impl<'a> Stated<'a> {
    /// Whether an option is given, in the body or beside it.
    pub fn has(&self, option: &str) -> bool {
        self.is_beside(option) || self.member(option).is_some()
    }

    /// Whether an option is given beside the body.
    pub fn is_beside(&self, option: &str) -> bool {
        self.beside.iter().any(|(name, _)| name == option)
    }

    /// A member of the body. Null is as good as none.
    pub fn member(&self, wanted: &str) -> Option<Value<'a>> {
        self.members.iter().find(|(name, value)| name == wanted && !value.is_absent()).map(|&(_, value)| value)
    }

    /// A member that is one of a few words.
    pub fn choice<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, Error> {
        let Some(value) = self.member(name) else { return Ok(None) };
        choose(&value.unboxed().text()?).map(Some).map_err(|choices| value.expected(&choices.to_string()))
    }

    /// A member that is a whole number, in any spelling that an option may have.
    pub fn whole_number(&self, name: &str) -> Result<Option<u64>, Error> {
        let whole = |value: Value<'_>| {
            let text = value.unboxed().raw;
            let number = text.parse().ok().or_else(|| number::weight(text).ok());
            number.ok_or_else(|| value.expected("a whole number, at least 0"))
        };
        self.member(name).map(whole).transpose()
    }
}

//! What a request says in so many words, as opposed to what it leaves to the defaults.

use std::borrow::Cow;

use serde::de::DeserializeOwned;

use crate::error::Error;
use crate::formats::number;
use crate::formats::syntax::json::{Document, Value};
use crate::options::{GivenOptions, Options, choose};

/// Which options came beside a request's body and within it, and the members that stand beside its graph.
#[derive(Debug)]
pub(crate) struct Stated<'a> {
    beside: Vec<&'static str>,
    within: Vec<&'static str>,
    /// The body's options that were given another value beside it.
    pub overruled: Vec<&'static str>,
    members: &'a [(Cow<'a, str>, Value<'a>)],
}

impl<'a> Stated<'a> {
    /// Puts the options beside a body over those within it, and both over the defaults.
    pub(super) fn gather(
        beside: GivenOptions,
        body: Option<&'a Document<'a>>,
        extras: &[&str],
    ) -> Result<(Options, Self), Error> {
        let within = match body {
            Some(document) => options_in(document, extras)?,
            None => GivenOptions::default(),
        };
        let stated = Self {
            beside: beside.names(),
            within: within.names(),
            overruled: beside.conflicts(&within),
            members: body.map_or(&[], |document| &document.others),
        };
        Ok((beside.or(within).or_defaults(), stated))
    }

    /// Whether an option is given, in the body or beside it.
    pub fn has(&self, option: &str) -> bool {
        self.is_beside(option) || self.within.contains(&option)
    }

    /// Whether an option is given beside the body.
    pub fn is_beside(&self, option: &str) -> bool {
        self.beside.contains(&option)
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

/// The options of our own request, in which every member but the `extras` must be one. No other JSON has any.
fn options_in(document: &Document<'_>, extras: &[&str]) -> Result<GivenOptions, Error> {
    let could_be_option =
        |name: &str, value| extras.contains(&name) || GivenOptions::default().set_json(name, value).is_ok();
    let mut doubts = document.doubtful.iter().map(|(name, value)| could_be_option(name, *value));
    // One option beside a graph's edges is a doubt, but a vertex of a neighbour map may have the name of one.
    let is_in_doubt = if document.is_request { doubts.any(|it| it) } else { doubts.len() > 0 && doubts.all(|it| it) };
    if is_in_doubt {
        let data = if document.is_request { "data beside the edges" } else { "lists of neighbours" };
        return Err(Error::input(format!(
            "the JSON could be a request's options or {data}; options stand beside a request's `graph`, which is \
             {{\"edges\": [[\"a\", \"b\"], …]}}, or a file's text as one string with its line breaks",
        )));
    }
    let mut options = GivenOptions::default();
    for (name, value) in document.others.iter().filter(|(name, _)| !extras.contains(&&**name)) {
        options.set_json(name, *value)?;
    }
    Ok(options)
}

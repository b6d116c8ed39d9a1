//! GraphML and GEXF, over one stream of XML events. No entity is ever defined, expanded or fetched.

pub mod gexf;
pub mod graphml;

use std::borrow::Cow;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::may_hold_graph;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::limits::{MAX_DEPTH, too_deep};
use crate::formats::words::quoted;

/// The name of the outermost element, without its prefix.
pub fn root(start: &str) -> Option<String> {
    if !start.starts_with('<') {
        return None;
    }
    let mut reader = Reader::from_str(start);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(tag.local_name().into_inner().to_ascii_lowercase()),
            Event::DocType(name) => return name.split_whitespace().next().map(str::to_ascii_lowercase),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// An element's start tag.
struct Element<'t> {
    tag: BytesStart<'t>,
    at: usize,
    is_empty: bool,
}

impl Element<'_> {
    fn name(&self) -> &str {
        self.tag.local_name().into_inner()
    }

    /// The values of some attributes.
    fn attributes<const N: usize>(
        &self,
        builder: &Builder<'_>,
        names: [&str; N],
    ) -> Result<[Option<Cow<'_, str>>; N], Error> {
        let broken = |error: &dyn std::fmt::Display| builder.fault(self.at, format!("the XML is broken: {error}"));
        let mut values = [const { None }; N];
        for attribute in self.tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| broken(&error))?;
            if let Some(index) = names.iter().position(|&name| name == attribute.key.into_inner()) {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| broken(&error))?;
                if values[index].replace(value).is_some() {
                    return Err(broken(&format!("the attribute {} is given twice", names[index])));
                }
            }
        }
        Ok(values)
    }

    fn lacks(&self, builder: &Builder<'_>, what: &str) -> Error {
        builder.fault(self.at, format!("the {} lacks its {what}", self.name()))
    }
}

/// Walks the elements in order.
struct Walker<'t> {
    reader: Reader<&'t [u8]>,
    depth: usize,
}

impl<'t> Walker<'t> {
    /// Hands the outermost element, which must be called `name`, to `read`.
    fn walk(
        builder: &mut Builder<'t>,
        name: &str,
        read: impl FnOnce(&mut Self, &mut Builder<'t>, &Element<'t>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut walker = Self { reader: Reader::from_str(builder.text), depth: 0 };
        match walker.step(builder, None)? {
            Some(root) if root.name().eq_ignore_ascii_case(name) => read(&mut walker, builder, &root)?,
            root => {
                return Err(builder.fault(root.map_or(0, |root| root.at), format!("expected the XML element <{name}>")));
            }
        }
        walker
            .step(builder, None)?
            .map_or(Ok(()), |more| Err(builder.fault(more.at, "a second document; give one graph at a time")))
    }

    /// The next child of `parent`, or none after its last. Each child must be read to its end, or skipped.
    fn child(&mut self, builder: &Builder<'_>, parent: &Element<'_>) -> Result<Option<Element<'t>>, Error> {
        if parent.is_empty { Ok(None) } else { self.step(builder, None) }
    }

    fn skip(&mut self, builder: &Builder<'_>, element: &Element<'_>) -> Result<(), Error> {
        while let Some(child) = self.child(builder, element)? {
            self.skip(builder, &child)?;
        }
        Ok(())
    }

    /// Skips an element that is not expected here, unless it may hold a part of the graph.
    fn skip_unknown(&mut self, builder: &Builder<'_>, element: &Element<'_>) -> Result<(), Error> {
        if may_hold_graph(element.name()) {
            return Err(builder.fault(element.at, format!("the format has no <{}> in this place", element.name())));
        }
        self.skip(builder, element)
    }

    /// Reads an element to its end, and returns the text that is directly in it.
    fn text(&mut self, builder: &Builder<'_>, element: &Element<'_>) -> Result<String, Error> {
        let mut text = String::new();
        while !element.is_empty
            && let Some(child) = self.step(builder, Some(&mut text))?
        {
            self.skip(builder, &child)?;
        }
        Ok(text)
    }

    /// Goes on to the next start tag, or past the next end tag. Text on the way is added to `text`.
    fn step(&mut self, builder: &Builder<'_>, mut text: Option<&mut String>) -> Result<Option<Element<'t>>, Error> {
        loop {
            let at = self.reader.buffer_position() as usize;
            let event =
                self.reader.read_event().map_err(|error| builder.fault(at, format!("the XML is broken: {error}")))?;
            match event {
                Event::Start(_) if self.depth == MAX_DEPTH => return Err(too_deep(builder.place(at))),
                Event::Start(tag) => {
                    self.depth += 1;
                    return Ok(Some(Element { tag, at, is_empty: false }));
                }
                Event::Empty(tag) => return Ok(Some(Element { tag, at, is_empty: true })),
                Event::End(_) => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(None);
                }
                Event::Eof if self.depth == 0 => return Ok(None),
                Event::Eof => return Err(builder.fault(at, "the XML is cut short: an element is never closed")),
                Event::DocType(definition) if definition.contains("<!ENTITY") => {
                    return Err(builder.fault(at, "the file defines an XML entity, which is never expanded or fetched"));
                }
                Event::GeneralRef(entity) => {
                    let reference = format!("&{};", &*entity);
                    let unknown = |_| builder.fault(at, format!("the XML entity {} is unknown", quoted(&entity)));
                    let character = unescape(&reference).map_err(unknown)?;
                    text.iter_mut().for_each(|text| text.push_str(&character));
                }
                Event::Text(part) => text.iter_mut().for_each(|text| text.push_str(&part.xml10_content())),
                Event::CData(part) => text.iter_mut().for_each(|text| text.push_str(&part.xml10_content())),
                _ => {}
            }
        }
    }
}

/// The attributes that a file declares for its vertices or edges.
#[derive(Default)]
struct Declared {
    names: std::collections::HashMap<String, String>,
    /// The weight of those that give none.
    default_weight: Option<u64>,
}

impl Declared {
    /// An attribute's name, given its id.
    fn name<'a>(&'a self, id: &'a str) -> &'a str {
        self.names.get(id).map_or(id, String::as_str)
    }
}

/// Reads a declaration's `<default>`, if it declares the weight.
fn default_weight(
    walker: &mut Walker<'_>,
    builder: &Builder<'_>,
    declaration: &Element<'_>,
    is_weight: bool,
) -> Result<Option<u64>, Error> {
    let mut default = None;
    while let Some(child) = walker.child(builder, declaration)? {
        let text = walker.text(builder, &child)?;
        if is_weight && child.name() == "default" {
            default = Some(builder.parse_weight(text.trim(), child.at)?);
        }
    }
    Ok(default)
}

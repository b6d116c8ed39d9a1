//! From bytes and options to an instance.

mod p_values;
mod stated;
mod weights;

use std::sync::Arc;

pub(crate) use p_values::PValues;
pub(crate) use stated::Stated;
use weights::Listed;

use super::Instance;
use crate::error::Error;
use crate::formats::syntax::json::{Document, Value};
use crate::formats::words::counted;
use crate::formats::{Builder, Format, Holder, InputReport, Limits, Loaded, Places, Reading, Source};
use crate::graph::{CompactGraph, Label, Labels};
use crate::options::Options;
use crate::problem::{Problem, Weights};

/// At t ≥ 2, the most edges that a complement may have.
const MAX_COMPLEMENT_EDGES: u64 = 20_000_000;

/// A graph file or JSON request as it arrived, with the options that came beside it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Request<'a> {
    /// Any graph file, or the JSON request, which may hold options of its own.
    pub body: &'a [u8],
    /// The file's name, as a hint to its format.
    pub name: Option<&'a str>,
    /// Options given outside the body, by their JSON names, with values as text. They win over the body's.
    pub options: &'a [(String, String)],
    /// A weights file: one `v1 … vt n` on each line.
    pub weights_file: Option<&'a [u8]>,
    /// The most bytes that a compressed body may expand to, where not the readers' default.
    pub max_expanded_bytes: Option<u64>,
}

impl Instance {
    /// Reads a graph file of any supported format, or a JSON request.
    ///
    /// The options of a JSON request hold where `options` has its defaults.
    ///
    /// ```
    /// let instance = ktcover::Instance::read(b"a b\nb c\nc a\n", &ktcover::Options::default())?;
    /// # Ok::<(), ktcover::Error>(())
    /// ```
    pub fn read(file: &[u8], options: &Options) -> Result<Self, Error> {
        let request = Request { body: file, ..Request::default() };
        let overrule = |base: &mut Options| {
            base.take_changes(options);
            Ok(())
        };
        Self::assemble(request, options.file_format()?, &[], overrule, |_, _| Ok(())).map(|(instance, ())| instance)
    }

    /// An instance on these edges. `vertices` gives their order and any isolated ones, and need not be complete.
    ///
    /// ```
    /// let instance = ktcover::Instance::from_edges(["d"], [("a", "b"), ("b", "c")], &ktcover::Options::default())?;
    /// # Ok::<(), ktcover::Error>(())
    /// ```
    pub fn from_edges<L: Into<Label>>(
        vertices: impl IntoIterator<Item = L>,
        edges: impl IntoIterator<Item = (L, L)>,
        options: &Options,
    ) -> Result<Self, Error> {
        options.check()?;
        refuse_weight_column(options)?;
        p_values::refuse_alpha(options)?;
        let mut builder = Builder::new("", Places::Lines, Limits::new(usize::MAX, None), None);
        builder.typed = true;
        for label in vertices {
            builder.labelled(label.into())?;
        }
        for (u, v) in edges {
            let (u, v) = (builder.labelled(u.into())?, builder.labelled(v.into())?);
            builder.edge(u, v)?;
        }
        let loaded = Loaded { input: InputReport::default(), ..builder.finish()?.into_graph() };
        Self::build(loaded, options.clone(), None, None)
    }

    /// An instance on a graph that is already built. Like the others, it checks the options and applies them.
    pub(crate) fn from_graph(graph: CompactGraph, labels: Labels, options: Options) -> Result<Self, Error> {
        options.check()?;
        refuse_weight_column(&options)?;
        p_values::refuse_alpha(&options)?;
        Self::build(Loaded { graph, labels, ..Loaded::default() }, options, None, None)
    }

    /// Reads a request, and checks every option and weight in it.
    pub(crate) fn from_request(request: Request<'_>) -> Result<Self, Error> {
        Self::from_request_with(request, &[], |_, _| Ok(())).map(|(instance, ())| instance)
    }

    /// As [`Self::from_request`], for a JSON request that may have the further members `extras`, such as `result`.
    ///
    /// `settle` is called once the options are gathered, and before they are checked and the graph is read. It is the only
    /// way to learn what a request states, so that no caller parses one a second time and reads it differently.
    pub(crate) fn from_request_with<Settled>(
        request: Request<'_>,
        extras: &[&str],
        settle: impl FnOnce(&mut Options, Stated<'_>) -> Result<Settled, Error>,
    ) -> Result<(Self, Settled), Error> {
        let mut outside = Options::default();
        outside.set_pairs(request.options)?;
        Self::assemble(request, outside.file_format()?, extras, |base| base.set_pairs(request.options), settle)
    }

    /// `overrule` puts the options from outside the body over those within it.
    fn assemble<Settled>(
        request: Request<'_>,
        format: Option<Format>,
        extras: &[&str],
        overrule: impl Fn(&mut Options) -> Result<(), Error>,
        settle: impl FnOnce(&mut Options, Stated<'_>) -> Result<Settled, Error>,
    ) -> Result<(Self, Settled), Error> {
        let source = Source::open(request.body, request.name, request.max_expanded_bytes)?;
        let mut options = Options::default();
        let Some(document) = source.json(format)? else {
            overrule(&mut options)?;
            let settled = settle(&mut options, Stated { beside: request.options, members: &[], is_request: false })?;
            options.check()?;
            let (parsed, p_values) =
                p_values::or_graph(&source, None, &options, || source.read(format, reading(&options)))?;
            drop(source);
            return Ok((
                Self::build(parsed.into_graph(), options, None, request.weights_file)?.with(p_values),
                settled,
            ));
        };
        let stated = Stated { beside: request.options, members: &document.others, is_request: document.is_request };
        take_options(&document, &mut options, extras)?;
        // Weights from outside replace the body's, and have no place in it.
        let own_weights = std::mem::take(&mut options.weights);
        overrule(&mut options)?;
        let listed = stated.member("weights").filter(|_| options.weights.is_empty() && !stated.is_beside("weights"));
        if listed.is_some() {
            options.weights = own_weights;
        }
        let settled = settle(&mut options, stated)?;
        options.check()?;
        let inner_format = options.file_format()?.filter(|_| format.is_none());
        let read_graph = || source.read_json(&document, inner_format, reading(&options));
        let (parsed, p_values) = p_values::or_graph(&source, Some(&document), &options, read_graph)?;
        Ok((Self::build(parsed.into_graph(), options, listed, request.weights_file)?.with(p_values), settled))
    }

    /// `in_body` is where `options.weights` stand in a JSON request.
    fn build(
        loaded: Loaded,
        mut options: Options,
        in_body: Option<Value<'_>>,
        weights_file: Option<&[u8]>,
    ) -> Result<Self, Error> {
        let Loaded { graph, labels, weights, warnings, input } = loaded;
        let input = Some(input).filter(|input| *input != InputReport::default());
        // A table of p-values says which pairs to cover.
        options.complement &= options.alpha.is_none();
        let mut problem = to_cover(graph, &options)?;
        let mut listed = Listed::new(&problem, &labels, &options, &weights);
        match weights_file {
            Some(file) => listed.add_file(file).map_err(|error| error.within("weights file"))?,
            None => listed.add_options(in_body)?,
        }
        problem.weights = listed.finish()?;
        Ok(Self { problem: Arc::new(problem), labels, options, p_values: PValues::None, input, warnings })
    }
}

/// Sets the options that stand beside a JSON graph. In our own request, every member but the `extras` must be one.
fn take_options(document: &Document<'_>, options: &mut Options, extras: &[&str]) -> Result<(), Error> {
    let could_be_option =
        |name: &str, value| extras.contains(&name) || Options::default().set_json(name, value).is_ok();
    if !document.doubtful.is_empty() && document.doubtful.iter().all(|(name, value)| could_be_option(name, *value)) {
        return Err(Error::input(
            "the JSON could be a request's options or lists of neighbours; a request's `graph` is {\"edges\": \
             [[\"a\", \"b\"], …]}, or a file's text as one string with its line breaks",
        ));
    }
    let is_option = |name: &str| match document.is_request {
        true => !extras.contains(&name),
        // Another tool's file may use these words for things of its own.
        false => Options::NAMES.contains(&name) && !matches!(name, "format" | "columns" | "gap" | "target" | "start"),
    };
    let mut members = document.others.iter().filter(|(name, _)| is_option(name));
    members.try_for_each(|(name, value)| options.set_json(name, *value))
}

fn reading(options: &Options) -> Reading<'_> {
    let holder = if options.t == 1 { Holder::Vertex } else { Holder::Edge };
    Reading {
        weight: options.weight.as_deref().map(|name| (name, holder)),
        header: options.header,
        columns: options.columns.as_deref(),
        two_mode: options.two_mode,
    }
}

fn refuse_weight_column(options: &Options) -> Result<(), Error> {
    match options.weight {
        Some(_) => Err(Error::input("weight: this graph has no columns or attributes; list weights in `weights`")),
        None => Ok(()),
    }
}

/// The problem on the graph or its complement, as yet without listed weights.
fn to_cover(graph: CompactGraph, options: &Options) -> Result<Problem, Error> {
    let weights = Weights::uniform(options.default_weight);
    if !options.complement {
        return Ok(Problem::new(graph.into_lists(), options.t, weights));
    } else if options.t == 1 {
        return Ok(Problem::colouring(graph.compacted(), weights));
    }
    let edges = graph.complement_edge_count();
    if edges > MAX_COMPLEMENT_EDGES {
        let edges = counted(edges, "edge");
        let why = format!("complement: it would have {edges}; at t ≥ 2 the limit is {MAX_COMPLEMENT_EDGES}");
        return Err(Error::too_large(why));
    }
    Ok(Problem::new(graph.complement(), options.t, weights))
}

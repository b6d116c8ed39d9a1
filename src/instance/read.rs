//! From bytes and options to an instance.

mod p_values;
mod stated;
mod weights;

use std::sync::Arc;

pub(crate) use p_values::PValues;
pub(crate) use stated::Stated;
use weights::Listed;

use super::Instance;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::syntax::json::Value;
use crate::formats::words::counted;
use crate::formats::{self, Builder, Holder, InputReport, Limits, Loaded, Places, Reading, Source, layout};
use crate::graph::{CompactGraph, Label, Labels};
use crate::options::{GivenOptions, Options};
use crate::problem::{Problem, Weights};
use crate::question::letters;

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
    /// Whether the file is the whole body of an HTTP request.
    pub is_raw_body: bool,
}

impl Request<'_> {
    /// The error for its file, which `curl -d` may have stripped of its line ends.
    fn refusal(&self, mut error: Error) -> Error {
        let is_text = !self.body.is_empty() && error.diagnostic_mut().code != "binary_file";
        if self.is_raw_body && is_text && memchr::memchr2(b'\n', b'\r', self.body).is_none() {
            error.diagnostic_mut().cause += "; the body has no line end: if it was sent by curl -d, use --data-binary";
        }
        error
    }
}

impl Instance {
    /// Reads a graph file of any supported format, or a JSON request.
    ///
    /// The options of a JSON request hold where `options` has its defaults. [`Self::read_with`] overrules those too.
    ///
    /// ```
    /// let instance = ktcover::Instance::read(b"a b\nb c\nc a\n", &ktcover::Options::default())?;
    /// # Ok::<(), ktcover::Error>(())
    /// ```
    pub fn read(file: &[u8], options: &Options) -> Result<Self, Error> {
        let request = Request { body: file, ..Request::default() };
        Self::assemble(request, options.changes(), &[], |_, _| Ok(())).map(|(instance, ())| instance)
    }

    /// As [`Self::read`], with the options spelled as in a query. Each wins over a JSON request's, even at its default.
    ///
    /// ```
    /// let request = br#"{"graph": {"edges": [[1, 2], [2, 3]]}, "complement": true}"#;
    /// let path = ktcover::Instance::read_with(request, &[("complement", "false")])?;
    /// assert_eq!(path.solve(ktcover::Goal::Cover)?.value, 2);
    /// # Ok::<(), ktcover::Error>(())
    /// ```
    pub fn read_with(file: &[u8], options: &[(&str, &str)]) -> Result<Self, Error> {
        let options: Vec<_> = options.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())).collect();
        Self::from_request(Request { body: file, options: &options, ..Request::default() })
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
        settle: impl FnOnce(&mut Options, &Stated<'_>) -> Result<Settled, Error>,
    ) -> Result<(Self, Settled), Error> {
        Self::assemble(request, GivenOptions::from_pairs(request.options)?, extras, settle)
    }

    /// The options `beside` the body take the place of the request's, and win over those within it.
    pub(super) fn assemble<Settled>(
        request: Request<'_>,
        beside: GivenOptions,
        extras: &[&str],
        settle: impl FnOnce(&mut Options, &Stated<'_>) -> Result<Settled, Error>,
    ) -> Result<(Self, Settled), Error> {
        let (format, refused) = (beside.file_format()?, |error| request.refusal(error));
        let mut source = Source::open(request.body, request.name, request.max_expanded_bytes).map_err(refused)?;
        let gather = |document| {
            let (mut options, stated) = Stated::gather(beside, document, extras)?;
            let settled = settle(&mut options, &stated)?;
            options.check().map(|()| (options, stated, settled))
        };
        let Some(document) = source.json(format)? else {
            let (options, _, settled) = gather(None)?;
            choose_sheet(&mut source, &options)?;
            let read_graph = || source.read(options.file_format()?, reading(&options));
            let (parsed, p_values) = p_values::or_graph(&source, None, &options, read_graph).map_err(refused)?;
            source.refuse_broken_labels(&parsed)?;
            drop(source);
            return Ok((
                Self::build(parsed.into_graph(), options, None, request.weights_file)?.with(p_values),
                settled,
            ));
        };
        let (options, stated, settled) = gather(Some(&document))?;
        formats::refuse_sheet(options.sheet.as_deref())?;
        // Weights from outside replace the body's, and have no place in it.
        let listed = stated.member("weights").filter(|_| !stated.is_beside("weights"));
        let inner_format = options.file_format()?.filter(|_| format.is_none());
        let read_graph = || source.read_json(&document, inner_format, reading(&options));
        let (parsed, p_values) = p_values::or_graph(&source, Some(&document), &options, read_graph)?;
        Ok((Self::build(parsed.into_graph(), options, listed, request.weights_file)?.with(p_values), settled))
    }

    /// `in_body` is where `options.weights` stand in a JSON request.
    pub(super) fn build(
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

/// Among several tables, the question is for the one with p-values if there is `alpha`, and else for the one with a graph.
pub(super) fn choose_sheet(source: &mut Source<'_>, options: &Options) -> Result<(), Error> {
    source.choose_sheet(options.sheet.as_deref(), |sheet| match options.alpha {
        Some(_) => letters::suspect(sheet, None).is_some(),
        None => layout::declares_a_graph(sheet.grid()),
    })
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
        Some(_) => Err(Error::input(
            Diagnostic::of_option("weight", "this graph has no columns or attributes")
                .choose("to list weights", "weights"),
        )),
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
        let why = format!("it would have {edges}; at t ≥ 2 the limit is {MAX_COMPLEMENT_EDGES}");
        return Err(Error::too_large(Diagnostic::of_option("complement", why)));
    }
    Ok(Problem::new(graph.complement(), options.t, weights))
}

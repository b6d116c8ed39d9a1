//! The graph file and the options, which every command on a graph takes.

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

use super::console;
use crate::error::Error;
use crate::instance::{Instance, Request};
use crate::options::Options;

/// A graph file and its options.
#[derive(Debug, Args)]
pub struct Input {
    /// The graph, in any supported format, or a JSON request; - reads standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub options: TypedOptions,
    /// Weights for single t-cliques: one `v1 … vt n` on each line
    #[arg(id = "weights_file", long = "weights", value_name = "FILE")]
    pub weights: Option<PathBuf>,
}

impl Input {
    /// Reads the graph and its weights.
    pub fn instance(&self) -> Result<Instance, Error> {
        let weights = self.weights.as_deref().map(read).transpose()?;
        Instance::from_request(Request {
            body: &read(&self.file)?,
            name: self.file.file_name().and_then(|name| name.to_str()).filter(|&name| name != "-"),
            options: &self.options.0,
            weights_file: weights.as_deref(),
            ..Request::default()
        })
    }
}

/// All of a file, or of standard input for `-`.
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |error: io::Error| Error::Input(format!("cannot read {}: {error}", path.display()));
    if path != Path::new("-") {
        return std::fs::read(path).map_err(unreadable);
    }
    if io::stdin().is_terminal() {
        console::say("note", &"reading standard input; Ctrl-D ends it");
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

/// The [`Options`] that were typed, by their JSON names. The others are left to a JSON request, or to their defaults.
#[derive(Debug)]
pub struct TypedOptions(pub Vec<(String, String)>);

impl TypedOptions {
    /// Values stay text here, so that a wrong one gets the same error as over HTTP.
    fn arguments() -> Vec<Arg> {
        let as_text = |arg: Arg| match arg.get_action().takes_values() && arg.get_possible_values().is_empty() {
            true => arg.value_parser(clap::value_parser!(String)).allow_negative_numbers(true),
            false => arg,
        };
        Options::augment_args(Command::new("options")).get_arguments().cloned().map(as_text).collect()
    }
}

impl Args for TypedOptions {
    fn augment_args(command: Command) -> Command {
        command.args(Self::arguments())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for TypedOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let typed = |arg: &Arg| {
            let name = arg.get_id().as_str();
            let value = matches.get_raw(name)?.next_back()?.to_string_lossy();
            (matches.value_source(name)? == ValueSource::CommandLine).then(|| (name.to_owned(), value.into_owned()))
        };
        Ok(Self(Self::arguments().iter().filter_map(typed).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|typed| *self = typed)
    }
}

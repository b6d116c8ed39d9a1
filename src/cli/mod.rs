//! The command line.

mod analyze;
mod console;
mod failure;
mod flags;
mod in_order;
mod input;
mod messages;
#[cfg(feature = "service")]
mod migrate;
mod model;
mod pool;
#[cfg(feature = "service")]
mod serve;
mod solve;
mod stream;
mod verbose;
mod verify;
mod watch;

use std::process::ExitCode;

use clap::Parser;

use failure::Failure;

/// Finds the fewest cliques that cover a graph's t-cliques, and proves how good the answer is.
#[derive(Debug, Parser)]
#[command(name = "ktcover", version, after_help = failure::EXIT_CODES)]
enum Command {
    /// Find the smallest cover, or the heaviest packing, of a graph
    Solve(solve::Solve),
    /// Check every claim of a result, or a bare list of cliques, against its graph
    Verify(verify::Verify),
    /// Describe a graph: counts, elimination orderings, 3-wheels and upper bounds
    Analyze(analyze::Analyze),
    /// Write the integer program as LP or MPS, or the decision problem as DIMACS CNF
    Model(model::Model),
    #[cfg(feature = "service")]
    #[command(flatten)]
    Service(serve::ServiceCommand),
}

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    console::exit(match Command::parse() {
        #[cfg(feature = "service")]
        Command::Service(command) => return command.run(),
        Command::Solve(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Model(command) => command.run(),
        Command::Analyze(command) => command.run(),
    })
}

/// How a command ends.
type Outcome = Result<(), Failure>;

//! Where the solver's log goes.
//!
//! The solver prints nothing. It sends each finished line, as a `tracing` event, to the dispatcher of the thread that
//! called it.

#[cfg(any(feature = "cli", test))]
mod listener;

#[cfg(any(feature = "cli", test))]
pub use listener::listen;

/// The target of the solver's events.
pub const TARGET: &str = "ktcover::solver";

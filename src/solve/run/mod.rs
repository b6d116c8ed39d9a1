//! What all steps of a solve share: its settings, when to stop, the best answer so far, the log and the threads.

pub mod checked;
pub mod context;
pub mod control;
pub mod costly;
pub mod error;
pub mod incumbent;
pub mod log;
pub mod part_handle;
pub mod schedule;
pub mod settings;
pub mod steering;
pub mod stop;
pub mod stopping_rule;
pub mod technique;
pub mod warnings;

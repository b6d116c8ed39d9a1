//! Child processes, which do all the work on users' graphs.
//!
//! A child is this same program, with its standard input and output as the line to its parent. It does one task at a
//! time, and is used again unless the task left threads or much memory behind.

mod cgroup;
mod drawing;
mod inside;
mod log;
mod memory;
mod parent;
mod pool;
mod protocol;
mod tasks;

pub use drawing::Drawing;
pub use inside::run_child;
pub use memory::machine_memory;
pub use pool::{Child, Children, Event};
pub use protocol::{Described, Output, Task};

/// The exit status of a child that passed its memory cap.
const OUT_OF_MEMORY: i32 = 75;

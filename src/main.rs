//! The `ktcover` command.

/// It asks for huge pages, which matters on graphs whose neighbour lists are read at random.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    ktcover::run_command_line()
}

//! The `ktcover` command.

fn main() -> std::process::ExitCode {
    ktcover::run_command_line()
}

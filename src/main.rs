//! The `ktcover` command.

use std::process::ExitCode;

/// It asks for huge pages, which matters on graphs whose neighbour lists are read at random.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    // HiGHS is always compiled with this instruction. Without it, a solve would die at its first linear program.
    #[cfg(target_arch = "x86_64")]
    if !is_x86_feature_detected!("popcnt") {
        eprintln!(
            "error: ktcover needs a processor with the POPCNT instruction, and this one lacks it; \
             in a virtual machine, choose the processor type x86-64-v2 or later"
        );
        return ExitCode::from(4);
    }
    ktcover::run_command_line()
}

/// GCC's C++ library refers to this function, which glibc has only from 2.36 on. With one of its own, a binary built on
/// Debian 12 also starts on Ubuntu 22.04 and RHEL 9.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[unsafe(no_mangle)]
extern "C" fn arc4random() -> u32 {
    use std::hash::{BuildHasher, RandomState};
    RandomState::new().hash_one(()) as u32
}

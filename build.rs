//! Build settings that the manifest cannot express.

use std::path::{Path, PathBuf};
use std::process::Command;

const TESTED_TARGET: &str = "x86_64-unknown-linux-gnu";

fn main() {
    check_platform();
    // The migrations are embedded in the crate.
    println!("cargo:rerun-if-changed=migrations");
    if let Some(folder) = static_cpp_library() {
        println!("cargo:rustc-link-arg-bins=-L{}", folder.display());
    }
}

/// Stops a build that cannot succeed before its hundreds of errors, and warns of one that nobody has tested.
fn check_platform() {
    let target = std::env::var("TARGET").unwrap_or_default();
    if std::env::var_os("CARGO_CFG_UNIX").is_none() {
        println!(
            "cargo::error=ktcover needs Unix processes and signals, so it cannot be built for {target}. \
             It is tested on x86-64 Linux; on Windows, use WSL"
        );
    } else if target != TESTED_TARGET {
        println!("cargo::warning=ktcover is tested on {TESTED_TARGET} only, and not on {target}");
    }
}

/// A folder that holds only the static form of GCC's C++ library, which HiGHS needs, so that the linker finds that
/// form first. Loading the shared one is a tenth of the time that a small graph takes.
fn static_cpp_library() -> Option<PathBuf> {
    let variable = |name: &str| std::env::var(name).ok();
    variable("TARGET").filter(|target| target.ends_with("linux-gnu") && Some(target) == variable("HOST").as_ref())?;
    let compiler = variable("CXX").unwrap_or_else(|| "c++".to_owned());
    let printed = Command::new(compiler).arg("-print-file-name=libstdc++.a").output().ok()?.stdout;
    let folder = Path::new(&variable("OUT_DIR")?).join("static");
    std::fs::create_dir_all(&folder).ok()?;
    std::fs::copy(str::from_utf8(&printed).ok()?.trim(), folder.join("libstdc++.a")).ok()?;
    Some(folder)
}

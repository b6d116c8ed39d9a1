//! Build settings that the manifest cannot express.

use std::path::{Path, PathBuf};
use std::process::Command;

fn main() {
    // The migrations are embedded in the crate.
    println!("cargo:rerun-if-changed=migrations");
    if let Some(folder) = static_cpp_library() {
        println!("cargo:rustc-link-arg-bins=-L{}", folder.display());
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

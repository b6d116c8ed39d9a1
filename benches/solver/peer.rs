//! Running Redu3ECC (Hevia, Kallus, McClintic, Reisner, Strash and Wilson, ESA 2023), which covers edges.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use ktcover::Label;

use crate::Result;
use crate::measure::{self, Usage};
use crate::product::value_of;

/// The peer's binary, and how to run it.
pub struct Peer {
    pub binary: PathBuf,
    pub mode: String,
    pub time_limit: f64,
}

/// What the peer reported.
pub struct Answer {
    /// None if it crashed, had to be ended, or did not pass its own check.
    pub cover: Option<u64>,
    pub optimal: bool,
}

/// Whether the peer solves the problem that these options of ktcover pose.
pub fn solves(options: &[String]) -> bool {
    value_of(options, &["-t", "--t"]).is_none_or(|t| t == "2")
        && value_of(options, &["--problem"]).is_none_or(|problem| problem == "cover")
        && value_of(options, &["--weight", "--weights", "--default-weight"]).is_none()
}

/// Writes the peer's format: vertices numbered from 1, and each edge in both directions.
pub fn write_input(edges: &[(Label, Label)], path: &Path) -> Result<()> {
    let mut numbers = HashMap::new();
    let mut arcs = Vec::new();
    for (u, v) in edges {
        let [u, v] = [u, v].map(|label| {
            let next = numbers.len() + 1;
            *numbers.entry(label).or_insert(next)
        });
        arcs.extend([(u, v), (v, u)]);
    }
    arcs.sort_unstable();
    let mut out = BufWriter::new(File::create(path)?);
    arcs.iter().try_for_each(|(u, v)| writeln!(out, "{u} {v}"))?;
    Ok(out.flush()?)
}

impl Peer {
    /// Solves a graph once. The peer overruns its limits, so it is ended at twice the limit plus 10 s.
    pub fn solve(&self, input: &Path, scratch: &Path) -> Result<(Usage, Answer)> {
        let options = [
            "--preconfiguration=fsocial".to_owned(),
            "--k=2".to_owned(),
            format!("--run_type={}", self.mode),
            format!("--solver_time_limit={}", self.time_limit.ceil()),
            format!("--time_limit={}", self.time_limit.ceil()),
        ];
        let mut command = vec![self.binary.as_os_str()];
        command.extend(options.iter().map(OsStr::new).chain([input.as_os_str()]));
        let output = scratch.join("peer.txt");
        let (usage, _) = measure::run(&command, &output, (2.0 * self.time_limit + 10.0) as u32)?;
        let text = std::fs::read_to_string(output)?;
        let field = |name: &str| text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix('='));
        let cover = field("total_solution").and_then(|cover| cover.parse().ok());
        let cover = cover.filter(|_| field("verified_cover") == Some("passed"));
        Ok((usage, Answer { cover, optimal: cover.is_some() && field("optimal") == Some("yes") }))
    }
}

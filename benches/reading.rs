//! CPU time and peak memory of reading a random graph in each format, and of refusing files that are past the limits.
//!
//! `cargo bench --bench reading -- [WORD...]` runs the cases whose names hold one of the words. A word that is a file's
//! path measures that file. Each file is read by a process of its own.

use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use flate2::{Compression, write::GzEncoder};
use ktcover::{Instance, Options};

/// As in the `ktcover` binary.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Edges = [(u32, u32)];

/// A format's name, and its text: the start, a vertex, the middle, an edge and the end.
/// `N` and `M` stand for the counts, and `U` and `V` for vertices.
const TEMPLATES: &[(&str, [&str; 5])] = &[
    ("edge list", ["", "", "", "U\tV\n", ""]),
    ("edge list, gzip", ["", "", "", "U\tV\n", ""]),
    ("CSV of names", ["source,target\n", "", "", "user_U,user_V\n", ""]),
    ("DIMACS", ["p edge N M\n", "", "", "e U V\n", ""]),
    ("mtx", ["%%matrixmarket matrix coordinate pattern general\nN N M\n", "", "", "U V\n", ""]),
    ("Pajek", ["*vertices N\n", "U \"vU\"\n", "*edges\n", "U V\n", ""]),
    ("GML", ["graph [\n", "node [ id U ]\n", "", "edge [ source U target V ]\n", "]"]),
    ("DOT", ["graph {\n", "", "", "U -- V;\n", "}"]),
    (
        "GraphML",
        [
            "<graphml><graph>\n",
            "<node id=\"nU\"/>\n",
            "",
            "<edge source=\"nU\" target=\"nV\"/>\n",
            "</graph></graphml>",
        ],
    ),
    (
        "GEXF",
        [
            "<gexf><graph><nodes>\n",
            "<node id=\"U\"/>\n",
            "</nodes><edges>",
            "<edge source=\"U\" target=\"V\"/>\n",
            "</edges></graph></gexf>",
        ],
    ),
    ("JSON request", ["{\"graph\": {\"edges\": [", "", "", "[U,V],", "[1,2]]}}"]),
    (
        "JSON node-link",
        ["{\"nodes\": [", "{\"id\":U},", "{\"id\":0}], \"links\": [", "{\"source\":U,\"target\":V},", "[1,2]]}"],
    ),
];

fn fill(template: [&str; 5], n: u32, edges: &Edges, out: &mut dyn Write) -> Result<()> {
    let [start, vertex, middle, edge, end] = template;
    let mut line = |text: &str, [a, b]: [char; 2], (u, v): (u32, u32)| {
        text.split_inclusive([a, b]).try_for_each(|piece| match piece.strip_suffix([a, b]) {
            Some(text) => write!(out, "{text}{}", if piece.ends_with(a) { u } else { v }),
            None => out.write_all(piece.as_bytes()),
        })
    };
    line(start, ['N', 'M'], (n, edges.len() as u32))?;
    (1..=n).try_for_each(|v| line(vertex, ['U', 'V'], (v, v)))?;
    line(middle, ['U', 'V'], (0, 0))?;
    edges.iter().try_for_each(|&ends| line(edge, ['U', 'V'], ends))?;
    line(end, ['U', 'V'], (0, 0))
}

fn metis(n: u32, edges: &Edges, out: &mut dyn Write) -> Result<()> {
    let mut arcs: Vec<(u32, u32)> = edges.iter().filter(|(u, v)| u != v).flat_map(|&(u, v)| [(u, v), (v, u)]).collect();
    arcs.sort_unstable();
    arcs.dedup();
    write!(out, "{n} {}", arcs.len() / 2)?;
    let mut line = 0;
    arcs.iter()
        .try_for_each(|&(u, v)| write!(out, "{}{v} ", "\n".repeat((u - std::mem::replace(&mut line, u)) as usize)))
}

fn gzip(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<Vec<u8>> {
    let mut encoder = BufWriter::new(GzEncoder::new(Vec::new(), Compression::new(3)));
    write(&mut encoder)?;
    encoder.into_inner()?.finish()
}

fn hostile_files() -> Result<Vec<(&'static str, Vec<u8>)>> {
    let megabyte_of_edges = gzip(|out| out.write_all("1 2\n".repeat(1 << 18).as_bytes()))?;
    let mut workbook = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    workbook.start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default())?;
    (0..1024).try_for_each(|_| workbook.write_all(&[b' '; 1 << 20]))?;
    Ok(vec![
        ("limit: gzip of 10 GiB", megabyte_of_edges.repeat(10 << 10)),
        ("limit: gzip of 32 MiB", megabyte_of_edges.repeat(32)),
        ("limit: xlsx of 1 GiB", workbook.finish()?.into_inner()),
        ("limit: JSON 100,000 deep", "[".repeat(100_000).into()),
        ("limit: 4 billion vertices", "p edge 4000000000 0\n".into()),
        ("limit: sparse6, 4 billion", ":~~B~~~~~".into()),
        ("limit: 2 million vertices", "p edge 2000000 0\n".into()),
    ])
}

/// The time of all threads together, which depends less on the machine's load than wall time does.
fn cpu_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call only writes to `time`, which outlives it.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// In the child: reads the file, as often as fits in a fifth of a second, and prints the best time.
fn read(path: &str) -> Result<()> {
    let (started, mut best, mut outcome, mut peak) = (Instant::now(), f64::MAX, "", 0.0);
    while started.elapsed().as_secs_f64() < 0.2 {
        let before = cpu_seconds();
        let instance = Instance::read(&std::fs::read(path)?, &Options::default());
        best = best.min(cpu_seconds() - before);
        if outcome.is_empty() {
            let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
            let kilobytes = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
            peak = kilobytes.and_then(|word| word.parse().ok()).unwrap_or(f64::NAN) / 1e3;
        }
        outcome = if instance.is_ok() { "read" } else { "refused" };
    }
    println!("{:8.1} MB {best:8.4} s {peak:6.0} MB peak  {outcome}", std::fs::metadata(path)?.len() as f64 / 1e6);
    Ok(())
}

fn measure(name: &str, path: &Path) -> Result<()> {
    let child = Command::new(std::env::current_exe()?).arg("--read").arg(path).output()?;
    print!("{name:32}{}{}", String::from_utf8_lossy(&child.stdout), String::from_utf8_lossy(&child.stderr));
    Ok(())
}

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if let [flag, path] = &words[..]
        && flag == "--read"
    {
        return read(path);
    }
    let is_wanted = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word));
    let file = tempfile::NamedTempFile::new()?;
    for path in words.iter().map(Path::new).filter(|path| path.is_file()) {
        measure(&path.file_name().unwrap_or_default().to_string_lossy(), path)?;
    }
    for millions in [1, 10] {
        let (n, mut rng) = (millions * 100_000, fastrand::Rng::with_seed(1));
        let edges: Vec<(u32, u32)> = (0..10 * n).map(|_| (rng.u32(1..=n), rng.u32(1..=n))).collect();
        for (format, template) in
            TEMPLATES.iter().map(|&(format, template)| (format, Some(template))).chain([("METIS", None)])
        {
            let name = format!("{format}, {millions}M");
            if is_wanted(&name) {
                let mut out = BufWriter::new(File::create(file.path())?);
                match template {
                    Some(template) if format.ends_with("gzip") => {
                        out.write_all(&gzip(|out| fill(template, n, &edges, out))?)
                    }
                    Some(template) => fill(template, n, &edges, &mut out),
                    None => metis(n, &edges, &mut out),
                }?;
                out.flush()?;
                measure(&name, file.path())?;
            }
        }
    }
    for (name, bytes) in if is_wanted("limit") { hostile_files()? } else { Vec::new() } {
        std::fs::write(file.path(), bytes)?;
        measure(name, file.path())?;
    }
    Ok(())
}

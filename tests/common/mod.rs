//! Requests and claims that the tests of the command line and of the service share.

use std::io::Write;

use serde_json::{Value, json};

/// The edges of a 5-cycle. Covering them takes 5 cliques, its vertices 3, and its triangles none.
const CYCLE: &str = "[[1, 2], [2, 3], [3, 4], [4, 5], [5, 1]]";

/// The 5-cycle of [`requests_for`], as an edge list.
pub const CYCLE_FILE: &str = "1 2\n2 3\n3 4\n4 é\né 1\n";

/// A JSON request on [`CYCLE`], with further members such as `, "t": 1`.
pub fn cycle_request(members: &str) -> String {
    format!("{{\"graph\": {{\"edges\": {CYCLE}}}{members}}}")
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// A text in each encoding that the readers accept, by name. It may have no character past U+00FF.
pub fn encodings(text: &str) -> Vec<(String, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let utf_16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let plain: [(&str, Vec<u8>); 7] = [
        ("UTF-8", text.into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE with a mark", utf_16(&marked, u16::to_le_bytes)),
        ("UTF-16BE with a mark", utf_16(&marked, u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(|letter| u8::try_from(letter).unwrap()).collect()),
        ("DOS", format!("\r\n{}\r\n\x1a", text.replace('\n', "\r\n")).into()),
        ("old Mac", format!("\r {}", text.replace('\n', "\r")).into()),
    ];
    let both = |(name, bytes): (&str, Vec<u8>)| [(format!("gzipped {name}"), gzip(&bytes)), (name.to_owned(), bytes)];
    plain.into_iter().flat_map(both).collect()
}

/// Requests for a cover of a 5-cycle at this t, in each spelling, shape and encoding. `more` is further members, each
/// after a comma. One vertex is `é`, so that the encodings differ.
pub fn requests_for(t: u8, more: &str) -> Vec<(String, Vec<u8>)> {
    let edges = CYCLE.replace('5', "\"é\"");
    let pairs: Vec<[Value; 2]> = serde_json::from_str(&edges).unwrap();
    let links = Value::from_iter(pairs.iter().map(|[source, target]| json!({"source": source, "target": target})));
    let nodes = r#"[{"id": 1}, {"id": 2}, {"id": 3}, {"id": 4}, {"id": "é"}]"#;
    let graph = format!("\"graph\": {{\"edges\": {edges}}}");
    let spellings = [
        format!("{graph}, \"t\": {t}.0"),
        format!("{graph}, \"t\": {t}e0"),
        format!("{graph}, \"t\": {t}0E-1"),
        format!("{graph}, \"\\u0074\": {t}"),
        format!("\"t\"\n:\n{t}, {graph}"),
        format!("\"graph\": {edges}, \"t\": {t}.0"),
        format!("\"graph\": \"1 2\\n2 3\\n3 4\\n4 é\\né 1\", \"t\": {t}.0"),
        format!("\"graph\": {{\"nodes\": {nodes}, \"links\": {links}}}, \"t\": {t}.0"),
    ];
    let spelled = spellings.into_iter().map(|members| (members.clone(), format!("{{{members}{more}}}").into_bytes()));
    spelled.chain(encodings(&format!("{{{graph},\n\"t\": {t}{more}}}"))).collect()
}

/// A random graph of density 0.9 in graph6, and a result at t = 1 that no checker can confirm or refute in a test's time: its
/// fractional packing holds only if the graph has no clique of over 75 vertices, and the largest has about 57.
pub fn slow_claim() -> (String, Value) {
    const VERTICES: usize = 500;
    let mut random = fastrand::Rng::with_seed(9);
    let pairs: Vec<bool> = (0..VERTICES * (VERTICES - 1) / 2).map(|_| random.u8(..10) > 0).collect();
    let sextets = pairs.chunks(6).map(|bits| bits.iter().zip(0..).map(|(&bit, at)| usize::from(bit) << (5 - at)).sum());
    let graph = [63, 0, VERTICES / 64, VERTICES % 64].into_iter().chain(sextets).map(|six| char::from(six as u8 + 63));
    let each = |field: &str| Vec::from_iter((0..VERTICES).map(|v| json!({"vertices": [v], field: 1})));
    let result = json!({
        "problem": "cover", "t": 1, "status": "feasible", "value": VERTICES, "bound": 7, "certified_bound": 7,
        "certified": false, "cover": {"cost": VERTICES, "cliques": each("multiplicity")},
        "packing": {"value": 0, "cliques": []}, "fractional_packing": {"denominator": 75, "cliques": each("numerator")},
        "graph": {"vertices": VERTICES, "edges": pairs.iter().filter(|&&bit| bit).count()},
        "methods": [], "warnings": [], "seconds": 0,
    });
    (graph.collect(), result)
}

/// A star as JSON, in which the centre has a label of this many bytes. The file spells that label once.
pub fn hub(bytes: usize, neighbours: usize) -> String {
    let leaves: Vec<String> = (0..neighbours).map(|v| format!("v{v}")).collect();
    json!({"h".repeat(bytes): leaves}).to_string()
}

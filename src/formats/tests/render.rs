//! Writes a graph in each format, for the round trips.

use std::io::{Cursor, Write};

use serde_json::json;

/// A graph whose edges are `(u, v, weight)` with `u < v`.
pub struct Drawn {
    pub labels: Vec<String>,
    pub edges: Vec<(usize, usize, u64)>,
}

fn lines<T>(items: impl IntoIterator<Item = T>, line: impl Fn(T) -> String) -> String {
    items.into_iter().map(|item| line(item) + "\n").collect()
}

fn markup(label: &str) -> String {
    label.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&#34;")
}

/// An xlsx file with these sheets, which are named by their numbers from 0.
pub fn workbook<const N: usize>(sheets: &[Vec<[&str; N]>]) -> Vec<u8> {
    let link = |id: usize, kind: &str, target: &str| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(r#"<Relationship Id="r{id}" Type="{kinds}/{kind}" Target="{target}"/>"#)
    };
    let cell = |text: &str| match text.parse::<u32>() {
        Ok(number) => format!("<c><v>{number}</v></c>"),
        Err(_) => format!(r#"<c t="inlineStr"><is><t>{}</t></is></c>"#, markup(text)),
    };
    let names = lines(0..sheets.len(), |id| format!(r#"<sheet name="{id}" r:id="r{id}"/>"#));
    let links = lines(0..sheets.len(), |id| link(id, "worksheet", &format!("worksheets/{id}.xml")));
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, part: String| {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(part.as_bytes()).unwrap();
    };
    add("_rels/.rels", format!("<Relationships>{}</Relationships>", link(0, "officeDocument", "xl/workbook.xml")));
    add("xl/workbook.xml", format!("<workbook><sheets>{names}</sheets></workbook>"));
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    for (id, rows) in sheets.iter().enumerate() {
        let rows = lines(rows, |row| format!("<row>{}</row>", row.map(cell).concat()));
        add(&format!("xl/worksheets/{id}.xml"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"));
    }
    archive.finish().unwrap().into_inner()
}

impl Drawn {
    fn vertices(&self, line: impl Fn(usize, &str) -> String) -> String {
        lines(self.labels.iter().enumerate(), |(v, label)| line(v, label))
    }

    fn edges(&self, line: impl Fn(usize, usize, u64) -> String) -> String {
        lines(&self.edges, |&(u, v, weight)| line(u, v, weight))
    }

    fn weight(&self, u: usize, v: usize) -> u64 {
        self.edges.iter().find(|edge| (edge.0, edge.1) == (u.min(v), u.max(v))).map_or(0, |edge| edge.2)
    }

    fn neighbours(&self, u: usize, item: impl Fn(usize, u64) -> String) -> Vec<String> {
        (0..self.labels.len()).filter(|&v| self.weight(u, v) > 0).map(|v| item(v, self.weight(u, v))).collect()
    }

    fn quoted(&self, v: usize) -> String {
        format!("\"{}\"", self.labels[v].replace('"', "\"\""))
    }

    pub fn table(&self, mark: &str) -> String {
        let edges = self.edges(|u, v, weight| [self.quoted(u), self.quoted(v), weight.to_string()].join(mark));
        ["source", "target", "weight\n"].join(mark) + &self.vertices(|v, _| self.quoted(v)) + &edges
    }

    pub fn edge_list(&self) -> String {
        let edges = self.edges(|u, v, weight| format!("{} {} {weight}", self.labels[u], self.labels[v]));
        format!("# an edge list\n{}{edges}", self.vertices(|_, label| label.into()))
    }

    pub fn matrix(&self) -> String {
        let all = || 0..self.labels.len();
        let row = |u: usize| all().map(|v| format!(",{}", self.weight(u, v))).collect::<String>();
        all().map(|v| format!(",{}", self.quoted(v))).collect::<String>()
            + "\n"
            + &self.vertices(|u, _| self.quoted(u) + &row(u))
    }

    pub fn xlsx(&self) -> Vec<u8> {
        let weights: Vec<String> = self.edges.iter().map(|edge| edge.2.to_string()).collect();
        let vertices = self.labels.iter().map(|label| [label, "", ""]);
        let edges =
            self.edges.iter().zip(&weights).map(|(edge, weight)| [&*self.labels[edge.0], &self.labels[edge.1], weight]);
        workbook(&[[["From", "To", "Weight"]].into_iter().chain(vertices).chain(edges).collect()])
    }

    pub fn adjacency_list(&self) -> String {
        "#\n# GMT noon\n".to_owned()
            + &self
                .vertices(|u, label| format!("{label} {}", self.neighbours(u, |v, _| self.labels[v].clone()).join(" ")))
    }

    pub fn multiline_list(&self) -> String {
        "#\n# GMT noon\n".to_owned()
            + &self.vertices(|u, label| {
                let neighbours = self.neighbours(u, |v, weight| format!("\n{} {{'weight': {weight}}}", self.labels[v]));
                format!("{label} {}{}", neighbours.len(), neighbours.concat())
            })
    }

    pub fn lgl(&self) -> String {
        self.vertices(|u, label| {
            format!("# {label}{}", self.neighbours(u, |v, weight| format!("\n{} {weight}", self.labels[v])).concat())
        })
    }

    pub fn metis(&self) -> String {
        let lists = self.vertices(|u, _| self.neighbours(u, |v, weight| format!("{} {weight}", v + 1)).join(" "));
        format!("{} {} 001\n{lists}", self.labels.len(), self.edges.len())
    }

    fn numbered(&self, start: &str, end: impl Fn(u64) -> String) -> String {
        self.edges(|u, v, weight| format!("{start}{} {} {}", v + 1, u + 1, end(weight)))
    }

    pub fn dimacs(&self) -> String {
        format!(
            "c a graph\np edge {} {}\n{}",
            self.labels.len(),
            self.edges.len(),
            self.numbered("e ", |weight| weight.to_string())
        )
    }

    pub fn matrix_market(&self) -> String {
        let (n, m, entries) =
            (self.labels.len(), self.edges.len(), self.numbered("", |weight| format!("{:e}", weight as f64)));
        format!("%%MatrixMarket matrix coordinate real symmetric\n{n} {n} {m}\n{entries}")
    }

    pub fn pajek(&self) -> String {
        let vertices = self.vertices(|v, label| format!("{} \"{}\" 0.5 0.5", v + 1, markup(label)));
        format!("*Vertices {}\n{vertices}*Edges\n{}", self.labels.len(), self.numbered("", |weight| weight.to_string()))
    }

    pub fn leda(&self) -> String {
        let (vertices, edges) = (
            self.vertices(|_, label| format!("|{{{label}}}|")),
            self.numbered("", |weight| format!("0 |{{{weight}}}|")),
        );
        format!("LEDA.GRAPH\nstring\nint\n-2\n{}\n{vertices}{}\n{edges}", self.labels.len(), self.edges.len())
    }

    pub fn gml(&self) -> String {
        let vertices = self.vertices(|v, label| format!("node [ id {v} label \"{}\" ]", markup(label)));
        format!(
            "graph [\n{vertices}{}]",
            self.edges(|u, v, weight| format!("edge [ source {u} target {v} weight {weight} ]"))
        )
    }

    pub fn graphml(&self) -> String {
        let id = |v: usize| markup(&self.labels[v]);
        let edges = self.edges(|u, v, weight| {
            format!(r#"<edge source="{}" target="{}"><data key="d">{weight}</data></edge>"#, id(u), id(v))
        });
        let vertices = self.vertices(|v, _| format!(r#"<node id="{}"/>"#, id(v)));
        format!(r#"<graphml><key id="d" for="edge" attr.name="weight"/><graph>{vertices}{edges}</graph></graphml>"#)
    }

    pub fn gexf(&self) -> String {
        let vertices = self.vertices(|v, label| format!(r#"<node id="{v}" label="{}"/>"#, markup(label)));
        let edges = self.edges(|u, v, weight| format!(r#"<edge source="{u}" target="{v}" weight="{weight}.0"/>"#));
        format!("<gexf><graph><nodes>{vertices}</nodes><edges>{edges}</edges></graph></gexf>")
    }

    pub fn dot(&self) -> String {
        let id = |v: usize| format!("\"{}\"", self.labels[v].replace('\\', "\\\\").replace('"', "\\\""));
        format!(
            "graph {{\n{}{}}}",
            self.vertices(|v, _| id(v)),
            self.edges(|u, v, weight| format!("{} -- {} [weight={weight}]", id(u), id(v)))
        )
    }

    pub fn request(&self) -> String {
        let edges: Vec<_> =
            self.edges.iter().map(|&(u, v, weight)| json!([self.labels[u], self.labels[v], weight])).collect();
        json!({"graph": {"vertices": self.labels, "edges": edges}}).to_string()
    }

    pub fn node_link(&self) -> String {
        let nodes: Vec<_> = self.labels.iter().map(|label| json!({"id": label})).collect();
        let link = |&(u, v, weight): &(usize, usize, u64)| json!({"source": self.labels[u], "target": self.labels[v], "weight": weight});
        format!("{:#}", json!({"nodes": nodes, "links": self.edges.iter().map(link).collect::<Vec<_>>()}))
    }

    pub fn neighbour_map(&self) -> String {
        let neighbours = |u| self.neighbours(u, |v, weight| format!("{}: {weight}", json!(self.labels[v]))).join(", ");
        format!(
            "{{{}}}",
            self.vertices(|u, label| format!("{}: {{{}}},", json!(label), neighbours(u))).trim_end_matches([',', '\n'])
        )
    }

    /// The vertex count and then these bits, as graph6 and sparse6 write them.
    fn six_bits(&self, mut bits: Vec<bool>, padding: bool) -> String {
        let n = self.labels.len() as u8;
        bits.resize(bits.len().next_multiple_of(6), padding);
        let sixes = bits.chunks(6).map(|six| six.iter().fold(0, |sum, &bit| sum << 1 | u8::from(bit)));
        let size = if n < 63 { vec![n] } else { vec![63, 0, n >> 6, n & 63] };
        size.into_iter().chain(sixes).map(|six| char::from(six + 63)).collect()
    }

    pub fn graph6(&self) -> String {
        self.six_bits((0..self.labels.len()).flat_map(|v| (0..v).map(move |u| self.weight(u, v) > 0)).collect(), false)
    }

    pub fn sparse6(&self) -> String {
        let width = usize::BITS - (self.labels.len() - 1).leading_zeros();
        let mut edges = self.edges.clone();
        edges.sort_by_key(|&(u, v, _)| (v, u));
        let (mut bits, mut current) = (Vec::new(), 0);
        for (u, v, _) in edges {
            let steps = if v > current + 1 { vec![(true, v), (false, u)] } else { vec![(v > current, u)] };
            bits.extend(steps.into_iter().flat_map(|(step, x)| {
                [step].into_iter().chain((0..width).rev().map(move |place| x >> place & 1 == 1))
            }));
            current = v;
        }
        // Padding with ones alone could spell a self-loop at the last vertex.
        bits.extend((self.labels.len().is_power_of_two() && current + 2 == self.labels.len()).then_some(false));
        format!(":{}", self.six_bits(bits, true))
    }
}

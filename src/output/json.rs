//! The result as JSON, byte for byte as serde writes it. Its long lists of cliques are written straight from the vertices'
//! numbers, and many times as fast: on a sparse network they would otherwise take as long to write as to find.

use std::io::{self, Write};

use serde::Serialize;

use crate::certificate::{Certificates, FractionalPacking};
use crate::graph::{Label, Labels, Lists};
use crate::report::Report;

/// The most room that is reserved ahead for one label.
const RESERVED_BYTES: usize = 64;

/// The items of a result's three long lists, as text.
pub struct CliqueText {
    cover: Vec<u8>,
    packing: Vec<u8>,
    fractional_packing: Vec<u8>,
}

impl CliqueText {
    pub fn new(labels: &Labels, certificates: &Certificates) -> Self {
        let (Certificates { cover, packing, fractional_packing, .. }, names) = (certificates, Names::new(labels));
        let shares = |packing: &FractionalPacking| {
            names.list(&packing.cliques, Some((r#"],"numerator":"#, &packing.numerators)))
        };
        Self {
            cover: names.list(&cover.cliques, Some((r#"],"multiplicity":"#, &cover.multiplicities))),
            packing: names.list(packing, None),
            fractional_packing: fractional_packing.as_ref().map(shares).unwrap_or_default(),
        }
    }
}

/// Each vertex's label as JSON, followed by a comma.
struct Names<'a> {
    labels: &'a [Label],
    /// That text in the first bytes and its length in the last, or zeros if it does not fit.
    short: Vec<[u8; 16]>,
    /// For reserving room. A long label counts only in part, as it may be in no clique.
    mean_length: usize,
}

impl<'a> Names<'a> {
    fn new(labels: &'a Labels) -> Self {
        let (mut text, mut lengths) = (Vec::new(), 0);
        let short = labels.all().iter().map(|label| {
            text.clear();
            Self::spell(label, &mut text);
            lengths += text.len().min(RESERVED_BYTES);
            let mut short = [0; 16];
            if text.len() < short.len() {
                short[..text.len()].copy_from_slice(&text);
                short[15] = text.len() as u8;
            }
            short
        });
        Self { labels: labels.all(), short: short.collect(), mean_length: lengths.div_ceil(labels.all().len().max(1)) }
    }

    fn spell(label: &Label, text: &mut Vec<u8>) {
        serde_json::to_writer(&mut *text, label).expect("a label can be written to memory");
        text.push(b',');
    }

    /// The cliques as the items of a list. With `counts`, each is an object that has its count after the given text.
    fn list(&self, cliques: &Lists, counts: Option<(&str, &[u64])>) -> Vec<u8> {
        const OPENING: &[u8] = br#"{"vertices":["#;
        const ONCE: &[u8] = b"1},";
        // How an object with the usual count ends, padded to a fixed length.
        let mut ending = counts.map_or("", |(name, _)| name).bytes().chain(ONCE.iter().copied());
        let once: [u8; 32] = std::array::from_fn(|_| ending.next().unwrap_or(0));
        let around = counts.map_or(2, |(name, _)| OPENING.len() + name.len() + 8);
        let mut text = Vec::with_capacity(32 + (self.mean_length + 1) * cliques.items().len() + around * cliques.len());
        for (index, clique) in cliques.iter().enumerate() {
            if counts.is_some() {
                text.extend_from_slice(OPENING)
            } else {
                text.push(b'[')
            }
            for &v in clique {
                match &self.short[v as usize] {
                    [.., 0] => Self::spell(&self.labels[v as usize], &mut text),
                    // Copying a fixed length and cutting off the excess is faster than copying just the label.
                    short @ [.., length] => {
                        text.extend_from_slice(short);
                        text.truncate(text.len() - short.len() + usize::from(*length));
                    }
                }
            }
            text.truncate(text.len() - usize::from(!clique.is_empty()));
            let Some((name, counts)) = counts else {
                text.extend_from_slice(b"],");
                continue;
            };
            if counts[index] == 1 {
                text.extend_from_slice(&once);
                text.truncate(text.len() - once.len() + name.len() + ONCE.len());
                continue;
            }
            text.extend_from_slice(name.as_bytes());
            serde_json::to_writer(&mut text, &counts[index]).expect("a number can be written to memory");
            text.extend_from_slice(b"},");
        }
        text.pop();
        text
    }
}

/// Writes `outline`, with `cliques` in place of its three long lists, as one line.
pub fn write(outline: &Report, cliques: &CliqueText, out: &mut dyn Write) -> io::Result<()> {
    // Every field is named, so that a new one cannot be forgotten.
    let Report {
        problem,
        t,
        status,
        stopped_by,
        value,
        bound,
        certified_bound,
        certified,
        cover,
        packing,
        fractional_packing,
        proof,
        methods,
        ordering,
        comparisons,
        graph,
        input,
        warnings,
        diagnostics,
        seconds,
    } = outline;
    let mut json = Writer(out);
    json.field(r#"{"problem":"#, problem)?.field(r#","t":"#, t)?.field(r#","status":"#, status)?;
    json.field(r#","stopped_by":"#, stopped_by)?.field(r#","value":"#, value)?.field(r#","bound":"#, bound)?;
    json.field(r#","certified_bound":"#, certified_bound)?.field(r#","certified":"#, certified)?;
    json.field(r#","cover":{"cost":"#, &cover.cost)?.cliques(&cliques.cover)?;
    json.field(r#","packing":{"value":"#, &packing.value)?.cliques(&cliques.packing)?;
    match fractional_packing {
        Some(packing) => json
            .field(r#","fractional_packing":{"denominator":"#, &packing.denominator)?
            .cliques(&cliques.fractional_packing)?,
        None => json.0.write_all(br#","fractional_packing":null"#)?,
    }
    json.field(r#","proof":"#, proof)?.field(r#","methods":"#, methods)?.field(r#","ordering":"#, ordering)?;
    if let Some(comparisons) = comparisons {
        json.field(r#","comparisons":"#, comparisons)?;
    }
    json.field(r#","graph":"#, graph)?;
    if let Some(input) = input {
        json.field(r#","input":"#, input)?;
    }
    json.field(r#","warnings":"#, warnings)?;
    if !diagnostics.is_empty() {
        json.field(r#","diagnostics":"#, diagnostics)?;
    }
    json.field(r#","seconds":"#, seconds)?;
    json.0.write_all(b"}\n")
}

struct Writer<'a>(&'a mut dyn Write);

impl Writer<'_> {
    fn field(&mut self, before: &str, value: &impl Serialize) -> io::Result<&mut Self> {
        self.0.write_all(before.as_bytes())?;
        self.0.write_all(&serde_json::to_vec(value)?)?;
        Ok(self)
    }

    /// The last member of an object: its list of cliques.
    fn cliques(&mut self, items: &[u8]) -> io::Result<()> {
        [br#","cliques":["#, items, b"]}"].into_iter().try_for_each(|text| self.0.write_all(text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Control, Goal, InputReport, Instance, Options};

    #[test]
    fn it_writes_what_serde_writes() {
        let odd = [
            0.into(),
            (-7).into(),
            99_999_999_999_999_i64.into(),
            100_000_000_000_000_i64.into(),
            Label::from("a \"b\"\n\u{e9}"),
        ];
        let cycle: Vec<_> = (0..5).map(|v| (odd[v].clone(), odd[(v + 1) % 5].clone())).collect();
        let path: Vec<_> = (0..9000).map(|v: i64| (Label::from(v), Label::from(v + 1))).collect();
        let mut seen = Vec::new();
        for (edges, t, goal, default_weight) in [
            (&cycle, 1, Goal::Cover, 1),
            (&cycle, 1, Goal::Packing, 1),
            (&cycle, 3, Goal::Cover, 1),
            (&path, 2, Goal::Cover, 10),
        ] {
            let options = Options { t, default_weight, threads: Some(1), ..Options::default() };
            let mut instance = Instance::from_edges([], edges.clone(), &options).unwrap();
            if goal == Goal::Packing {
                instance.input = Some(InputReport { header: Some(true), ..InputReport::default() });
                instance.warnings.push("odd".into());
            }
            let prepare = |certificates: &Certificates| CliqueText::new(&instance.labels, certificates);
            let (outline, cliques) =
                instance.solve_in_outline(goal, None, &Control::default(), &prepare, None).unwrap();
            let (report, mut written) =
                (Report { seconds: outline.seconds, ..instance.solve(goal).unwrap() }, Vec::new());
            write(&outline, &cliques, &mut written).unwrap();
            assert_eq!(str::from_utf8(&written).unwrap(), serde_json::to_string(&report).unwrap() + "\n");
            seen.push((report.fractional_packing.is_some(), report.cover.cliques.is_empty()));
        }
        assert!(seen.contains(&(true, false)) && seen.contains(&(false, true)));
    }
}

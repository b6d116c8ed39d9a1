//! The result as JSON, byte for byte as serde writes it. Its long lists of labels are written directly, and several times
//! as fast: on a sparse network they would otherwise take as long to write as to find.

use std::io::{self, Write};

use serde::Serialize;

use crate::graph::Label;
use crate::report::Report;

/// The buffer is passed on whenever it holds this much.
const BUFFER: usize = 1 << 16;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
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
        graph,
        warnings,
        seconds,
    } = report;
    let mut json = Writer { buffer: Vec::with_capacity(2 * BUFFER), out };
    json.field(r#"{"problem":"#, problem)?.field(r#","t":"#, t)?.field(r#","status":"#, status)?;
    json.field(r#","stopped_by":"#, stopped_by)?.field(r#","value":"#, value)?.field(r#","bound":"#, bound)?;
    json.field(r#","certified_bound":"#, certified_bound)?.field(r#","certified":"#, certified)?;
    json.field(r#","cover":{"cost":"#, &cover.cost)?;
    json.cliques(&cover.cliques, |json, clique| {
        json.counted(&clique.vertices, r#","multiplicity":"#, clique.multiplicity)
    })?;
    json.field(r#","packing":{"value":"#, &packing.value)?.cliques(&packing.cliques, |json, row| json.labels(row))?;
    if let Some(packing) = fractional_packing {
        json.field(r#","fractional_packing":{"denominator":"#, &packing.denominator)?;
        json.cliques(&packing.cliques, |json, share| {
            json.counted(&share.vertices, r#","numerator":"#, share.numerator)
        })?;
    } else {
        json.text(r#","fractional_packing":null"#);
    }
    json.field(r#","proof":"#, proof)?.field(r#","methods":"#, methods)?.field(r#","ordering":"#, ordering)?;
    json.field(r#","graph":"#, graph)?
        .field(r#","warnings":"#, warnings)?
        .field(r#","seconds":"#, seconds)?
        .text("}\n");
    json.out.write_all(&json.buffer)
}

struct Writer<'a> {
    buffer: Vec<u8>,
    out: &'a mut dyn Write,
}

impl Writer<'_> {
    #[inline(always)]
    fn text(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }

    /// Copies whole words and then cuts off the excess, which is faster than copying just the digits.
    #[inline(always)]
    fn number(&mut self, number: u64) {
        if number >= 100_000_000 {
            return self.text(&number.to_string());
        }
        let (mut rest, mut digits, mut count) = (number as u32, 0u64, 0);
        while count == 0 || rest > 0 {
            (digits, rest, count) = (digits << 8 | u64::from(b'0') | u64::from(rest % 10), rest / 10, count + 1);
        }
        self.buffer.extend_from_slice(&digits.to_le_bytes());
        self.buffer.truncate(self.buffer.len() - (8 - count));
    }

    fn field(&mut self, before: &str, value: &impl Serialize) -> io::Result<&mut Self> {
        self.text(before);
        serde_json::to_writer(&mut self.buffer, value)?;
        Ok(self)
    }

    /// The last member of an object: its list of cliques.
    fn cliques<T>(&mut self, cliques: &[T], write: impl Fn(&mut Self, &T) -> io::Result<()>) -> io::Result<()> {
        self.text(r#","cliques":["#);
        for (index, clique) in cliques.iter().enumerate() {
            if index > 0 {
                self.text(",");
            }
            write(self, clique)?;
            if self.buffer.len() >= BUFFER {
                self.out.write_all(&self.buffer)?;
                self.buffer.clear();
            }
        }
        self.text("]}");
        Ok(())
    }

    #[inline(always)]
    fn counted(&mut self, vertices: &[Label], before: &str, count: u64) -> io::Result<()> {
        self.text(r#"{"vertices":"#);
        self.labels(vertices)?;
        self.text(before);
        self.number(count);
        self.text("}");
        Ok(())
    }

    #[inline(always)]
    fn labels(&mut self, labels: &[Label]) -> io::Result<()> {
        self.text("[");
        for (index, label) in labels.iter().enumerate() {
            if index > 0 {
                self.text(",");
            }
            match *label {
                Label::Integer(number @ 0..) => self.number(number as u64),
                _ => serde_json::to_writer(&mut self.buffer, label)?,
            }
        }
        self.text("]");
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Goal, Instance, Options};

    #[test]
    fn it_writes_what_serde_writes() {
        let odd = [0.into(), (-7).into(), 99_999_999.into(), 100_000_000.into(), Label::from("a \"b\"\n\u{e9}")];
        let cycle: Vec<_> = (0..5).map(|v| (odd[v].clone(), odd[(v + 1) % 5].clone())).collect();
        let path: Vec<_> = (0..9000).map(|v: i64| (Label::from(v), Label::from(v + 1))).collect();
        let mut seen = Vec::new();
        for (edges, t, goal) in
            [(&cycle, 1, Goal::Cover), (&cycle, 1, Goal::Packing), (&cycle, 3, Goal::Cover), (&path, 2, Goal::Cover)]
        {
            let instance = Instance::from_edges([], edges.clone(), &Options { t, ..Options::default() }).unwrap();
            let (report, mut written) = (instance.solve(goal).unwrap(), Vec::new());
            write(&report, &mut written).unwrap();
            assert_eq!(str::from_utf8(&written).unwrap(), serde_json::to_string(&report).unwrap() + "\n");
            seen.push((report.fractional_packing.is_some(), written.len() > BUFFER));
        }
        assert!(seen.contains(&(true, false)) && seen.contains(&(false, true)));
    }
}

//! The printed table, a row at a time, in Markdown.

use crate::cases::Case;
use crate::measure::Usage;
use crate::{peer, product};

/// What was measured for one case.
pub struct Row {
    pub usage: Usage,
    pub answer: product::Answer,
    pub peer: Option<(Usage, peer::Answer)>,
}

/// A table that is being printed.
pub struct Table {
    widths: Vec<usize>,
    references: Vec<String>,
    /// The peer's time over ours, where both proved their cover optimal.
    ratios: Vec<f64>,
    /// Each gap as a share of its value.
    gaps: Vec<f64>,
    /// The seconds of the longest run.
    longest: f64,
    with_peer: bool,
}

const COLUMNS: [(&str, usize); 8] = [
    ("t", 1),
    ("seconds", 8),
    ("peak MB", 0),
    ("value", 8),
    ("bound", 8),
    ("certified", 0),
    ("gap %", 8),
    ("status", 8),
];
const PEER_COLUMNS: [&str; 5] = ["peer seconds", "peer MB", "peer value", "peer status", "time ratio"];

impl Table {
    /// Prints the heading.
    pub fn start(cases: &[Case], with_peer: bool) -> Self {
        let mut references: Vec<String> = Vec::new();
        for (name, _) in cases.iter().flat_map(|case| &case.references) {
            if !references.contains(name) {
                references.push(name.clone());
            }
        }
        let mut columns = vec![("graph", cases.iter().map(|case| case.name.len()).max().unwrap_or(0))];
        columns.extend(COLUMNS);
        columns.extend(references.iter().map(|name| (name.as_str(), 6)));
        columns.extend(PEER_COLUMNS.iter().filter(|_| with_peer).map(|&name| (name, 0)));
        let widths = columns.iter().map(|(name, width)| name.len().max(*width)).collect();
        let names: Vec<String> = columns.iter().map(|&(name, _)| name.to_owned()).collect();
        let table = Self { widths, references, ratios: Vec::new(), gaps: Vec::new(), longest: 0.0, with_peer };
        table.line(&names);
        table.line(&table.widths.iter().map(|&width| "-".repeat(width)).collect::<Vec<_>>());
        table
    }

    /// Prints a row. The gap is between the value and the certified bound, as a share of the value.
    pub fn print(&mut self, case: &Case, Row { usage, answer, peer }: &Row) {
        let used = |usage: &Usage| [format!("{:.4}", usage.seconds), format!("{:.0}", usage.peak_bytes as f64 / 1e6)];
        let gap = crate::gap::gap(answer.value, answer.certified_bound);
        self.gaps.push(gap);
        self.longest = self.longest.max(usage.seconds);
        let gap = if gap == 0.0 { "0".to_owned() } else { format!("{:.3}", 100.0 * gap) };
        let mut cells = vec![case.name.clone(), answer.t.to_string()];
        cells.extend(used(usage));
        cells.extend([answer.value, answer.bound, answer.certified_bound].map(|number| number.to_string()));
        cells.extend([gap, answer.status.clone()]);
        let reference = |name: &String| case.references.iter().find(|(column, _)| column == name).cloned();
        cells.extend(self.references.iter().map(|name| reference(name).unwrap_or_default().1));
        if let Some((peer_usage, theirs)) = peer {
            let ratio = peer_usage.seconds / usage.seconds;
            let status = match (theirs.cover, theirs.optimal) {
                (None, _) => "no answer",
                (_, true) => "optimal",
                (_, false) => "feasible",
            };
            let both_finished = theirs.optimal && answer.status == "optimal";
            self.ratios.extend(both_finished.then_some(ratio));
            cells.extend(used(peer_usage));
            cells.extend([theirs.cover.map(|cover| cover.to_string()).unwrap_or_default(), status.to_owned()]);
            cells.push(if both_finished { format!("{ratio:.2}") } else { format!("({ratio:.2})") });
        }
        self.line(&cells);
    }

    /// Prints the row of a case that gave no result.
    pub fn print_failure(&self, case: &Case, error: &str) {
        println!("| {:<width$} | failed: {}", case.name, error.replace('\n', " "), width = self.widths[0]);
    }

    /// Prints the count of certified answers, the longest time, and the means of the gaps and of the ratios.
    pub fn finish(&self) {
        let certified = self.gaps.iter().filter(|&&gap| gap == 0.0).count();
        println!("\n{certified} of {} are certified. The longest run took {:.2} s.", self.gaps.len(), self.longest);
        if self.gaps.iter().any(|&gap| gap > 0.0) {
            println!(
                "\nMean gap over {} cases: {:.2}%.",
                self.gaps.len(),
                100.0 * self.gaps.iter().sum::<f64>() / self.gaps.len() as f64
            );
        }
        if self.with_peer && !self.ratios.is_empty() {
            let count = self.ratios.len();
            let mean = (self.ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / count as f64).exp();
            let least = self.ratios.iter().copied().fold(f64::INFINITY, f64::min);
            println!("\nPeer's time over ktcover's on the {count} graphs that both solved to optimality:");
            println!("geometric mean {mean:.2}, least {least:.2}. Ratios in brackets are not counted.");
        }
    }

    fn line(&self, cells: &[String]) {
        let cell = |(index, &width): (usize, &usize)| match cells.get(index).map_or("", String::as_str) {
            text if index == 0 => format!("{text:<width$}"),
            text => format!("{text:>width$}"),
        };
        println!("| {} |", self.widths.iter().enumerate().map(cell).collect::<Vec<_>>().join(" | "));
    }
}

//! What a DL file says before `data:`.

use super::words::{Word, Words};
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::number::natural;
use crate::formats::words::{listed, quoted};

/// How the data is laid out.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Layout {
    #[default]
    FullMatrix,
    UpperHalf,
    LowerHalf,
    /// A row, a column and perhaps a value on each line.
    EdgeList,
    /// A row and its columns on each line.
    NodeList,
    /// A count and so many columns on each line, one line for each row.
    CountedList,
}

/// Each value of `format`, with its abbreviations, and whether it says that rows and columns are different things.
const FORMATS: &[(&[&str], Layout, bool)] = &[
    (&["fullmatrix", "fm", "full"], Layout::FullMatrix, false),
    (&["upperhalf", "uh"], Layout::UpperHalf, false),
    (&["lowerhalf", "lh"], Layout::LowerHalf, false),
    (&["edgelist1", "el1", "edgelist"], Layout::EdgeList, false),
    (&["edgelist2", "el2"], Layout::EdgeList, true),
    (&["nodelist1", "nl1", "nodelist"], Layout::NodeList, false),
    (&["nodelist2", "nl2"], Layout::NodeList, true),
    (&["nodelist1b", "nl1b"], Layout::CountedList, false),
];

/// The words that may stand before `labels`.
const ROWS: &[&str] = &["row"];
const COLUMNS: &[&str] = &["column", "col"];
const MATRICES: &[&str] = &["matrix", "level"];

/// What the header says of the rows, or of the columns.
#[derive(Clone, Copy, Default)]
pub struct Axis<'t> {
    pub size: Option<u64>,
    /// The text that lists their labels.
    pub labels: Option<&'t str>,
    /// Their labels stand in the data.
    pub is_embedded: bool,
}

#[derive(Default)]
pub struct Header<'t> {
    /// The rows, then the columns.
    pub axes: [Axis<'t>; 2],
    /// One count, `n`, stands for both.
    pub has_one_size: bool,
    pub layout: Layout,
    pub is_two_mode_list: bool,
    pub has_diagonal: bool,
    pub data: &'t str,
}

/// Whether a text starts with `dl` and a keyword. `DL N` alone could be an edge.
pub fn recognises(start: &str) -> bool {
    const KEYWORDS: &[&str] = &["n", "nr", "nc", "nm", "format", "diagonal", "labels", "row", "col", "column", "data"];
    let mut words = Words::of_header(start);
    words.next().is_some_and(|word| word.is(&["dl"]))
        && words.next().is_some_and(|word| {
            word.is(KEYWORDS) && (word.is_marked || words.any(|word| word.is_marked && word.is(&["data"])))
        })
}

impl<'t> Header<'t> {
    pub fn read(builder: &Builder<'t>) -> Result<Self, Error> {
        let mut words = Words::of_header(builder.text);
        if !words.next().is_some_and(|word| word.is(&["dl"])) {
            return Err(builder.fault(0, "a UCINET DL file starts with the word `dl`"));
        }
        let mut header = Self { has_diagonal: true, ..Self::default() };
        while let Some(word) = words.next() {
            if word.is(&["data"]) {
                return Ok(Self { data: words.rest(), ..header });
            }
            header.take(builder, word, &mut words)?;
        }
        Err(builder.fault_at_end("the DL file ends before `data:`"))
    }

    /// Takes one keyword and what belongs to it.
    fn take(&mut self, builder: &Builder<'_>, keyword: Word<'t>, words: &mut Words<'t>) -> Result<(), Error> {
        let fault = |message: &str| builder.fault_in(keyword.text, message);
        if keyword.is(&["n", "nr", "nc", "nm"]) {
            let count = words.next().and_then(|word| natural(word.text));
            let count = count.ok_or_else(|| fault(&format!("expected a count after {}", quoted(keyword.text))))?;
            if keyword.is(&["nm"]) && count > 1 {
                return Err(fault(&format!("the DL file holds {count} matrices; give one graph at a time")));
            }
            self.has_one_size |= keyword.is(&["n"]);
            for (axis, name) in self.axes.iter_mut().zip(["nr", "nc"]) {
                axis.size = if keyword.is(&["n", name]) { Some(count) } else { axis.size };
            }
        } else if keyword.is(&["format"]) {
            let name = words.next().ok_or_else(|| fault("expected a format"))?;
            (_, self.layout, self.is_two_mode_list) =
                *FORMATS.iter().find(|(names, ..)| name.is(names)).ok_or_else(|| {
                    let known = listed(FORMATS.iter().map(|(names, ..)| names[0].to_owned()));
                    fault(&format!("the DL format {} is none of {known}", quoted(name.text)))
                })?;
        } else if keyword.is(&["diagonal"]) {
            let value = words.next().filter(|word| word.is(&["present", "absent", "yes", "no"]));
            self.has_diagonal =
                value.ok_or_else(|| fault("the diagonal is `present` or `absent`"))?.is(&["present", "yes"]);
        } else if keyword.is(&["labels"]) {
            self.take_labels(0..2, keyword, words);
        } else if let Some(whose) = [ROWS, COLUMNS, MATRICES].iter().position(|names| keyword.is(names)) {
            let labels = words.next().filter(|word| word.is(&["labels"])).ok_or_else(|| fault("expected `labels`"))?;
            self.take_labels(whose..(whose + 1).min(2), labels, words);
        } else if keyword.is(&["datafile"]) {
            return Err(fault("the data is in another file; put it below `data:` in this one"));
        } else {
            return Err(builder.expected("a DL keyword or `data:`", keyword.text));
        }
        Ok(())
    }

    /// Takes what follows the word `labels`, for some of the axes.
    fn take_labels(&mut self, axes: std::ops::Range<usize>, labels: Word<'_>, words: &mut Words<'t>) {
        if !labels.is_marked && words.clone().next().is_some_and(|word| word.is(&["embedded"])) {
            words.next();
            self.axes[axes].iter_mut().for_each(|axis| axis.is_embedded = true);
            return;
        }
        let list = words.rest();
        while !starts_with_keyword(words.clone()) {
            words.next();
        }
        let list = &list[..list.len() - words.rest().len()];
        if Words::of_data(list).next().is_some() {
            self.axes[axes].iter_mut().for_each(|axis| axis.labels = Some(list));
        }
    }
}

/// Whether a list of labels ends here. A label may be `data` or `row`, so one word alone does not tell.
fn starts_with_keyword(mut words: Words<'_>) -> bool {
    let Some(first) = words.next() else { return true };
    let second = words.next();
    let second_is = |names: &[&str]| second.is_some_and(|word| word.is(names));
    (first.is_marked && first.is(&["data", "labels", "format", "diagonal", "n", "nr", "nc", "nm", "datafile"]))
        || ([ROWS, COLUMNS, MATRICES].iter().any(|names| first.is(names)) && second_is(&["labels"]))
        || (first.is(&["labels"]) && second_is(&["embedded"]))
        || (first.is(&["diagonal"]) && second_is(&["present", "absent"]))
        || (first.is(&["format"]) && FORMATS.iter().any(|(names, ..)| second_is(names)))
}

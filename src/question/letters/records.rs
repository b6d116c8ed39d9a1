//! Tables in JSON: a list of rows, or of objects with the same keys.

use std::borrow::Cow;

use super::line::Line;
use super::lines::{MAX_CELLS, too_large};
use crate::error::Error;
use crate::formats::syntax::json::{Document, Value};
use crate::graph::Label;

const EXPECTED: &str = r#"a list of comparisons, such as [["a", "b", 0.03], …]"#;

/// The first `most` rows, below a header of the keys if they are objects, and each cell that could be a label.
pub fn read<'t>(document: &Document<'t>, most: usize) -> Result<(Vec<Line<'t>>, Vec<Label>), Error> {
    let (mut lines, mut labels, mut size) = (Vec::<Line<'t>>::new(), Vec::new(), 0);
    let list = document.part("edges").unwrap_or(document.graph());
    for item in list.items(EXPECTED)?.take(most) {
        let line = |cells| Line { at: item.at(), cells, spans: Vec::new() };
        let values: Vec<Value<'t>> = if item.is_object() {
            let (keys, values): (Vec<_>, Vec<_>) = item.members("")?.unzip();
            let keys = texts(&keys)?;
            match lines.first() {
                None => lines.push(line(keys)),
                Some(header) if header.cells == keys => {}
                Some(_) => {
                    return Err(item.fault("every comparison must have the keys of the first, in the same order"));
                }
            }
            values
        } else {
            item.items(r#"a comparison, such as ["a", "b", 0.03]"#)?.collect()
        };
        size += 2 * values.len() + 1;
        if size > MAX_CELLS {
            return Err(too_large());
        }
        let values: Vec<Value<'t>> = values.into_iter().map(Value::unboxed).collect();
        labels.extend(values.iter().take(2).filter_map(|value| value.label().ok()));
        lines.push(line(texts(&values)?));
    }
    Ok((lines, labels))
}

fn texts<'t>(values: &[Value<'t>]) -> Result<Vec<Cow<'t, str>>, Error> {
    values.iter().map(|value| value.text()).collect()
}

/// The groups that the document lists apart from its comparisons.
pub fn vertices(document: &Document<'_>) -> Result<Vec<Label>, Error> {
    let Some(list) = document.part("vertices") else { return Ok(Vec::new()) };
    list.items_or_label("a list of vertices")?.map(|vertex| vertex.unboxed().label()).collect()
}

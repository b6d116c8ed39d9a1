//! Tables in JSON: a list of rows, or of objects with the same keys.

use super::cells::Row;
use crate::error::Error;
use crate::formats::syntax::json::Value;
use crate::graph::Label;

const EXPECTED: &str = r#"a list of comparisons, such as [["a", "b", 0.03], …]"#;

/// The first `most` rows, below a header of the keys if they are objects, and each cell that could be a label.
pub fn rows(list: Value<'_>, most: usize) -> Result<(Vec<Row>, Vec<Label>), Error> {
    let (mut rows, mut labels, mut keys) = (Vec::new(), Vec::new(), Vec::new());
    for item in list.items(EXPECTED)?.take(most) {
        let row = |cells| Row { at: item.at(), indent: 0, cells };
        let values: Vec<Value<'_>> = if item.is_object() {
            let (names, values): (Vec<_>, Vec<_>) = item.members("")?.unzip();
            let names =
                names.into_iter().map(|name| Ok(name.text()?.into_owned())).collect::<Result<Vec<_>, Error>>()?;
            if rows.is_empty() {
                keys = names;
                rows.push(row(keys.clone()));
            } else if names != keys {
                return Err(item.fault("every comparison must have the keys of the first, in the same order"));
            }
            values
        } else {
            item.items(r#"a comparison, such as ["a", "b", 0.03]"#)?.collect()
        };
        let values: Vec<Value<'_>> = values.into_iter().map(Value::unboxed).collect();
        labels.extend(values.iter().take(2).filter_map(|value| value.label().ok()));
        rows.push(row(values.into_iter().map(|value| Ok(value.text()?.into_owned())).collect::<Result<_, Error>>()?));
    }
    Ok((rows, labels))
}

//! One entry of the option `weights`.

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::formats::number;
use crate::formats::syntax::json::Value;
use crate::formats::words::quoted;
use crate::graph::Label;

/// The weight of one t-clique, which is covered at least that often.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[serde(deny_unknown_fields)]
pub struct CliqueWeight {
    /// Its t vertices.
    pub clique: Vec<Label>,
    /// Its weight.
    pub weight: u64,
}

impl CliqueWeight {
    /// Reads the `weights` of a JSON request.
    pub(super) fn list(list: Value<'_>) -> Result<Vec<Self>, Error> {
        list.items("a list of weights")?.map(Self::from_json).collect()
    }

    fn from_json(entry: Value<'_>) -> Result<Self, Error> {
        const ENTRY: &str = r#"{"clique": […], "weight": n}"#;
        let (mut clique, mut weight) = (None, None);
        for (key, value) in entry.members(ENTRY)? {
            match &*key.text()? {
                "clique" if clique.is_none() => {
                    let labels = value.items_or_label("a list of vertices")?.map(|label| label.unboxed().label());
                    clique = Some(labels.collect::<Result<_, _>>()?);
                }
                "weight" if value.unboxed().is_string() => return Err(value.expected("a whole number")),
                "weight" if weight.is_none() => {
                    weight = Some(number::weight(value.unboxed().raw).map_err(|fault| value.fault(fault))?)
                }
                name => return Err(key.fault(format!("unknown or repeated field {}; expected {ENTRY}", quoted(name)))),
            }
        }
        let lacking = |field: &str| entry.fault(format!("missing field {field:?}"));
        Ok(Self { clique: clique.ok_or_else(|| lacking("clique"))?, weight: weight.ok_or_else(|| lacking("weight"))? })
    }
}

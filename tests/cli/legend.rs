//! Reading a model's comments back.

use std::collections::BTreeMap;

use serde_json::Value;

/// The clique that each name stands for.
pub fn read(model: &str) -> BTreeMap<String, Value> {
    let mut lists: BTreeMap<String, String> = BTreeMap::new();
    for line in model.lines() {
        if let ["\\" | "*" | "c", name, "=" | "+", part] = line.split(' ').collect::<Vec<_>>()[..] {
            *lists.entry(name.to_owned()).or_default() += part;
        }
    }
    lists.into_iter().map(|(name, list)| (name, serde_json::from_str(&list).unwrap())).collect()
}

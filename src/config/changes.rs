//! Says in a line how two configs differ.

use std::collections::BTreeMap;

use serde_json::Value;

use super::Config;

const MOST_NAMED: usize = 5;

impl Config {
    /// Like `chip "roof" removed, patch, [input]`. It has no values but names, and so no secrets.
    pub(crate) fn changes_to(&self, new: &Self) -> String {
        let [old, new] =
            [self, new].map(|config| serde_json::to_value(&config.settings).unwrap_or_default());
        let mut changes = Vec::new();
        for (key, value) in
            new.as_object().into_iter().flatten().filter(|(key, value)| old[key] != **value)
        {
            let (before, after, count) = (by_name(&old[key]), by_name(value), changes.len());
            let gone = before.keys().filter(|name| !after.contains_key(*name));
            changes.extend(gone.map(|name| format!("{key} {name:?} removed")));
            changes.extend(after.iter().filter_map(|(name, table)| match before.get(name) {
                None => Some(format!("{key} {name:?} added")),
                Some(was) => (was != table).then(|| format!("{key} {name:?}")),
            }));
            if changes.len() == count {
                changes.push(if value.is_object() { format!("[{key}]") } else { key.clone() });
            }
        }
        match changes.len() {
            0 => "comments or layout".into(),
            1..=MOST_NAMED => changes.join(", "),
            all => format!("{} and {} more", changes[..MOST_NAMED].join(", "), all - MOST_NAMED),
        }
    }
}

fn by_name(list: &Value) -> BTreeMap<&str, &Value> {
    let tables = list.as_array().into_iter().flatten();
    tables.filter_map(|table| Some((table["name"].as_str()?, table))).collect()
}

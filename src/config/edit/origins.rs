//! Tells which entry of an edited list continues which old one, in linear time.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use serde_json::Value;

/// Keys that identify a table, the surest first.
const IDENTITIES: [&[&str]; 3] = [&["name"], &["bus", "address"], &["chip", "first_pixel"]];

/// For each new entry, the old one that it continues: an equal one, else one with the same identity,
/// else the one with which it alone shares values, else whatever stood in its place.
pub fn origins(old: &[Value], new: &[Value]) -> Vec<Option<usize>> {
    let mut pairs =
        Pairs { old, new, origins: vec![None; new.len()], taken: vec![false; old.len()] };
    pairs.join_by(Some);
    for keys in IDENTITIES {
        pairs.join_by(|entry| keys.iter().map(|key| entry.get(key)).collect::<Option<Vec<_>>>());
    }
    pairs.join_by_rare_values();
    pairs.join_by(|entry| entry.get("chip"));
    (0..old.len().min(new.len())).for_each(|place| pairs.join(place, place));
    pairs.origins
}

struct Pairs<'a> {
    old: &'a [Value],
    new: &'a [Value],
    origins: Vec<Option<usize>>,
    taken: Vec<bool>,
}

impl<'a> Pairs<'a> {
    fn join(&mut self, old: usize, new: usize) {
        if !self.taken[old] && self.origins[new].is_none() {
            (self.taken[old], self.origins[new]) = (true, Some(old));
        }
    }

    fn join_by<K: Hash + Eq>(&mut self, key: impl Fn(&'a Value) -> Option<K>) {
        let (old, new) = (self.old, self.new);
        // Among several that are alike, one that is in its old place has not moved.
        for (place, (old_entry, new_entry)) in old.iter().zip(new).enumerate() {
            if old.len() == new.len()
                && key(old_entry).is_some_and(|was| Some(was) == key(new_entry))
            {
                self.join(place, place);
            }
        }
        let mut free: HashMap<K, Vec<usize>> = HashMap::new();
        for (place, entry) in old.iter().enumerate().rev().filter(|(place, _)| !self.taken[*place])
        {
            key(entry).into_iter().for_each(|key| free.entry(key).or_default().push(place));
        }
        for (place, entry) in new.iter().enumerate() {
            if self.origins[place].is_none()
                && let Some(origin) = key(entry).and_then(|key| free.get_mut(&key)?.pop())
            {
                self.join(origin, place);
            }
        }
    }

    fn join_by_rare_values(&mut self) {
        let (in_old, mut shared) = (sole_holders(self.old), BTreeMap::<_, usize>::new());
        for (value, new) in sole_holders(self.new) {
            if let Some(pair) = in_old.get(&value).and_then(|old| old.zip(new)) {
                *shared.entry(pair).or_default() += 1;
            }
        }
        let mut shared: Vec<_> = shared.into_iter().collect();
        shared.sort_by_key(|((old, new), count)| (Reverse(*count), old.abs_diff(*new)));
        shared.into_iter().for_each(|((old, new), _)| self.join(old, new));
    }
}

/// For each key and value, the table that has it, unless there are several.
fn sole_holders(tables: &[Value]) -> HashMap<(&String, &Value), Option<usize>> {
    let mut holders = HashMap::new();
    for (place, table) in tables.iter().enumerate() {
        for pair in table.as_object().into_iter().flatten() {
            holders.entry(pair).and_modify(|holder| *holder = None).or_insert(Some(place));
        }
    }
    holders
}

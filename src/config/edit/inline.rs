//! Edits values on the right of an `=`: lists in brackets and tables in braces, with the comments
//! between their entries.

use serde_json::Value;
use toml_edit::{Array, Decor, InlineTable, Key, RawString, Value as Toml};

use super::origins::origins;
use super::{Object, changed, split_loose};

/// `implied` is what a table that is added to a list holds without saying so.
pub fn update(value: &mut Toml, old: &Value, new: &Value, implied: &Value) {
    match (value, new) {
        (Toml::Array(list), Value::Array(new)) => {
            update_list(list, old.as_array().map_or(&[], Vec::as_slice), new, implied)
        }
        (Toml::InlineTable(table), Value::Object(new)) => update_table(table, old, new),
        (value, new) => {
            let decor = value.decor().clone();
            *value = to_toml(new, &Value::Null);
            *value.decor_mut() = decor;
        }
    }
}

pub fn to_toml(value: &Value, implied: &Value) -> Toml {
    match value {
        Value::Bool(flag) => (*flag).into(),
        Value::Number(number) => {
            number.as_i64().map_or_else(|| number.as_f64().unwrap_or_default().into(), Into::into)
        }
        Value::String(text) => text.into(),
        Value::Array(values) => values.iter().map(|value| to_toml(value, implied)).collect(),
        Value::Object(table) => changed(implied, table)
            .map(|(key, value)| (key, to_toml(value, &Value::Null)))
            .collect(),
        Value::Null => Array::new().into(),
    }
}

fn update_list(list: &mut Array, old: &[Value], new: &[Value], implied: &Value) {
    let gaps = list.iter().map(|value| (prefix(value.decor()), suffix(value.decor())));
    let layout = Layout::of(gaps, list.trailing(), list.trailing_comma());
    let old = &old[..old.len().min(list.len())];
    let origins = origins(old, new);
    let (gaps, trailing) = layout.rearranged(&origins);
    let mut existing: Vec<_> =
        list.iter_mut().map(|value| std::mem::replace(value, 0.into())).collect();
    list.clear();
    for ((new, origin), (before, after)) in new.iter().zip(origins).zip(gaps) {
        let mut value = match origin {
            Some(origin) => std::mem::replace(&mut existing[origin], 0.into()),
            None => to_toml(new, implied),
        };
        if let Some(old) = origin.map(|origin| &old[origin]).filter(|old| *old != new) {
            update(&mut value, old, new, &Value::Null);
        }
        list.push_formatted(value.decorated(before, after));
    }
    list.set_trailing(trailing);
}

fn update_table(table: &mut InlineTable, old: &Value, new: &Object) {
    let keys: Vec<Key> = table.iter().filter_map(|(key, _)| table.key(key).cloned()).collect();
    let is_kept = |key: &str| new.contains_key(key) || old.get(key).is_none();
    let mut added = Vec::new();
    for (key, value) in changed(old, new) {
        match table.get_mut(key) {
            Some(existing) => update(existing, &old[key], value, &Value::Null),
            None => added.push((Key::new(key), to_toml(value, &Value::Null))),
        }
    }
    if added.is_empty() && keys.iter().all(|key| is_kept(key)) {
        return;
    }
    let gaps = keys.iter().map(|key| (prefix(key.leaf_decor()), suffix(table[key.get()].decor())));
    let layout = Layout::of(gaps, table.trailing(), table.trailing_comma());
    let kept = (0..keys.len()).filter(|place| is_kept(&keys[*place]));
    let origins: Vec<_> = kept.map(Some).chain(added.iter().map(|_| None)).collect();
    let (gaps, trailing) = layout.rearranged(&origins);
    let existing = keys.iter().filter_map(|key| table.remove_entry(key));
    let entries: Vec<_> = existing.filter(|(key, _)| is_kept(key)).chain(added).collect();
    for ((mut key, mut value), (before, after)) in entries.into_iter().zip(gaps) {
        key.leaf_decor_mut().set_prefix(before);
        value.decor_mut().set_suffix(after);
        table.insert_formatted(&key, value);
    }
    table.set_trailing(trailing);
}

pub fn prefix(decor: &Decor) -> &str {
    decor.prefix().and_then(RawString::as_str).unwrap_or("")
}

pub fn suffix(decor: &Decor) -> &str {
    decor.suffix().and_then(RawString::as_str).unwrap_or("")
}

/// The white space and comments of an entry.
#[derive(Clone, Default)]
struct Surroundings {
    /// Starts with a line end if the entry starts a line.
    above: String,
    before_comma: String,
    /// The rest of its line, which the parser gives to whatever follows.
    beside: String,
}

impl Surroundings {
    fn starts_line(&self) -> bool {
        self.above.starts_with('\n')
    }
}

/// What stands between the entries of a list or a table.
struct Layout {
    /// The rest of the opening bracket's line.
    head: String,
    entries: Vec<Surroundings>,
    /// What stands before the closing bracket.
    tail: String,
    has_last_comma: bool,
}

impl Layout {
    fn of<'a>(
        gaps: impl Iterator<Item = (&'a str, &'a str)>,
        trailing: &RawString,
        has_last_comma: bool,
    ) -> Self {
        let (head, entries, tail) = Default::default();
        let mut layout = Self { head, entries, tail, has_last_comma };
        for (before, after) in gaps {
            let (above, before_comma) = (layout.end_line(before), after.to_owned());
            layout.entries.push(Surroundings { above, before_comma, beside: String::new() });
        }
        let last = layout.entries.last_mut().filter(|_| !has_last_comma);
        let end = last.map(|last| std::mem::take(&mut last.before_comma)).unwrap_or_default();
        layout.tail = layout.end_line(&(end + trailing.as_str().unwrap_or("")));
        layout
    }

    /// Gives the first line of `gap` to what stands before it, and returns the rest.
    fn end_line(&mut self, gap: &str) -> String {
        let (beside, rest) = gap.split_at(gap.find('\n').unwrap_or(0));
        *self.entries.last_mut().map_or(&mut self.head, |last| &mut last.beside) = beside.into();
        rest.to_owned()
    }

    /// An entry that goes takes its own comments along, but not those of a line that it shares.
    fn hand_over(&mut self, origins: &[Option<usize>]) {
        let mut is_kept = vec![false; self.entries.len()];
        origins.iter().flatten().for_each(|origin| is_kept[*origin] = true);
        let mut last_kept = None;
        for (place, is_kept) in is_kept.into_iter().enumerate() {
            if is_kept {
                last_kept = Some(place);
                continue;
            }
            let gone = std::mem::take(&mut self.entries[place]);
            let shares_with = last_kept.filter(|_| !gone.starts_line());
            match (self.entries.get_mut(place + 1), shares_with) {
                (Some(next), _) if !next.starts_line() => next.above = gone.above,
                (_, Some(previous)) => self.entries[previous].beside = gone.beside,
                (next, None) => {
                    let loose = split_loose(&gone.above).0;
                    let next = next.map_or(&mut self.tail, |next| &mut next.above);
                    next.insert_str(0, if loose.contains('#') { loose } else { "" });
                }
            }
        }
    }

    /// What goes before and after each of the new entries, and what before the closing bracket.
    fn rearranged(mut self, origins: &[Option<usize>]) -> (Vec<(String, String)>, String) {
        let last_line = self.entries.iter().rfind(|entry| entry.starts_line());
        let indent = last_line.and_then(|entry| entry.above.rsplit('\n').next()).unwrap_or("  ");
        let new_line = format!("\n{indent}");
        let is_one_a_line = self.entries.last().is_some_and(Surroundings::starts_line);
        let first = self.entries.first().filter(|first| !first.starts_line());
        let at_start = first.map(|first| first.above.clone()).unwrap_or_default();
        self.hand_over(origins);

        let (mut gaps, mut beside) = (Vec::new(), self.head);
        for origin in origins {
            let entry = origin.map(|origin| self.entries[origin].clone()).unwrap_or_default();
            let above = match origin {
                _ if entry.starts_line() => &entry.above,
                _ if beside.contains('#') => &new_line,
                None if is_one_a_line => &new_line,
                _ if gaps.is_empty() => &at_start,
                Some(1..) => &entry.above,
                _ => " ",
            };
            gaps.push((beside + above, entry.before_comma));
            beside = entry.beside;
        }
        let is_open = beside.contains('#') && !self.tail.starts_with('\n');
        let end = beside + if is_open { "\n" } else { "" } + &self.tail;
        match gaps.last_mut().filter(|_| !self.has_last_comma) {
            Some((_, after)) => {
                after.push_str(&end);
                (gaps, String::new())
            }
            None => (gaps, end),
        }
    }
}

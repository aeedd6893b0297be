//! Writes settings into a TOML document, keeping the comments and order that the user gave it.

use serde_json::{Map, Value};
use toml_edit::{ArrayOfTables, DocumentMut, InlineTable, Item, Table, TableLike};

use super::settings::Settings;

type Object = Map<String, Value>;

/// What tables hold when a key is left out. A new table does not spell these out.
fn implied(list: &str) -> Value {
    match list {
        "bus" => {
            serde_json::json!({ "schedule": "exact", "lockstep": true, "follow_render": true })
        }
        "chip" => serde_json::json!({ "gamma": 1.0 }),
        "patch" => {
            serde_json::json!({ "channel": 1, "first_pixel": 1, "depth": 8, "reverse": false, "group": 1 })
        }
        _ => Value::Null,
    }
}

fn object_of(settings: &Settings) -> Object {
    match serde_json::to_value(settings) {
        Ok(Value::Object(object)) => object,
        _ => Object::new(),
    }
}

/// A new document.
pub fn write(settings: &Settings) -> String {
    let mut document = DocumentMut::new();
    update_root(&mut document, &Object::new(), &object_of(settings));
    document.to_string()
}

/// `text`, which means `old`, changed to mean `new`.
pub fn rewrite(text: &str, old: &Settings, new: &Settings) -> Option<String> {
    let mut document: DocumentMut = text.parse().ok()?;
    update_root(&mut document, &object_of(old), &object_of(new));
    let edited = document.to_string();
    Some(if text.contains("\r\n") {
        edited.replace("\r\n", "\n").replace('\n', "\r\n")
    } else {
        edited
    })
}

fn update_root(root: &mut DocumentMut, old: &Object, new: &Object) {
    for (key, value) in new.iter().filter(|(key, value)| old.get(*key) != Some(value)) {
        let old = old.get(key).unwrap_or(&Value::Null);
        match value {
            Value::Object(new) => {
                if !root.contains_key(key) {
                    let mut table = Table::new();
                    table.set_position(Some(last_position(root) + 1));
                    root.insert(key, Item::Table(table));
                }
                if let Some(table) = root[key].as_table_like_mut() {
                    update_table(table, old, new);
                }
            }
            Value::Array(new) => {
                update_list(root, key, old.as_array().map_or(&[], Vec::as_slice), new)
            }
            _ => set(root.as_table_mut(), key, value),
        }
    }
}

fn last_position(table: &Table) -> isize {
    let inner = table.iter().flat_map(|(_, item)| {
        item.as_table().into_iter().chain(item.as_array_of_tables().into_iter().flatten())
    });
    inner.map(last_position).chain(table.position()).max().unwrap_or(0)
}

fn update_table(table: &mut dyn TableLike, old: &Value, new: &Object) {
    for key in
        old.as_object().into_iter().flat_map(Object::keys).filter(|key| !new.contains_key(*key))
    {
        table.remove(key);
    }
    for (key, value) in new.iter().filter(|(key, value)| old.get(key) != Some(value)) {
        set(table, key, value);
    }
}

/// Keeps the comments before the key and after its value.
fn set(table: &mut dyn TableLike, key: &str, value: &Value) {
    let mut value = to_toml(value);
    match table.get_mut(key) {
        Some(Item::Value(old)) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        _ => {
            table.remove(key);
            table.insert(key, Item::Value(value));
        }
    }
}

/// Brings the `[[bus]]`, `[[chip]]` or `[[patch]]` tables up to date.
fn update_list(root: &mut DocumentMut, key: &str, old: &[Value], new: &[Value]) {
    if let Some(values) = root.get_mut(key).and_then(Item::as_array_mut) {
        let existing = values.iter().filter_map(|value| value.as_inline_table().cloned()).collect();
        values.clear();
        return updated(existing, key, old, new)
            .into_iter()
            .for_each(|table| values.push_formatted(table.into()));
    }
    let end_of_file = last_position(root) + 1;
    let mut existing: Vec<_> =
        root.get(key).and_then(Item::as_array_of_tables).into_iter().flatten().cloned().collect();
    let loose: Vec<_> = existing
        .iter_mut()
        .filter_map(|table| Some((table.position()?, take_loose_comments(table)?)))
        .collect();
    let mut tables = updated(existing, key, old, new);

    // Tables keep their places between the other kinds, but take them in the new order. Additions at
    // the list's end go to the file's end; any other follows the table before it.
    let mut places: Vec<_> = tables.iter().filter_map(Table::position).collect();
    places.sort_unstable();
    let mut places = places.into_iter().peekable();
    for table in &mut tables {
        let place = if table.position().is_some() { places.next() } else { places.peek().copied() };
        move_to(table, place.unwrap_or(end_of_file));
    }
    root.insert(key, Item::ArrayOfTables(ArrayOfTables::from_iter(tables)));
    loose.into_iter().rev().for_each(|(position, comments)| put_back(root, position, &comments));
}

/// The tables for `new`, made from the `existing` ones that they continue.
fn updated<T: TableLike + Clone + Default>(
    existing: Vec<T>,
    key: &str,
    old: &[Value],
    new: &[Value],
) -> Vec<T> {
    let tables = new.iter().zip(origins(old, new)).map(|(new, origin)| {
        let kept =
            origin.and_then(|origin| Some((existing.get(origin)?.clone(), old[origin].clone())));
        let (mut table, old) = kept.unwrap_or_else(|| (T::default(), implied(key)));
        new.as_object().into_iter().for_each(|new| update_table(&mut table, &old, new));
        table
    });
    tables.collect()
}

fn comments_above(table: &Table) -> &str {
    table.decor().prefix().and_then(|prefix| prefix.as_str()).unwrap_or("\n")
}

/// Comments with a blank line between them and the table belong to their place in the file, not to it.
fn take_loose_comments(table: &mut Table) -> Option<String> {
    let above = comments_above(table).replace('\r', "");
    let (loose, own) = above.split_at(above.rfind("\n\n")? + 1);
    table.decor_mut().set_prefix(own);
    Some(loose.to_owned())
}

fn put_back(root: &mut DocumentMut, position: isize, comments: &str) {
    let tables = root.iter_mut().flat_map(|(_, item)| match item {
        Item::Table(table) => vec![table],
        Item::ArrayOfTables(tables) => tables.iter_mut().collect(),
        _ => Vec::new(),
    });
    if let Some(next) = tables
        .filter(|table| table.position() >= Some(position))
        .min_by_key(|table| table.position())
    {
        let above = format!("{comments}{}", comments_above(next));
        return next.decor_mut().set_prefix(above);
    }
    let trailing = format!("{comments}{}", root.trailing().as_str().unwrap_or(""));
    root.set_trailing(trailing);
}

/// Tables of equal position are written in the document's order, so inner ones stay with theirs.
fn move_to(table: &mut Table, position: isize) {
    table.set_position(Some(position));
    for (_, item) in table.iter_mut() {
        match item {
            Item::Table(inner) => move_to(inner, position),
            Item::ArrayOfTables(inner) => {
                inner.iter_mut().for_each(|inner| move_to(inner, position))
            }
            _ => {}
        }
    }
}

/// For each new table, the old one that it continues: an equal one, else one of the same name or
/// for the same chip, else whatever stood in its place.
fn origins(old: &[Value], new: &[Value]) -> Vec<Option<usize>> {
    let same = |key: &'static str| {
        move |a: usize, b: usize| !old[a][key].is_null() && old[a][key] == new[b][key]
    };
    let tests: [&dyn Fn(usize, usize) -> bool; 4] =
        [&|a, b| old[a] == new[b], &same("name"), &same("chip"), &|a, b| a == b];
    let mut origins = vec![None; new.len()];
    let mut unclaimed: Vec<usize> = (0..old.len()).collect();
    for continues in tests {
        for (index, origin) in origins.iter_mut().enumerate().filter(|(_, origin)| origin.is_none())
        {
            *origin = unclaimed
                .iter()
                .position(|old| continues(*old, index))
                .map(|place| unclaimed.remove(place));
        }
    }
    origins
}

fn to_toml(value: &Value) -> toml_edit::Value {
    match value {
        Value::Bool(flag) => (*flag).into(),
        Value::Number(number) => {
            number.as_i64().map_or_else(|| number.as_f64().unwrap_or_default().into(), Into::into)
        }
        Value::String(text) => text.into(),
        Value::Array(values) => values.iter().map(to_toml).collect(),
        Value::Object(table) => {
            InlineTable::from_iter(table.iter().map(|(key, value)| (key, to_toml(value)))).into()
        }
        Value::Null => toml_edit::Array::new().into(),
    }
}

//! Writes settings into a TOML document, keeping the comments and order that the user gave it.

mod inline;
mod origins;

#[cfg(test)]
mod tests;

use serde_json::{Map, Value};
use toml_edit::{ArrayOfTables, Decor, DocumentMut, Item, Table};

use self::inline::{prefix, suffix, to_toml};
use self::origins::origins;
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

/// `text`, which means `old`, changed to mean `new`.
pub fn rewrite(text: &str, old: &Settings, new: &Settings) -> Option<String> {
    rewrite_tree(text, &Value::Object(object_of(old)), &object_of(new))
}

fn rewrite_tree(text: &str, old: &Value, new: &Object) -> Option<String> {
    let mut document: DocumentMut = text.replace("\r\n", "\n").parse().ok()?;
    update_root(&mut document, old, new);
    let edited = document.to_string();
    Some(if text.contains("\r\n") { edited.replace('\n', "\r\n") } else { edited })
}

fn changed<'a>(old: &Value, new: &'a Object) -> impl Iterator<Item = (&'a String, &'a Value)> {
    new.iter().filter(move |(key, value)| old.get(key) != Some(value))
}

fn update_root(root: &mut DocumentMut, old: &Value, new: &Object) {
    // A file of comments alone has them as its end, but they are its heading.
    let heading = root.trailing().as_str().filter(|text| root.is_empty() && text.contains('#'));
    let mut heading = heading.map(|text| text.trim_end().to_owned() + "\n").unwrap_or_default();
    if !heading.is_empty() {
        root.set_trailing("");
    }
    for (key, value) in changed(old, new) {
        match (root.get(key), value) {
            (None | Some(Item::ArrayOfTables(_)), Value::Array(new)) => {
                update_list(root, key, list_of(&old[key]), new);
                continue;
            }
            (None, Value::Object(_)) => {
                let mut table = Table::new();
                table.set_position(Some(last_position(root) + 1));
                root.insert(key, Item::Table(table));
            }
            _ => {}
        }
        heading += &update_key(root, key, &old[key], value, &implied(key));
    }
    if !heading.is_empty() {
        root.decor_mut().set_prefix(heading + "\n");
    }
}

fn list_of(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn last_position(table: &Table) -> isize {
    let inner = table.iter().flat_map(|(_, item)| {
        item.as_table().into_iter().chain(item.as_array_of_tables().into_iter().flatten())
    });
    inner.map(last_position).chain(table.position()).max().unwrap_or(0)
}

/// Returns the comments for which there was no place in it, as do the functions that it calls.
fn update_table(table: &mut Table, old: &Value, new: &Object) -> String {
    let mut left = String::new();
    let old_keys = old.as_object().into_iter().flat_map(Object::keys);
    old_keys.filter(|key| !new.contains_key(*key)).for_each(|key| left += &remove(table, key));
    for (key, value) in changed(old, new) {
        left += &update_key(table, key, &old[key], value, &Value::Null);
    }
    if table.is_dotted() || table.is_implicit() {
        return left;
    }
    add_below(table.decor_mut(), &left);
    String::new()
}

fn update_key(table: &mut Table, key: &str, old: &Value, new: &Value, implied: &Value) -> String {
    let position = table.position();
    let left = match (table.get_mut(key), new) {
        (Some(Item::Value(value)), _) => {
            inline::update(value, old, new, implied);
            String::new()
        }
        (Some(Item::Table(inner)), Value::Object(new)) => update_table(inner, old, new),
        (Some(Item::ArrayOfTables(tables)), Value::Array(new))
            if !new.is_empty() && new.iter().all(Value::is_object) =>
        {
            update_inner_list(tables, position, list_of(old), new)
        }
        _ => {
            let left = remove(table, key);
            table.insert(key, Item::Value(to_toml(new, implied)));
            return left;
        }
    };
    keep_before(table, key, left)
}

/// A key takes its own comments along.
fn remove(table: &mut Table, key: &str) -> String {
    let loose = |decor: &Decor| split_loose(prefix(decor)).0.to_owned();
    let left = match table.get_key_value(key) {
        Some((key, Item::Value(_))) => loose(key.leaf_decor()),
        Some((_, Item::Table(inner))) => loose(inner.decor()),
        Some((_, Item::ArrayOfTables(inner))) => {
            inner.iter().map(|one| loose(one.decor())).collect()
        }
        _ => String::new(),
    };
    let left = keep_before(table, key, left);
    table.remove(key);
    left
}

/// Puts comments below the last value that stands before `key`.
fn keep_before(table: &mut Table, key: &str, comments: String) -> String {
    let earlier = table.iter_mut().take_while(|(other, _)| other.get() != key);
    let Some(value) = earlier.filter_map(|(_, item)| last_value(item)).last() else {
        return comments;
    };
    add_below(value.decor_mut(), &comments);
    String::new()
}

fn last_value(item: &mut Item) -> Option<&mut toml_edit::Value> {
    match item {
        Item::Value(value) => Some(value),
        Item::Table(table) if table.is_dotted() => {
            table.iter_mut().filter_map(|(_, item)| last_value(item)).last()
        }
        _ => None,
    }
}

fn add_below(line: &mut Decor, comments: &str) {
    if comments.contains('#') {
        line.set_suffix(format!("{}\n{comments}", suffix(line)));
    }
}

/// Brings tables like `[[chip.breathing]]` up to date. Loose comments keep their place among them.
fn update_inner_list(
    tables: &mut ArrayOfTables,
    position: Option<isize>,
    old: &[Value],
    new: &[Value],
) -> String {
    let mut existing: Vec<_> = std::mem::take(tables).into_iter().collect();
    let position = existing.first().and_then(Table::position).or(position).unwrap_or(0);
    let loose: Vec<_> = existing.iter_mut().map(take_loose_comments).collect();
    let mut loose = loose.into_iter();
    for mut table in updated(existing, &Value::Null, old, new) {
        loose.next().flatten().inspect(|comments| put_above(&mut table, comments));
        move_to(&mut table, position);
        tables.push(table);
    }
    loose.flatten().collect()
}

/// Brings the `[[bus]]`, `[[chip]]` or `[[patch]]` tables up to date.
fn update_list(root: &mut DocumentMut, key: &str, old: &[Value], new: &[Value]) {
    let end_of_file = last_position(root) + 1;
    let existing = root.get_mut(key).and_then(Item::as_array_of_tables_mut).map(std::mem::take);
    let mut existing: Vec<_> = existing.into_iter().flatten().collect();
    let loose: Vec<_> = existing
        .iter_mut()
        .filter_map(|table| Some((table.position()?, take_loose_comments(table)?)))
        .collect();
    let mut tables = updated(existing, &implied(key), old, new);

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
    put_back(root, loose);
}

/// The tables for `new`, made from the `existing` ones that they continue.
fn updated(mut existing: Vec<Table>, implied: &Value, old: &[Value], new: &[Value]) -> Vec<Table> {
    let old = &old[..old.len().min(existing.len())];
    let tables = new.iter().zip(origins(old, new)).map(|(new, origin)| {
        let (mut table, old) = match origin {
            Some(origin) => (std::mem::take(&mut existing[origin]), &old[origin]),
            None => (Table::new(), implied),
        };
        new.as_object().into_iter().for_each(|new| _ = update_table(&mut table, old, new));
        table
    });
    tables.collect()
}

/// Comments with a blank line below them belong to their place in the file. The rest of `above`
/// belongs to what follows.
fn split_loose(above: &str) -> (&str, &str) {
    let starts = above.rmatch_indices('\n').map(|(end, _)| end + 1);
    let is_blank =
        |start: &usize| above[*start..].trim_start_matches([' ', '\t']).starts_with('\n');
    let blank = starts.into_iter().find(is_blank);
    blank.map_or(("", above), |start| {
        (&above[..start], above[start..].trim_start_matches([' ', '\t']))
    })
}

fn take_loose_comments(table: &mut Table) -> Option<String> {
    let (loose, own) = split_loose(prefix(table.decor()));
    let (loose, own) = (Some(loose.to_owned()).filter(|loose| !loose.is_empty())?, own.to_owned());
    table.decor_mut().set_prefix(own);
    Some(loose)
}

fn put_above(table: &mut Table, loose: &str) {
    let own = prefix(table.decor());
    let above = format!("{loose}{}{own}", if own.starts_with('\n') { "" } else { "\n" });
    table.decor_mut().set_prefix(above);
}

/// Puts comments above the first table at or after their position.
fn put_back(root: &mut DocumentMut, mut loose: Vec<(isize, String)>) {
    let tables = root.iter_mut().flat_map(|(_, item)| match item {
        Item::Table(table) if !table.is_implicit() && !table.is_dotted() => vec![table],
        Item::ArrayOfTables(tables) => tables.iter_mut().collect(),
        _ => Vec::new(),
    });
    let mut tables: Vec<_> = tables.collect();
    tables.sort_by_key(|table| table.position());
    loose.sort_by_key(|(position, _)| *position);
    let mut loose = loose.into_iter().peekable();
    for table in tables {
        let due = std::iter::from_fn(|| loose.next_if(|(at, _)| Some(*at) <= table.position()));
        let comments: String = due.map(|(_, comments)| comments).collect();
        if !comments.is_empty() {
            put_above(table, &comments);
        }
    }
    let comments: String = loose.map(|(_, comments)| comments).collect();
    let trailing = comments + root.trailing().as_str().unwrap_or("");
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

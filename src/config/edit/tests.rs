use std::collections::BTreeSet;

use fastrand::Rng;
use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::config::text;

/// Makes trees of any shape, whose keys, names and words are each marked by a number of their own.
struct Maker {
    random: Rng,
    count: usize,
}

impl Maker {
    fn mark(&mut self) -> String {
        self.count += 1;
        format!("m{}_", self.count)
    }

    fn value(&mut self, depth: usize) -> Value {
        match self.random.u8(..if depth < 3 { 6 } else { 3 }) {
            0 | 1 => json!(self.random.u8(..)),
            2 => (0..self.random.u8(..4)).map(|_| json!(self.mark())).collect(),
            3 => self.table(depth + 1),
            _ => (0..self.random.u8(1..4)).map(|_| self.table(depth + 1)).collect(),
        }
    }

    fn table(&mut self, depth: usize) -> Value {
        let mut table = json!({ "name": self.mark() });
        for _ in 0..self.random.u8(..4) {
            table[self.mark()] = self.value(depth);
        }
        table
    }

    fn edit(&mut self, value: &mut Value, depth: usize) {
        match value {
            Value::Object(table) => {
                table.retain(|key, _| key == "name" || depth == 0 || self.random.u8(..6) > 0);
                table.values_mut().for_each(|value| self.edit(value, depth + 1));
                if self.random.u8(..4) == 0 {
                    table.insert(self.mark(), self.value(depth));
                }
            }
            Value::Array(list) => {
                let has_tables = list.first().is_some_and(Value::is_object);
                list.iter_mut().for_each(|value| self.edit(value, depth));
                // An entry that goes while another comes could be one entry that is edited.
                match self.random.u8(..4) {
                    0 => list.retain(|_| self.random.bool()),
                    1 => self.random.shuffle(list),
                    2 => {
                        let new = if has_tables { self.table(depth) } else { json!(self.mark()) };
                        list.insert(self.random.usize(..=list.len()), new);
                    }
                    _ => {}
                }
                // The settings do not tell an empty list of tables from none.
                if depth == 1 && list.is_empty() {
                    list.push(self.table(depth));
                    list[0]["name"] = json!("again");
                }
            }
            Value::Number(_) if self.random.bool() => *value = json!(self.random.u8(..)),
            _ => {}
        }
    }

    /// A line with a comment above it and one beside it.
    fn line(&mut self, mark: &str, line: &str, may_follow_loose: bool) -> String {
        let is_loose = may_follow_loose && self.random.u8(..4) == 0;
        let loose = if is_loose { format!("# loose {mark}\n\n") } else { String::new() };
        format!("{loose}# above {mark}\n{line} # beside {mark}\n")
    }

    fn inline(&mut self, value: &Value) -> String {
        let (brackets, entries): (_, Vec<_>) = match value {
            Value::Array(list) => (
                ["[", "]"],
                list.iter().map(|entry| (mark_of(entry), self.inline(entry))).collect(),
            ),
            Value::Object(table) => {
                let pair = |(key, value): (&String, _)| {
                    (key.clone(), format!("{key} = {}", self.inline(value)))
                };
                (["{", "}"], table.iter().map(pair).collect())
            }
            plain => return plain.to_string(),
        };
        let body = if self.random.bool() || entries.is_empty() {
            entries.into_iter().map(|(_, entry)| entry).collect::<Vec<_>>().join(", ")
        } else {
            let commas = entries.len() - usize::from(self.random.bool());
            let lines = entries.iter().enumerate().map(|(place, (mark, entry))| {
                let entry = format!("  {entry}{}", if place < commas { "," } else { "" });
                if mark == "name" { entry + "\n" } else { self.line(mark, &entry, true) }
            });
            format!("\n{}", lines.collect::<String>())
        };
        format!("{}{body}{}", brackets[0], brackets[1])
    }

    fn body(&mut self, path: &str, table: &Value) -> String {
        let (mut values, mut tables) = (String::new(), String::new());
        for (key, value) in table.as_object().unwrap() {
            let inner = format!("{path}{key}");
            match (value, self.random.u8(..3)) {
                _ if key == "name" => values += &format!("name = {value}\n"),
                (Value::Object(_), 0) => {
                    tables += &(self.line(key, &format!("[{inner}]"), true)
                        + &self.body(&(inner + "."), value))
                }
                (Value::Object(dotted), 1) => {
                    for (last, value) in dotted {
                        let line = format!("{key}.{last} = {}", self.inline(value));
                        values += &if last == "name" {
                            line + "\n"
                        } else {
                            self.line(last, &line, true)
                        };
                    }
                }
                (Value::Array(list), 0 | 1) if list.first().is_some_and(Value::is_object) => {
                    for entry in list {
                        tables += &self.line(&mark_of(entry), &format!("[[{inner}]]"), true);
                        tables += &self.body(&format!("{inner}."), entry);
                    }
                }
                _ => {
                    let line = format!("{key} = {}", self.inline(value));
                    values += &self.line(key, &line, true);
                }
            }
        }
        values + &tables
    }
}

fn mark_of(entry: &Value) -> String {
    entry.get("name").unwrap_or(entry).as_str().unwrap().to_owned()
}

/// Each mark, and whether what holds it is still there in `new`.
fn holders_kept(old: &Value, new: &str, is_kept: bool, kept: &mut BTreeSet<String>) {
    let entries: Vec<_> = match old {
        Value::Object(table) => table.iter().map(|(key, value)| (key.clone(), value)).collect(),
        Value::Array(list) => list.iter().map(|entry| (mark_of(entry), entry)).collect(),
        _ => return,
    };
    for (mark, value) in entries {
        kept.extend(is_kept.then(|| mark.clone()));
        holders_kept(value, new, new.contains(&mark), kept);
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(600))]

    #[test]
    fn every_comment_stays_with_what_it_describes(seed in any::<u64>()) {
        let mut maker = Maker { random: Rng::with_seed(seed), count: 0 };
        let old = maker.table(0);
        let (before, mut new) = (maker.body("", &old), old.clone());
        maker.edit(&mut new, 0);
        new.as_object_mut().unwrap().retain(|key, value| old.get(key).is_some() || value.as_array().is_none_or(|list| list.first().is_some_and(Value::is_object)));
        let marks = new.to_string();
        prop_assume!(!marks.contains("again"));

        let after = rewrite_tree(&before, &old, new.as_object().unwrap()).unwrap();
        let shown = format!("\n{before}\n-----\n{after}");
        prop_assert_eq!(text::parse(&after).map(|file| text::to_json(&file)).ok(), Some(new), "{}", shown);

        let mut in_kept_holder = BTreeSet::new();
        holders_kept(&old, &marks, true, &mut in_kept_holder);
        let lines: Vec<_> = after.lines().collect();
        let code = |line: usize| lines.get(line).map_or("", |line| line.split('#').next().unwrap());
        for comment in text::comments(&before).map(|span| &before[span]) {
            let (kind, mark) = comment[2..].split_once(' ').unwrap();
            let places: Vec<_> = (0..lines.len()).filter(|line| lines[*line].ends_with(comment)).collect();
            if kind == "loose" {
                prop_assert!(places.len() == 1 || (places.is_empty() && !in_kept_holder.contains(mark)), "{}{}", comment, shown);
                continue;
            }
            prop_assert_eq!(places.len(), usize::from(marks.contains(mark)), "{}{}", comment, shown);
            for place in places {
                // A table's name is on the line after its heading or its brace. One that takes several
                // lines has its second comment at its end.
                let starts = |line| code(line).contains(mark) || (code(line).trim_end().ends_with([']', '{']) && code(line + 1).contains(mark));
                let is_in_place = match kind {
                    "above" => starts(place + 1),
                    _ => starts(place) || (code(place).contains([']', '}']) && (0..place).any(|line| code(line).contains(mark))),
                };
                prop_assert!(is_in_place, "{}{}", comment, shown);
            }
        }
    }
}

#[test]
fn a_list_keeps_its_layout_and_the_comments_of_its_lines() {
    let edit = |text: &str, new: Value| {
        let old = text::to_json(&text::parse(text).unwrap());
        rewrite_tree(text, &old, json!({ "a": new }).as_object().unwrap()).unwrap()
    };
    assert_eq!(edit("a = [1, 2, 3] # all\n", json!([3, 1, 4, 5])), "a = [3, 1, 4, 5] # all\n");
    let rows = "a = [\n  # top\n  1, 2, # first\n  3, 4, # second\n]\n";
    assert_eq!(edit(rows, json!([2, 3])), "a = [\n  # top\n  2, # first\n  3, # second\n]\n");
    assert_eq!(edit(rows, json!([3, 4])), "a = [\n  3, 4, # second\n]\n");
    assert_eq!(edit(rows, json!([1, 9, 3, 4])), rows.replace('2', "9"));
}

#[test]
fn a_table_is_known_again_when_it_is_edited_while_its_neighbour_goes() {
    let tables = |rows: &[(&str, u32, u32)]| -> Vec<Value> {
        let table = |(chip, first, universe): &(_, _, _)| json!({ "chip": chip, "first_pixel": first, "universe": universe });
        rows.iter().map(table).collect()
    };
    let old = tables(&[("a", 1, 1), ("a", 9, 2), ("b", 1, 3), ("b", 9, 4)]);
    assert_eq!(
        origins(&old, &tables(&[("a", 9, 1), ("b", 1, 2), ("b", 9, 3)])),
        [1, 2, 3].map(Some)
    );
    assert_eq!(origins(&old, &tables(&[("c", 9, 2), ("b", 1, 3)])), [1, 2].map(Some));
}

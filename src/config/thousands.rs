//! Finds whole numbers written like `1.000`, which is one to TOML and a thousand to half the world.

use toml_edit::{Document, Item, TableLike, Value};

use super::{text, validate};
use crate::base::fields::{Fault, Field};

/// For each such number where a whole one is due. Where fractions are allowed, the point is a point.
pub fn find(document: &Document<&str>) -> Vec<Fault> {
    let mut search = Search { text: document.raw(), found: Vec::new() };
    search.table(document.as_table(), &Field::default());
    // A version that is not understood would end the search.
    search.found.retain(|(field, ..)| *field != Field::named("version"));
    if search.found.is_empty() {
        return Vec::new();
    }
    // Only the settings' types know which keys take fractions, so they are asked.
    let mut tree = text::to_json(document);
    validate::normalise(&mut tree);
    for (field, _, number) in &search.found {
        field.within(&mut tree).into_iter().for_each(|value| *value = (*number).into());
    }
    let faults = validate::validate_as_it_is(tree).err().unwrap_or_default();
    let of_type = faults.into_iter().filter(|fault| fault.cause.contains("floating point"));
    let ambiguous = of_type.filter_map(|fault| {
        let (_, written, number) = search.found.iter().find(|(field, ..)| *field == fault.field)?;
        let thousands = written.replace('.', "");
        let remedy = if number.fract() == 0.0 {
            format!("write {thousands} with no separator, or {number}")
        } else {
            format!("write a whole number with no separator, like {thousands}")
        };
        let cause = format!("{written} is ambiguous: it could mean {thousands} or {number}");
        Some(Fault::new(fault.field, cause, remedy))
    });
    ambiguous.collect()
}

struct Search<'a> {
    text: &'a str,
    found: Vec<(Field, &'a str, f64)>,
}

impl Search<'_> {
    fn table(&mut self, table: &dyn TableLike, at: &Field) {
        for (key, item) in table.iter() {
            let at = at.key(key);
            match item {
                Item::None => {}
                Item::Value(value) => self.value(value, &at),
                Item::Table(table) => self.table(table, &at),
                Item::ArrayOfTables(tables) => {
                    tables.iter().enumerate().for_each(|(n, table)| self.table(table, &at.index(n)))
                }
            }
        }
    }

    fn value(&mut self, value: &Value, at: &Field) {
        match value {
            Value::InlineTable(table) => self.table(table, at),
            Value::Array(values) => {
                values.iter().enumerate().for_each(|(n, value)| self.value(value, &at.index(n)))
            }
            Value::Float(number) => {
                let written = number.span().and_then(|span| self.text.get(span)).unwrap_or("");
                if could_mark_thousands(written) {
                    self.found.push((at.clone(), written, *number.value()));
                }
            }
            _ => {}
        }
    }
}

fn could_mark_thousands(written: &str) -> bool {
    written.trim_start_matches(['+', '-']).split_once('.').is_some_and(|(before, after)| {
        let is_digits = before.bytes().chain(after.bytes()).all(|byte| byte.is_ascii_digit());
        is_digits && before != "0" && before.len() <= 3 && after.len() == 3
    })
}

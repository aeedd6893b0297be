//! From a file's bytes to a tree of values, and from a fault in that tree back to its line.

use std::ops::Range;

use serde_json::Value;
use toml_edit::{Document, Item, TableLike};
use toml_parser::lexer::TokenKind;

use super::{Located, syntax, whole_file};
use crate::base::encoding;
use crate::base::fields::{Fault, Part};

pub const MAX_FILE_BYTES: usize = 1 << 20;

pub fn too_large() -> Fault {
    whole_file(
        "it is larger than 1 MiB, or would be once saved in UTF-8",
        "check that this is the right file: 250 chips take about 40 kB",
    )
}

pub fn decode(bytes: &[u8]) -> Result<String, Fault> {
    if bytes.len() > MAX_FILE_BYTES { Err(too_large()) } else { encoding::decode(bytes) }
}

/// Where the comments are, each from its `#` to the end of its line.
pub fn comments(text: &str) -> impl Iterator<Item = Range<usize>> {
    let tokens = toml_parser::Source::new(text).lex();
    let comments = tokens.filter(|token| token.kind() == TokenKind::Comment);
    comments.map(|comment| comment.span().start()..comment.span().end())
}

pub fn parse(text: &str) -> Result<Document<&str>, Box<Located>> {
    Document::parse(text).map_err(|error| {
        let span = error.span().unwrap_or(0..0);
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line = text[line_start..].split(['\n', '#']).next().unwrap_or("");
        Box::new(Located::at(syntax::explain(text, line, error.message()), text, span))
    })
}

pub fn to_json(document: &Document<&str>) -> Value {
    table_to_json(document.as_table())
}

pub fn table_to_json(table: &dyn TableLike) -> Value {
    Value::Object(table.iter().map(|(key, item)| (key.to_owned(), item_to_json(item))).collect())
}

fn item_to_json(item: &Item) -> Value {
    match item {
        Item::None => Value::Null,
        Item::Value(value) => value_to_json(value),
        Item::Table(table) => table_to_json(table),
        Item::ArrayOfTables(tables) => tables.iter().map(|table| table_to_json(table)).collect(),
    }
}

fn value_to_json(value: &toml_edit::Value) -> Value {
    use toml_edit::Value as Toml;
    match value {
        Toml::String(text) => text.value().as_str().into(),
        Toml::Integer(number) => (*number.value()).into(),
        // JSON has no `inf` or `nan`. As text they are refused like any other word.
        Toml::Float(number) if !number.value().is_finite() => number.value().to_string().into(),
        Toml::Float(number) => (*number.value()).into(),
        Toml::Boolean(flag) => (*flag.value()).into(),
        Toml::Datetime(moment) => moment.value().to_string().into(),
        Toml::Array(values) => values.iter().map(value_to_json).collect(),
        Toml::InlineTable(table) => table_to_json(table),
    }
}

/// Points at the fault's key and value or, for a key that is missing, at the table around it.
pub fn locate(fault: Fault, document: &Document<&str>) -> Located {
    let (mut item, mut span) = (document.as_item(), None);
    for part in &fault.field.0 {
        let (key, inner) = match part {
            Part::Key(key) => {
                (item.as_table_like().and_then(|table| table.key(key)?.span()), item.get(key))
            }
            Part::Index(index) => (None, item.get(index)),
        };
        let Some(inner) = inner else { break };
        span = match (key, inner.span()) {
            (Some(key), Some(value)) if inner.is_value() => Some(key.start..value.end),
            (key, value) => value.or(key).or(span),
        };
        item = inner;
    }
    match span {
        Some(span) => Located::at(fault, document.raw(), span),
        None => fault.into(),
    }
}

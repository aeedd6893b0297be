//! From a file's bytes to a tree of values, and from a fault in that tree back to its line.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use serde_json::Value;
use toml_edit::{Document, Item, TableLike};

use super::{Located, whole_file};
use crate::base::fields::{Fault, Part, has_decimal_comma};

pub const MAX_FILE_BYTES: usize = 1 << 20;

pub fn too_large() -> Fault {
    whole_file(
        "it is larger than 1 MiB",
        "check that this is the right file: 250 chips take about 40 kB",
    )
}

/// Takes the encodings and line ends that editors save in.
pub fn decode(bytes: &[u8]) -> Result<String, Fault> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    // A byte-order mark, if there is one, overrides this guess.
    let guess: &Encoding = match bytes {
        [_, 0, ..] => UTF_16LE,
        [0, _, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (text, used, damaged) = guess.decode(bytes);
    if used == WINDOWS_1252 && bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let sound = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let cause = format!(
            "its encoding is mixed or unknown: line {} is not UTF-8, and other parts are",
            sound.matches('\n').count() + 1
        );
        return Err(whole_file(cause, "retype the special characters there, and save it as UTF-8"));
    }
    if damaged || text.contains('\0') {
        let cause =
            format!("it is not text in UTF-8, UTF-16 or Windows-1252 (read as {})", used.name());
        return Err(whole_file(cause, "save it as UTF-8"));
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok(if text.contains('\n') { text.replace("\r\r\n", "\r\n") } else { text.replace('\r', "\n") })
}

pub fn parse(text: &str) -> Result<Document<&str>, Box<Located>> {
    Document::parse(text).map_err(|error| {
        let span = error.span().unwrap_or(0..0);
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line = text[line_start..].split(['\n', '#']).next().unwrap_or("");
        Box::new(Located::at(syntax_fault(line, error.message()), text, span))
    })
}

/// Names the marks that word processors and other countries' habits leave, which the parser only
/// knows as unexpected characters.
fn syntax_fault(line: &str, message: &str) -> Fault {
    if line.contains(['“', '”', '„', '‘', '’', '‚', '«', '»']) {
        whole_file("curly quotes are not quotes in TOML", "use straight ones: \"")
    } else if line.contains(|c: char| {
        !c.is_ascii() && (c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
    }) {
        whole_file(
            "there is a no-break or invisible space in this line",
            "type the line again with plain spaces",
        )
    } else if has_decimal_comma(line) && !line.contains(['[', '{', '"']) {
        whole_file(
            "a comma in a number could be a decimal comma or mark thousands",
            "write 2.2 for a fraction, and 1200 with no separator",
        )
    } else if message.contains("duplicate key") {
        whole_file(
            "this key or table stands twice",
            "remove one; a second bus, chip or patch starts with its own [[…]] line",
        )
    } else {
        whole_file(
            format!("this is not valid TOML: {}", message.trim().replace('\n', ", ")),
            "write `key = value`, with text in straight quotes",
        )
    }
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

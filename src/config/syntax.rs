//! Names the habits behind text that is not TOML, which the parser only knows as unexpected
//! characters.

use super::whole_file;
use crate::base::fields::{Fault, has_decimal_comma};

/// The endings of the keys that take text, however much it looks like something else.
const TEXT_KEYS: [&str; 14] = [
    "name",
    "bus",
    "chip",
    "scene",
    "token",
    "listen",
    "interface",
    "device",
    "model",
    "zone",
    "label",
    "password",
    "url",
    "topic",
];

pub fn lost_line_ends() -> Fault {
    whole_file(
        "it has lost its line ends, so that its settings have run into one line or comment",
        "send it with `curl --data-binary @file`: `-d` drops line ends",
    )
}

/// `line` is the one at fault in `text`, without its comment.
pub fn explain(text: &str, line: &str, message: &str) -> Fault {
    let is_invisible =
        |c: char| !c.is_ascii() && (c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
    if ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence)) {
        whole_file(
            "this is the fence of a Markdown code block, pasted with the config",
            "remove this line, and the fence at the block's other end",
        )
    } else if line.contains(['“', '”', '„', '‘', '’', '‚', '«', '»']) {
        whole_file("curly quotes are not quotes in TOML", "use straight ones: \"")
    } else if line.contains(is_invisible) {
        whole_file(
            "there is a no-break or invisible space in this line",
            "type the line again with plain spaces",
        )
    } else if !text.contains('\n') && !line.contains('{') && line.matches(['=', ']']).count() > 1 {
        lost_line_ends()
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
        line.split([',', '{', '}'])
            .filter_map(|pair| pair.split_once('='))
            .find_map(|(key, value)| explain_value(key.trim(), value.trim()))
            .or_else(|| explain_ending(line.trim_end()))
            .unwrap_or_else(|| {
                whole_file(
                    format!("this is not valid TOML: {}", message.trim().replace('\n', ", ")),
                    "write `key = value`, with text in straight quotes",
                )
            })
    }
}

fn is_toml(value: &str) -> bool {
    value.parse::<toml_edit::Value>().is_ok()
}

fn explain_ending(line: &str) -> Option<Fault> {
    let (_, value) = line.strip_suffix(',')?.split_once('=')?;
    (!line.contains('{') && is_toml(value.trim()))
        .then(|| whole_file("only the entries of a list end with a comma", "remove the `,`"))
}

/// Values that quotes would not cure.
fn explain_value(key: &str, value: &str) -> Option<Fault> {
    if value.ends_with(';') {
        return Some(whole_file("a value does not end with a semicolon", "remove the `;`"));
    }
    if is_toml(value) || TEXT_KEYS.iter().any(|ending| key.ends_with(ending)) {
        return None;
    }
    if ["true", "false", "yes", "no", "on", "off"].contains(&value.to_lowercase().as_str()) {
        let cause = format!("`{value}` is not how TOML writes a switch");
        return Some(whole_file(cause, "write true or false, in lower case and without quotes"));
    }
    value.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '.' | '-')).then(|| {
        whole_file(
            "this is not a plain number: it has a unit, a space or a misplaced zero or point",
            "write digits alone, in the unit that the key names: 1000000 for 1 MHz, 0.5 for 500 ms, 0x12 in hex",
        )
    })
}

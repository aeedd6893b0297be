//! Takes secrets out of a config's text, and leaves the rest as it is.

use super::settings::without_password;
use super::text;

const IN_ITS_PLACE: &str = "(secret)";
const QUOTES: [char; 2] = ['"', '\''];
/// A shorter secret counts only where it stands alone, as it may be part of any word.
const UNMISTAKABLE_BYTES: usize = 8;

/// A secret's line stays, empty, for the sake of its comments.
pub fn without_secrets(file: &str, secrets: &[&str]) -> String {
    let document = text::parse(file).ok();
    let cut = |table: &str, key: &str, rest: fn(&str) -> String| {
        let item = document.as_ref()?.get(table)?.get(key)?;
        let rest = Some(rest(item.as_str()?)).filter(|rest| Some(&**rest) != item.as_str())?;
        Some((item.span()?, toml_edit::Value::from(rest).to_string()))
    };
    let cuts = [
        cut("http", "token", |_| String::new()),
        cut("mqtt", "password", |_| String::new()),
        cut("mqtt", "url", without_password),
    ];
    let mut cuts = Vec::from_iter(cuts.into_iter().flatten());
    for comment in text::comments(file) {
        let plain = without_old_passwords(&file[comment.clone()]);
        cuts.push((comment, secrets.iter().fold(plain, |comment, secret| hide(&comment, secret))));
    }
    cuts.sort_by_key(|(span, _)| span.start);
    let (mut redacted, mut done) = (String::new(), 0);
    for (span, replacement) in cuts {
        redacted.extend([&file[done..span.start], &replacement]);
        done = span.end;
    }
    redacted + &file[done..]
}

/// MQTT is often switched off by making comments of its lines, and its password is then not among the secrets.
fn without_old_passwords(comment: &str) -> String {
    let (mut done, mut rest) = (String::new(), comment);
    while let Some(first) = rest.chars().next() {
        let (taken, length) = old_url(&done, rest)
            .or_else(|| old_password(rest))
            .unwrap_or((first.into(), first.len_utf8()));
        (done, rest) = (done + &taken, &rest[length..]);
    }
    done
}

/// For a broker's URL at the start of `text`, what is to stand for it and its length.
fn old_url(before: &str, text: &str) -> Option<(String, usize)> {
    let starts_with = |scheme: &&str| {
        text.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme))
    };
    ["mqtt://", "mqtts://", "tcp://", "ssl://"].into_iter().find(starts_with)?;
    let quote = before.chars().next_back().filter(|last| QUOTES.contains(last));
    let end = text.find(|c: char| quote.map_or(c.is_whitespace(), |quote| c == quote));
    let url = &text[..end.unwrap_or(text.len())];
    Some((without_password(url), url.len()))
}

/// The same for the key and its value, which is quoted or else the last word.
fn old_password(text: &str) -> Option<(String, usize)> {
    let value = text.strip_prefix("password")?.trim_start().strip_prefix('=')?.trim_start();
    let length = match value.chars().next().filter(|first| QUOTES.contains(first)) {
        Some(quote) => {
            let is_escaped = |at: usize| quote == '"' && value[..at].ends_with('\\');
            let end = value.match_indices(quote).skip(1).find(|(at, _)| !is_escaped(*at));
            end.map_or(value.len(), |(at, _)| at + 1)
        }
        None if value.trim_end().contains(char::is_whitespace) => 0,
        None => value.trim_end().len(),
    };
    let key = &text[..text.len() - value.len()];
    (!value[..length].trim_matches(QUOTES).is_empty())
        .then(|| (format!("{key}\"{IN_ITS_PLACE}\""), key.len() + length))
}

fn hide(comment: &str, secret: &str) -> String {
    let (mut hidden, mut rest) = (String::from("#"), &comment[1..]);
    while let Some(first) = rest.chars().next() {
        let stands_alone = |after: &&str| {
            !hidden.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphanumeric)
        };
        let after = [rest.strip_prefix(secret), strip_as_in_a_link(rest, secret)]
            .into_iter()
            .flatten()
            .filter(|_| !secret.is_empty())
            .find(|after| secret.len() >= UNMISTAKABLE_BYTES || stands_alone(after));
        let (own, others) = rest.split_at(first.len_utf8());
        hidden.push_str(after.map_or(own, |_| IN_ITS_PLACE));
        rest = after.unwrap_or(others);
    }
    hidden
}

/// Any of the secret's characters may be percent-encoded.
fn strip_as_in_a_link<'a>(text: &'a str, secret: &str) -> Option<&'a str> {
    secret.chars().try_fold(text, |rest, character| {
        let encoded = rest.strip_prefix('%').and_then(|rest| rest.split_at_checked(2));
        let encoded =
            encoded.filter(|(hex, _)| u32::from_str_radix(hex, 16) == Ok(character.into()));
        encoded.map(|(_, rest)| rest).or_else(|| rest.strip_prefix(character))
    })
}

//! Takes secrets out of a config's text, and leaves the rest as it is.

use super::settings::without_password;
use super::text;

const IN_ITS_PLACE: &str = "(secret)";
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
        let plain = without_old_password(&file[comment.clone()]);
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
fn without_old_password(comment: &str) -> String {
    let setting = comment
        .trim_start_matches(['#', ' ', '\t'])
        .split_once('=')
        .map(|(key, value)| (key.trim().trim_start_matches("mqtt."), value));
    match setting {
        Some(("password", value)) if !["\"\"", "''", ""].contains(&value.trim()) => {
            format!("{} \"{IN_ITS_PLACE}\"", &comment[..comment.len() - value.len()])
        }
        _ => match ["mqtt://", "mqtts://"]
            .iter()
            .find_map(|scheme| comment.find(scheme))
            .map(|start| comment.split_at(start))
        {
            Some((before, url)) => format!("{before}{}", without_password(url)),
            None => comment.into(),
        },
    }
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

//! Takes secrets out of a config's text, and leaves the rest as it is.

use super::text;

const IN_ITS_PLACE: &str = "(secret)";
/// A shorter secret counts only where it stands alone, as it may be part of any word.
const UNMISTAKABLE_BYTES: usize = 8;

/// The token's line stays, empty, for the sake of its comments.
pub fn without_secrets(file: &str, secrets: &[&str]) -> String {
    let token = text::parse(file).ok().and_then(|file| file.get("http")?.get("token")?.span());
    let mut cuts: Vec<_> = token.map(|token| (token, "\"\"".to_owned())).into_iter().collect();
    for comment in text::comments(file) {
        let plain = file[comment.clone()].to_owned();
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

//! OSC 1.0's address patterns. `rosc` has a matcher, but its classes take any number of characters, and it
//! never goes back to try a shorter match.

use std::collections::BTreeSet;

/// A bracket or a brace that is not closed matches nothing.
pub fn matches(pattern: &str, address: &str) -> bool {
    let address = address.as_bytes();
    let in_part = |at: usize| address.get(at).filter(|byte| **byte != b'/');
    // Where in the address the pattern so far can end. Keeping all of those bounds the work.
    let (mut ends, mut rest) = (BTreeSet::from([0]), pattern.as_bytes());
    while let Some((first, after)) = rest.split_first().filter(|_| !ends.is_empty()) {
        let closing = match first {
            b'[' => Some(b']'),
            b'{' => Some(b'}'),
            _ => None,
        };
        let mut inner = &after[..0];
        rest = after;
        if let Some(closing) = closing {
            let Some(end) = after.iter().position(|byte| *byte == closing) else { return false };
            (inner, rest) = (&after[..end], &after[end + 1..]);
        }
        let starts = std::mem::take(&mut ends);
        for at in starts {
            match first {
                b'*' if ends.contains(&at) => {}
                b'*' => ends.extend(at..=(at..).find(|end| in_part(*end).is_none()).unwrap_or(at)),
                b'{' => {
                    let words = inner.split(|byte| *byte == b',');
                    let fitting = words.filter(|word| address[at..].starts_with(word));
                    ends.extend(fitting.map(|word| at + word.len()));
                }
                b'?' => ends.extend(in_part(at).map(|_| at + 1)),
                b'[' => {
                    ends.extend(in_part(at).filter(|byte| is_in(inner, **byte)).map(|_| at + 1))
                }
                _ => ends.extend((address.get(at) == Some(first)).then_some(at + 1)),
            }
        }
    }
    ends.contains(&address.len())
}

fn is_in(class: &[u8], byte: u8) -> bool {
    let (mut rest, is_negated) =
        class.strip_prefix(b"!").map_or((class, false), |rest| (rest, true));
    loop {
        let range;
        (range, rest) = match rest {
            [first, b'-', last, rest @ ..] => (*first..=*last, rest),
            [only, rest @ ..] => (*only..=*only, rest),
            [] => return is_negated,
        };
        if range.contains(&byte) {
            return !is_negated;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_match_as_the_specification_says() {
        let fitting = [
            "[a-c]ba",
            "[!x]ba",
            "aba*",
            "*a",
            "a*b*a",
            "{a,ab}a",
            "[ab][ab][ab]",
            "a?a",
            "ab{,x}a",
            "[a-]ba",
        ];
        let others = ["[ab]", "[!a]ba", "a?", "aba?go", "{ab,b}", "[aba", "{aba", "b*"];
        for (parts, expected) in [(&fitting[..], true), (&others, false)] {
            for part in parts {
                assert_eq!(matches(&format!("/cue/{part}/go"), "/cue/aba/go"), expected, "{part}");
            }
        }
        assert!(matches("/*/*/*", "/cue/aba/go") && !matches("/*", "/cue/aba/go"));
    }

    #[test]
    fn any_address_matches_a_pattern_that_is_made_from_it_and_a_longer_one_does_not() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let name = String::from_iter((0..random.usize(1..12)).map(|_| random.char('a'..='c')));
            let pattern = String::from_iter(name.chars().map(|c| {
                [c.into(), "?".into(), "*".into(), format!("[x{c}]"), format!("{{{c}{c},{c}}}")]
                    [random.usize(..5)]
                .clone()
            }));
            assert!(
                matches(&pattern, &name) && !matches(&pattern, &format!("{name}/z")),
                "{pattern} {name}"
            );
        }
    }
}

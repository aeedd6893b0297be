//! From a file's bytes to text, in the encodings and line ends that editors save.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::fields::{Fault, Field};

/// Signs of Windows-1252 that follow a letter in ordinary writing.
const AFTER_A_LETTER: &str = "‚„…‹‘’“”•–—™›\u{a0}«\u{ad}®°²³´·¹»šžŠŽ";

pub fn decode(bytes: &[u8]) -> Result<String, Fault> {
    // A byte-order mark, if there is one, overrides this guess.
    let guess: &Encoding = match bytes {
        [_, 0, ..] => UTF_16LE,
        [0, _, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (text, used, damaged) = guess.decode(bytes);
    let mut as_utf8 = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    if used == WINDOWS_1252 && as_utf8.any(is_surely_utf8) {
        let sound = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let cause = format!(
            "its encoding is mixed or unknown: line {} is not UTF-8, and other parts are",
            sound.matches('\n').count() + 1
        );
        let remedy = "retype the special characters there, and save it as UTF-8";
        return Err(Fault::new(Field::default(), cause, remedy));
    }
    if damaged || text.contains('\0') {
        let cause =
            format!("it is not text in UTF-8, UTF-16 or Windows-1252 (read as {})", used.name());
        return Err(Fault::new(Field::default(), cause, "save it as UTF-8"));
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok(if text.contains('\n') { text.replace("\r\r\n", "\r\n") } else { text.replace('\r', "\n") })
}

/// A letter and a sign of Windows-1252, like `ß“`, can be valid UTF-8 by chance. Not so `Â`, `Ã` and
/// `â`, which end no word and start UTF-8's accented letters and punctuation.
fn is_surely_utf8(character: char) -> bool {
    let mut buffer = [0; 4];
    match character.encode_utf8(&mut buffer).as_bytes() {
        [] | [_] => false,
        [0xC2 | 0xC3 | 0xE2, ..] => true,
        [_, rest @ ..] => {
            let (signs, _) = WINDOWS_1252.decode_without_bom_handling(rest);
            !signs.chars().all(|sign| AFTER_A_LETTER.contains(sign))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_1252_that_is_partly_valid_utf8_by_chance_is_read() {
        for text in
            ["# „Fuß“", "# « café\u{a0}» à Noël", "# “CAFÉ” für alle", "# Maß… ½", "# Úžas á"]
        {
            assert_eq!(decode(&WINDOWS_1252.encode(text).0).as_deref(), Ok(text));
        }
    }

    #[test]
    fn a_true_mixture_is_refused() {
        for utf8 in ["Fuß", "café", "„a“", "Łódź", "крыша", "屋根", "💡"] {
            let fault = decode(&[utf8.as_bytes(), b"\n20\xB0C"].concat()).unwrap_err();
            assert!(fault.cause.contains("mixed or unknown: line 2"), "{utf8}");
        }
    }
}

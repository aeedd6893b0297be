//! What is asked of a file that comes over the network, beyond what is asked of a stored one.

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use super::{syntax, text, whole_file};
use crate::base::fields::Fault;

/// Keeps a server that reads an upload under 100 MB.
const MAX_PARSING_BYTES: usize = 70 << 20;

pub fn check(file: &str) -> Result<(), Fault> {
    if !file.contains('\n') {
        let has_swallowed = text::comments(file).any(|comment| {
            comment.start == file.len() - file.trim_start().len() || file[comment].contains('=')
        });
        if has_swallowed {
            return Err(syntax::lost_line_ends());
        }
    }
    check_cost(file)
}

/// The parser's tree takes up to 600 times the text, so its size is estimated before it is built.
pub fn check_cost(file: &str) -> Result<(), Fault> {
    let bytes = Source::new(file).lex().map(|token| match token.kind() {
        TokenKind::LeftCurlyBracket | TokenKind::Dot => 1500,
        TokenKind::LeftSquareBracket => 1100,
        TokenKind::Equals => 700,
        TokenKind::Comma => 300,
        TokenKind::Newline => 128,
        _ => 64,
    });
    if bytes.sum::<usize>() > MAX_PARSING_BYTES {
        return Err(whole_file(
            "it has too many values to be read in a small board's memory",
            "keep to 35,000 list entries in all; a `map` needs one for each LED of its chip",
        ));
    }
    Ok(())
}

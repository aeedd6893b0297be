//! A config's faults, each with its line, cause and remedy.

use std::fmt;
use std::io;
use std::ops::Range;

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, Report};

use super::whole_file;
use crate::base::fields::Fault;

const LONGEST_QUOTED_LINE: usize = 200;

#[derive(Clone, Debug)]
pub struct Located {
    pub fault: Fault,
    pub line: Option<usize>,
    /// The line's text, and the part of it that is at fault.
    quote: Option<(String, Range<usize>)>,
}

impl From<Fault> for Located {
    fn from(fault: Fault) -> Self {
        Self { fault, line: None, quote: None }
    }
}

impl Located {
    pub(super) fn at(fault: Fault, text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line = text[line_start..].lines().next().unwrap_or("");
        // Errors end up in logs, where neither a secret nor a terminal's escape codes belong.
        let quotable = line.len() <= LONGEST_QUOTED_LINE
            && !["tok", "pass", "pw", "secret", "mqtt", "url", "@"]
                .iter()
                .any(|sign| line.to_lowercase().contains(sign))
            && !line.contains(|c: char| c.is_control() && c != '\t');
        let within = |offset: usize| line.floor_char_boundary(offset.max(start) - line_start);
        let quote = quotable.then(|| (line.to_owned(), within(start)..within(span.end)));
        Self { fault, line: Some(text[..start].matches('\n').count() + 1), quote }
    }

    fn report(&self) -> Report {
        let diagnostic = MietteDiagnostic::new(self.to_string()).with_help(&self.fault.remedy);
        match (&self.quote, self.line) {
            (Some((text, span)), Some(line)) => {
                // Empty lines stand in for the rest of the file, which puts the right number on this one.
                let (before, after) = (line - 1, line - 1 + span.start);
                let label = LabeledSpan::underline(after..after + span.len());
                Report::new(diagnostic.with_label(label))
                    .with_source_code("\n".repeat(before) + text)
            }
            _ => Report::new(diagnostic),
        }
    }
}

impl fmt::Display for Located {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        if !self.fault.field.0.is_empty() {
            write!(f, "{}: ", self.fault.field)?;
        }
        f.write_str(&self.fault.cause)
    }
}

/// Everything that is wrong with a config. Its `Display` lists the faults for people.
#[derive(Clone, Debug)]
pub struct ConfigError {
    name: String,
    pub(crate) faults: Vec<Located>,
}

impl ConfigError {
    pub(super) fn new(name: &str, faults: Vec<Located>) -> Self {
        Self { name: name.to_owned(), faults }
    }

    pub(super) fn of(name: &str, fault: Fault) -> Self {
        Self::new(name, vec![fault.into()])
    }

    pub(super) fn unreadable(name: &str, error: &io::Error) -> Self {
        let remedy = match error.kind() {
            io::ErrorKind::NotFound => "check the path, or leave out --config to run the demo",
            io::ErrorKind::PermissionDenied => "let the user that runs lumabus read the file",
            io::ErrorKind::IsADirectory => {
                "name a file; Docker makes a directory where a mounted file did not exist"
            }
            _ => "check the path",
        };
        Self::of(name, whole_file(format!("it cannot be read: {error}"), remedy))
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let count = self.faults.len();
        writeln!(f, "{} has {count} {}", self.name, if count == 1 { "fault" } else { "faults" })?;
        let theme = GraphicalTheme::unicode_nocolor();
        let handler =
            GraphicalReportHandler::new_themed(theme).with_context_lines(0).with_wrap_lines(false);
        self.faults.iter().try_for_each(|fault| {
            writeln!(f)?;
            handler.render_report(f, fault.report().as_ref())
        })
    }
}

impl std::error::Error for ConfigError {}

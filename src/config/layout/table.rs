//! CSV with a row for each LED, as spreadsheets write it. With x and y alone, y goes down. With z
//! as well, z goes up and the points are seen along y.

use csv::{ReaderBuilder, StringRecord, Trim};

use super::shape::{check_count, is_flat};
use super::{READABLE, Shape, quoted};
use crate::base::fields::Fault;
use crate::config::whole_file;

/// In order of preference: a file with semicolons may have commas in its numbers.
const DELIMITERS: [u8; 5] = [b';', b'\t', b'|', b',', b' '];
/// For x, y and z.
const HEADINGS: [&[&str]; 3] = [&["x", "col", "column"], &["y", "row"], &["z"]];
/// Lines in which the table must begin.
const TITLE_LINES: usize = 20;

/// The columns of x, y and perhaps z.
struct Columns {
    delimiter: u8,
    places: Vec<usize>,
    /// The first line with a point.
    from_line: u64,
    has_header: bool,
}

pub fn read(text: &str) -> Result<Shape, Fault> {
    // Rows are told by their lines, and the reader miscounts those that end in CR LF.
    let text = &text.replace("\r\n", "\n");
    let mut candidates =
        DELIMITERS.into_iter().filter_map(|delimiter| Columns::find(text, delimiter));
    let columns = candidates
        .next()
        .ok_or_else(|| whole_file("it is of no kind that lumabus reads", READABLE))?;
    let (mut points, mut marks) = (Vec::new(), [None; 2]);
    // A comma before three digits, beside plain numbers of three digits.
    let (mut all_grouped, mut has_hundreds) = (true, false);
    for (line, row) in rows(text, columns.delimiter).filter(|(line, _)| *line >= columns.from_line)
    {
        let at_line =
            |cause: String, remedy: &str| whole_file(format!("line {line} {cause}"), remedy);
        let filled = row.iter().filter(|cell| !cell.is_empty()).count();
        if !columns.has_header && (filled > 3 || filled > columns.places.len()) {
            let remedy = "give each row x, y and perhaps z, or name those columns in a header";
            return Err(at_line(format!("has {filled} values"), remedy));
        }
        let mut point = [0.0; 3];
        for ((value, place), axis) in point.iter_mut().zip(&columns.places).zip(["x", "y", "z"]) {
            let cell = row.get(*place).unwrap_or("");
            *value = number(cell).ok_or_else(|| {
                at_line(
                    format!("has {} for {axis}, which is no number", quoted(cell)),
                    "correct or remove that row",
                )
            })?;
            match cell.trim_start_matches('-').split_once(',') {
                Some((before, after)) => all_grouped &= after.len() == 3 && before != "0",
                None => has_hundreds |= (100.0..1000.0).contains(&value.abs()),
            }
            for (mark, seen) in ['.', ','].into_iter().zip(&mut marks) {
                *seen = seen.or(cell.contains(mark).then_some(line));
            }
        }
        points.push(point);
        check_count(points.len())?;
    }
    if let [Some(point), Some(comma)] = marks {
        let cause = format!(
            "line {point} has a point in a number and line {comma} a comma, so one may mark thousands"
        );
        return Err(whole_file(cause, "save it with one decimal mark and no other"));
    }
    if let Some(line) = marks[1].filter(|_| all_grouped && has_hundreds) {
        let cause = format!("the comma in line {line} may mark thousands or decimals");
        return Err(whole_file(cause, "save it with a decimal point, and no mark for thousands"));
    }
    let counts_up = points.len() > 3
        && points.iter().zip(0..).all(|(point, row)| point[0] == points[0][0] + f64::from(row));
    if !columns.has_header
        && columns.places.len() == 3
        && counts_up
        && [0.0, 1.0].contains(&points[0][0])
    {
        let remedy = "name the columns in a header, like `led,x,y` or `x,y,z`";
        return Err(whole_file("its first column counts the rows, so it may be no x", remedy));
    }
    let is_flat = is_flat(&points, 2);
    Shape::points(&Vec::from_iter(
        points.iter().map(|[x, y, z]| [*x, if is_flat { *y } else { -z }]),
    ))
}

/// Those that have anything in them, with their lines.
fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = (u64, StringRecord)> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(Trim::All);
    let records = builder.from_reader(text.as_bytes()).into_records().flatten();
    let numbered = records.map(move |row| {
        // Its position is from before the empty lines that were skipped.
        let (line, byte) = row.position().map_or((0, 0), |at| (at.line(), at.byte() as usize));
        let line = line + text.bytes().skip(byte).take_while(|byte| *byte == b'\n').count() as u64;
        (
            line,
            if delimiter == b' ' {
                row.iter().filter(|cell| !cell.is_empty()).collect()
            } else {
                row
            },
        )
    });
    numbered.filter(|(_, row)| {
        row.iter().any(|cell| !cell.is_empty()) && !row.as_slice().starts_with('#')
    })
}

impl Columns {
    /// From a header, or else from the first row that starts with two numbers.
    fn find(text: &str, delimiter: u8) -> Option<Self> {
        let mut may_be_damaged = None;
        rows(text, delimiter).take(TITLE_LINES).find_map(|(line, row)| {
            let column = |word: &&str| row.iter().position(|cell| names(cell, word));
            let named = HEADINGS.into_iter().map_while(|words| words.iter().find_map(column));
            let named = Vec::from_iter(named);
            if named.len() >= 2 && named[0] != named[1] {
                return Some(Self {
                    delimiter,
                    places: named,
                    from_line: line + 1,
                    has_header: true,
                });
            }
            let filled = Vec::from_iter((0..row.len()).filter(|place| !row[*place].is_empty()));
            let numbers = filled.iter().filter(|place| number(&row[**place]).is_some()).count();
            // A first row with a slip in it must not pass for a title.
            let from_line = if numbers > 0 && filled.len() > 1 {
                *may_be_damaged.get_or_insert(line)
            } else {
                line
            };
            let places = Vec::from_iter(filled.into_iter().take(3));
            (numbers >= 2).then_some(Self { delimiter, places, from_line, has_header: false })
        })
    }
}

/// Like `x`, `X (mm)` or `pos_x`.
fn names(heading: &str, axis: &str) -> bool {
    heading.split(|c: char| !c.is_alphanumeric()).any(|word| word.eq_ignore_ascii_case(axis))
}

fn number(cell: &str) -> Option<f64> {
    let plain = cell
        .trim_start_matches('\'')
        .chars()
        .filter(|c| !matches!(c, '\u{a0}' | '\u{202f}' | '\u{200b}'));
    let plain = plain.map(|c| match c {
        ',' => '.',
        '−' | '–' => '-',
        other => other,
    });
    String::from_iter(plain).parse().ok().filter(|number: &f64| number.is_finite())
}

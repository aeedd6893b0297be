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
/// It must begin within this too, and no line may be longer.
const HEAD_BYTES: usize = 64 << 10;
const NUMBER_HEADINGS: [&str; 7] = ["#", "index", "led", "id", "pixel", "node", "no"];

/// The columns of x, y and perhaps z.
struct Columns {
    delimiter: u8,
    places: Vec<usize>,
    /// The column that numbers the LEDs.
    order: Option<usize>,
    /// The first line with a point.
    from_line: u64,
    has_header: bool,
}

pub fn read(text: &str) -> Result<Shape, Fault> {
    // Rows are told by their lines, and the reader miscounts those that end in CR LF.
    let text = &text.replace("\r\n", "\n");
    let head = &text[..text.floor_char_boundary(HEAD_BYTES)];
    let mut columns = DELIMITERS
        .into_iter()
        .find_map(|delimiter| Columns::find(head, delimiter))
        .filter(|_| text.split(['\n', '\r']).all(|line| line.len() <= HEAD_BYTES))
        .ok_or_else(|| whole_file("it is of no kind that lumabus reads", READABLE))?;
    let (mut points, mut numbers, mut marks) = (Vec::new(), Vec::new(), [None; 2]);
    // A comma before three digits, beside plain numbers of three digits.
    let (mut all_grouped, mut has_hundreds) = (true, false);
    for (line, row) in rows(text, columns.delimiter) {
        if line < columns.from_line || is_comment(&row) {
            continue;
        }
        if points.is_empty()
            && columns.places.get(2).is_some_and(|z| row.get(*z).is_none_or(str::is_empty))
        {
            columns.places.pop();
        }
        numbers.extend(columns.order.and_then(|place| number(row.get(place)?)));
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
    if numbers.len() == points.len() {
        let mut numbered = Vec::from_iter(numbers.into_iter().zip(points));
        numbered.sort_by(|(one, _), (other, _)| one.total_cmp(other));
        if numbered.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return Err(whole_file(
                "two of its rows have the same LED's number",
                "number them through, or remove that column",
            ));
        }
        points = numbered.into_iter().map(|(_, point)| point).collect();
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
    // A header may name its first column so.
    let may_be_header =
        move |row: &StringRecord| delimiter != b' ' && row.len() > 2 && &row[0] == "#";
    numbered.filter(move |(_, row)| {
        !row.as_slice().is_empty() && (!is_comment(row) || may_be_header(row))
    })
}

/// A spreadsheet's errors, like `#N/A` and `#REF!`, start as comments do.
fn is_comment(row: &StringRecord) -> bool {
    let Some(rest) = row.get(0).and_then(|first| first.strip_prefix('#')) else { return false };
    !(rest == "N/A"
        || (rest.ends_with(['!', '?']) && !rest.contains(|c: char| c == ' ' || c.is_lowercase())))
}

impl Columns {
    /// From a header, or else from the first row that starts with two numbers.
    fn find(text: &str, delimiter: u8) -> Option<Self> {
        let (mut may_be_damaged, mut lacks_axes) = (None, false);
        rows(text, delimiter).take(TITLE_LINES).find_map(|(line, row)| {
            let column = |word: &&str| row.iter().position(|cell| names(cell, word));
            let named = HEADINGS.into_iter().map_while(|words| words.iter().find_map(column));
            let named = Vec::from_iter(named);
            if named.len() >= 2 && named[0] != named[1] {
                return Some(Self {
                    delimiter,
                    order: row.iter().position(numbers_leds),
                    places: named,
                    from_line: line + 1,
                    has_header: true,
                });
            }
            if is_comment(&row) {
                return None;
            }
            // Under a header that numbers the LEDs, the first columns are not x and y.
            lacks_axes |= delimiter != b' ' && row.len() > 1 && row.iter().any(numbers_leds);
            let filled = Vec::from_iter((0..row.len()).filter(|place| !row[*place].is_empty()));
            let numbers = filled.iter().filter(|place| number(&row[**place]).is_some()).count();
            // A first row with a slip in it must not pass for a title.
            let from_line = if numbers > 0 && filled.len() > 1 {
                *may_be_damaged.get_or_insert(line)
            } else {
                line
            };
            let places = Vec::from_iter(filled.into_iter().take(3));
            (numbers >= 2 && !lacks_axes).then_some(Self {
                delimiter,
                places,
                order: None,
                from_line,
                has_header: false,
            })
        })
    }
}

fn numbers_leds(heading: &str) -> bool {
    NUMBER_HEADINGS.iter().any(|word| heading.eq_ignore_ascii_case(word))
}

/// Like `x`, `X (mm)`, `pos_x`, `PosX` or `xcoord`.
fn names(heading: &str, axis: &str) -> bool {
    heading.to_lowercase().split(|c: char| !c.is_alphanumeric()).any(|word| {
        let mut rests = [word.strip_prefix(axis), word.strip_suffix(axis)].into_iter().flatten();
        rests.any(|rest| ["", "pos", "position", "coord", "coordinate"].contains(&rest))
    })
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

//! Builds XML in which any text stays text, and zips it.

use std::io::{self, Cursor, Write};

use quick_xml::escape::escape;
use uuid::Uuid;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
/// Our UUIDs are made from this and a name, so it never changes.
const NAMESPACE: Uuid = Uuid::from_u128(0x6c75_6d61_6275_4300_9e1d_52c7_0b8a_f314);

pub fn uuid_of(name: &str) -> String {
    Uuid::new_v5(&NAMESPACE, name.as_bytes()).to_string().to_uppercase()
}

pub struct Element {
    name: &'static str,
    attributes: String,
    text: String,
    children: Vec<Self>,
}

pub fn element(name: &'static str) -> Element {
    Element { name, attributes: String::new(), text: String::new(), children: Vec::new() }
}

/// XML cannot hold some characters at all.
fn as_text(text: impl ToString) -> String {
    escape(
        text.to_string()
            .replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}"),
    )
    .into_owned()
}

impl Element {
    pub fn with(mut self, attribute: &'static str, value: impl ToString) -> Self {
        self.attributes += &format!(" {attribute}=\"{}\"", as_text(value));
        self
    }

    pub fn text(self, text: impl ToString) -> Self {
        Self { text: as_text(text), ..self }
    }

    pub fn child(self, child: Self) -> Self {
        self.children([child])
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// `preamble` stands between the declaration and this root.
    pub fn document(&self, preamble: &str) -> String {
        let mut document = [DECLARATION, preamble].concat();
        self.write(0, &mut document);
        document
    }

    fn write(&self, depth: usize, out: &mut String) {
        let (Self { name, attributes, text, children }, indent) = (self, " ".repeat(depth));
        if !children.is_empty() {
            *out += &format!("{indent}<{name}{attributes}>\n");
            children.iter().for_each(|child| child.write(depth + 1, out));
            *out += &format!("{indent}</{name}>\n");
        } else if text.is_empty() {
            *out += &format!("{indent}<{name}{attributes}/>\n");
        } else {
            *out += &format!("{indent}<{name}{attributes}>{text}</{name}>\n");
        }
    }
}

pub struct Zip(ZipWriter<Cursor<Vec<u8>>>);

impl Zip {
    pub fn new() -> Self {
        Self(ZipWriter::new(Cursor::default()))
    }

    pub fn add(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.0.start_file(name, SimpleFileOptions::DEFAULT)?;
        self.0.write_all(bytes)
    }

    pub fn finish(self) -> io::Result<Vec<u8>> {
        Ok(self.0.finish()?.into_inner())
    }
}

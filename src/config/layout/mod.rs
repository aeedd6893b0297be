//! Shapes for zones, from a `grid` or from the files that other programs save. A file's kind is told
//! from its content.

mod grid;
mod json;
mod shape;
mod table;
mod xlights;

#[cfg(test)]
mod tests;

pub use self::shape::{MAX_PIXELS, Shape, ShapeKind};
use self::xlights::Model;
use super::whole_file;
use crate::base::encoding;
use crate::base::fields::{Fault, Faults, Field, suggest};

pub const MAX_LAYOUT_BYTES: usize = 8 << 20;
const MAX_NAME_BYTES: usize = 128;
const READABLE: &str =
    "give an xLights model, a WLED ledmap, Pixelblaze's list of points, or CSV of x and y";

#[derive(Debug)]
pub enum Layout {
    Shape(Shape),
    /// Of xLights. They are only worked out when they are asked for.
    Models(Vec<Model>),
}

impl Layout {
    /// A file is sound if it has a shape that can be read.
    pub fn read(bytes: &[u8]) -> Result<Self, Fault> {
        if bytes.len() > MAX_LAYOUT_BYTES {
            return Err(whole_file(
                "it is larger than 8 MiB",
                "export the one model that you need",
            ));
        }
        if bytes.starts_with(b"PK\x03\x04") {
            return Err(whole_file("it is a zip or a spreadsheet's own file", READABLE));
        }
        let text = encoding::decode(bytes)?;
        let start = text.trim_start();
        match start.chars().next() {
            None => Err(whole_file("it is empty", READABLE)),
            Some('<') => xlights::read(start).map(Self::Models),
            Some('{' | '[') => json::read(&text).map(Self::Shape),
            _ if ["function", "//", "/*", "export ", "var "]
                .iter()
                .any(|word| start.starts_with(word)) =>
            {
                Err(whole_file(
                    "it is JavaScript, like a Pixelblaze mapper function, which lumabus does not run",
                    "save the list of points that it returns",
                ))
            }
            _ => table::read(&text).map(Self::Shape),
        }
    }

    /// Each one's name, and its kind as xLights calls it.
    pub fn models(&self) -> impl Iterator<Item = &Model> {
        (if let Self::Models(models) = self { &models[..] } else { &[] }).iter()
    }

    pub fn shape(&self, model: Option<&str>) -> Result<Shape, Fault> {
        let names = || self.models().map(Model::name);
        match (self, model) {
            (Self::Shape(shape), None) => Ok(shape.clone()),
            (Self::Shape(_), Some(_)) => {
                Err(whole_file("only xLights files have models", "leave `model` out"))
            }
            (Self::Models(models), None) if models.len() == 1 => models[0].shape(),
            (Self::Models(models), None) => Err(whole_file(
                format!("it has {} models", models.len()),
                format!("set `model`; {}", suggest("", names())),
            )),
            (Self::Models(models), Some(name)) => {
                match models.iter().find(|model| model.name() == name) {
                    Some(model) => model.shape(),
                    None => Err(whole_file(
                        format!("it has no model named {name:?}"),
                        suggest(name, names()),
                    )),
                }
            }
        }
    }
}

/// It is also the file's name. One that ends in `.new` would be taken for a save under way.
pub fn check_layout_name(at: Field, name: &str, faults: &mut Faults) {
    if !(1..=MAX_NAME_BYTES).contains(&name.len())
        || name.contains(|c: char| c.is_control() || matches!(c, '/' | '\\'))
        || name.starts_with('.')
        || name.ends_with(".new")
        || name != name.trim()
    {
        let remedy = format!(
            "give a file's name of up to {MAX_NAME_BYTES} bytes, with no folder and no dot at its start"
        );
        faults.add(at, "this cannot be a layout's name", remedy);
    }
}

/// Some of a text from a file, fit for a message.
fn quoted(text: &str) -> String {
    format!("{:?}", String::from_iter(text.chars().take(40)))
}

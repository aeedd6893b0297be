//! xLights models: custom ones, matrices and trees, from an `.xmodel` or `xlights_rgbeffects.xml`.

use std::collections::BTreeMap;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::shape::check_count;
use super::{READABLE, Shape, quoted};
use crate::base::fields::Fault;
use crate::config::whole_file;

const MAX_MODELS: usize = 5000;
const EXPORT_AGAIN: &str = "export it from xLights again";
const ATTRIBUTES: [&str; 21] = [
    "name",
    "DisplayAs",
    "StringType",
    "parm1",
    "parm2",
    "parm3",
    "CustomModel",
    "CustomModelCompressed",
    "CustomWidth",
    "CustomHeight",
    "Depth",
    "NumStrings",
    "NodesPerString",
    "StrandsPerString",
    "Vertical",
    "StrandDir",
    "Dir",
    "StartSide",
    "NoZig",
    "AlternateNodes",
    "exportFirstStrand",
];

#[derive(Debug)]
pub struct Model {
    element: String,
    attributes: BTreeMap<&'static str, String>,
}

#[derive(PartialEq)]
enum Kind {
    Custom,
    Matrix,
    Tree,
}

pub fn read(text: &str) -> Result<Vec<Model>, Fault> {
    let (mut reader, mut models) = (Reader::from_str(text), Vec::new());
    let (mut depth, mut list_depth, mut root) = (0usize, None, None);
    loop {
        let event = reader.read_event();
        let damaged = |cause: &dyn ToString| {
            let before = &text.as_bytes()[..text.len().min(reader.buffer_position() as usize)];
            let line = before.iter().filter(|byte| **byte == b'\n').count() + 1;
            whole_file(
                format!("its XML is damaged at line {line}: {}", quoted(&cause.to_string())),
                EXPORT_AGAIN,
            )
        };
        match event.map_err(|error| damaged(&error))? {
            ref event @ (Event::Start(ref element) | Event::Empty(ref element)) => {
                let name = element.name().0;
                root.get_or_insert_with(|| quoted(name));
                if (depth == 0 && name.ends_with("model"))
                    || (list_depth == Some(depth) && name == "model")
                {
                    models.push(Model::of(element).map_err(|error| damaged(&error))?);
                }
                if let Event::Start(_) = event {
                    depth += 1;
                    list_depth = list_depth.or((name == "models" && depth <= 2).then_some(depth));
                }
            }
            Event::End(_) => {
                list_depth.take_if(|list| *list == depth);
                depth = depth.saturating_sub(1);
            }
            Event::Eof if depth > 0 => return Err(damaged(&"it is cut short")),
            Event::Eof => break,
            _ => {}
        }
        if models.len() > MAX_MODELS {
            return Err(whole_file(
                format!("it has more than {MAX_MODELS} models"),
                "export the one that you need",
            ));
        }
    }
    match &models[..] {
        [] => Err(whole_file(
            format!("it is XML of the kind {}, with no model", root.unwrap_or_default()),
            READABLE,
        )),
        [only] => only.shape().map(|_| models),
        [first, ..] if models.iter().all(|model| model.known_kind().is_err()) => {
            first.known_kind().map(|_| Vec::new())
        }
        _ => Ok(models),
    }
}

impl Model {
    fn of(element: &BytesStart) -> Result<Self, quick_xml::Error> {
        let mut attributes = BTreeMap::new();
        // Real files repeat attributes, and looking for that takes quadratic time.
        for attribute in element.attributes().with_checks(false) {
            let attribute = attribute?;
            if let Some(key) = ATTRIBUTES.into_iter().find(|key| *key == attribute.key.0) {
                // Old releases left `&` in names as it was.
                let value = attribute
                    .normalized_value(XmlVersion::Implicit1_0)
                    .unwrap_or(attribute.value.clone());
                attributes.entry(key).or_insert(value.trim().to_owned());
            }
        }
        Ok(Self { element: element.name().0.to_owned(), attributes })
    }

    pub fn name(&self) -> &str {
        self.text("name")
    }

    /// As xLights calls it.
    pub fn kind(&self) -> &str {
        Some(self.text("DisplayAs")).filter(|kind| !kind.is_empty()).unwrap_or(&self.element)
    }

    fn text(&self, key: &str) -> &str {
        self.attributes.get(key).map_or("", String::as_str)
    }

    fn is(&self, key: &str, value: &str) -> bool {
        self.text(key).eq_ignore_ascii_case(value)
    }

    /// Of the first of the `keys` that it has.
    fn number(&self, keys: &[&str]) -> Result<Option<usize>, Fault> {
        let Some(key) = keys.iter().find(|key| !self.text(key).is_empty()) else { return Ok(None) };
        let text = self.text(key);
        text.parse().map(Some).map_err(|_| {
            whole_file(format!("its `{key}` is {}, which is no count", quoted(text)), EXPORT_AGAIN)
        })
    }

    fn known_kind(&self) -> Result<Kind, Fault> {
        match self.kind() {
            "Custom" | "custommodel" => Ok(Kind::Custom),
            "Matrix" | "Vert Matrix" | "Horiz Matrix" | "matrixmodel" => Ok(Kind::Matrix),
            tree if tree.starts_with("Tree") || tree == "treemodel" => Ok(Kind::Tree),
            other => Err(whole_file(
                format!(
                    "model {} is of the kind {}, which lumabus does not read",
                    quoted(self.name()),
                    quoted(other)
                ),
                "in xLights, export it as a custom model; matrices and trees are read as they are",
            )),
        }
    }

    pub fn is_readable(&self) -> bool {
        self.known_kind().is_ok()
    }

    pub fn shape(&self) -> Result<Shape, Fault> {
        match self.known_kind()? {
            Kind::Custom => self.custom(),
            kind => self.matrix(kind == Kind::Tree),
        }
    }

    fn custom(&self) -> Result<Shape, Fault> {
        let stated = [&["CustomWidth", "parm1"][..], &["CustomHeight", "parm2"], &["Depth"]]
            .map(|keys| self.number(keys));
        let [width, height, layers] =
            stated.map(|count| count.map(|count| count.unwrap_or(1).max(1)));
        let mut size = [width?, height?, layers?];
        Shape::count_cells(size)?;
        let mut nodes = Vec::new();
        self.for_each_node(|node, place| {
            check_count(node.max(nodes.len() + 1))?;
            size = std::array::from_fn(|axis| size[axis].max(place[axis].saturating_add(1)));
            nodes.push((node - 1, place));
            Ok(())
        })?;
        Shape::count_cells(size)?;
        // Backwards, as a node that is repeated shows its first cell.
        let cells = nodes
            .into_iter()
            .rev()
            .map(|(node, [x, y, layer])| (node, (layer * size[1] + y) * size[0] + x));
        Shape::grid(size, cells)
    }

    /// With its number from 1, and its column, row and layer.
    fn for_each_node(
        &self,
        mut take: impl FnMut(usize, [usize; 3]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let unreadable = |text: &str| {
            whole_file(format!("it has {} among its nodes", quoted(text)), EXPORT_AGAIN)
        };
        let mut take = |text: &str, place| match text.trim() {
            "" => Ok(()),
            text => match text.parse::<i64>().map_err(|_| unreadable(text))? {
                ..=0 => Ok(()),
                node => take(usize::try_from(node).unwrap_or(usize::MAX), place),
            },
        };
        let compressed = self.text("CustomModelCompressed");
        for entry in compressed.split(';').filter(|entry| !entry.trim().is_empty()) {
            let (node, place) = entry.split_once(',').ok_or_else(|| unreadable(entry))?;
            let place = place.split(',').take(4).map(|number| number.trim().parse().ok());
            match place.collect::<Option<Vec<usize>>>().as_deref() {
                Some(&[row, column]) => take(node, [column, row, 0])?,
                Some(&[row, column, layer]) => take(node, [column, row, layer])?,
                _ => return Err(unreadable(entry)),
            }
        }
        for (layer, rows) in
            self.text("CustomModel").split('|').enumerate().take_while(|_| compressed.is_empty())
        {
            for (row, cells) in rows.split(';').enumerate() {
                cells
                    .split(',')
                    .enumerate()
                    .try_for_each(|(column, node)| take(node, [column, row, layer]))?;
            }
        }
        Ok(())
    }

    fn matrix(&self, is_tree: bool) -> Result<Shape, Fault> {
        let string_type = self.text("StringType");
        if ["Single Color", "Strobes", "3 Channel", "4 Channel"]
            .iter()
            .any(|kind| string_type.starts_with(kind))
        {
            let cause =
                format!("its strings are of the kind {}, which has no pixels", quoted(string_type));
            return Err(whole_file(cause, "in xLights, give it a string type with nodes"));
        }
        let count = |keys: &[&str]| self.number(keys).map(|count| count.unwrap_or(1));
        let (strings, per_string) =
            (count(&["NumStrings", "parm1"])?, count(&["StrandsPerString", "parm3"])?.max(1));
        let (strands, length) =
            (strings.saturating_mul(per_string), count(&["NodesPerString", "parm2"])? / per_string);
        let are_columns = match is_tree {
            true => !self.is("StrandDir", "Horizontal"),
            false => self.kind() == "Vert Matrix" || self.is("Vertical", "true"),
        };
        let [width, height] = if are_columns { [strands, length] } else { [length, strands] };
        let pixels = check_count(Shape::count_cells([width, height, 1])?)?;
        let first_strand = count(&["exportFirstStrand"])?.saturating_sub(1);
        let first_strand = if first_strand < strands { first_strand } else { 0 };
        let [alternates, zigzags] = [self.is("AlternateNodes", "true"), !self.is("NoZig", "true")];
        let [from_right, from_top] = [self.is("Dir", "R"), self.is("StartSide", "T")];
        let cell_of = |pixel: usize| {
            let (strand, step) = ((pixel / length + first_strand) % strands, pixel % length);
            let step = match step {
                step if alternates && step < length.div_ceil(2) => 2 * step,
                step if alternates => 2 * (length - 1 - step) + 1,
                step if zigzags && strand % per_string % 2 == 1 => length - 1 - step,
                step => step,
            };
            let [x, y] = if are_columns { [strand, step] } else { [step, strand] };
            width * if from_top { y } else { height - 1 - y }
                + if from_right { width - 1 - x } else { x }
        };
        Shape::grid([width, height, 1], (0..pixels).map(|pixel| (pixel, cell_of(pixel))))
    }
}

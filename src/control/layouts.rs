//! Keeping layout files, and showing what shape one or a grid comes to.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::controller::Controller;
use super::refusal::Refusal;
use super::store::layouts::{MAX_BYTES_IN_ALL, MAX_LAYOUTS, is_layout_name};
use crate::base::fields::{Fault, Faults, Field};
use crate::config::Config;
use crate::config::layout::{Layout, MAX_LAYOUT_BYTES, Shape, ShapeKind, check_layout_name};
use crate::config::settings::Grid;

#[derive(Debug, Serialize, ToSchema)]
pub struct LayoutInfo {
    pub name: String,
    pub bytes: u64,
    /// Those that name it.
    pub zones: Vec<String>,
}

/// One of an xLights file's models.
#[derive(Debug, Serialize, ToSchema)]
pub struct LayoutModel {
    pub name: String,
    /// As xLights calls it.
    pub kind: String,
    /// Whether lumabus reads that kind.
    pub readable: bool,
}

/// A `grid`, or a stored `layout` with its `model` if it has several.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(examples(json!({"grid": {"width": 4, "height": 2, "zigzag": true}})))]
pub struct ShapeRequest {
    pub grid: Option<Grid>,
    pub layout: Option<String>,
    pub model: Option<String>,
}

/// In steps from one pixel to the next.
#[derive(Debug, Serialize, ToSchema)]
pub struct ShapeInfo {
    pub kind: ShapeKind,
    pub pixels: usize,
    pub width: usize,
    pub height: usize,
    /// What a patch sends pixels for.
    pub cells: usize,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct Places {
    #[serde(flatten)]
    pub shape: ShapeInfo,
    /// In wiring order, each pixel's x and y from the top left, or null for one that has no place.
    #[schema(value_type = Vec<Option<Vec<f32>>>)]
    pub places: Vec<Option<[f32; 2]>>,
}

impl ShapeInfo {
    pub(super) fn of(&Shape { kind, pixels, width, height, cells, .. }: &Shape) -> Self {
        Self { kind, pixels, width, height, cells }
    }
}

impl Places {
    pub(super) fn of(shape: &Shape) -> Self {
        Self {
            shape: ShapeInfo::of(shape),
            places: (0..shape.pixels).map(|pixel| shape.place_of(pixel)).collect(),
        }
    }
}

fn unreadable(error: io::Error) -> Refusal {
    Refusal::Conflict(format!("the layouts cannot be read: {error}"))
}

fn invalid(fault: Fault) -> Refusal {
    vec![fault].into()
}

impl Controller {
    fn layout_info(&self, name: String, bytes: u64) -> LayoutInfo {
        let config = self.config();
        let zones = config.settings.zone.iter().filter(|zone| zone.layout.as_ref() == Some(&name));
        LayoutInfo { zones: zones.map(|zone| zone.name.clone()).collect(), name, bytes }
    }

    pub fn layouts(&self) -> Result<Vec<LayoutInfo>, Refusal> {
        let sizes = self.layouts.lock().list().map_err(unreadable)?;
        Ok(sizes.into_iter().map(|(name, bytes)| self.layout_info(name, bytes)).collect())
    }

    pub(super) fn all_layouts(&self) -> io::Result<BTreeMap<String, Vec<u8>>> {
        let layouts = self.layouts.lock();
        let sizes = layouts.list()?;
        if let Some((name, _)) = sizes.iter().find(|(_, bytes)| **bytes > MAX_LAYOUT_BYTES as u64) {
            return Err(io::Error::other(format!(
                "the layout {name:?} is larger than 8 MiB; delete it"
            )));
        }
        if sizes.len() > MAX_LAYOUTS || sizes.values().sum::<u64>() > MAX_BYTES_IN_ALL {
            return Err(io::Error::other("there are too many layouts; delete some"));
        }
        sizes.into_keys().map(|name| layouts.read(&name).map(|bytes| (name, bytes))).collect()
    }

    pub fn layout(&self, name: &str) -> Result<Vec<u8>, Refusal> {
        let read = if is_layout_name(name) {
            self.layouts.lock().read(name)
        } else {
            Err(ErrorKind::NotFound.into())
        };
        read.map_err(|error| match error.kind() {
            ErrorKind::NotFound => Refusal::NotFound(format!("there is no layout named {name:?}")),
            _ => unreadable(error),
        })
    }

    pub fn layout_models(&self, name: &str) -> Result<Vec<LayoutModel>, Refusal> {
        let layout = Layout::read(&self.layout(name)?).map_err(invalid)?;
        let models = layout.models().map(|model| LayoutModel {
            name: model.name().to_owned(),
            kind: model.kind().to_owned(),
            readable: model.is_readable(),
        });
        Ok(models.collect())
    }

    pub fn shape(
        &self,
        ShapeRequest { grid, layout, model }: ShapeRequest,
    ) -> Result<Places, Refusal> {
        let mut faults = Faults::default();
        let shape =
            match (grid, layout) {
                (Some(grid), None) => grid.shape(&Field::named("grid"), &mut faults),
                (None, Some(name)) => {
                    let shape = Layout::read(&self.layout(&name)?)
                        .and_then(|layout| layout.shape(model.as_deref()));
                    Some(shape.map_err(|fault| {
                        invalid(Fault { field: Field::named("layout"), ..fault })
                    })?)
                }
                _ => {
                    return Err(invalid(Fault::new(
                        Field::named("grid"),
                        "exactly one of `grid` and `layout` is needed",
                        "give one",
                    )));
                }
            };
        Ok(Places::of(&faults.or(shape)?))
    }

    /// Waits for the disk. It must suit the zones that name it, which then take its shape.
    pub fn put_layout(&self, name: String, bytes: Vec<u8>) -> Result<LayoutInfo, Refusal> {
        let mut faults = Faults::default();
        check_layout_name(Field::named("name"), &name, &mut faults);
        faults.or(Some(()))?;
        Layout::read(&bytes).map_err(invalid)?;

        let (mut wires, size) = (self.wires.lock(), bytes.len() as u64);
        let (config, mut layouts) = (Config::clone(&self.config()), self.layouts.lock());
        let mut sizes = layouts.list().map_err(unreadable)?;
        sizes.insert(name.clone(), size);
        if sizes.len() > MAX_LAYOUTS || sizes.values().sum::<u64>() > MAX_BYTES_IN_ALL {
            let limits =
                format!("there may be {MAX_LAYOUTS} layouts, of 64 MiB in all: delete one first");
            return Err(Refusal::Conflict(limits));
        }
        let is_used = config.layout_names().any(|used| used == name);
        if is_used {
            let read =
                |other: &str| if other == name { Ok(bytes.clone()) } else { layouts.read(other) };
            let without = config.clone().laid_out(|other| {
                if other == name { Err(ErrorKind::NotFound.into()) } else { read(other) }
            });
            config.clone().laid_out(read).with_sound_layouts("the config", Some(&without))?;
        }
        self.saved(layouts.write(&name, bytes))?;
        drop(layouts);
        if is_used {
            self.apply(&mut wires, config, None)?;
        }
        Ok(self.layout_info(name, size))
    }

    /// Waits for the disk. Zones that name it become lines.
    pub fn delete_layout(&self, name: &str) -> Result<(), Refusal> {
        let mut wires = self.wires.lock();
        if !self.layouts.lock().list().map_err(unreadable)?.contains_key(name) {
            return Err(Refusal::NotFound(format!("there is no layout named {name:?}")));
        }
        self.saved(self.layouts.lock().delete(name))?;
        let config = self.config();
        if config.layout_names().any(|used| used == name) {
            self.apply(&mut wires, Config::clone(&config), None)?;
        }
        Ok(())
    }

    /// Lays the zones out anew if one of their files has come, gone or changed.
    pub fn follow_layouts(&self) {
        let Some(mut wires) = self.wires.try_lock().filter(|_| self.layouts.lock().have_changed())
        else {
            return;
        };
        if let Err(refusal) = self.apply(&mut wires, Config::clone(&self.config()), None) {
            tracing::warn!("{refusal}");
        }
    }

    /// Refuses an edit that gives a zone a layout which does not suit it.
    pub(super) fn with_sound_layouts(&self, config: Config) -> Result<Config, Refusal> {
        let layouts = self.layouts.lock();
        Ok(config
            .laid_out(|name| layouts.read(name))
            .with_sound_layouts("the config", Some(&self.config()))?)
    }
}

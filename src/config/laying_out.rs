//! Gives zones the shapes of their layout files. A file that is missing or at fault never keeps the
//! lights from running: its zone is a line meanwhile.

use std::collections::{HashMap, HashSet};
use std::io;
use std::sync::Arc;

use super::layout::Layout;
use super::settings::Zone;
use super::{Config, ConfigError, validate, whole_file};
use crate::base::fields::{Fault, Field, Part};

/// Why a zone does not have its layout.
#[derive(Clone, Debug, PartialEq)]
pub struct LayoutTrouble {
    pub fault: Fault,
    pub is_missing: bool,
}

impl Config {
    /// `read` gives the layout file of a name.
    pub(crate) fn laid_out(self, read: impl Fn(&str) -> io::Result<Vec<u8>>) -> Self {
        if self.layout_names().next().is_none() {
            return self;
        }
        let (mut files, mut troubles) = (HashMap::new(), Vec::new());
        let mut shape_of = |at: &Field, zone: &Zone, pixels: usize| {
            let name = zone.layout.as_ref()?;
            let layout = files.entry(name.clone()).or_insert_with(|| open(read(name)));
            let shape = layout.as_ref().map_err(Clone::clone).and_then(|layout| {
                let shape = layout.shape(zone.model.as_deref()).map_err(unsound)?;
                let cause =
                    format!("it has {} pixels, but the zone's parts have {pixels}", shape.pixels);
                (shape.pixels == pixels).then_some(shape).ok_or(unsound(whole_file(
                    cause,
                    "make them the same; to change both, give the new file another name",
                )))
            });
            let note = |LayoutTrouble { fault, is_missing }| {
                let cause = format!(
                    "zone {:?} cannot have the layout {name:?}: {}",
                    zone.name, fault.cause
                );
                troubles.push(LayoutTrouble {
                    fault: Fault::new(at.key("layout"), cause, fault.remedy),
                    is_missing,
                });
            };
            shape.map_err(note).ok()
        };
        // Zones whose patches do not go with their layouts. If that does not mend it, all are.
        let (mut lines, mut misfits) = (HashSet::new(), Vec::new());
        let installation = loop {
            let mut layouts = |at: &Field, zone: &Zone, pixels| {
                if lines.contains(&zone.name) { None } else { shape_of(at, zone, pixels) }
            };
            let faults = match validate::lay_out(&self, &mut layouts) {
                Ok(installation) => break Ok(installation),
                Err(faults) => faults,
            };
            let count = lines.len();
            for Fault { field, cause, remedy } in faults {
                let zone = match &field.0[..] {
                    [Part::Key(list), Part::Index(patch), ..] if list == "patch" => {
                        self.settings.patch[*patch].zone.clone()
                    }
                    _ => None,
                };
                let whose = zone.as_ref().map_or("the zones' layouts".into(), |zone| {
                    format!("the layout of zone {zone:?}")
                });
                misfits.push(unsound(Fault::new(field, format!("with {whose}, {cause}"), remedy)));
                lines.extend(zone);
            }
            if lines.len() == count {
                break validate::lay_out(&self, &mut |_, _, _| None);
            }
        };
        let mut known = HashSet::new();
        troubles.append(&mut misfits);
        troubles.retain(|trouble| {
            known.insert((trouble.fault.field.to_string(), trouble.fault.cause.clone()))
        });
        let installation = installation.map_or(self.installation.clone(), Arc::new);
        Self { installation, layout_troubles: troubles, ..self }
    }

    pub(crate) fn layout_names(&self) -> impl Iterator<Item = &str> {
        self.settings.zone.iter().filter_map(|zone| zone.layout.as_deref())
    }

    /// Refuses layouts that are at fault, unless they were so `before`.
    pub(crate) fn with_sound_layouts(
        self,
        name: &str,
        before: Option<&Self>,
    ) -> Result<Self, ConfigError> {
        let is_known = |fault: &Fault| {
            before
                .iter()
                .flat_map(|config| &config.layout_troubles)
                .any(|known| known.fault.cause == fault.cause)
        };
        let troubles = self.layout_troubles.iter().filter(|trouble| !trouble.is_missing);
        let faults = Vec::from_iter(
            troubles.map(|trouble| trouble.fault.clone()).filter(|fault| !is_known(fault)),
        );
        self.unless(name, faults)
    }
}

fn unsound(fault: Fault) -> LayoutTrouble {
    LayoutTrouble { fault, is_missing: false }
}

fn open(file: io::Result<Vec<u8>>) -> Result<Layout, LayoutTrouble> {
    match file {
        Ok(bytes) => Layout::read(&bytes).map_err(unsound),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(LayoutTrouble {
            fault: whole_file(
                "there is no such file",
                "upload it in the panel, or copy it into the state folder's `layouts`",
            ),
            is_missing: true,
        }),
        Err(error) => {
            Err(unsound(whole_file(format!("it cannot be read ({error})"), "let lumabus read it")))
        }
    }
}

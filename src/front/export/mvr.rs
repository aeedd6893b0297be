//! The installation as a scene in MVR 1.6.

use std::collections::{BTreeSet, HashMap};
use std::io;

use super::gdtf::{FixtureType, PIXELS_MODE};
use super::places::{Place, Places};
use super::run::runs;
use super::xml::{Zip, element, uuid_of};
use crate::base::units::{SLOTS, Universe};
use crate::config::Config;

/// The pixels' IDs follow those that fixtures can have.
const FIRST_PIXELS_ID: usize = 1001;

struct Lamp {
    name: String,
    /// Its UUID comes from this.
    key: String,
    id: usize,
    place: Place,
    file: String,
    mode: &'static str,
    address: (Universe, usize),
}

pub fn write(config: &Config) -> io::Result<Vec<u8>> {
    let (installation, mut zip) = (&config.installation, Zip::new());
    // MVR counts universes from 1, and a console's first is then Art-Net's 0.
    let universes = installation
        .patches
        .iter()
        .map(|spec| spec.universe)
        .chain(installation.fixtures.iter().map(|fixture| fixture.universe()));
    let first_universe = universes.map(|universe| universe.0).fold(1, u16::min);
    // Two boards may have zones of one name, but should not have one name themselves.
    let uuid = |key: &str| uuid_of(&format!("{}\n{key}", config.settings.artnet.short_name));
    let describe =
        |Lamp { name, key, id, place: [x, z], file, mode, address: (universe, slot) }| {
            let address = usize::from(universe.0 - first_universe) * SLOTS + slot + 1;
            element("Fixture").with("name", name).with("uuid", uuid(&key)).children([
                element("Matrix").text(format!("{{1,0,0}}{{0,1,0}}{{0,0,1}}{{{x},0,{z}}}")),
                element("GDTFSpec").text(file),
                element("GDTFMode").text(mode),
                element("FixtureID").text(id),
                element("FixtureIDNumeric").text(id),
                element("UnitNumber").text(0),
                element("Addresses").child(element("Address").with("break", 0).text(address)),
                element("ChildList"),
            ])
        };

    let (places, zone) = (Places::of(installation), FixtureType::of_zone());
    let fixtures = Vec::from_iter(installation.fixtures.iter().zip(1..).map(|(fixture, id)| {
        describe(Lamp {
            name: fixture.label().into(),
            key: format!("fixture\n{}", fixture.key),
            id,
            place: places.of_fixture(fixture),
            file: zone.file_name(),
            mode: fixture.settings.mode.name(),
            address: (fixture.universe(), fixture.slots().start),
        })
    }));
    if !fixtures.is_empty() {
        zip.add(&zone.file_name(), &zone.file()?)?;
    }

    let (mut pixels, mut files) = (Vec::new(), BTreeSet::new());
    for (spec, row) in installation.patches.iter().zip(config.sheet()) {
        let all = places.of_patch(spec);
        let mut counts = HashMap::<usize, usize>::new();
        for run in runs(spec) {
            let own = &all[run.pixels.clone()];
            let from_first =
                Vec::from_iter(own.iter().map(|[x, z]| [x - own[0][0], z - own[0][1]]));
            let file =
                FixtureType::file_name_of(&FixtureType::name_of_pixels(run.layout, &from_first));
            if files.insert(file.clone()) {
                zip.add(&file, &FixtureType::of_pixels(run.layout, &from_first).file()?)?;
            }
            let [first, last] = [
                run.pixels.start * spec.group + 1,
                spec.pixels.len().min(run.pixels.end * spec.group),
            ]
            .map(|pixel| spec.pixels.start + pixel);
            let turned = |pixel| spec.pixels.start + spec.pixels.end + 1 - pixel;
            let [first, last] =
                if spec.reverse { [first, last].map(turned) } else { [first, last] };
            // With very few channels to a universe, several runs start in one pixel.
            let count = counts.entry(first).and_modify(|count| *count += 1).or_insert(1);
            pixels.push(describe(Lamp {
                name: format!("{} {first}-{last}", row.chip),
                key: format!("pixels\n{}\n{}\n{first}\n{count}", row.zone.is_some(), row.chip),
                id: FIRST_PIXELS_ID + pixels.len(),
                place: own[0],
                file,
                mode: PIXELS_MODE,
                address: (run.universe, run.first_slot),
            }));
        }
    }

    let lamps = element("ChildList").children(fixtures).children(pixels);
    let layer = element("Layer")
        .with("name", &config.settings.artnet.short_name)
        .with("uuid", uuid("layer"))
        .child(lamps);
    let scene = element("GeneralSceneDescription")
        .with("verMajor", 1)
        .with("verMinor", 6)
        .with("provider", "lumabus")
        .with("providerVersion", env!("CARGO_PKG_VERSION"))
        .child(element("Scene").child(element("Layers").child(layer)));
    zip.add("GeneralSceneDescription.xml", scene.document("").as_bytes())?;
    zip.finish()
}

//! A fixture definition for QLC+, with the fixtures' modes and one for each layout of pixels in use.

use std::collections::{BTreeMap, BTreeSet};

use super::run::{Layout, Level, runs};
use super::xml::{Element, element};
use crate::config::Config;
use crate::config::fixture::Channel;
use crate::config::settings::FixtureMode;
use crate::control::chart;

/// QLC+ refuses a file without it.
const DOCTYPE: &str = "<!DOCTYPE FixtureDefinition>\n";

fn describe(channel: Channel) -> Element {
    let head = element("Channel").with("Name", channel.name()).with("Default", channel.home());
    let group = match channel {
        Channel::Dimmer => return head.with("Preset", "IntensityMasterDimmer"),
        Channel::Red | Channel::Green | Channel::Blue | Channel::White => {
            return head.with("Preset", format!("Intensity{}", channel.name()));
        }
        Channel::Speed => "Speed",
        Channel::Strobe => "Shutter",
        // As intensities, the second colour's channels would be taken for the first's.
        Channel::Palette | Channel::SecondRed | Channel::SecondGreen | Channel::SecondBlue => {
            "Colour"
        }
        Channel::Effect | Channel::Size => "Effect",
    };
    let capabilities = chart::ranges(channel).into_iter().map(|(levels, name)| {
        element("Capability").with("Min", levels.start()).with("Max", levels.end()).text(name)
    });
    head.child(element("Group").with("Byte", 0).text(group)).children(capabilities)
}

fn mode(name: impl ToString, channels: impl IntoIterator<Item = impl ToString>) -> Element {
    let channels = channels
        .into_iter()
        .zip(0..)
        .map(|(name, number)| element("Channel").with("Number", number).text(name));
    element("Mode").with("Name", name).children(channels)
}

/// Adds its channels' presets to the `known`, by their pixels and names.
fn mode_of_pixels(layout: Layout, known: &mut BTreeMap<(usize, String), String>) -> Element {
    let (mut names, mut heads) = (Vec::new(), Vec::new());
    for pixel in 0..layout.pixels() {
        let first = names.len();
        for Level { color, slots, is_fine_only } in layout.levels(pixel) {
            for is_fine in slots.clone().map(|slot| is_fine_only || slot > slots.start) {
                let name = format!("{color} {}{}", pixel + 1, if is_fine { " fine" } else { "" });
                let preset = format!(
                    "Intensity{}{}",
                    color.replace("Intensity", "Dimmer"),
                    if is_fine { "Fine" } else { "" }
                );
                known.insert((pixel, name.clone()), preset);
                names.push(name);
            }
        }
        heads.push(
            element("Head")
                .children((first..names.len()).map(|number| element("Channel").text(number))),
        );
    }
    mode(layout, names).children(heads)
}

pub fn write(config: &Config) -> String {
    let (layouts, mut presets) =
        (config.installation.patches.iter().flat_map(runs).map(|run| run.layout), BTreeMap::new());
    let of_pixels = Vec::from_iter(
        BTreeSet::from_iter(layouts).into_iter().map(|layout| mode_of_pixels(layout, &mut presets)),
    );
    let creator =
        [("Name", "lumabus"), ("Version", env!("CARGO_PKG_VERSION")), ("Author", "lumabus")];
    element("FixtureDefinition")
        .with("xmlns", "http://www.qlcplus.org/FixtureDefinition")
        .child(element("Creator").children(creator.map(|(name, text)| element(name).text(text))))
        .child(element("Manufacturer").text("lumabus"))
        .child(
            element("Model").text(
                Some(config.settings.artnet.long_name.trim())
                    .filter(|name| !name.is_empty())
                    .unwrap_or("LED server"),
            ),
        )
        .child(element("Type").text("Color Changer"))
        .children(Channel::ALL.map(describe))
        .children(presets.into_iter().map(|((_, name), preset)| {
            element("Channel").with("Name", name).with("Preset", preset)
        }))
        .children(
            FixtureMode::ALL
                .map(|own| mode(own.name(), own.channels().iter().map(|channel| channel.name()))),
        )
        .children(of_pixels)
        .document(DOCTYPE)
}

//! Fixture types in GDTF 1.2. Its names allow few characters, so none of them comes from the user.

use std::collections::BTreeSet;
use std::io;

use super::places::Place;
use super::run::{Layout, Level};
use super::xml::{Element, Zip, element, uuid_of};
use crate::config::fixture::{Channel, FIRST_STROBE, STROBE_HZ};
use crate::config::settings::FixtureMode;
use crate::control::chart;

pub const PIXELS_MODE: &str = "Pixels";

/// A name, and its feature.
type Attribute = (&'static str, &'static str);

const STROBE: Attribute = ("Shutter1Strobe", "Beam.Beam");
const FEATURES: [(&str, &str); 4] =
    [("Dimmer", "Dimmer"), ("Color", "RGB"), ("Beam", "Beam"), ("Control", "Control")];

pub struct FixtureType {
    name: String,
    description: String,
    attributes: BTreeSet<Attribute>,
    geometries: Vec<Element>,
    modes: Vec<Element>,
}

/// The second colour is a geometry of its own, with the same attributes as the first.
fn attribute_of(channel: Channel) -> Attribute {
    match channel {
        Channel::Dimmer => ("Dimmer", "Dimmer.Dimmer"),
        Channel::Red | Channel::SecondRed => ("ColorAdd_R", "Color.RGB"),
        Channel::Green | Channel::SecondGreen => ("ColorAdd_G", "Color.RGB"),
        Channel::Blue | Channel::SecondBlue => ("ColorAdd_B", "Color.RGB"),
        Channel::White => ("ColorAdd_W", "Color.RGB"),
        Channel::Effect => ("Effects1", "Beam.Beam"),
        Channel::Speed => ("Effects1Rate", "Beam.Beam"),
        Channel::Size => ("Effects1Adjust1", "Beam.Beam"),
        Channel::Palette => ("Effects1Adjust2", "Beam.Beam"),
        Channel::Strobe => ("Shutter1", "Beam.Beam"),
    }
}

fn function((attribute, _): Attribute, from: u8, home: u8) -> Element {
    element("ChannelFunction")
        .with("Name", attribute)
        .with("Attribute", attribute)
        .with("DMXFrom", format!("{from}/1"))
        .with("Default", format!("{home}/1"))
}

fn dmx_channel(
    geometry: &str,
    slots: std::ops::Range<usize>,
    attribute: Attribute,
    functions: Vec<Element>,
) -> Element {
    let offset = Vec::from_iter(slots.map(|slot| (slot + 1).to_string())).join(",");
    let logical = element("LogicalChannel").with("Attribute", attribute.0).children(functions);
    let initial = format!("{geometry}_{0}.{0}.{0}", attribute.0);
    element("DMXChannel")
        .with("DMXBreak", 1)
        .with("Offset", offset)
        .with("Geometry", geometry)
        .with("InitialFunction", initial)
        .child(logical)
}

fn mode(name: &str, channels: impl IntoIterator<Item = Element>) -> Element {
    element("DMXMode")
        .with("Name", name)
        .with("Geometry", "Body")
        .child(element("DMXChannels").children(channels))
}

fn beam(name: &str) -> Element {
    element("Beam").with("Name", name).with("LampType", "LED").with("BeamType", "Glow")
}

impl FixtureType {
    /// The one type of all `[[fixture]]`s.
    pub fn of_zone() -> Self {
        let describe = |channel: &Channel| {
            let (attribute, slot) = (attribute_of(*channel), *channel as usize);
            let sets = chart::ranges(*channel).into_iter().map(|(levels, name)| {
                element("ChannelSet")
                    .with("Name", name)
                    .with("DMXFrom", format!("{}/1", levels.start()))
            });
            let functions = match channel {
                Channel::Strobe => vec![
                    function(attribute, 0, 0).children(sets.take(1)),
                    function(STROBE, FIRST_STROBE, FIRST_STROBE)
                        .with("PhysicalFrom", STROBE_HZ[0])
                        .with("PhysicalTo", STROBE_HZ[1]),
                ],
                _ => vec![function(attribute, 0, channel.home()).children(sets)],
            };
            dmx_channel(
                if slot < Channel::SecondRed as usize { "Light" } else { "Second" },
                slot..slot + 1,
                attribute,
                functions,
            )
        };
        Self {
            name: "Zone".into(),
            description: "A zone, a chip or all the LEDs of a lumabus server".into(),
            attributes: Channel::ALL.map(attribute_of).into_iter().chain([STROBE]).collect(),
            geometries: vec![
                element("Geometry")
                    .with("Name", "Body")
                    .children([beam("Light"), element("Geometry").with("Name", "Second")]),
            ],
            modes: FixtureMode::ALL
                .map(|own| mode(own.name(), own.channels().iter().map(describe)))
                .into(),
        }
    }

    /// A name that tells apart types whose pixels have other `places`, which count from the first.
    pub fn name_of_pixels(layout: Layout, places: &[Place]) -> String {
        format!("{layout} {}", &uuid_of(&format!("{places:?}"))[..8])
    }

    /// Whole pixels refer to one template. One that straddles two universes is described in place.
    pub fn of_pixels(layout: Layout, places: &[Place]) -> Self {
        let (mut attributes, mut channels) = (BTreeSet::new(), Vec::new());
        let mut describe = |geometry: &str, levels: &mut dyn Iterator<Item = Level>| {
            for Level { color, slots, is_fine_only } in levels {
                let channel = Channel::ALL
                    .into_iter()
                    .find(|channel| channel.name() == color)
                    .unwrap_or(Channel::Dimmer);
                let attribute = if is_fine_only {
                    ("NoFeature", "Control.Control")
                } else {
                    attribute_of(channel)
                };
                attributes.insert(attribute);
                channels.push(dmx_channel(
                    geometry,
                    slots,
                    attribute,
                    vec![function(attribute, 0, 0)],
                ));
            }
        };
        let has_template = (0..layout.pixels()).any(|pixel| layout.is_whole(pixel));
        if has_template {
            describe("Pixel", &mut layout.of_one_pixel().levels(0));
        }
        let pixels = places.iter().enumerate().map(|(pixel, place)| {
            let (name, [x, z]) = (format!("Pixel {}", pixel + 1), place.map(|mm| mm as f64 / 1e3));
            let geometry = match layout.levels(pixel).next().filter(|_| layout.is_whole(pixel)) {
                Some(first) => {
                    let start = element("Break")
                        .with("DMXBreak", 1)
                        .with("DMXOffset", first.slots.start + 1);
                    element("GeometryReference")
                        .with("Name", name)
                        .with("Geometry", "Pixel")
                        .child(start)
                }
                None => {
                    describe(&name, &mut layout.levels(pixel));
                    beam(&name)
                }
            };
            geometry
                .with("Position", format!("{{1,0,0,{x:.3}}}{{0,1,0,0}}{{0,0,1,{z:.3}}}{{0,0,0,1}}"))
        });
        let body = element("Geometry").with("Name", "Body").children(pixels);
        Self {
            name: Self::name_of_pixels(layout, places),
            description: format!("Pixels of a lumabus server: {layout}"),
            attributes,
            geometries: [body].into_iter().chain(has_template.then(|| beam("Pixel"))).collect(),
            modes: vec![mode(PIXELS_MODE, channels)],
        }
    }

    pub fn file_name_of(name: &str) -> String {
        format!("lumabus@{name}.gdtf")
    }

    pub fn file_name(&self) -> String {
        Self::file_name_of(&self.name)
    }

    pub fn file(self) -> io::Result<Vec<u8>> {
        let groups = FEATURES.map(|(group, feature)| {
            element("FeatureGroup")
                .with("Name", group)
                .with("Pretty", group)
                .child(element("Feature").with("Name", feature))
        });
        let attributes = self.attributes.iter().map(|(name, feature)| {
            element("Attribute").with("Name", name).with("Pretty", name).with("Feature", feature)
        });
        let definitions =
            [element("FeatureGroups").children(groups), element("Attributes").children(attributes)];
        let fixture_type = element("FixtureType")
            .with("Name", &self.name)
            .with("ShortName", &self.name)
            .with("LongName", format!("lumabus {}", self.name))
            .with("Manufacturer", "lumabus")
            .with("Description", self.description)
            .with("FixtureTypeID", uuid_of(&format!("type\n{}", self.name)))
            .child(element("AttributeDefinitions").children(definitions))
            .child(element("Geometries").children(self.geometries))
            .child(element("DMXModes").children(self.modes));
        let mut zip = Zip::new();
        zip.add(
            "description.xml",
            element("GDTF").with("DataVersion", "1.2").child(fixture_type).document("").as_bytes(),
        )?;
        zip.finish()
    }
}

//! What a fixture answers to each of RDM's parameters.

use crate::base::units::SLOTS;
use crate::config::fixture::Channel;
use crate::config::settings::{Fixture, FixtureMode};
use crate::input::protocol::name_from;
use crate::input::protocol::rdm::{ALL_SUB_DEVICES, MAX_TEXT_BYTES, Nack, Request};
use crate::input::shared::Reading;

const PROTOCOL_VERSION: u16 = 0x0100;
const MODEL: u16 = 1;
const FIXED_FIXTURE: u16 = 0x0101;
const SENSORS: u8 = 2;

const SUPPORTED_PARAMETERS: u16 = 0x0050;
const DEVICE_INFO: u16 = 0x0060;
const MODEL_DESCRIPTION: u16 = 0x0080;
const MANUFACTURER_LABEL: u16 = 0x0081;
const DEVICE_LABEL: u16 = 0x0082;
const SOFTWARE_VERSION_LABEL: u16 = 0x00C0;
const PERSONALITY: u16 = 0x00E0;
const PERSONALITY_DESCRIPTION: u16 = 0x00E1;
const START_ADDRESS: u16 = 0x00F0;
const SLOT_INFO: u16 = 0x0120;
const SLOT_DESCRIPTION: u16 = 0x0121;
const DEFAULT_SLOT_VALUE: u16 = 0x0122;
const SENSOR_DEFINITION: u16 = 0x0200;
const SENSOR_VALUE: u16 = 0x0201;
const IDENTIFY: u16 = 0x1000;

/// Every device has these, so it does not list them.
const REQUIRED: [u16; 5] =
    [SUPPORTED_PARAMETERS, DEVICE_INFO, SOFTWARE_VERSION_LABEL, START_ADDRESS, IDENTIFY];
const LISTED: [u16; 10] = [
    MODEL_DESCRIPTION,
    MANUFACTURER_LABEL,
    DEVICE_LABEL,
    PERSONALITY,
    PERSONALITY_DESCRIPTION,
    SLOT_INFO,
    SLOT_DESCRIPTION,
    DEFAULT_SLOT_VALUE,
    SENSOR_DEFINITION,
    SENSOR_VALUE,
];

pub type Outcome = Result<Vec<u8>, Nack>;

/// What a sound SET asks for.
pub enum Wish {
    Identify(bool),
    Channel(usize),
    Mode(FixtureMode),
    Label(String),
}

/// A fixture as RDM sees it at one moment.
pub struct Device<'a> {
    pub settings: Fixture,
    pub is_identifying: bool,
    pub is_writable: bool,
    pub reading: Reading,
    pub worst_milliamps: &'a dyn Fn() -> f64,
}

struct Sensor {
    /// RDM's numbers for its type and its unit.
    kind: [u8; 2],
    /// The prefixes deci, centi and milli have the numbers 1, 2 and 3.
    decimals: u8,
    most: f64,
    value: f64,
    name: &'static str,
}

impl Sensor {
    fn scaled(&self, value: f64) -> [u8; 2] {
        ((value * 10f64.powi(self.decimals.into())).round() as i16).to_be_bytes()
    }
}

fn word(number: usize) -> [u8; 2] {
    (number as u16).to_be_bytes()
}

fn text(text: &str) -> &[u8] {
    &text.as_bytes()[..text.floor_char_boundary(MAX_TEXT_BYTES)]
}

fn mode_numbered(number: u8) -> Result<FixtureMode, Nack> {
    FixtureMode::ALL.get(usize::from(number).wrapping_sub(1)).copied().ok_or(Nack::OutOfRange)
}

fn is_known(parameter: u16) -> bool {
    REQUIRED.contains(&parameter) || LISTED.contains(&parameter)
}

/// E1.20, table C-2.
fn slot_label(channel: Channel) -> u16 {
    match channel {
        Channel::Dimmer => 0x0001,
        Channel::Palette => 0x0201,
        Channel::Red | Channel::SecondRed => 0x0205,
        Channel::Green | Channel::SecondGreen => 0x0206,
        Channel::Blue | Channel::SecondBlue => 0x0207,
        Channel::White => 0x0212,
        Channel::Strobe => 0x0404,
        Channel::Speed => 0x0503,
        Channel::Effect => 0x0504,
        Channel::Size => 0xFFFF,
    }
}

impl Device<'_> {
    pub fn get(&self, request: &Request) -> Outcome {
        if request.sub_device != 0 {
            return Err(Nack::NoSuchSubDevice);
        }
        let Fixture { channel, mode, label, .. } = &self.settings;
        let (channels, personality) =
            (mode.channels(), [*mode as u8 + 1, FixtureMode::ALL.len() as u8]);
        let each_slot = |describe: &dyn Fn(Channel) -> Vec<u8>| {
            channels
                .iter()
                .flat_map(|channel| word(*channel as usize).into_iter().chain(describe(*channel)))
                .collect()
        };
        Ok(match (request.parameter, &request.data[..]) {
            (SUPPORTED_PARAMETERS, []) => LISTED.into_iter().flat_map(u16::to_be_bytes).collect(),
            (DEVICE_INFO, []) => {
                let product =
                    [PROTOCOL_VERSION, MODEL, FIXED_FIXTURE].map(u16::to_be_bytes).concat();
                let version = [
                    "0",
                    env!("CARGO_PKG_VERSION_MAJOR"),
                    env!("CARGO_PKG_VERSION_MINOR"),
                    env!("CARGO_PKG_VERSION_PATCH"),
                ];
                let version = version.map(|part| part.parse().unwrap_or(0));
                [
                    &product[..],
                    &version,
                    &word(channels.len()),
                    &personality,
                    &word(*channel),
                    &[0, 0, SENSORS],
                ]
                .concat()
            }
            (MODEL_DESCRIPTION, []) => text("LED zone").into(),
            (MANUFACTURER_LABEL, []) => text("lumabus").into(),
            (DEVICE_LABEL, []) => text(label.as_deref().unwrap_or_default()).into(),
            (SOFTWARE_VERSION_LABEL, []) => text(env!("CARGO_PKG_VERSION")).into(),
            (PERSONALITY, []) => personality.into(),
            (PERSONALITY_DESCRIPTION, &[number]) => {
                let mode = mode_numbered(number)?;
                [&[number][..], &word(mode.channels().len()), text(mode.name())].concat()
            }
            (START_ADDRESS, []) => word(*channel).into(),
            (SLOT_INFO, []) => {
                each_slot(&|channel| [&[0][..], &slot_label(channel).to_be_bytes()].concat())
            }
            (SLOT_DESCRIPTION, &[high, low]) => {
                let channel = channels
                    .get(usize::from(u16::from_be_bytes([high, low])))
                    .ok_or(Nack::OutOfRange)?;
                [&[high, low], text(channel.name())].concat()
            }
            (DEFAULT_SLOT_VALUE, []) => each_slot(&|channel| vec![channel.home()]),
            (SENSOR_DEFINITION, &[number]) => {
                let sensor @ Sensor { kind: [kind, unit], decimals, most, name, .. } =
                    self.sensor(number)?;
                let range = [[0; 2], sensor.scaled(most)].concat();
                [&[number, kind, unit, decimals][..], &range, &range, &[0], text(name)].concat()
            }
            (SENSOR_VALUE, &[number]) => {
                let sensor = self.sensor(number)?;
                [&[number][..], &sensor.scaled(sensor.value), &[0; 6]].concat()
            }
            (IDENTIFY, []) => vec![self.is_identifying.into()],
            (parameter, _) => {
                return Err(if is_known(parameter) {
                    Nack::WrongLength
                } else {
                    Nack::UnknownParameter
                });
            }
        })
    }

    fn sensor(&self, number: u8) -> Result<Sensor, Nack> {
        match number {
            0 => {
                let [most, value] = [(self.worst_milliamps)(), self.reading.milliamps]
                    .map(|milliamps| milliamps / 1e3);
                let fits = |decimals: &u8| most * 10f64.powi((*decimals).into()) <= i16::MAX.into();
                Ok(Sensor {
                    kind: [2, 5],
                    decimals: (0..=3).rfind(fits).unwrap_or(0),
                    most,
                    value,
                    name: "Estimated current",
                })
            }
            1 => Ok(Sensor {
                kind: [3, 8],
                decimals: 1,
                most: 1000.0,
                value: self.reading.fps,
                name: "Frame rate",
            }),
            _ => Err(Nack::OutOfRange),
        }
    }

    pub fn set(&self, request: &Request) -> Result<Wish, Nack> {
        if ![0, ALL_SUB_DEVICES].contains(&request.sub_device) {
            return Err(Nack::NoSuchSubDevice);
        }
        let fits = |channel: usize, mode: FixtureMode| {
            (1..=SLOTS + 1 - mode.channels().len()).contains(&channel)
        };
        let edit = match (request.parameter, &request.data[..]) {
            (IDENTIFY, &[value]) => {
                return (value <= 1).then_some(Wish::Identify(value == 1)).ok_or(Nack::OutOfRange);
            }
            (START_ADDRESS, &[high, low]) => {
                let channel = u16::from_be_bytes([high, low]).into();
                fits(channel, self.settings.mode).then_some(Wish::Channel(channel))
            }
            (PERSONALITY, &[number]) => mode_numbered(number)
                .ok()
                .filter(|mode| fits(self.settings.channel, *mode))
                .map(Wish::Mode),
            (DEVICE_LABEL, bytes) if bytes.len() <= MAX_TEXT_BYTES => {
                // A label is given back as it came, so one that the config cannot hold is refused.
                let label = name_from(bytes);
                bytes.starts_with(label.as_bytes()).then_some(Wish::Label(label))
            }
            (IDENTIFY | START_ADDRESS | PERSONALITY | DEVICE_LABEL, _) => {
                return Err(Nack::WrongLength);
            }
            (parameter, _) => {
                return Err(if is_known(parameter) {
                    Nack::WrongClass
                } else {
                    Nack::UnknownParameter
                });
            }
        };
        if self.is_writable { edit.ok_or(Nack::OutOfRange) } else { Err(Nack::WriteProtected) }
    }
}

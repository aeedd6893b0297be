//! IS3750 and IS3752: 3,600 bytes of RAM that SHOW sends down a WS281x strip.

use std::any::Any;
use std::time::Duration;

use serde::Deserialize;
use utoipa::{PartialSchema, ToSchema};

use super::table::shares;
use super::{
    ChipError, ChipTable, Description, Driver, Identity, Link, Model, Power, Probe, RegisterMap,
};
use super::{Profile, Render, Traffic};
use crate::base::fields::Faults;
use crate::base::units::{Address, ColorOrder, Level, level_from_byte, level_to_byte};

const SHOW: usize = 0;
const FIRST_LED: usize = 1;
const LED_REGISTERS: usize = 3600;
const CHIP_ID: usize = 3601;
const REGISTERS: usize = 3603;

const IS3750_ID: u8 = 18;
/// Inferred: the datasheet's text says 153 and its bit table 22.
const IS3752_ID: u8 = 153;

/// The slowest chip takes 1.27 µs a bit. Inferred: a register is safe to change once the render has
/// passed it.
const RENDER_PER_BYTE: Duration = Duration::from_nanos(10_200);
/// The rated 27 a second, which holds the slowest render and the 280 µs that make a WS2812B latch.
const SHOW_TO_SHOW: Duration = Duration::from_micros(1_000_000 / 27 + 1);

const FIRST_ADDRESS: u8 = 18;
const VOLTS_PER_STEP: f64 = 0.825;

/// A WS2812B draws about 55 mA at full white, 1 mA of it even when dark.
const DARK_PIXEL_MILLIAMPS: f64 = 1.0;
const LED_MILLIAMPS: f64 = 18.0;

pub const IS3752: Model = Model {
    name: "is3752",
    addresses: &consecutive::<25>(FIRST_ADDRESS),
    default_address: None,
    needs_clock_stretching: true,
    describe: |table, faults| describe(IS3752_ID, table, faults),
    identify: |link, may_point| identify(IS3752_ID, link, may_point),
    address_pins,
    ..IS3750
};

pub const IS3750: Model = Model {
    name: "is3750",
    addresses: &[FIRST_ADDRESS],
    default_address: Some(Address(FIRST_ADDRESS)),
    default_order: ColorOrder::GRB,
    leds: LED_REGISTERS,
    grid: None,
    needs_clock_stretching: false,
    describe: |table, faults| describe(IS3750_ID, table, faults),
    options: Options::schema,
    identify: |link, may_point| identify(IS3750_ID, link, may_point),
    address_pins: |_| None,
};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Options {
    /// What one colour of one pixel draws at full, for the current estimate and its limit.
    #[schema(default = 18)]
    led_milliamps: Option<f64>,
    /// The share of full that it is ever lit at, from 0 to 1.
    #[schema(default = 1)]
    brightness: Option<f64>,
    /// A share from 0 to 1 for each of R, G, B (and W).
    white_balance: Option<Vec<f64>>,
}

const fn consecutive<const COUNT: usize>(first: u8) -> [u8; COUNT] {
    let (mut all, mut index) = ([first; COUNT], 0);
    while index < COUNT {
        all[index] += index as u8;
        index += 1;
    }
    all
}

fn address_pins(address: Address) -> Option<String> {
    let step = address.0.checked_sub(FIRST_ADDRESS)?;
    let [first, second] =
        [step % 5, step / 5].map(|step| (f64::from(step) * VOLTS_PER_STEP * 1e3).round() / 1e3);
    Some(format!("I2CADR1 {first} V, I2CADR2 {second} V"))
}

fn describe(id: u8, table: &ChipTable, faults: &mut Faults) -> Option<Description> {
    let options: Options = table.options(faults)?;
    let led_milliamps = options.led_milliamps.unwrap_or(LED_MILLIAMPS);
    faults.within(table.at.key("led_milliamps"), led_milliamps, 0.1..=10_000.0);
    let wiring = table.wiring(&Vec::from_iter(0..LED_REGISTERS), faults)?;
    // Every LED package takes three channels or more, even where all of them are white.
    let colors = table.order.colors();
    let packages = (wiring.len() + table.skip_pixels * colors).div_ceil(colors.max(3));
    let power = Power {
        idle_milliamps: packages as f64 * DARK_PIXEL_MILLIAMPS,
        led_milliamps,
        top_step: 255,
    };
    let brightness = options.brightness.unwrap_or(1.0);
    faults.within(table.at.key("brightness"), brightness, 0.0..=1.0);
    let mut gains =
        shares(table.at.key("white_balance"), options.white_balance.as_deref(), colors, faults);
    gains.iter_mut().for_each(|gain| *gain *= brightness);
    if gains.iter().all(|gain| *gain == 1.0) {
        gains.clear();
    }
    Some(Description {
        registers: Box::new(Is375x { id }),
        wiring,
        power,
        gains,
        clock_master: None,
    })
}

fn pointer(register: usize) -> [u8; 2] {
    (register as u16).to_be_bytes()
}

fn read_id(link: &mut Link) -> Result<u8, ChipError> {
    let mut id = [0];
    link.read(&pointer(CHIP_ID), &mut id).map(|()| id[0])
}

/// To a port expander, which shares these addresses, a two-byte pointer is a write. So the ID is
/// only asked for once plain reads have shown a memory that comes round after 3,603 bytes and has
/// what may be the ID, the revision and a cleared SHOW. Inferred: such reads go on from the last.
fn identify(id: u8, link: &mut Link, may_point: bool) -> Result<Identity, ChipError> {
    if !may_point {
        let mut memory = vec![0; REGISTERS + 256];
        memory.chunks_mut(256).try_for_each(|piece| link.read_on(piece))?;
        let comes_round = memory[..256] == memory[REGISTERS..];
        let has_id = memory.windows(3).any(|end| matches!(end, [IS3750_ID | IS3752_ID, _, 0]));
        if !(comes_round && has_id) {
            return Ok(Identity::Possible);
        }
    }
    Ok(match read_id(link)? {
        found if found == id => Identity::Certain,
        IS3750_ID | IS3752_ID => Identity::Other,
        _ => Identity::Possible,
    })
}

/// It has no settings, so its driver needs nothing more than its map.
#[derive(Clone, Debug, PartialEq)]
struct Is375x {
    id: u8,
}

impl Is375x {
    fn doubt_about(&self, found: u8) -> Option<String> {
        let likely = match found {
            IS3750_ID => "it is an IS3750, so correct `model`",
            IS3752_ID => "it is an IS3752, so correct `model`",
            _ if self.id == IS3750_ID => "an IS3750 of revision 0 has no ID",
            _ => "check `model`, and that the I2CSPD pin matched the bus's clock at power-up",
        };
        (found != self.id).then(|| format!("CHIP_ID reads {found}, not {}: {likely}", self.id))
    }
}

impl RegisterMap for Is375x {
    fn profile(&self) -> Profile {
        let show_leads = self.id == IS3752_ID;
        Profile {
            len: LED_REGISTERS,
            pointer_bytes: 2,
            render: Some(Render { per_byte: RENDER_PER_BYTE, total: SHOW_TO_SHOW, show_leads }),
            readable: true,
            lead_in: Traffic::default(),
            check: Traffic { calls: 2, bytes: 3 },
        }
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn driver(&self) -> Box<dyn Driver> {
        Box::new(self.clone())
    }

    fn encode(&self, leds: &[Level], image: &mut [u8]) {
        image.iter_mut().zip(leds).for_each(|(byte, level)| *byte = level_to_byte(*level));
    }

    fn encode_wired(&self, picture: &[Level], wiring: &[u16], image: &mut [u8]) {
        let mut bytes = [0; LED_REGISTERS];
        self.encode(picture, &mut bytes);
        image.fill(0);
        wiring.iter().zip(bytes).for_each(|(led, byte)| image[usize::from(*led)] = byte);
    }

    fn decode(&self, image: &[u8]) -> Vec<Level> {
        image.iter().copied().map(level_from_byte).collect()
    }
}

impl Driver for Is375x {
    fn start(&mut self, link: &mut Link) -> Result<Option<String>, ChipError> {
        Ok(self.doubt_about(read_id(link)?))
    }

    fn probe(&mut self, link: &mut Link) -> Result<Probe, ChipError> {
        let id = read_id(link)?;
        let mut probe = Probe { id: Some(id), warning: self.doubt_about(id), ..Probe::default() };
        probe.is_other_model = id != self.id && matches!(id, IS3750_ID | IS3752_ID);
        for _ in 0..Probe::ROUNDS {
            link.write(&[&pointer(CHIP_ID)])?;
            probe.errors.compare(&[id], &[read_id(link)?]);
        }
        Ok(probe)
    }

    fn write(&mut self, link: &mut Link, offset: usize, bytes: &[u8]) -> Result<(), ChipError> {
        link.write(&[&pointer(FIRST_LED + offset), bytes])
    }

    fn show(&mut self, link: &mut Link, leading: &[u8]) -> Result<(), ChipError> {
        link.write(&[&pointer(SHOW), &[1], leading])
    }

    fn read(&mut self, link: &mut Link, offset: usize, bytes: &mut [u8]) -> Result<(), ChipError> {
        link.read(&pointer(FIRST_LED + offset), bytes)
    }
}

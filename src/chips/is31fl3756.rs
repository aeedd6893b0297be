//! IS31FL3756: 3 × 12 LEDs with 12-bit PWM.

use std::any::Any;
use std::time::Duration;

use serde::Deserialize;
use utoipa::{PartialSchema, ToSchema};

use super::matrix::{check_current, in_use};
use super::table::shares;
use super::{
    ChipError, ChipTable, Description, Diagnosis, Driver, Grid, Identity, Link, Model, Power,
    Probe, RegisterMap,
};
use super::{Profile, Traffic};
use crate::base::fields::{Faults, Field};
use crate::base::units::{Address, ColorOrder, FULL, Led, Level, level_from_step, level_to_step};

const GRID: Grid = Grid { sw: 3, cs: 12 };
const COLUMNS: usize = GRID.cs as usize;

const CONFIGURATION: u8 = 0x00;
const GLOBAL_CURRENT: u8 = 0x01;
/// Inferred: two bytes for each LED, low byte first, along the CS lines of SW1 and then SW2.
const PWM: u8 = 0x0E;
const DEGHOST: u8 = 0x60;
const FUNCTION: u8 = 0x61;
/// Inferred: two registers of six LEDs for each SW. The short registers follow the open ones.
const OPEN: u8 = 0x62;
const SPREAD_SPECTRUM: u8 = 0x6E;
const RESET: u8 = 0x7F;

const RUN: u8 = 0x01;
const SPREAD: u8 = 0x10;
const DETECT_OPEN: u8 = 0x01;
const DETECT_SHORT: u8 = 0x02;
const LOW_CURRENT: u8 = 0x80;
const RESET_KEY: u8 = 0xAE;
const DETECTION_CURRENT: u8 = 0x0F;
/// Below this the datasheet does not vouch for the current.
const LEAST_GLOBAL_CURRENT: f64 = 32.0;
/// Inferred, as the datasheet names no time: two scans at the slowest PWM frequency.
const DETECTION_TIME: Duration = Duration::from_millis(12);

const PWM_HZ: [f64; 8] = [64e3, 32e3, 16e3, 8e3, 4e3, 2e3, 1e3, 500.0];
const SW_VOLTS: [f64; 7] = [1.6, 1.47, 1.32, 1.18, 1.03, 0.88, 0.0];
const CS_VOLTS: [f64; 7] = [1.47, 1.33, 1.2, 1.07, 0.93, 0.8, 0.0];

pub const IS31FL3756: Model = Model {
    name: "is31fl3756",
    addresses: &[0x44],
    default_address: Some(Address(0x44)),
    default_order: ColorOrder::MONO,
    leds: GRID.leds(),
    grid: Some(GRID),
    needs_clock_stretching: false,
    describe,
    options: Options::schema,
    identify: |link, _| link.read_on(&mut [0]).map(|()| Identity::Possible),
    address_pins: |_| None,
};

#[derive(Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
struct Options {
    /// The current through an LED while it is on, up to 48 mA.
    current_milliamps: f64,
    /// A quarter of the range, more accurately. Chosen by itself up to 8 mA.
    low_current: Option<bool>,
    /// A share of the current, from 0 to 1, for each of CS1 to CS12.
    scaling: Option<Vec<f64>>,
    /// A share of the current, from 0 to 1, for red, green, blue (and white).
    white_balance: Option<Vec<f64>>,
    /// 12 or 8.
    pwm_bits: u8,
    /// 500, 1000, 2000 or 4000; with 8 bits also 8000, 16000, 32000 or 64000. The highest by default.
    pwm_hz: Option<f64>,
    /// How many SW lines are scanned: 3 or 2. With 1 nothing is scanned, and the CS lines are plain sinks.
    scan_lines: u8,
    /// Even CS lines switch half a period after odd ones, which eases the supply.
    phase_delay: bool,
    /// Varies the clock to lower its radio noise.
    spread_spectrum: bool,
    /// Powers down the amplifiers of dark LEDs.
    power_saving: bool,
    /// Pulls idle SW lines down against ghost images.
    deghost_sw: bool,
    /// What they are pulled to: 1.6, 1.47, 1.32, 1.18, 1.03, 0.88 or 0.
    deghost_sw_volts: f64,
    /// Pulls them all the time, not only between two scan lines.
    deghost_sw_always: bool,
    /// Pulls idle CS lines up against ghost images.
    deghost_cs: bool,
    /// How far below the supply: 1.47, 1.33, 1.2, 1.07, 0.93, 0.8 or 0.
    deghost_cs_volts: f64,
    /// Pulls them all the time, not only between two scan lines.
    deghost_cs_always: bool,
    /// Doubles the time spent on de-ghosting.
    deghost_long: bool,
    /// The least duty at which a broken LED is detected: 3 or 6, with 8 bits also 12.
    detect_duty_percent: f64,
    /// Keeps the chip in software shutdown.
    shutdown: bool,
    /// LEDs that stay dark, as [SW, CS].
    leds_off: Vec<Led>,
    /// The board's own wiring: [SW, CS] of each LED, pixel by pixel, in the order of `color_order`.
    map: Option<Vec<Led>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            current_milliamps: 12.0,
            low_current: None,
            scaling: None,
            white_balance: None,
            pwm_bits: 12,
            pwm_hz: None,
            scan_lines: 3,
            phase_delay: true,
            spread_spectrum: false,
            power_saving: false,
            deghost_sw: true,
            deghost_sw_volts: 1.32,
            deghost_sw_always: false,
            deghost_cs: true,
            deghost_cs_volts: 1.07,
            deghost_cs_always: false,
            deghost_long: false,
            detect_duty_percent: 6.0,
            shutdown: false,
            leds_off: Vec::new(),
            map: None,
        }
    }
}

/// A register from its one-bit fields, each with its place.
fn bits(fields: &[(bool, u8)]) -> u8 {
    fields.iter().map(|(set, place)| u8::from(*set) << place).sum()
}

impl Options {
    fn configuration(&self, at: &Field, faults: &mut Faults) -> u8 {
        let eight_bit = faults.choose(at.key("pwm_bits"), self.pwm_bits.into(), &[12.0, 8.0]);
        // Inferred: with no scan, the sinks take the PWM registers of SW1.
        let lines = faults.choose(at.key("scan_lines"), self.scan_lines.into(), &[3.0, 2.0, 1.0]);
        let switches = [
            (self.deghost_long, 3),
            (self.power_saving, 2),
            (self.phase_delay, 1),
            (!self.shutdown, 0),
        ];
        eight_bit << 6 | [0b00, 0b10, 0b11][usize::from(lines)] << 4 | bits(&switches)
    }

    fn deghost(&self, at: &Field, faults: &mut Faults) -> u8 {
        let sw = 1 + faults.choose(at.key("deghost_sw_volts"), self.deghost_sw_volts, &SW_VOLTS);
        let cs = 1 + faults.choose(at.key("deghost_cs_volts"), self.deghost_cs_volts, &CS_VOLTS);
        let always = bits(&[(self.deghost_sw_always, 7), (self.deghost_cs_always, 3)]);
        always | (sw * u8::from(self.deghost_sw)) << 4 | (cs * u8::from(self.deghost_cs))
    }

    fn function(&self, at: &Field, faults: &mut Faults) -> u8 {
        let (fastest, duties) =
            if self.pwm_bits == 8 { (0, &[6.0, 3.0, 12.0][..]) } else { (4, &[6.0, 3.0][..]) };
        let offered = &PWM_HZ[usize::from(fastest)..];
        let frequency =
            self.pwm_hz.map_or(0, |hz| fastest + faults.choose(at.key("pwm_hz"), hz, offered));
        let duty = faults.choose(at.key("detect_duty_percent"), self.detect_duty_percent, duties);
        bits(&[(self.is_low_current(), 7)]) | frequency << 4 | duty << 2
    }

    fn is_low_current(&self) -> bool {
        self.low_current.unwrap_or(self.current_milliamps <= 8.0)
    }

    /// The global current, then the scaling of each CS line.
    fn currents(
        &self,
        table: &ChipTable,
        wiring: &[u16],
        faults: &mut Faults,
    ) -> [u8; 1 + COLUMNS] {
        let (at, colors) = (&table.at, table.order.colors());
        let range = if self.is_low_current() { 12.0 } else { 48.0 };
        let least = range * LEAST_GLOBAL_CURRENT / 256.0 / 256.0;
        check_current(at.key("current_milliamps"), self.current_milliamps, least, range, faults);

        // The peak current is range × global / 256 × scaling / 256.
        let product = self.current_milliamps / range * 256.0 * 256.0;
        let global = (product / 255.0).round().clamp(LEAST_GLOBAL_CURRENT, 255.0);
        let scaling = shares(at.key("scaling"), self.scaling.as_deref(), COLUMNS, faults);
        let balance =
            shares(at.key("white_balance"), self.white_balance.as_deref(), colors, faults);
        let mut registers = [global as u8; 1 + COLUMNS];
        for (cs, register) in registers[1..].iter_mut().enumerate() {
            let on_line =
                wiring.iter().enumerate().filter(|(_, led)| usize::from(**led) % COLUMNS == cs);
            let mut wanted = on_line.map(|(level, _)| balance[level % colors]);
            let share = wanted.next().unwrap_or(1.0);
            if wanted.any(|other| other != share) {
                let cause = format!("CS{} carries LEDs of different colours", cs + 1);
                faults.add(at.key("white_balance"), cause, "use `scaling`, which goes by CS line");
            }
            *register = ((product / global).min(255.0) * scaling[cs] * share).round() as u8;
        }
        registers
    }
}

fn describe(table: &ChipTable, faults: &mut Faults) -> Option<Description> {
    let (options, at): (Options, _) = (table.options(faults)?, &table.at);
    let grid = Grid { sw: options.scan_lines.clamp(1, GRID.sw), ..GRID };
    let (configuration, deghost) = (options.configuration(at, faults), options.deghost(at, faults));
    let function = options.function(at, faults);
    let off = grid.numbers(&options.leds_off, &at.key("leds_off"), faults);
    let wiring =
        grid.wiring(table, options.map.as_deref(), Vec::from_iter(0..grid.leds()), faults)?;
    let top_step = if options.pwm_bits == 8 { 255 } else { 4095 };
    let registers = Registers {
        configuration,
        currents: options.currents(table, &wiring, faults),
        deghost,
        function,
        spread_spectrum: if options.spread_spectrum { SPREAD } else { 0 },
        top_step,
        in_use: in_use(&wiring, &off),
        off,
    };
    let led_milliamps = options.current_milliamps / f64::from(grid.sw);
    let power = Power { idle_milliamps: 1.1, led_milliamps, top_step };
    Some(Description {
        gains: Vec::new(),
        registers: Box::new(registers),
        wiring,
        power,
        clock_master: None,
    })
}

#[derive(Clone, Debug, PartialEq)]
struct Registers {
    configuration: u8,
    currents: [u8; 1 + COLUMNS],
    deghost: u8,
    function: u8,
    spread_spectrum: u8,
    top_step: u16,
    in_use: Vec<usize>,
    off: Vec<usize>,
}

#[derive(Debug)]
struct Is31fl3756 {
    map: Registers,
    started: bool,
}

impl Is31fl3756 {
    fn write_settings(&self, link: &mut Link) -> Result<(), ChipError> {
        link.set(DEGHOST, &[self.map.deghost, self.map.function])?;
        link.set(SPREAD_SPECTRUM, &[self.map.spread_spectrum])?;
        link.set(GLOBAL_CURRENT, &self.map.currents)?;
        link.set(CONFIGURATION, &[self.map.configuration])
    }

    fn is_intact(&self, link: &mut Link) -> Result<bool, ChipError> {
        let [configuration, currents @ ..] = link.get::<{ 2 + COLUMNS }>(CONFIGURATION)?;
        Ok(configuration == self.map.configuration
            && currents == self.map.currents
            && link.get(DEGHOST)? == [self.map.deghost, self.map.function]
            && link.get(SPREAD_SPECTRUM)? == [self.map.spread_spectrum])
    }

    fn detect(&self, link: &mut Link, sleep: &dyn Fn(Duration)) -> Result<Diagnosis, ChipError> {
        let mut currents = [0xFF; 1 + COLUMNS];
        currents[0] = DETECTION_CURRENT;
        let function = self.map.function & !LOW_CURRENT;
        let mut all_on = [0; 2 * GRID.leds()];
        let levels =
            (0..GRID.leds()).map(|led| if self.map.in_use.contains(&led) { FULL } else { 0 });
        self.map.encode(&Vec::from_iter(levels), &mut all_on);

        link.set(GLOBAL_CURRENT, &currents)?;
        link.set(DEGHOST, &[0, function])?;
        link.set(PWM, &all_on)?;
        link.set(CONFIGURATION, &[self.map.configuration | RUN])?;
        for kind in [DETECT_OPEN, DETECT_SHORT] {
            link.set(FUNCTION, &[function | kind])?;
            sleep(DETECTION_TIME);
        }
        let flags: [u8; 12] = link.get(OPEN)?;
        let broken = |flags: &[u8]| {
            GRID.broken(&self.map.in_use, |sw, cs| flags[2 * sw + cs / 6] >> (cs % 6) & 1 == 1)
        };
        Ok(Diagnosis { open: broken(&flags[..6]), short: broken(&flags[6..]) })
    }
}

impl RegisterMap for Registers {
    fn profile(&self) -> Profile {
        Profile {
            len: 2 * GRID.leds(),
            pointer_bytes: 1,
            render: None,
            readable: false,
            lead_in: Traffic::default(),
            check: Traffic { calls: 34, bytes: 34 },
        }
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn driver(&self) -> Box<dyn Driver> {
        Box::new(Is31fl3756 { map: self.clone(), started: false })
    }

    fn encode(&self, leds: &[Level], image: &mut [u8]) {
        for led in (0..GRID.leds()).filter(|led| !self.off.contains(led)) {
            image[2 * led..][..2]
                .copy_from_slice(&level_to_step(leds[led], self.top_step).to_le_bytes());
        }
    }

    fn decode(&self, image: &[u8]) -> Vec<Level> {
        let steps = image.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
        steps.map(|step| level_from_step(step, self.top_step)).collect()
    }
}

impl Driver for Is31fl3756 {
    fn start(&mut self, link: &mut Link) -> Result<Option<String>, ChipError> {
        if !self.started || !self.is_intact(link)? {
            link.set(RESET, &[RESET_KEY])?;
            self.write_settings(link)?;
        }
        self.started = true;
        Ok(None)
    }

    fn probe(&mut self, link: &mut Link) -> Result<Probe, ChipError> {
        let settings = link.get::<{ 2 + COLUMNS }>(CONFIGURATION)?;
        let ([deghost, function], [spread]) = (link.get(DEGHOST)?, link.get(SPREAD_SPECTRUM)?);
        let named = [
            ("configuration", settings[0]),
            ("global_current", settings[1]),
            ("deghost", deghost),
            ("function", function),
            ("spread_spectrum", spread),
        ];
        let scaling =
            (1..).zip(&settings[2..]).map(|(cs, value)| (format!("scaling_cs{cs:02}"), *value));
        let registers =
            named.into_iter().map(|(name, value)| (name.to_owned(), value)).chain(scaling);
        let mut probe = Probe { registers: registers.collect(), ..Probe::default() };
        probe.errors.compare(&settings, &link.get::<{ 2 + COLUMNS }>(CONFIGURATION)?);
        // Spread spectrum is the one setting that cannot be seen.
        for value in [spread ^ SPREAD, spread] {
            link.set(SPREAD_SPECTRUM, &[value])?;
            probe.errors.compare(&[value], &link.get::<1>(SPREAD_SPECTRUM)?);
        }
        // A short and a long write that change nothing, for the bus's timing.
        for _ in (0..Probe::ROUNDS).filter(|_| probe.errors.total() == 0) {
            link.write(&[&[CONFIGURATION]])?;
            link.set(CONFIGURATION, &settings)?;
        }
        let has_lost_them = self.started && !self.is_intact(link)?;
        probe.warning = has_lost_them.then(|| ChipError::Reset.to_string());
        Ok(probe)
    }

    fn write(&mut self, link: &mut Link, offset: usize, bytes: &[u8]) -> Result<(), ChipError> {
        link.set(PWM + offset as u8, bytes)
    }

    fn check(&mut self, link: &mut Link, _image: &[u8]) -> Result<(), ChipError> {
        if self.is_intact(link)? { Ok(()) } else { Err(ChipError::Reset) }
    }

    fn diagnose(
        &mut self,
        link: &mut Link,
        image: &[u8],
        sleep: &dyn Fn(Duration),
    ) -> Result<Diagnosis, ChipError> {
        let found = self.detect(link, sleep);
        // The picture goes first, so that the full current never meets the test's levels.
        let restored = link.set(PWM, image).and_then(|()| self.write_settings(link));
        found.and_then(|found| restored.map(|()| found))
    }

    fn shut_down(&mut self, link: &mut Link) -> Result<(), ChipError> {
        self.started = false;
        link.set(CONFIGURATION, &[self.map.configuration & !RUN])
    }
}

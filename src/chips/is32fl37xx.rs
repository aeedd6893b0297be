//! IS32FL3738 and IS32FL3740: one paged grid of 12 × 16 PWM bytes, cut into 6 × 8 or 3 × 4 LEDs.

use std::any::Any;
use std::time::Duration;

use serde::Deserialize;
use utoipa::{PartialSchema, ToSchema};

use super::breathing::Breathing;
use super::matrix::{check_current, in_use};
use super::{
    Breath, ChipError, ChipTable, Description, Diagnosis, Driver, Flags, Grid, Identity, Link,
    Model, Power, Probe, RegisterMap,
};
use super::{Profile, Traffic};
use crate::base::fields::{Fault, Faults, Field, keyword_enum};
use crate::base::units::{Address, ColorOrder, FULL, Led, Level, level_from_step, level_to_step};

const GRID_3738: Grid = Grid { sw: 6, cs: 8 };
const GRID_3740: Grid = Grid { sw: 3, cs: 4 };
const ROWS: usize = 12;
const ROW_BYTES: usize = 16;

const INTERRUPT_MASK: u8 = 0xF0;
const INTERRUPT_STATUS: u8 = 0xF1;
const PAGE: u8 = 0xFD;
const LOCK: u8 = 0xFE;
const UNLOCKED: u8 = 0xC5;
const ALL_INTERRUPTS: u8 = 0x07;
const AUTO_CLEAR: u8 = 0x08;
const SILENT_LOCK: &str = "the page lock does not read back: after a brown-out the picture returns, but breathing does not";

#[derive(Clone, Copy)]
enum Page {
    Switches,
    Pwm,
    BreathModes,
    Function,
}

const ON_OFF: u8 = 0x00;
/// Inferred: laid out like the on/off registers, with a flag in each LED's upper bit of its first row.
const OPEN: u8 = 0x18;
const SHORT: u8 = 0x30;

const CONFIGURATION: u8 = 0x00;
const GLOBAL_CURRENT: u8 = 0x01;
const BREATH_TIMING: u8 = 0x02;
const TIME_UPDATE: u8 = 0x0E;
const PULL_RESISTORS: u8 = 0x0F;
/// Reading it resets the chip.
const RESET: u8 = 0x11;

const RUN: u8 = 0x01;
const BREATHE: u8 = 0x02;
const DETECT: u8 = 0x04;
const DETECTION_CURRENT: u8 = 1;
/// Two scans take 3.264 ms.
const DETECTION_TIME: Duration = Duration::from_millis(4);

const PULL_OHMS: [f64; 8] = [0.0, 500.0, 1e3, 2e3, 4e3, 8e3, 16e3, 32e3];
/// The current at full is this over the set resistor: 84 mA with 20 kΩ, which is also the most.
const MILLIAMP_OHMS: f64 = 2.0 * 840e3;
const DEFAULT_MILLIAMPS: f64 = 20.0;
/// Each of the twelve rows is on for 128 µs in 136.
const ROW_DUTY: f64 = 1.0 / 12.75;

pub const IS32FL3738: Model = Model {
    name: "is32fl3738",
    addresses: &[0x50, 0x55, 0x5A, 0x5F],
    default_address: None,
    default_order: ColorOrder::MONO,
    leds: GRID_3738.leds(),
    grid: Some(GRID_3738),
    needs_clock_stretching: false,
    describe: |table, faults| describe(GRID_3738, table, faults),
    options: Options::schema,
    // The pointer moves first, as reading where it stands could be the read that resets the chip.
    identify: |link, _| {
        link.get(LOCK).map(|[lock]| {
            if matches!(lock, 0 | UNLOCKED) { Identity::Possible } else { Identity::Other }
        })
    },
    address_pins,
};

pub const IS32FL3740: Model = Model {
    name: "is32fl3740",
    leds: GRID_3740.leds(),
    grid: Some(GRID_3740),
    describe: |table, faults| describe(GRID_3740, table, faults),
    ..IS32FL3738
};

fn address_pins(address: Address) -> Option<String> {
    let place = IS32FL3738.addresses.iter().position(|known| *known == address.0)?;
    Some(format!("ADDR to {}", ["GND", "SCL", "SDA", "VCC"][place]))
}

keyword_enum! {
    /// The chip's part on the SYNC line.
    ClockSync { Off = "off", Master = "master", Slave = "slave", }
}

#[derive(Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
struct Options {
    /// The current through an LED while it is on: 20 mA by default, at most 84 mA with a 20 kΩ resistor.
    current_milliamps: Option<f64>,
    /// The resistor on R_EXT or ISET: 20000 or more.
    resistor_ohms: f64,
    /// Pull-up on idle SW lines against ghost images: 0 for none, or 500 doubled up to 32000.
    deghost_sw_ohms: f64,
    /// Pull-down on idle CS lines, with the same choices.
    deghost_cs_ohms: f64,
    #[schema(inline)]
    clock_sync: ClockSync,
    /// Lets the INTB pin release itself after 8 ms. The flags are cleared with it, and go unreported.
    interrupt_auto_clear: bool,
    /// Keeps the chip in software shutdown.
    shutdown: bool,
    /// LEDs that are switched off, as [SW, CS].
    leds_off: Vec<Led>,
    /// The board's own wiring: [SW, CS] of each LED, pixel by pixel, in the order of `color_order`.
    map: Option<Vec<Led>>,
    /// Up to three breathing profiles.
    breathing: Vec<Breath>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            current_milliamps: None,
            resistor_ohms: 20e3,
            deghost_sw_ohms: 32e3,
            deghost_cs_ohms: 32e3,
            clock_sync: ClockSync::Off,
            interrupt_auto_clear: false,
            shutdown: false,
            leds_off: Vec::new(),
            map: None,
            breathing: Vec::new(),
        }
    }
}

/// Inferred: the colours of a pixel are neighbouring SW lines on one CS line.
fn usual_wiring(grid: Grid, colors: usize) -> Vec<usize> {
    let pixels = usize::from(grid.sw) / colors * usize::from(grid.cs);
    let leds_of = |(band, cs)| {
        (0..colors).map(move |color| (band * colors + color) * usize::from(grid.cs) + cs)
    };
    (0..pixels).map(|pixel| grid.lines(pixel)).flat_map(leds_of).collect()
}

fn describe(grid: Grid, table: &ChipTable, faults: &mut Faults) -> Option<Description> {
    let (options, at): (Options, _) = (table.options(faults)?, &table.at);
    let resistor_fits = faults.within(at.key("resistor_ohms"), options.resistor_ohms, 20e3..=10e6);
    let most = MILLIAMP_OHMS / if resistor_fits { options.resistor_ohms } else { 20e3 };
    let milliamps = options.current_milliamps.unwrap_or(DEFAULT_MILLIAMPS.min(most));
    if options.current_milliamps.is_some() {
        check_current(at.key("current_milliamps"), milliamps, most / 256.0, most, faults);
    }
    let pulls = [
        ("deghost_sw_ohms", options.deghost_sw_ohms),
        ("deghost_cs_ohms", options.deghost_cs_ohms),
    ];
    let pull_resistors = pulls.map(|(key, ohms)| faults.choose(at.key(key), ohms, &PULL_OHMS));
    let off = grid.numbers(&options.leds_off, &at.key("leds_off"), faults);
    let breathing = Breathing::new(
        options.breathing,
        grid,
        table.has_current_limit,
        &at.key("breathing"),
        faults,
    );
    let wiring = grid.wiring(
        table,
        options.map.as_deref(),
        usual_wiring(grid, table.order.colors()),
        faults,
    )?;

    let registers = Registers {
        grid,
        configuration: (options.clock_sync as u8) << 6 | if options.shutdown { 0 } else { RUN },
        global_current: (milliamps / most * 256.0).round().clamp(1.0, 255.0) as u8,
        pull_resistors,
        interrupt_mask: ALL_INTERRUPTS | if options.interrupt_auto_clear { AUTO_CLEAR } else { 0 },
        in_use: in_use(&wiring, &off),
        off,
        breathing,
        has_current_limit: table.has_current_limit,
    };
    // Each PWM byte gives half the current for value / 256 of its row's time.
    let top_step = registers.top_step();
    let led_milliamps = f64::from(top_step) / 256.0 * milliamps / 2.0 * ROW_DUTY;
    let power = Power { idle_milliamps: 2.2, led_milliamps, top_step };
    let clock_master =
        (options.clock_sync != ClockSync::Off).then_some(options.clock_sync == ClockSync::Master);
    Some(Description {
        gains: Vec::new(),
        registers: Box::new(registers),
        wiring,
        power,
        clock_master,
    })
}

#[derive(Clone, Debug, PartialEq)]
struct Registers {
    grid: Grid,
    configuration: u8,
    global_current: u8,
    pull_resistors: [u8; 2],
    interrupt_mask: u8,
    in_use: Vec<usize>,
    off: Vec<usize>,
    breathing: Breathing,
    has_current_limit: bool,
}

impl Registers {
    fn rows_per_led(&self) -> usize {
        ROWS / usize::from(self.grid.sw)
    }

    fn top_step(&self) -> u16 {
        255 * 2 * self.rows_per_led() as u16
    }

    /// The places of an LED's bytes on the PWM and breath mode pages, and of its on/off bits.
    fn cells(&self, led: usize) -> impl Iterator<Item = usize> + use<> {
        let ((sw, cs), rows) = (self.grid.lines(led), self.rows_per_led());
        (0..2 * rows).map(move |cell| (sw * rows + cell / 2) * ROW_BYTES + 2 * cs + cell % 2)
    }

    fn image_len(&self) -> usize {
        (ROWS - 1) * ROW_BYTES + 2 * usize::from(self.grid.cs)
    }
}

/// Between calls the chip is on the PWM page with the lock left open. The lock is the one setting
/// that reads back, so finding it closed is how a reset is noticed.
#[derive(Debug)]
struct Is32fl37xx {
    map: Registers,
    /// The map's, until a command replaces it.
    breathing: Breathing,
    /// The chip has all those settings.
    is_set_up: bool,
    flags: Flags,
    dark: bool,
    /// It is switched on besides those in use.
    admitted: Option<usize>,
    /// Inferred, so tried at the start: the lock stays open through other writes.
    lock_tells: bool,
    checks: usize,
}

impl Is32fl37xx {
    fn confirm(&self, link: &mut Link) -> Result<(), ChipError> {
        if !self.lock_tells || link.get(LOCK)? == [UNLOCKED] {
            Ok(())
        } else {
            Err(ChipError::Reset)
        }
    }

    /// Turning closes the lock. It is looked at before it is opened again, which would hide a reset.
    fn turn_to(&self, link: &mut Link, page: Page) -> Result<(), ChipError> {
        if self.lock_tells {
            self.confirm(link)?
        } else {
            link.set(LOCK, &[UNLOCKED])?
        }
        link.set(PAGE, &[page as u8])?;
        link.set(LOCK, &[UNLOCKED])
    }

    fn write_switches(&self, link: &mut Link) -> Result<(), ChipError> {
        let mut switches = vec![0; self.map.image_len().div_ceil(8)];
        let breathes = |led: &usize| self.breathing.modes[*led] != 0 && !self.map.off.contains(led);
        let on = self.map.in_use.iter().copied().chain((0..self.map.grid.leds()).filter(breathes));
        on.chain(self.admitted)
            .flat_map(|led| self.map.cells(led))
            .for_each(|cell| switches[cell / 8] |= 1 << (cell % 8));
        self.turn_to(link, Page::Switches)?;
        link.set(ON_OFF, &switches)
    }

    fn breath_modes(&self) -> Vec<u8> {
        let mut page = vec![0; self.map.image_len()];
        for (led, mode) in self.breathing.modes.iter().enumerate() {
            self.map.cells(led).for_each(|cell| page[cell] = *mode);
        }
        page
    }

    fn running_configuration(&self) -> u8 {
        self.map.configuration | if self.breathing.is_used() { BREATHE } else { 0 }
    }

    /// Writes the function page's settings as they are, which a running chip does not notice.
    fn write_functions(&self, link: &mut Link) -> Result<(), ChipError> {
        self.turn_to(link, Page::Function)?;
        link.set(PULL_RESISTORS, &self.map.pull_resistors)?;
        link.set(
            CONFIGURATION,
            &[self.running_configuration(), if self.dark { 0 } else { self.map.global_current }],
        )
    }

    /// Writes every setting, and starts the breath from its beginning. In any other order than
    /// this, the datasheet warns, the first loop may start at the wrong point. Inferred: the order
    /// is that of the family's other chips.
    fn set_up(&mut self, link: &mut Link) -> Result<(), ChipError> {
        link.set(INTERRUPT_MASK, &[self.map.interrupt_mask])?;
        self.write_switches(link)?;
        self.turn_to(link, Page::BreathModes)?;
        link.set(0, &self.breath_modes())?;
        self.turn_to(link, Page::Function)?;
        link.set(BREATH_TIMING, &self.breathing.timing)?;
        link.set(CONFIGURATION, &[self.map.configuration])?;
        self.gather_flags(link)?;
        self.write_functions(link)?;
        link.set(TIME_UPDATE, &[0])?;
        (self.is_set_up, self.flags.finished) = (true, Default::default());
        self.turn_to(link, Page::Pwm)
    }

    fn gather_flags(&mut self, link: &mut Link) -> Result<(), ChipError> {
        link.get(INTERRUPT_STATUS).map(|[status]| self.flags.gather(status))
    }

    fn detect(
        &mut self,
        link: &mut Link,
        sleep: &dyn Fn(Duration),
    ) -> Result<Diagnosis, ChipError> {
        let mut all_on = vec![0; self.map.image_len()];
        self.map.encode(&vec![FULL; self.map.grid.leds()], &mut all_on);
        let running = self.map.configuration | RUN;
        (self.is_set_up, self.flags.open, self.flags.short) = (false, false, false);

        self.turn_to(link, Page::Function)?;
        link.set(GLOBAL_CURRENT, &[DETECTION_CURRENT])?;
        link.set(CONFIGURATION, &[running])?;
        self.turn_to(link, Page::Pwm)?;
        link.set(0, &all_on)?;
        self.turn_to(link, Page::Function)?;
        link.set(CONFIGURATION, &[running | DETECT])?;
        sleep(DETECTION_TIME);
        self.turn_to(link, Page::Switches)?;
        Ok(Diagnosis { open: self.flagged(link, OPEN)?, short: self.flagged(link, SHORT)? })
    }

    fn flagged(&self, link: &mut Link, first: u8) -> Result<Vec<Led>, ChipError> {
        let place = |sw: usize, cs: usize| 2 * self.map.rows_per_led() * sw + cs / 4;
        let (last_sw, last_cs) = self.map.grid.lines(self.map.grid.leds() - 1);
        let mut flags = vec![0; place(last_sw, last_cs) + 1];
        link.get_into(first, &mut flags)?;
        Ok(self
            .map
            .grid
            .broken(&self.map.in_use, |sw, cs| flags[place(sw, cs)] >> (2 * (cs % 4) + 1) & 1 == 1))
    }
}

impl RegisterMap for Registers {
    fn profile(&self) -> Profile {
        Profile {
            len: self.image_len(),
            pointer_bytes: 1,
            render: None,
            readable: false,
            lead_in: Traffic { calls: 2, bytes: 4 },
            check: Traffic { calls: 11, bytes: 42 },
        }
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn driver(&self) -> Box<dyn Driver> {
        Box::new(Is32fl37xx {
            map: self.clone(),
            breathing: self.breathing.clone(),
            is_set_up: false,
            flags: Flags::default(),
            dark: false,
            admitted: None,
            lock_tells: false,
            checks: 0,
        })
    }

    fn encode(&self, leds: &[Level], image: &mut [u8]) {
        let cells = 2 * self.rows_per_led();
        for (led, level) in leds.iter().enumerate().take(self.grid.leds()) {
            let step = usize::from(level_to_step(*level, self.top_step()));
            for (index, cell) in self.cells(led).enumerate() {
                image[cell] = ((step + cells - 1 - index) / cells) as u8;
            }
        }
    }

    fn decode(&self, image: &[u8]) -> Vec<Level> {
        let step = |led| self.cells(led).map(|cell| u16::from(image[cell])).sum();
        let level = |led| {
            if self.off.contains(&led) { 0 } else { level_from_step(step(led), self.top_step()) }
        };
        (0..self.grid.leds()).map(level).collect()
    }
}

impl Driver for Is32fl37xx {
    fn start(&mut self, link: &mut Link) -> Result<Option<String>, ChipError> {
        if self.is_set_up && self.lock_tells && link.get(LOCK)? == [UNLOCKED] {
            return self.turn_to(link, Page::Pwm).map(|()| None);
        }
        (self.is_set_up, self.lock_tells, self.dark) = (false, false, true);
        self.turn_to(link, Page::Function)?;
        link.get::<1>(RESET)?;
        self.set_up(link)?;
        link.set(0, &[0])?;
        self.lock_tells = link.get(LOCK)? == [UNLOCKED];
        Ok((!self.lock_tells).then(|| SILENT_LOCK.into()))
    }

    /// Only the lock reads back. The interrupt status does too, but reading clears it.
    fn probe(&mut self, link: &mut Link) -> Result<Probe, ChipError> {
        let [before] = link.get(LOCK)?;
        let mut probe = Probe { registers: [("lock".into(), before)].into(), ..Probe::default() };
        let mut ever_read = 0;
        for value in [UNLOCKED, 0].into_iter().cycle().take(2 * Probe::ROUNDS) {
            link.set(LOCK, &[value])?;
            let [found] = link.get(LOCK)?;
            probe.errors.compare(&[value], &[found]);
            ever_read |= found;
        }
        link.set(LOCK, &[before])?;
        if ever_read == 0 {
            (probe.errors, probe.warning) = (Default::default(), Some(SILENT_LOCK.into()));
        }
        Ok(probe)
    }

    /// After a reset the chip is on another page, where PWM values would do harm.
    fn lead_in(&mut self, link: &mut Link) -> Result<(), ChipError> {
        if self.lock_tells { self.confirm(link) } else { self.turn_to(link, Page::Pwm) }
    }

    fn write(&mut self, link: &mut Link, offset: usize, bytes: &[u8]) -> Result<(), ChipError> {
        link.set(offset as u8, bytes)
    }

    /// Nothing but the lock reads back, so the settings are written again against noise, a part at each
    /// check. If the lock does not tell of a reset, everything is.
    fn check(&mut self, link: &mut Link, image: &[u8]) -> Result<(), ChipError> {
        if !self.is_set_up {
            return self.set_up(link);
        }
        self.gather_flags(link)?;
        self.checks = self.checks.wrapping_add(1);
        let is_turn_of = |part: usize| self.checks % 3 == part || !self.lock_tells;
        if is_turn_of(0) {
            let row = self.checks / 3 % ROWS * ROW_BYTES;
            self.turn_to(link, Page::BreathModes)?;
            link.set(row as u8, &self.breath_modes()[row..][..2 * usize::from(self.map.grid.cs)])?;
        }
        if is_turn_of(1) {
            self.write_switches(link)?;
        }
        if is_turn_of(2) {
            self.write_functions(link)?;
        }
        self.turn_to(link, Page::Pwm)?;
        if self.lock_tells { Ok(()) } else { link.set(0, image) }
    }

    fn diagnose(
        &mut self,
        link: &mut Link,
        image: &[u8],
        sleep: &dyn Fn(Duration),
    ) -> Result<Diagnosis, ChipError> {
        let found = self.detect(link, sleep);
        // The picture goes first, so that the full current never meets the test's levels.
        let restored = self
            .turn_to(link, Page::Pwm)
            .and_then(|()| link.set(0, image))
            .and_then(|()| self.set_up(link));
        found.and_then(|found| restored.map(|()| found))
    }

    /// Breathing LEDs ignore the image. Without current they are dark and keep their time.
    fn set_blackout(&mut self, link: &mut Link, dark: bool) -> Result<(), ChipError> {
        if std::mem::replace(&mut self.dark, dark) == dark {
            return Ok(());
        }
        self.is_set_up = false;
        self.write_functions(link)?;
        self.is_set_up = true;
        self.turn_to(link, Page::Pwm)
    }

    fn admit_led(&mut self, link: &mut Link, led: Option<usize>) -> Result<(), ChipError> {
        let led = led.filter(|led| !self.map.off.contains(led));
        if std::mem::replace(&mut self.admitted, led) == led {
            return Ok(());
        }
        self.is_set_up = false;
        self.write_switches(link)?;
        self.is_set_up = true;
        self.turn_to(link, Page::Pwm)
    }

    fn shut_down(&mut self, link: &mut Link) -> Result<(), ChipError> {
        self.is_set_up = false;
        self.turn_to(link, Page::Function)?;
        link.set(CONFIGURATION, &[self.map.configuration & !RUN])
    }

    fn breathing(&self) -> Option<(&[Breath], Flags)> {
        Some((&self.breathing.profiles, self.flags))
    }

    fn set_breathing(&mut self, profiles: Vec<Breath>, at: &Field) -> Result<(), Vec<Fault>> {
        let mut faults = Faults::default();
        let breathing =
            Breathing::new(profiles, self.map.grid, self.map.has_current_limit, at, &mut faults);
        self.breathing = faults.or(Some(breathing))?;
        (self.is_set_up, self.flags.finished) = (false, Default::default());
        Ok(())
    }
}

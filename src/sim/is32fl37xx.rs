//! The IS32FL3738 and IS32FL3740 as the wire sees them.

use std::time::{Duration, Instant};

use super::{Device, Log, Timing, level_of};
use crate::base::units::{Led, Level};

const LAST_WRITABLE: [u8; 4] = [0x17, 0xBF, 0xBF, 0x10];
const DETECTION: Duration = Duration::from_micros(3264);

pub fn is32fl3738() -> Box<dyn Device> {
    Box::new(Matrix::new(6, 8))
}

pub fn is32fl3740() -> Box<dyn Device> {
    Box::new(Matrix::new(3, 4))
}

#[derive(Debug)]
struct Matrix {
    switches: usize,
    columns: usize,
    pages: [[u8; 256]; 4],
    page: usize,
    pointer: u8,
    lock: u8,
    interrupt_mask: u8,
    interrupts: u8,
    detected_at: Option<Instant>,
    /// The timing registers as the last update took them over.
    timing: [u8; 12],
    breathing_since: Option<Instant>,
    /// The profiles whose end has been flagged.
    finished: u8,
}

impl Matrix {
    fn new(switches: usize, columns: usize) -> Self {
        Self {
            switches,
            columns,
            pages: [[0; 256]; 4],
            page: 0,
            pointer: 0,
            lock: 0,
            interrupt_mask: 0,
            interrupts: 0,
            detected_at: None,
            timing: [0; 12],
            breathing_since: None,
            finished: 0,
        }
    }

    fn rows(&self) -> usize {
        12 / self.switches
    }

    fn is_on(&self, row: usize, column: usize) -> bool {
        self.pages[0][2 * row + column / 8] >> (column % 8) & 1 == 1
    }

    fn store(&mut self, now: Instant, register: u8, value: u8, log: &mut Log) {
        match register {
            0xFE => self.lock = value,
            0xFD if self.lock == 0xC5 && value < 4 => (self.page, self.lock) = (value.into(), 0),
            0xF0 => self.interrupt_mask = value,
            _ if register > LAST_WRITABLE[self.page] => {
                log.misuse(format!("write to register {register:#04x} of page {}", self.page));
            }
            _ => {
                let rising = value
                    & !std::mem::replace(&mut self.pages[self.page][usize::from(register)], value);
                match (self.page, register) {
                    (3, 0x0E) => {
                        self.timing.copy_from_slice(&self.pages[3][0x02..0x0E]);
                        self.start_breathing(now, log);
                    }
                    (3, 0x00) if rising & 4 != 0 => self.detect(now, log),
                    (3, 0x00) if rising & 2 != 0 => self.start_breathing(now, log),
                    _ => {}
                }
            }
        }
    }

    fn start_breathing(&mut self, now: Instant, log: &mut Log) {
        (self.breathing_since, self.finished) = (Some(now), 0);
        log.starts += 1;
    }

    /// Broken LEDs are only found at the least current, and only if they are switched on.
    fn detect(&mut self, now: Instant, log: &Log) {
        self.detected_at = Some(now);
        self.pages[0][0x18..0x48].fill(0);
        for (first, interrupt, broken) in [(0x18, 1, &log.open), (0x30, 2, &log.short)] {
            for (sw, cs) in (0..self.switches * self.columns)
                .map(|led| (led / self.columns, led % self.columns))
                .collect::<Vec<_>>()
            {
                let (led, row) = (Led { sw: sw as u8 + 1, cs: cs as u8 + 1 }, sw * self.rows());
                if broken.contains(&led) && self.pages[3][1] == 1 && self.is_on(row, 2 * cs) {
                    self.pages[0][first + 2 * row + cs / 4] |= 2 << (2 * (cs % 4));
                    self.interrupts |= interrupt & self.interrupt_mask;
                }
            }
        }
    }

    /// The duty of a profile, and whether its loops are over. `None` while breathing is off.
    fn breath(&self, profile: usize, now: Instant) -> Option<(f64, bool)> {
        let since = self.breathing_since.filter(|_| self.pages[3][0] & 2 != 0)?;
        let timing = &self.timing[4 * profile..];
        let ramp = |register: u8| 0.21 * f64::from(1u16 << (register >> 5));
        let pause = |register: u8| 0.21 * f64::from((1u16 << (register >> 1 & 15)) >> 1);
        let parts @ [rise, hold, fall, off] =
            [ramp(timing[0]), pause(timing[0]), ramp(timing[1]), pause(timing[1])];
        let period = rise + hold + fall + off;

        // Time counts from the start of the first rise. A loop that begins with the pause is before it.
        let skipped = match timing[2] >> 4 & 3 {
            3 => -off,
            start => parts[..usize::from(start)].iter().sum(),
        };
        let time = now.saturating_duration_since(since).as_secs_f64() + skipped;
        let (loops, ends_on) =
            (u16::from_be_bytes([timing[2] & 15, timing[3]]), timing[2] >> 6 == 1);
        if loops > 0 && time >= f64::from(loops) * period + if ends_on { rise } else { -off } {
            return Some((if ends_on { 1.0 } else { 0.0 }, true));
        }
        let time = time.rem_euclid(period);
        let height = (time / rise).min((rise + hold + fall - time) / fall).clamp(0.0, 1.0);
        Some((height * height, false))
    }

    fn take_interrupts(&mut self, now: Instant) -> u8 {
        for profile in 0..3 {
            let bit = 4 << profile;
            if self.finished & bit == 0 && self.breath(profile, now).is_some_and(|(_, over)| over) {
                self.finished |= bit;
                self.interrupts |= if self.interrupt_mask & 4 != 0 { bit } else { 0 };
            }
        }
        std::mem::take(&mut self.interrupts)
    }

    fn duty(&self, sw: usize, cs: usize, now: Instant) -> f64 {
        if self.pages[3][0] & 1 == 0 || self.pages[3][1] == 0 {
            return 0.0;
        }
        let cells =
            (0..2 * self.rows()).map(|cell| (sw * self.rows() + cell / 2, 2 * cs + cell % 2));
        let duties =
            cells.filter(|(row, column)| self.is_on(*row, *column)).map(|(row, column)| {
                let profile = usize::from(self.pages[2][16 * row + column] & 3).checked_sub(1);
                let breath = profile.and_then(|profile| self.breath(profile, now));
                breath.map_or(f64::from(self.pages[1][16 * row + column]) / 255.0, |(duty, _)| duty)
            });
        duties.sum::<f64>() / (2 * self.rows()) as f64
    }
}

impl Device for Matrix {
    fn write(&mut self, timing: Timing, message: &[u8], log: &mut Log) -> bool {
        let [pointer, data @ ..] = message else { return true };
        self.pointer = *pointer;
        for (index, &value) in data.iter().enumerate() {
            self.store(timing.after(2 + index), self.pointer, value, log);
            self.pointer = self.pointer.wrapping_add(1);
        }
        true
    }

    fn read(&mut self, now: Instant, bytes: &mut [u8], log: &mut Log) {
        for byte in bytes {
            let register = self.pointer;
            self.pointer = register.wrapping_add(1);
            *byte = 0;
            match (self.page, register) {
                (_, 0xFE) => *byte = self.lock,
                (_, 0xF1) => *byte = self.take_interrupts(now),
                (3, 0x11) => self.power_cycle(),
                (0, 0x18..0x48) if self.detected_at.is_some_and(|at| now < at + DETECTION) => {
                    log.misuse("open and short flags read before the detection ended".into());
                }
                (0, 0x18..0x48) => *byte = self.pages[0][usize::from(register)],
                (page, _) => log
                    .misuse(format!("read of write-only register {register:#04x} of page {page}")),
            }
        }
    }

    fn power_cycle(&mut self) {
        *self = Self::new(self.switches, self.columns);
    }

    fn flip_bit(&mut self, offset: usize) {
        self.pages[1][offset % 0xC0] ^= 1;
    }

    fn lit(&self, now: Instant) -> Vec<Level> {
        let leds = 0..self.switches * self.columns;
        leds.map(|led| level_of(self.duty(led / self.columns, led % self.columns, now))).collect()
    }
}

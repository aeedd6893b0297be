//! The IS31FL3756 as the wire sees it.

use std::time::Instant;

use super::{Device, Log, Timing, level_of};
use crate::base::units::{Led, Level};

const PWM: std::ops::RangeInclusive<u8> = 0x0E..=0x55;

pub fn is31fl3756() -> Box<dyn Device> {
    Box::new(Matrix::new())
}

#[derive(Debug)]
struct Matrix {
    registers: [u8; 256],
    pointer: u8,
}

impl Matrix {
    fn new() -> Self {
        let mut registers = [0; 256];
        (registers[0x00], registers[0x60]) = (0x02, 0x34);
        Self { registers, pointer: 0 }
    }

    fn duty(&self, sw: usize, cs: usize) -> f64 {
        let configuration = self.registers[0];
        let scanned = [3, 3, 2, 1][usize::from(configuration >> 4 & 3)];
        let powered = configuration & 1 == 1 && self.registers[1] > 0 && self.registers[2 + cs] > 0;
        let pwm = &self.registers[0x0E + 2 * (12 * sw + cs)..];
        match (powered && sw < scanned, configuration & 0x40 != 0) {
            (false, _) => 0.0,
            (true, true) => f64::from(pwm[0]) / 255.0,
            (true, false) => f64::from(u16::from_le_bytes([pwm[0], pwm[1] & 0x0F])) / 4095.0,
        }
    }

    /// Broken LEDs are only found under the conditions that the datasheet names.
    fn detect(&mut self, first: usize, broken: &[Led]) {
        self.registers[first..first + 6].fill(0);
        let ready = self.registers[0x01] == 0x0F && self.registers[0x60] == 0;
        for (sw, cs) in (0..36).map(|led| (led / 12, led % 12)) {
            let led = Led { sw: sw as u8 + 1, cs: cs as u8 + 1 };
            if ready && broken.contains(&led) && self.duty(sw, cs) > 0.06 {
                self.registers[first + 2 * sw + cs / 6] |= 1 << (cs % 6);
            }
        }
    }

    fn store(&mut self, register: u8, value: u8, log: &mut Log) {
        match register {
            0x7F if value == 0xAE => *self = Self::new(),
            0x00..=0x55 | 0x60 | 0x6E => self.registers[usize::from(register)] = value,
            0x61 => {
                let rising = value & !std::mem::replace(&mut self.registers[0x61], value);
                if rising & 1 != 0 {
                    self.detect(0x62, &log.open);
                }
                if rising & 2 != 0 {
                    self.detect(0x68, &log.short);
                }
            }
            _ => log.misuse(format!("write to register {register:#04x}")),
        }
    }
}

impl Device for Matrix {
    fn write(&mut self, _timing: Timing, message: &[u8], log: &mut Log) -> bool {
        let [pointer, data @ ..] = message else { return true };
        self.pointer = *pointer;
        for &value in data {
            self.store(self.pointer, value, log);
            self.pointer = self.pointer.wrapping_add(1);
        }
        true
    }

    /// The datasheet does not say that a read moves the pointer.
    fn read(&mut self, _now: Instant, bytes: &mut [u8], _log: &mut Log) {
        bytes.fill(if PWM.contains(&self.pointer) {
            0
        } else {
            self.registers[usize::from(self.pointer)]
        });
    }

    fn power_cycle(&mut self) {
        *self = Self::new();
    }

    fn flip_bit(&mut self, offset: usize) {
        self.registers[usize::from(*PWM.start()) + offset % PWM.len()] ^= 1;
    }

    fn lit(&self, _now: Instant) -> Vec<Level> {
        (0..36).map(|led| level_of(self.duty(led / 12, led % 12))).collect()
    }
}

//! The IS3750 and IS3752 as the wire sees them.

use std::time::{Duration, Instant};

use super::{Device, Log, Timing};
use crate::base::units::{Level, level_from_byte};

const LEDS: usize = 3600;
const REGISTERS: usize = LEDS + 3;
/// The slowest that the datasheets allow: 1.27 µs a bit.
const RENDER_PER_BYTE: Duration = Duration::from_nanos(8 * 1270);
const SHOWS_PER_SECOND: u32 = 27;

pub fn is3750() -> Box<dyn Device> {
    Box::new(Strip::new(18))
}

pub fn is3752() -> Box<dyn Device> {
    Box::new(Strip::new(153))
}

#[derive(Debug)]
struct Strip {
    /// SHOW, the LEDs, the ID and the revision.
    memory: Vec<u8>,
    pointer: usize,
    shown_at: Option<Instant>,
    lit: Vec<u8>,
}

impl Strip {
    fn new(id: u8) -> Self {
        let memory = [&[0; 1 + LEDS][..], &[id, 1]].concat();
        Self { memory, pointer: 0, shown_at: None, lit: vec![0; LEDS] }
    }

    fn id(&self) -> u8 {
        self.memory[1 + LEDS]
    }

    fn has_rendered(&self, register: usize, now: Instant) -> bool {
        self.shown_at.is_none_or(|shown_at| now >= shown_at + RENDER_PER_BYTE * register as u32)
    }

    fn show(&mut self, now: Instant, log: &mut Log) {
        if !self.has_rendered(LEDS, now) {
            log.misuse("SHOW during a render".into());
        } else if self
            .shown_at
            .is_some_and(|last| now - last < Duration::from_secs(1) / SHOWS_PER_SECOND)
        {
            log.misuse("SHOW above the rated 27 a second".into());
        }
        self.shown_at = Some(now);
        self.lit.copy_from_slice(&self.memory[1..=LEDS]);
        log.starts += 1;
        log.pictures.iter_mut().for_each(|pictures| pictures.push((now, self.lit.clone())));
    }
}

impl Device for Strip {
    fn write(&mut self, timing: Timing, message: &[u8], log: &mut Log) -> bool {
        let [high, low, data @ ..] = message else { return true };
        self.pointer = usize::from(u16::from_be_bytes([*high, *low]));
        if self.pointer >= REGISTERS {
            return data.is_empty();
        }
        // A write that is wholly behind the render needs no look at each byte.
        let end = self.pointer + data.len();
        if self.pointer > 0 && end <= 1 + LEDS && self.has_rendered(end - 1, timing.start) {
            self.memory[self.pointer..][..data.len()].copy_from_slice(data);
            self.pointer += data.len();
            return true;
        }
        let mut show = false;
        for (index, &value) in data.iter().enumerate() {
            match self.pointer {
                0 => show |= value & 1 == 1,
                register @ 1..=LEDS => {
                    let changes = self.memory[register] != value;
                    if changes && !self.has_rendered(register, timing.after(3 + index)) {
                        log.misuse(format!("register {register} written ahead of the render"));
                    }
                    self.memory[register] = value;
                }
                register => log.misuse(format!("write to read-only register {register}")),
            }
            self.pointer = (self.pointer + 1) % REGISTERS;
        }
        if show {
            if data.len() > 1 && self.id() == 18 {
                log.misuse("SHOW and data in one write to an IS3750".into());
            }
            self.show(timing.after(message.len()), log);
        }
        true
    }

    fn read(&mut self, _now: Instant, bytes: &mut [u8], _log: &mut Log) {
        if self.pointer >= REGISTERS {
            return bytes.fill(0xFF);
        }
        for byte in bytes {
            *byte = self.memory[self.pointer];
            self.pointer = (self.pointer + 1) % REGISTERS;
        }
    }

    fn is_rendering(&self, now: Instant) -> bool {
        !self.has_rendered(LEDS, now)
    }

    fn power_cycle(&mut self) {
        *self = Self::new(self.id());
    }

    fn flip_bit(&mut self, offset: usize) {
        self.memory[1 + offset % LEDS] ^= 1;
    }

    fn lit(&self, _now: Instant) -> Vec<Level> {
        self.lit.iter().copied().map(level_from_byte).collect()
    }
}

#[cfg(test)]
mod tests {
    use embedded_hal::i2c::I2c;

    use super::*;
    use crate::base::clock::Clock;
    use crate::base::units::Address;
    use crate::sim::{SimBus, SimError};

    fn bus_with(model: &'static str) -> (SimBus, Clock) {
        let clock = Clock::simulated();
        let bus = SimBus::new(clock.clone());
        bus.fit(Address(18), model);
        (bus, clock)
    }

    #[test]
    fn leds_change_only_on_show_and_bytes_take_nine_clocks() {
        let (mut bus, clock) = bus_with("is3752");
        let start = clock.now();
        bus.write(18, &[0, 2, 255]).unwrap();
        assert_eq!((bus.lit(18)[1], clock.now() - start), (0, Duration::from_micros(38)));
        bus.write(18, &[0, 0, 1]).unwrap();
        assert_eq!(bus.lit(18)[..3], [0, 65535, 0]);
    }

    #[test]
    fn the_pointer_rolls_over_and_is_refused_past_the_end() {
        let (mut bus, _) = bus_with("is3752");
        bus.write(18, &[0, 1, 7]).unwrap();
        let mut bytes = [0; 4];
        bus.write_read(18, &[0x0E, 0x11], &mut bytes).unwrap();
        assert_eq!(bytes, [153, 1, 0, 7]);
        bus.write_read(18, &[0x0E, 0x13], &mut bytes).unwrap();
        assert_eq!(bytes, [0xFF; 4]);
        assert_eq!(bus.write(18, &[0x0E, 0x13, 1]), Err(SimError::Nack));
        assert_eq!(bus.write(19, &[0, 0, 1]), Err(SimError::Nack));
    }

    #[test]
    fn what_the_datasheet_forbids_is_noted() {
        let (mut bus, _) = bus_with("is3750");
        for message in [&[0, 0, 1, 9][..], &[0, 1, 5], &[1, 0, 5], &[0, 0, 1]] {
            bus.write(18, message).unwrap();
        }
        let expected = [
            "SHOW and data in one write to an IS3750",
            "register 256 written ahead of the render",
            "SHOW during a render",
        ];
        assert_eq!(bus.misuse(), expected);
    }
}

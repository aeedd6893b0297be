//! What the matrix drivers share: the grid, its wiring, and the result of a diagnosis.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::ChipTable;
use crate::base::fields::{Faults, Field};
use crate::base::units::Led;

/// A matrix's lines. Its LEDs are numbered along CS1…CSn of SW1, then SW2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct Grid {
    /// Switch lines.
    pub sw: u8,
    /// Current lines.
    pub cs: u8,
}

/// The broken LEDs of a matrix, among those that its pixels use.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Diagnosis {
    /// No current flows through these.
    pub open: Vec<Led>,
    /// No voltage drops across these.
    pub short: Vec<Led>,
}

impl Grid {
    pub const fn leds(self) -> usize {
        self.sw as usize * self.cs as usize
    }

    /// The SW and CS of an LED's number, counted from 0 as the registers do.
    pub fn lines(self, number: usize) -> (usize, usize) {
        (number / usize::from(self.cs), number % usize::from(self.cs))
    }

    pub fn led(self, number: usize) -> Led {
        let (sw, cs) = self.lines(number);
        Led { sw: sw as u8 + 1, cs: cs as u8 + 1 }
    }

    /// The numbers of the LEDs that a user listed, each of which must exist and stand once.
    pub fn numbers(self, leds: &[Led], at: &Field, faults: &mut Faults) -> Vec<usize> {
        let mut numbers = Vec::new();
        for (index, led) in leds.iter().enumerate() {
            if !(1..=self.sw).contains(&led.sw) || !(1..=self.cs).contains(&led.cs) {
                let remedy = format!("use SW 1 to {} and CS 1 to {}", self.sw, self.cs);
                faults.add(at.index(index), format!("the chip has no LED at {led}"), remedy);
                continue;
            }
            let number = usize::from(led.sw - 1) * usize::from(self.cs) + usize::from(led.cs - 1);
            if numbers.contains(&number) {
                faults.add(at.index(index), format!("{led} is listed twice"), "remove one of them");
            } else {
                numbers.push(number);
            }
        }
        numbers
    }

    /// The board's own `map` if it has one, else the `usual` order.
    pub fn wiring(
        self,
        table: &ChipTable,
        map: Option<&[Led]>,
        usual: Vec<usize>,
        faults: &mut Faults,
    ) -> Option<Vec<u16>> {
        let Some(map) = map else { return table.wiring(&usual, faults) };
        let (at, order) = (table.at.key("map"), table.order);
        let numbers = self.numbers(map, &at, faults);
        if map.is_empty() || map.len() % order.colors() != 0 {
            let cause = format!("{} LEDs do not make whole {order} pixels", map.len());
            faults.add(at.clone(), cause, format!("list {} for each pixel", order.colors()));
        }
        (!faults.concern(&at)).then(|| table.wiring(&numbers, faults))?
    }

    /// Those of the `tested` LEDs for which `flagged(sw, cs)` holds.
    pub fn broken(self, tested: &[usize], flagged: impl Fn(usize, usize) -> bool) -> Vec<Led> {
        let is_broken = |number: &usize| {
            let (sw, cs) = self.lines(*number);
            tested.contains(number) && flagged(sw, cs)
        };
        (0..self.leds()).filter(is_broken).map(|number| self.led(number)).collect()
    }
}

/// The LEDs that some pixel uses and that are not switched off.
pub fn in_use(wiring: &[u16], off: &[usize]) -> Vec<usize> {
    wiring.iter().map(|led| usize::from(*led)).filter(|led| !off.contains(led)).collect()
}

/// Checks a current against what a chip's steps can give, and names the nearest if it is beyond them.
pub fn check_current(at: Field, milliamps: f64, least: f64, most: f64, faults: &mut Faults) {
    let (least, most) = ((least * 100.0).ceil() / 100.0, (most * 100.0).floor() / 100.0);
    if !(least..=most).contains(&milliamps) {
        let nearest = if milliamps > most { most } else { least };
        let remedy =
            format!("the nearest it can take: {nearest} (its range is {least} to {most} mA)");
        faults.add(at, format!("the chip cannot take {milliamps} mA"), remedy);
    }
}

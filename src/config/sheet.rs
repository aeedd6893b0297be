//! What follows from a config for the people who install it: the patch sheet and each bus's limits.

use serde::Serialize;
use utoipa::ToSchema;

use super::Config;
use crate::schedule::{Capacity, WireModel};
use crate::units::Universe;

const FASTEST_HZ: u32 = 1_000_000;

/// One patch, as it is typed into a console. Everything counts from 1.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct SheetRow {
    pub chip: String,
    pub first_pixel: usize,
    pub last_pixel: usize,
    /// Fewer than the chip's where LEDs are grouped.
    pub console_pixels: usize,
    /// What the console sends for each pixel, like `RGB` or `W 16-bit`.
    pub format: String,
    pub universe: Universe,
    pub channel: usize,
    pub last_universe: Universe,
    pub last_channel: usize,
    pub channels_per_universe: usize,
    pub channels: usize,
    /// The DDP offset of its first channel, counted from 0.
    pub ddp_offset: usize,
}

impl SheetRow {
    pub const HEADINGS: [&str; 12] = [
        "chip",
        "first pixel",
        "last pixel",
        "console pixels",
        "format",
        "universe",
        "channel",
        "last universe",
        "last channel",
        "channels per universe",
        "channels",
        "DDP offset",
    ];

    pub fn cells(&self) -> [String; 12] {
        let cells: [&dyn ToString; 12] = [
            &self.chip,
            &self.first_pixel,
            &self.last_pixel,
            &self.console_pixels,
            &self.format,
            &self.universe,
            &self.channel,
            &self.last_universe,
            &self.last_channel,
            &self.channels_per_universe,
            &self.channels,
            &self.ddp_offset,
        ];
        cells.map(ToString::to_string)
    }
}

/// A bus's limits as it is wired, and as it could be.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Outlook {
    pub capacity: Capacity,
    pub alternatives: Vec<Alternative>,
}

/// The same chips spread over so many buses of this clock.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Alternative {
    pub buses: usize,
    pub speed_hz: u32,
    pub capacity: Capacity,
}

impl Config {
    pub(crate) fn sheet(&self) -> Vec<SheetRow> {
        let mut next_offset = self.settings.ddp.base_offset as usize;
        let rows = self.patches.iter().map(|spec| {
            let (last_universe, last_slots) = spec.reads().last().unwrap_or((spec.universe, 0..0));
            let colors = if spec.colors == 1 { "W" } else { &"RGBW"[..spec.colors] };
            let ddp_offset = next_offset;
            next_offset = next_offset.saturating_add(spec.slot_count());
            SheetRow {
                chip: self.chips[spec.chip].name().to_owned(),
                first_pixel: spec.pixels.start + 1,
                last_pixel: spec.pixels.end,
                console_pixels: spec.console_pixels(),
                format: if spec.slots_per_level == 1 {
                    colors.into()
                } else {
                    format!("{colors} 16-bit")
                },
                universe: spec.universe,
                channel: spec.first_slot + 1,
                last_universe,
                last_channel: last_slots.end,
                channels_per_universe: spec.room(0),
                channels: spec.slot_count(),
                ddp_offset,
            }
        });
        rows.collect()
    }

    /// For the chips on these `buses`, which share a `wire` whose adapter takes `max_write` bytes.
    pub(crate) fn outlook(
        &self,
        buses: &[usize],
        wire: &WireModel,
        max_write: Option<usize>,
    ) -> Outlook {
        let chips = self.chips.iter().filter(|chip| buses.contains(&chip.bus)).map(|chip| {
            let profile = chip.build.driver.profile();
            (
                profile,
                chip.rules.within(max_write),
                (profile.len * chip.levels()).div_ceil(chip.settings.model.leds),
            )
        });
        let mut chips: Vec<_> = chips.collect();
        chips.sort_by_key(|(_, _, bytes)| std::cmp::Reverse(*bytes));
        // Dealt out from the largest down, the first bus has the most to carry.
        let over = |buses: usize, speed_hz: u32| {
            let busiest: Vec<_> = chips.iter().copied().step_by(buses).collect();
            Alternative {
                buses,
                speed_hz,
                capacity: Capacity::of(&busiest, &WireModel::new(Some(speed_hz))),
            }
        };
        let capacity = Capacity::of(&chips, wire);
        let mut best = capacity.full_change_fps;
        let counts =
            [1, 2, 4, chips.len()].into_iter().filter(|buses| (1..=chips.len()).contains(buses));
        let better = counts.map(|buses| over(buses, FASTEST_HZ)).filter(|other| {
            let gains =
                other.capacity.full_change_fps > 1.1 * best && capacity.share_at_25_fps < 1.0;
            best = best.max(other.capacity.full_change_fps);
            gains
        });
        Outlook { capacity, alternatives: better.collect() }
    }
}

impl std::fmt::Display for Alternative {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (buses, verb) = if self.buses == 1 { ("bus", "gives") } else { ("buses", "give") };
        write!(
            f,
            "{} {buses} at {} kHz {verb} {:.1} fps",
            self.buses,
            self.speed_hz / 1000,
            self.capacity.full_change_fps
        )
    }
}

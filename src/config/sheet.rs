//! The patch sheet, for the people who set up the console.

use serde::Serialize;
use utoipa::ToSchema;

use super::{Config, PatchTarget};
use crate::base::units::Universe;

/// One patch, as it is typed into a console. Everything counts from 1.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct SheetRow {
    /// The name of the chip, or of the zone.
    pub chip: String,
    /// For a zone's patch, whose pixels are the zone's cells.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub zone: Option<String>,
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

    /// A zone and a chip may have the same name.
    pub fn label(&self) -> String {
        self.zone.as_ref().map_or(self.chip.clone(), |zone| format!("{zone} (zone)"))
    }

    pub fn cells(&self) -> [String; 12] {
        let cells: [&dyn ToString; 12] = [
            &self.label(),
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

impl Config {
    pub(crate) fn sheet(&self) -> Vec<SheetRow> {
        let mut next_offset = self.settings.ddp.base_offset as usize;
        let rows = self.installation.patches.iter().map(|spec| {
            let (last_universe, last_slots) = spec.reads().last().unwrap_or((spec.universe, 0..0));
            let colors = if spec.colors == 1 { "W" } else { &"RGBW"[..spec.colors] };
            let ddp_offset = next_offset;
            next_offset = next_offset.saturating_add(spec.slot_count());
            let (name, zone) = match &spec.target {
                PatchTarget::Chip(chip, _) => (self.installation.chips[*chip].name(), None),
                PatchTarget::Zone(zone, _) => (&*zone.name, Some(zone.name.clone())),
            };
            SheetRow {
                chip: name.to_owned(),
                zone,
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
}

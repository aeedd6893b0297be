//! Explains a dark or shifted strip, for the mistakes that everybody makes once.

use std::time::{Duration, Instant};

use serde::Serialize;
use utoipa::ToSchema;

use super::Engine;
use crate::merge::{Announcement, Unpatched};
use crate::protocol::Protocol;
use crate::units::SLOTS;

/// How long a stray packet is worth a hint.
pub const RECENT: Duration = Duration::from_secs(10);
const RGB_SLOTS: usize = 510;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum HintKind {
    UniverseOffByOne,
    ChannelsPerUniverse,
    DdpOffset,
    Unpatched,
    AwaitingSync,
    Master,
    Manual,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct Hint {
    pub kind: HintKind,
    pub message: String,
}

impl Engine {
    /// At most one of each kind.
    pub fn hints(&self, now: Instant) -> Vec<Hint> {
        let unpatched = self.merger.unpatched();
        // The group of an unpatched universe is not joined, so of multicast only the announcement is heard.
        let announced = self.merger.announcements().into_iter().flat_map(
            |Announcement { name, address, universes }| {
                let unpatched = universes
                    .into_iter()
                    .filter(|universe| !self.patch.universes().contains_key(universe));
                unpatched.map(move |universe| Unpatched {
                    universe,
                    protocol: Protocol::Sacn,
                    address,
                    name: name.clone(),
                })
            },
        );
        let off_by_one =
            unpatched.iter().cloned().chain(announced).find_map(|heard| self.off_by_one(&heard));
        let all = [
            (
                HintKind::Unpatched,
                unpatched
                    .first()
                    .filter(|_| off_by_one.is_none())
                    .and_then(|heard| self.only_unpatched(heard)),
            ),
            (HintKind::UniverseOffByOne, off_by_one),
            (HintKind::ChannelsPerUniverse, self.wrong_packing()),
            (
                HintKind::DdpOffset,
                self.stray_ddp
                    .filter(|(_, at)| now - *at < RECENT)
                    .map(|(offset, _)| self.ddp_offset(offset)),
            ),
            (HintKind::AwaitingSync, self.frozen(now)),
            (
                HintKind::Master,
                self.master.is_dark().then(|| {
                    "Everything is dark because blackout is on or the master is at zero.".into()
                }),
            ),
            (HintKind::Manual, self.overridden()),
        ];
        all.into_iter()
            .filter_map(|(kind, message)| Some(Hint { kind, message: message? }))
            .collect()
    }

    /// A sender that is one off spills over one end of a run of patched universes and misses the other.
    fn off_by_one(&self, heard: &Unpatched) -> Option<String> {
        [1, -1].into_iter().find_map(|step| {
            let run = (1..).map_while(|far| heard.universe.shifted(step * far).filter(|next| self.patch.universes().contains_key(next)));
            let silent = run.last().filter(|last| !self.is_live(*last))?;
            let remedy = match heard.protocol {
                Protocol::ArtNet => format!("set `universe_offset = {}` under [artnet]", self.config.settings.artnet.universe_offset + step),
                _ => "move the patch".into(),
            };
            let (side, way) = if step == 1 { ("low", "higher") } else { ("high", "lower") };
            Some(format!(
                "{} from {} arrives on universe {}, which is not patched, and nothing on {silent}. The console seems to be one too {side}: send one universe {way}, or {remedy}.",
                heard.protocol, heard.address, heard.universe,
            ))
        })
    }

    fn only_unpatched(&self, heard: &Unpatched) -> Option<String> {
        let none_live = !self.patch.universes().keys().any(|universe| self.is_live(*universe));
        none_live.then(|| {
            format!(
                "{} from {} arrives on universe {}, but on none that is patched.",
                heard.protocol, heard.address, heard.universe
            )
        })
    }

    fn wrong_packing(&self) -> Option<String> {
        self.patch.universes().iter().find_map(|(universe, footprint)| {
            let (used, sources) = (footprint.runs_on_after?, self.merger.ports().get(universe)?.status(*universe).sources);
            let sent = sources.iter().filter(|source| source.protocol != Protocol::Ddp).find_map(|source| match used {
                RGB_SLOTS if source.highest_lit_channel > footprint.slots_read => Some(SLOTS),
                SLOTS if source.channels == RGB_SLOTS => Some(RGB_SLOTS),
                _ => None,
            })?;
            Some(format!(
                "The console uses {sent} channels of universe {universe} and the patch {used}, so later pixels shift. Set the console to {used} channels a universe, or the patch to `channels_per_universe = {sent}`."
            ))
        })
    }

    fn ddp_offset(&self, offset: u32) -> String {
        let (base, bytes) = (self.config.settings.ddp.base_offset, self.patch.stream_len());
        let mut sources =
            self.merger.ports().iter().flat_map(|(universe, port)| port.status(*universe).sources);
        let remedy = if sources.any(|source| source.protocol == Protocol::Ddp) {
            "Some of it fits, so check the sender's pixel count.".into()
        } else {
            format!(
                "If the sender counts over its whole show, set `base_offset = {offset}` under [ddp]."
            )
        };
        format!(
            "DDP data arrives at offset {offset}, but the patch takes {bytes} bytes from offset {base}. {remedy}"
        )
    }

    fn frozen(&self, now: Instant) -> Option<String> {
        let universe = self.merger.ports().iter().find(|(_, port)| port.is_frozen(now))?.0;
        Some(format!(
            "Universe {universe} is frozen: its source has stopped sending sync, and asks receivers to wait for it. Turn sync back on, or off altogether."
        ))
    }

    fn overridden(&self) -> Option<String> {
        let chip = (0..self.stages.len())
            .find(|chip| self.stages[*chip].is_manual() && self.hears_console(*chip))?;
        Some(format!(
            "Chip {:?} is under manual control, which hides the console. Release it to see the console again.",
            self.config.chips[chip].name()
        ))
    }
}

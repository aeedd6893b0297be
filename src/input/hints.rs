//! Explains a dark or shifted strip, for the mistakes that everybody makes once.

use std::net::IpAddr;
use std::time::{Duration, Instant};

use serde::Serialize;
use utoipa::ToSchema;

use super::merge::{Announcement, Presence, SourceStatus, Unpatched};
use super::protocol::{Protocol, Reason};
use super::receiver::Receiver;
use crate::base::units::{SLOTS, Universe};

/// How long a stray packet is worth a hint.
const RECENT: Duration = Duration::from_secs(10);
/// A DDP sender that has left out the first pixels for this long is not just skipping them.
const SKIPS_FOR: Duration = Duration::from_secs(2);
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
    Dimmer,
    Manual,
    SharedCid,
    Overruled,
    Dropped,
    OtherSubnet,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct Hint {
    pub kind: HintKind,
    pub message: String,
}

impl Receiver {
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
            (HintKind::DdpOffset, self.ddp_offset(now)),
            (HintKind::AwaitingSync, self.frozen(now)),
            (HintKind::SharedCid, self.shared_cid()),
            (HintKind::Overruled, self.overruled()),
            (HintKind::Dropped, self.dropped(now)),
            (HintKind::OtherSubnet, self.other_subnet(now)),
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
                "{} from {} arrives on universe {}, but on none that is patched. Send the universes of the patch sheet, or move the patch.",
                heard.protocol, heard.address, heard.universe
            )
        })
    }

    fn wrong_packing(&self) -> Option<String> {
        self.patch.universes().iter().find_map(|(universe, footprint)| {
            let (used, sources) = (footprint.runs_on_after?, self.merger.universes().get(universe)?.status(*universe).sources);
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

    fn ddp_offset(&self, now: Instant) -> Option<String> {
        let (base, len) =
            (u64::from(self.config.settings.ddp.base_offset), self.patch.stream_len() as u64);
        let start_is_fed = self.ddp_extents.recent(now).any(|(_, extent)| extent.lowest <= base);
        self.ddp_extents.recent(now).find_map(|(address, extent)| {
            let sent = extent.bytes();
            let (is_early, is_late) = (sent.start < base, sent.start > base);
            let (is_short, is_long) = (sent.end < base + len, sent.end > base + len);
            let skips = !start_is_fed && extent.heard_at - extent.first_heard_at >= SKIPS_FOR;
            let remedy = if (is_late && (is_long || skips)) || (is_early && is_short) {
                format!(
                    "To show its first byte on the first pixel, set `base_offset = {}` under [ddp]. In xLights, that offset comes from Keep Channel Numbers.",
                    sent.start
                )
            } else if is_long && base == 0 {
                "Some of it fits, so check the sender's pixel count.".into()
            } else {
                return None;
            };
            Some(format!(
                "DDP from {address} sends {} bytes from offset {}, but the patch takes {len} from offset {base}. {remedy}",
                sent.end - sent.start,
                sent.start,
            ))
        })
    }

    fn shared_cid(&self) -> Option<String> {
        self.merger.universes().iter().find_map(|(universe, merge)| {
            let [one, other] = merge.shared_cid()?;
            Some(format!(
                "{one} and {other} both send universe {universe} under one sACN CID. They are merged as two sources, but other receivers may flicker. Stop one of them, or give it a CID of its own."
            ))
        })
    }

    fn overruled(&self) -> Option<String> {
        let named = |source: &SourceStatus| format!("{} from {}", source.protocol, source.address);
        self.merger.universes().iter().find_map(|(universe, merge)| {
            let (lit, winner) = merge.overruled()?;
            let cause = match winner {
                Some(winner) if winner.per_address_priority || lit.per_address_priority => format!(
                    "{} sends black at a higher per-address priority. Stop it, or lower its priorities.",
                    named(&winner)
                ),
                Some(winner) if winner.priority > lit.priority => format!(
                    "{} sends black at priority {}, above its {}. Stop that source, or lower its priority.",
                    named(&winner), winner.priority, lit.priority
                ),
                Some(winner) => format!(
                    "{} has since sent black, and the latest frame wins. Stop that source, or set `merge = \"htp\"` under [input].",
                    named(&winner)
                ),
                None => "its per-address priorities are 0 there. Patch those channels in the console.".into(),
            };
            Some(format!("Universe {universe} is dark although {} sends light: {cause}", named(&lit)))
        })
    }

    fn is_live(&self, universe: Universe) -> bool {
        self.merger
            .universes()
            .get(&universe)
            .is_some_and(|merge| merge.presence() == Presence::Live)
    }

    fn hears(&self, protocol: Protocol, address: IpAddr) -> bool {
        self.merger.universes().values().any(|merge| merge.hears(protocol, address))
    }

    fn dropped(&self, now: Instant) -> Option<String> {
        self.last_drops.iter().find_map(|((protocol, reason), (address, at))| {
            // A console that is heard sends other things too, and those are no fault.
            let is_shut_out = matches!(reason, Reason::TooManySources | Reason::MergeCancelled);
            let why = why_dropped(*protocol, *reason).filter(|_| now - *at < RECENT)?;
            (is_shut_out || !self.hears(*protocol, *address))
                .then(|| format!("{protocol} from {address} is not shown: {why}"))
        })
    }

    fn other_subnet(&self, now: Instant) -> Option<String> {
        let (console, ours, at) = self.node.foreign_poller?;
        (now - at < RECENT && !self.hears(Protocol::ArtNet, console)).then(|| {
            format!(
                "An Art-Net console polls from {console}, which is not in the subnet of this board's {ours}. It is answered, but may be unable to send here. Give the board an address in the console's subnet, or the console one in the board's."
            )
        })
    }

    fn frozen(&self, now: Instant) -> Option<String> {
        let universe = self.merger.universes().iter().find(|(_, merge)| merge.is_frozen(now))?.0;
        Some(format!(
            "Universe {universe} is frozen: its source has stopped sending sync, and asks receivers to wait for it. Turn sync back on, or off altogether."
        ))
    }
}

/// The cause and the cure, for what can leave a strip dark and has no hint of its own.
fn why_dropped(protocol: Protocol, reason: Reason) -> Option<&'static str> {
    Some(match (protocol, reason) {
        (_, Reason::Preview) => {
            "it is marked as preview data. Take the console out of blind or preview mode."
        }
        (_, Reason::StartCode) => {
            "its start code is not 0, so it holds no levels. Set the sender's start code to 0."
        }
        (_, Reason::TooManySources) => {
            "the universe has all the sources that it can take, 2 by Art-Net and 16 in all. Stop one of the others."
        }
        (_, Reason::MergeCancelled) => {
            "another console has cancelled the merge. Stop that one for 10 s, or cancel the merge from this one."
        }
        (Protocol::ArtNet, Reason::WrongVersion) => {
            "its protocol version is below 14. Update the sender, or correct its bytes 10 and 11."
        }
        (Protocol::Ddp, Reason::WrongVersion) => {
            "it is not DDP version 1. Check the sender's protocol and port."
        }
        (Protocol::Sacn, Reason::Unsupported) => {
            "it is not ANSI E1.31, but perhaps that standard's draft. Turn off the sender's draft or revision 0.2 setting."
        }
        (Protocol::Ddp, Reason::Unsupported) => {
            "it is not pixel data for device 1. Set the sender's destination ID to 1."
        }
        (_, Reason::WrongHeader) => "it is another protocol. Check the sender's protocol and port.",
        (_, Reason::TooShort | Reason::WrongLength | Reason::Malformed) => {
            "its packets are cut short, or their lengths or fields are out of range. Check the sender's universe, priority and packet size."
        }
        _ => return None,
    })
}

//! Explains a dark or shifted strip, for the mistakes that everybody makes once.

use std::collections::BTreeSet;
use std::net::IpAddr;
use std::time::{Duration, Instant};

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::merge::{Announcement, Presence, SourceStatus, Unpatched};
use super::protocol::{Protocol, Reason};
use super::receiver::Receiver;
use crate::base::units::{SLOTS, Universe};
use crate::config::PatchSpec;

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
    Fixture,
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
    /// The same without the config's keys, for people who use the panel.
    pub plain: String,
    pub cure: Option<Cure>,
}

/// An edit of the config that mends what a hint is about.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct Cure {
    /// The edit in words.
    pub label: String,
    /// Each is to get the `value`. They are like `patch[0].channels_per_universe`.
    pub fields: Vec<String>,
    pub value: Value,
}

impl Hint {
    pub fn new(kind: HintKind, message: String) -> Self {
        Self { kind, plain: message.clone(), message, cure: None }
    }

    /// `sentence` is given the cure in terms of the file, and then in those of the panel.
    fn with_cure(
        kind: HintKind,
        cure: Cure,
        terms: [&str; 2],
        sentence: impl Fn(&str) -> String,
    ) -> Self {
        let [message, plain] = terms.map(sentence);
        Self { kind, message, plain, cure: Some(cure) }
    }
}

impl Cure {
    fn of(field: &str, value: impl Into<Value>, label: String) -> Self {
        Self { label, fields: vec![field.into()], value: value.into() }
    }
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
        let strays = Vec::from_iter(unpatched.iter().cloned().chain(announced));
        let places =
            BTreeSet::from_iter(strays.iter().map(|heard| (heard.address, heard.universe)));
        // One that spills further is meant for another node too.
        let is_alone = |heard: &&Unpatched| {
            let mut neighbours =
                [1, -1].into_iter().filter_map(|step| heard.universe.shifted(step));
            neighbours.all(|next| !places.contains(&(heard.address, next)))
        };
        let off_by_one = strays.iter().filter(is_alone).find_map(|heard| self.off_by_one(heard));
        let only_unpatched = unpatched
            .first()
            .filter(|_| off_by_one.is_none())
            .and_then(|heard| self.only_unpatched(heard));
        let plain = |kind, message: Option<String>| Some(Hint::new(kind, message?));
        let all = [
            plain(HintKind::Unpatched, only_unpatched),
            off_by_one,
            self.wrong_packing(),
            self.ddp_offset(now),
            plain(HintKind::AwaitingSync, self.frozen(now)),
            plain(HintKind::SharedCid, self.shared_cid()),
            self.overruled(),
            plain(HintKind::Dropped, self.dropped(now)),
            plain(HintKind::OtherSubnet, self.other_subnet(now)),
        ];
        all.into_iter().flatten().collect()
    }

    /// A sender that is one off spills over one end of a run of patched universes and misses the other.
    fn off_by_one(&self, heard: &Unpatched) -> Option<Hint> {
        let (step, silent) = [1, -1].into_iter().find_map(|step| {
            let is_patched = |next: &Universe| self.patch.universes().contains_key(next);
            let run = (1..).map_while(|far| heard.universe.shifted(step * far).filter(is_patched));
            Some((step, run.last().filter(|last| !self.is_live(*last))?))
        })?;
        let (side, way) = if step == 1 { ("low", "higher") } else { ("high", "lower") };
        let Unpatched { protocol, address, universe, .. } = heard;
        let sentence = |remedy: &str| {
            format!(
                "{protocol} from {address} arrives on universe {universe}, which is not patched, and nothing on {silent}. The console seems to be one too {side}: send one universe {way}, or {remedy}."
            )
        };
        if *protocol != Protocol::ArtNet {
            return Some(Hint::new(HintKind::UniverseOffByOne, sentence("move the patch")));
        }
        let offset = self.config.settings.artnet.universe_offset + step;
        let cure = Cure::of(
            "artnet.universe_offset",
            offset,
            format!("Set the universe offset to {offset}"),
        );
        let terms = [
            &format!("set `universe_offset = {offset}` under [artnet]"),
            "change Art-Net's universe offset",
        ];
        Some(Hint::with_cure(HintKind::UniverseOffByOne, cure, terms, sentence))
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

    fn wrong_packing(&self) -> Option<Hint> {
        let sent_on = |universe: Universe| {
            let footprint = self.patch.universes().get(&universe)?;
            let (used, merge) = (footprint.runs_on_after?, self.merger.universes().get(&universe)?);
            let sources = merge.status(universe).sources.into_iter();
            sources.filter(|source| source.protocol != Protocol::Ddp).find_map(
                |source| match used {
                    RGB_SLOTS if source.highest_lit_channel > footprint.slots_read => {
                        Some((universe, used, SLOTS))
                    }
                    SLOTS if source.channels == RGB_SLOTS => Some((universe, used, RGB_SLOTS)),
                    _ => None,
                },
            )
        };
        let (universe, used, sent) = self.patch.universes().keys().copied().find_map(sent_on)?;
        // A dark strip does not give its packing away, so the cure is for every patch of that console.
        let sources = self.merger.universes().get(&universe)?.status(universe).sources;
        let is_alike = |spec: &PatchSpec| {
            let Some(merge) = self.merger.universes().get(&spec.universe) else { return false };
            let is_packed_so = spec.room(0) == used && spec.reads().nth(1).is_some();
            is_packed_so
                && (spec.reads().any(|(read, _)| read == universe)
                    || sources.iter().any(|source| merge.hears(source.protocol, source.address)))
        };
        let patches =
            self.config.installation.patches.iter().zip(0..).filter(|(spec, _)| is_alike(spec));
        let fields =
            patches.map(|(_, index)| format!("patch[{index}].channels_per_universe")).collect();
        let cure =
            Cure { label: format!("Patch {sent} channels a universe"), fields, value: sent.into() };
        let terms = [&*format!("`channels_per_universe = {sent}`"), &sent.to_string()];
        let hint = Hint::with_cure(HintKind::ChannelsPerUniverse, cure, terms, |remedy| {
            format!(
                "The console uses {sent} channels of universe {universe} and the patch {used}, so later pixels shift. Set the console to {used} channels a universe, or the patch to {remedy}."
            )
        });
        Some(Hint { cure: hint.cure.filter(|cure| !cure.fields.is_empty()), ..hint })
    }

    fn ddp_offset(&self, now: Instant) -> Option<Hint> {
        let (base, len) =
            (u64::from(self.config.settings.ddp.base_offset), self.patch.stream_len() as u64);
        let start_is_fed = self.ddp_extents.recent(now).any(|(_, extent)| extent.lowest <= base);
        self.ddp_extents.recent(now).find_map(|(address, extent)| {
            let sent = extent.bytes();
            let (is_early, is_late) = (sent.start < base, sent.start > base);
            let (is_short, is_long) = (sent.end < base + len, sent.end > base + len);
            let skips = !start_is_fed && extent.heard_at - extent.first_heard_at >= SKIPS_FOR;
            let (count, offset) = (sent.end - sent.start, sent.start);
            let cause = format!("DDP from {address} sends {count} bytes from offset {offset}, but the patch takes {len} from offset {base}.");
            if !((is_late && (is_long || skips)) || (is_early && is_short)) {
                let message = format!("{cause} Some of it fits, so check the sender's pixel count.");
                return (is_long && base == 0).then(|| Hint::new(HintKind::DdpOffset, message));
            }
            let cure = Cure::of("ddp.base_offset", offset, format!("Set the base offset to {offset}"));
            let terms = [&format!("set `base_offset = {offset}` under [ddp]"), "change DDP's base offset"];
            Some(Hint::with_cure(HintKind::DdpOffset, cure, terms, |remedy| {
                format!("{cause} To show its first byte on the first pixel, {remedy}. In xLights, that offset comes from Keep Channel Numbers.")
            }))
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

    fn overruled(&self) -> Option<Hint> {
        let named = |source: &SourceStatus| format!("{} from {}", source.protocol, source.address);
        self.merger.universes().iter().find_map(|(universe, merge)| {
            let (lit, winner) = merge.overruled()?;
            let sentence = |cause: &str| format!("Universe {universe} is dark although {} sends light: {cause}", named(&lit));
            let cause = match winner {
                Some(winner) if winner.per_address_priority || lit.per_address_priority => format!(
                    "{} sends black at a higher per-address priority. Stop it, or lower its priorities.",
                    named(&winner)
                ),
                Some(winner) if winner.priority > lit.priority => format!(
                    "{} sends black at priority {}, above its {}. Stop that source, or lower its priority.",
                    named(&winner), winner.priority, lit.priority
                ),
                Some(winner) => {
                    let cure = Cure::of("input.merge", "htp", "Let the highest level win".into());
                    let terms = ["set `merge = \"htp\"` under [input]", "merge by HTP"];
                    return Some(Hint::with_cure(HintKind::Overruled, cure, terms, |remedy| {
                        sentence(&format!("{} has since sent black, and the latest frame wins. Stop that source, or {remedy}.", named(&winner)))
                    }));
                }
                None => "its per-address priorities are 0 there. Patch those channels in the console.".into(),
            };
            Some(Hint::new(HintKind::Overruled, sentence(&cause)))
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

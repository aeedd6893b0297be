//! Tells when a channel enters a trigger's range.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::merge::{Merger, Presence};
use crate::base::units::Universe;
use crate::config::settings::Trigger;

#[derive(Debug, Default)]
struct Watch {
    /// Who was sending at the last look. `None` for nobody.
    senders: Option<u64>,
    channels: Vec<Watched>,
}

#[derive(Debug)]
struct Watched {
    trigger: usize,
    slot: usize,
    range: RangeInclusive<u8>,
    is_inside: bool,
}

#[derive(Debug, Default)]
pub struct ChannelTriggers(BTreeMap<Universe, Watch>);

impl ChannelTriggers {
    pub fn of(triggers: &[Trigger]) -> Self {
        let mut watches = BTreeMap::<_, Watch>::new();
        for (trigger, settings) in triggers.iter().enumerate() {
            let Some((universe, slot)) = settings.address() else { continue };
            watches.entry(universe).or_default().channels.push(Watched {
                trigger,
                slot,
                range: settings.range(),
                is_inside: false,
            });
        }
        Self(watches)
    }

    /// A level that comes with a console, or that one leaves behind, is nobody's wish and fires nothing.
    pub fn look(&mut self, merger: &Merger, fired: &mut Vec<usize>) {
        for (universe, watch) in &mut self.0 {
            let Some(merge) = merger.universes().get(universe) else { continue };
            let senders = (merge.presence() == Presence::Live).then(|| merge.senders_mark());
            let is_steady = std::mem::replace(&mut watch.senders, senders) == senders;
            for channel in watch.channels.iter_mut().filter(|_| senders.is_some()) {
                let is_inside = channel.range.contains(&merge.output()[channel.slot]);
                if !std::mem::replace(&mut channel.is_inside, is_inside) && is_inside && is_steady {
                    fired.push(channel.trigger);
                }
            }
        }
    }
}

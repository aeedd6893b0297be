//! Tells a packet that the network doubled or delayed from one that its sender numbered oddly.
//!
//! E1.31 6.7.2 drops whatever is up to 20 numbers behind, and Art-Net 4 names no rule. But senders
//! share one counter among their universes, wrap it early, restart it or never move it. So a packet
//! is dropped only if the network can explain it: it was heard before, or it was left out a moment ago.

use std::collections::VecDeque;
use std::net::IpAddr;
use std::time::{Duration, Instant};

use super::habits::Habits;
use crate::input::protocol::Protocol;

/// E1.31 6.7.2.
const LATE_WINDOW: u8 = 20;
/// Packets before the last that are known again if they are doubled.
const REMEMBERED: usize = LATE_WINDOW as usize;
/// A late packet is overtaken by this many others at most, unless much else went wrong.
const REORDER_DEPTH: usize = 4;
/// No network delays a packet this long.
const NEVER_THIS_LATE: Duration = Duration::from_millis(800);
/// Packets that were held up arrive in a clump, closer together than a sender's frames.
const CLUMP: Duration = Duration::from_millis(5);
/// After a step this long, "ahead" and "behind" mean little...
const LONG_STEP: u8 = 64;
/// ...for this many packets.
const ERRATIC_PACKETS: u8 = 64;
/// More copies of a packet than any network makes: the counter is stuck.
const MOST_COPIES: u8 = 2;
/// With a step other than 1, longer runs of lost packets look like any uneven step.
const LONGEST_LOSS: u16 = 8;

/// What the sequence needs to know of a packet.
#[derive(Clone, Copy, Debug)]
pub struct Numbered {
    pub number: u8,
    /// Of all that it says.
    pub checksum: u32,
    pub from: IpAddr,
    pub at: Instant,
}

impl Numbered {
    pub fn new(number: u8, content: &[&[u8]], from: IpAddr, at: Instant) -> Self {
        let mut checksum = crc32fast::Hasher::new();
        content.iter().for_each(|part| checksum.update(part));
        Self { number, checksum: checksum.finalize(), from, at }
    }

    fn equals(&self, other: &Self) -> bool {
        (self.number, self.checksum) == (other.number, other.checksum)
    }
}

#[derive(Clone, Copy, Debug)]
struct Accepted {
    packet: Numbered,
    /// From the packet before it.
    step: Option<u8>,
}

#[derive(Clone, Copy, Debug)]
struct StepCount {
    step: u8,
    taken: u64,
    /// Of those, the ones that neither a wrap nor the sender's other packets account for.
    unexplained: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    Accept,
    Drop,
    /// Dropped, but if the next packet follows on from it, the counter has jumped (RFC 3550, A.1).
    Probation,
}

/// Follows one counter.
#[derive(Debug)]
pub struct SequenceTracker {
    is_art_net: bool,
    /// An ordinary packet reads nothing but this struct, which spares the processor's caches.
    last: Option<Accepted>,
    /// Newest first.
    earlier: VecDeque<Accepted>,
    single_steps: u64,
    /// The other steps.
    steps: Vec<StepCount>,
    on_probation: Option<Numbered>,
    /// The last jump that passed probation, which a counter that wraps early makes again.
    known_jump: Option<(u8, u8)>,
    erratic_for: u8,
    habits: Habits,
    copies: u8,
    /// It has accepted packets from more than one.
    has_several_addresses: bool,
    /// When a packet last came from two addresses.
    copied_at: Option<Instant>,
    /// Numbers since the last packet that went to packets of another kind.
    skipped: u8,
}

impl SequenceTracker {
    pub fn new(protocol: Protocol) -> Self {
        Self {
            is_art_net: protocol == Protocol::ArtNet,
            last: None,
            earlier: VecDeque::new(),
            single_steps: 0,
            steps: Vec::new(),
            on_probation: None,
            known_jump: None,
            erratic_for: 0,
            habits: Habits::default(),
            copies: 0,
            has_several_addresses: false,
            copied_at: None,
            skipped: 0,
        }
    }

    /// Whether to act on the packet. It is `unbroken` if every number since the last one has been
    /// heard on its sender's other universes.
    pub fn accept(&mut self, packet: Numbered, unbroken: bool) -> bool {
        // Art-Net 4, ArtDmx: 0 turns the sequence off.
        if self.is_art_net && packet.number == 0 {
            self.last = None;
            self.earlier.clear();
        }
        let last = self.last;
        let verdict = last.map_or(Verdict::Accept, |last| self.judge(&packet, &last, unbroken));
        let accepted = match (verdict, last) {
            (Verdict::Probation, Some(last)) => self.passes_probation(packet, last.packet.number),
            _ => verdict == Verdict::Accept,
        };
        let may_be_habit = !accepted
            && !self.came_by_another_path(&packet)
            && last.is_some_and(|last| !last.packet.equals(&packet));
        let accepted = self.habits.hear(packet.number, may_be_habit) || accepted;
        if accepted {
            self.record(packet, unbroken);
        } else if last.is_some_and(|last| last.packet.equals(&packet)) {
            self.copies = self.copies.saturating_add(1);
        }
        if !accepted && self.came_by_another_path(&packet) {
            self.copied_at = Some(packet.at);
        }
        accepted
    }

    /// Notes a packet of another kind, which may or may not share the counter.
    pub fn skip(&mut self, number: u8) {
        let is_next = |last: &Accepted| {
            self.distance(last.packet.number, number) == self.skipped.wrapping_add(1)
        };
        if self.last.as_ref().is_some_and(is_next) {
            self.skipped = self.skipped.saturating_add(1);
        }
    }

    pub fn has_seen(&self, packet: &Numbered) -> bool {
        self.recent(packet.at).any(|seen| seen.packet.equals(packet))
    }

    pub fn has_heard(&self, address: IpAddr, now: Instant) -> bool {
        self.recent(now).any(|seen| seen.packet.from == address)
    }

    pub fn has_two_paths(&self, now: Instant) -> bool {
        self.copied_at.is_some_and(|at| now - at < NEVER_THIS_LATE)
    }

    /// Whether another address has used the packet's number for something else. One console does that
    /// only if its counter is stuck.
    pub fn conflicts_with(&self, packet: &Numbered) -> bool {
        self.sent_by_others(packet).any(|seen| seen.number == packet.number && !seen.equals(packet))
            && (self.counts() || !self.has_two_paths(packet.at))
    }

    /// Whether a packet from another address can be of this counter.
    pub fn can_continue_with(&self, packet: &Numbered) -> bool {
        let is_near = |last: &Accepted| {
            let step = self.step_to(packet.number, last);
            let is_just_late =
                usize::from(self.distance(packet.number, last.packet.number)) <= REORDER_DEPTH;
            let is_copy = || self.is_behind(packet.number, last) && self.has_seen(packet);
            step <= 2 || Some(step) == last.step || is_just_late || is_copy()
        };
        self.last.as_ref().is_some_and(is_near) && !self.conflicts_with(packet)
    }

    /// Whether the counter has been seen to move.
    pub fn counts(&self) -> bool {
        self.single_steps > 0 || self.steps.iter().any(|count| count.step > 0)
    }

    /// Packets that are missing from an even count. An uneven one cannot tell.
    pub fn lost(&self) -> u64 {
        let Some(usual) = self.usual_step() else { return 0 };
        let lost_in = |step: u8| match usual {
            1 if step < 128 => step.saturating_sub(1),
            _ => self.multiple_of(usual, step).map_or(0, |times| times - 1),
        };
        self.steps.iter().map(|count| count.unexplained * u64::from(lost_in(count.step))).sum()
    }

    fn judge(&self, packet: &Numbered, last: &Accepted, unbroken: bool) -> Verdict {
        let (number, step) = (packet.number, self.step_to(packet.number, last));
        let is_expected = || {
            Some(step) == last.step
                || self.usual_step() == Some(step)
                || self.known_jump == Some((last.packet.number, number))
        };
        if self.came_by_another_path(packet) {
            Verdict::Drop
        } else if unbroken || packet.at - last.packet.at >= NEVER_THIS_LATE || is_expected() {
            Verdict::Accept
        } else if last.packet.equals(packet) {
            if self.copies < MOST_COPIES { Verdict::Drop } else { Verdict::Accept }
        } else if self.is_copy_of_older(packet) {
            Verdict::Probation
        } else if self.recent(packet.at).any(|seen| seen.packet.number == number) {
            // No network gives an old number to new levels.
            Verdict::Accept
        } else if self.fills_gap(packet, last) {
            Verdict::Drop
        } else if self.is_behind(number, last) && !self.explains_step_back(packet, last) {
            Verdict::Probation
        } else {
            Verdict::Accept
        }
    }

    /// An erratic counter soon comes to a number again, by chance with the same levels.
    fn is_copy_of_older(&self, packet: &Numbered) -> bool {
        let depth = if self.erratic_for > 0 { REORDER_DEPTH } else { usize::MAX };
        let mut recent = self.recent(packet.at).take(depth);
        // Once a number has been used again, what it said before is no longer in the network.
        recent
            .find(|seen| seen.packet.number == packet.number)
            .is_some_and(|seen| seen.packet.equals(packet))
    }

    fn fills_gap(&self, packet: &Numbered, last: &Accepted) -> bool {
        let usual = self.usual_step();
        self.recent(packet.at).take(REORDER_DEPTH).enumerate().any(|(age, seen)| {
            let (Some(step), back) = (seen.step, self.distance(packet.number, seen.packet.number))
            else {
                return false;
            };
            match usual {
                Some(usual @ 2..) => self.multiple_of(usual, step).is_some_and(|times| {
                    back == usual || self.multiple_of(usual, back).is_some_and(|back| back < times)
                }),
                _ => {
                    let is_habit = age > 0 && seen.step == last.step;
                    let is_near = self.distance(packet.number, last.packet.number) < LONG_STEP;
                    self.erratic_for == 0 && !is_habit && is_near && step < LONG_STEP && back < step
                }
            }
        })
    }

    fn explains_step_back(&self, packet: &Numbered, last: &Accepted) -> bool {
        if self.erratic_for > 0 {
            return true;
        }
        if !self.earlier.is_empty() {
            let starts_over = packet.number <= last.step.unwrap_or(1).max(1);
            return starts_over && self.earlier.len() > 1;
        }
        // A counter that serves nearly 256 universes seems to run backwards. Nothing is older than
        // a count's start. Otherwise E1.31 has its rule, and Art-Net leaves it to what is likely.
        let is_next_frame = packet.at - last.packet.at >= CLUMP;
        let is_far_back =
            usize::from(self.distance(packet.number, last.packet.number)) >= REORDER_DEPTH;
        (last.packet.number <= 1 && packet.number > 1)
            || (self.is_art_net && is_next_frame && is_far_back)
    }

    fn passes_probation(&mut self, packet: Numbered, last: u8) -> bool {
        let Some(first) = self.on_probation.replace(packet) else { return false };
        let (jump, step) =
            (self.distance(last, first.number), self.distance(first.number, packet.number));
        let counts_on = (1..=self.usual_step().unwrap_or(LATE_WINDOW)).contains(&step);
        let passes = packet.at - first.at >= CLUMP && (counts_on || jump.abs_diff(step) <= 2);
        if passes {
            self.known_jump = Some((last, first.number));
            self.record(first, false);
        }
        passes
    }

    fn record(&mut self, packet: Numbered, unbroken: bool) {
        let last = self.last;
        let step = last.map(|last| self.step_to(packet.number, &last));
        self.erratic_for = self.erratic_for.saturating_sub(1);
        self.has_several_addresses |= last.is_some_and(|last| last.packet.from != packet.from);
        match last.zip(step) {
            // After Art-Net's 0 any number may come, and says nothing of loss.
            Some((last, _)) if self.is_art_net && last.packet.number == 0 => {
                let is_far = packet.number >= LONG_STEP;
                self.erratic_for = if is_far { ERRATIC_PACKETS } else { self.erratic_for };
            }
            Some((last, step)) => {
                let short_step = last.step.filter(|step| *step < LONG_STEP).unwrap_or(1).max(1);
                let starts_over = packet.number < last.packet.number && packet.number <= short_step;
                if step >= LONG_STEP && !starts_over && packet.at - last.packet.at < NEVER_THIS_LATE
                {
                    self.erratic_for = ERRATIC_PACKETS;
                }
                self.count_step(step, unbroken || starts_over);
            }
            None => {}
        }
        if let Some(last) = self.last.replace(Accepted { packet, step }) {
            self.earlier.truncate(REMEMBERED - 1);
            self.earlier.push_front(last);
        }
        (self.on_probation, self.copies, self.skipped) = (None, 0, 0);
    }

    fn count_step(&mut self, step: u8, is_explained: bool) {
        if step == 1 {
            self.single_steps += 1;
            return;
        }
        let unexplained = u64::from(!is_explained);
        match self.steps.iter_mut().find(|count| count.step == step) {
            Some(count) => {
                (count.taken, count.unexplained) =
                    (count.taken + 1, count.unexplained + unexplained)
            }
            None => self.steps.push(StepCount { step, taken: 1, unexplained }),
        }
    }

    /// The step that three packets in five take. The standards' 1 starts with two in its favour.
    fn usual_step(&self) -> Option<u8> {
        const HEAD_START: u64 = 2;
        let singles = HEAD_START + self.single_steps;
        let all = singles + self.steps.iter().map(|count| count.taken).sum::<u64>();
        let mut steps = [(1, singles)]
            .into_iter()
            .chain(self.steps.iter().map(|count| (count.step, count.taken)));
        steps.find(|(_, taken)| 5 * taken >= 3 * all).map(|(step, _)| step)
    }

    /// How many `usual` steps, from 2 up, make this one.
    fn multiple_of(&self, usual: u8, step: u8) -> Option<u8> {
        let is_it = |times: &u16| times * u16::from(usual) % self.period() == u16::from(step);
        (2..=LONGEST_LOSS).find(is_it).filter(|_| step != usual).map(|times| times as u8)
    }

    fn came_by_another_path(&self, packet: &Numbered) -> bool {
        self.sent_by_others(packet).any(|seen| seen.equals(packet))
    }

    /// The recent packets from other addresses than this one's. Nearly always there can be none.
    fn sent_by_others(&self, packet: &Numbered) -> impl Iterator<Item = &Numbered> {
        let from = packet.from;
        let may_be_any = self.has_several_addresses
            || self.last.as_ref().is_some_and(|last| last.packet.from != from);
        let recent = may_be_any.then(|| self.recent(packet.at)).into_iter().flatten();
        recent.map(|seen| &seen.packet).filter(move |seen| seen.from != from)
    }

    fn recent(&self, now: Instant) -> impl Iterator<Item = &Accepted> {
        self.last
            .iter()
            .chain(&self.earlier)
            .take_while(move |seen| now - seen.packet.at < NEVER_THIS_LATE)
    }

    fn is_behind(&self, number: u8, last: &Accepted) -> bool {
        self.distance(number, last.packet.number) < LATE_WINDOW
    }

    fn step_to(&self, number: u8, last: &Accepted) -> u8 {
        let distance = self.distance(last.packet.number, number);
        if distance > self.skipped { distance - self.skipped } else { distance }
    }

    fn distance(&self, from: u8, to: u8) -> u8 {
        ((u16::from(to) + self.period() - u16::from(from)) % self.period()) as u8
    }

    /// Art-Net counts from 1 to 255.
    fn period(&self) -> u16 {
        if self.is_art_net { 255 } else { 256 }
    }
}

/// A sender's numbers over all its universes, in case they come from one counter.
#[derive(Debug, Default)]
pub struct SharedCounter {
    last: Option<u8>,
    packets: u64,
    /// From this packet on, each number has been one more than the last.
    unbroken_from: u64,
}

impl SharedCounter {
    pub fn hear(&mut self, number: u8) {
        self.packets += 1;
        let follows = |last: u8| number == last.wrapping_add(1) || (last, number) == (255, 1);
        if !self.last.replace(number).is_some_and(follows) {
            self.unbroken_from = self.packets;
        }
    }

    /// Whether the count has been unbroken since the packet that `mark` names, which is moved to the
    /// newest.
    pub fn is_unbroken_since(&self, mark: &mut Option<u64>) -> bool {
        mark.replace(self.packets).is_some_and(|mark| mark >= self.unbroken_from)
    }
}

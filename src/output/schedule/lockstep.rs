//! Holds several wires to the same frame, and leaves behind one that is in trouble.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// How long after its promise a wire is waited for.
const GRACE: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    ShowAt(Instant),
    /// Ask again when another wire reports, or by then.
    Wait(Instant),
}

#[derive(Clone, Copy, Debug)]
enum Member {
    /// Has not taken the open round's frame. It has earlier work until then.
    Between(Instant),
    /// Promised to be through by then.
    Writing(Instant),
    Written {
        ready: Instant,
        takes: Duration,
    },
    Released {
        at: Instant,
        takes: Duration,
    },
}

/// Frames go in rounds: all members take the same `F`, write it, and are released together.
#[derive(Debug)]
pub struct Lockstep<F> {
    members: BTreeMap<usize, Member>,
    round: Option<(F, Instant)>,
    /// The longest that the last round's SHOWs take on any wire, if there were several.
    pub shows_take: Option<Duration>,
}

impl<F: Clone> Lockstep<F> {
    pub fn new() -> Self {
        Self { members: BTreeMap::new(), round: None, shows_take: None }
    }

    pub fn is_open(&self) -> bool {
        self.round.is_some()
    }

    pub fn open_frame(&self) -> Option<&F> {
        self.round.as_ref().map(|(frame, _)| frame)
    }

    /// The frame that `wire` must write now, if any: the open round's, or else `offer`, which opens
    /// one. A wire that was not a member becomes one.
    pub fn take(&mut self, wire: usize, offer: Option<&F>, now: Instant) -> Option<F> {
        if self.round.is_none() {
            self.round = offer.map(|frame| (frame.clone(), now));
        }
        let member = if self.round.is_some() { Member::Writing(now) } else { Member::Between(now) };
        self.members.insert(wire, member);
        self.round.as_ref().map(|(frame, _)| frame.clone())
    }

    /// `wire` expects to have written its frame `by` then.
    pub fn promise(&mut self, wire: usize, by: Instant, now: Instant) {
        if let Some(Member::Writing(promised)) = self.members.get_mut(&wire) {
            // A busy board runs late in proportion.
            *promised = by + (by - now) / 2;
        }
    }

    /// `wire` has written its frame, can show it from `ready`, and showing it `takes` this long.
    pub fn meet(&mut self, wire: usize, ready: Instant, takes: Duration, now: Instant) -> Verdict {
        if let Some(member @ Member::Writing(_)) = self.members.get_mut(&wire) {
            *member = Member::Written { ready, takes };
        }
        if let Some(Member::Written { .. }) = self.members.get(&wire)
            && let Some(until) = self.release_unless_waiting(now)
        {
            return Verdict::Wait(until);
        }
        match self.members.get(&wire) {
            Some(&Member::Released { at, takes }) => {
                self.members.insert(wire, Member::Between(at + takes));
                Verdict::ShowAt(at)
            }
            _ => Verdict::ShowAt(ready),
        }
    }

    /// Ends the open round with no SHOW.
    pub fn cancel(&mut self, now: Instant) {
        self.round = None;
        for member in self.members.values_mut() {
            if let Member::Writing(_) | Member::Written { .. } = member {
                *member = Member::Between(now);
            }
        }
    }

    /// Returns whether it was a member.
    pub fn leave(&mut self, wire: usize) -> bool {
        let was_member = self.members.remove(&wire).is_some();
        if self.members.is_empty() {
            self.round = None;
        }
        was_member
    }

    fn release_unless_waiting(&mut self, now: Instant) -> Option<Instant> {
        let opened = self.round.as_ref().map_or(now, |(_, opened)| *opened);
        let deadline = |member: &Member| match *member {
            Member::Between(due) | Member::Writing(due) => Some(due.max(opened) + GRACE),
            Member::Released { at, takes } => Some((at + takes).max(opened) + GRACE),
            Member::Written { .. } => None,
        };
        self.members.retain(|_, member| deadline(member).is_none_or(|deadline| deadline > now));
        if let Some(until) = self.members.values().filter_map(deadline).min() {
            return Some(until);
        }
        let readiness = self.members.values().filter_map(|member| match member {
            Member::Written { ready, .. } => Some(*ready),
            _ => None,
        });
        let at = readiness.fold(now, Instant::max);
        let mut longest = Duration::ZERO;
        for member in self.members.values_mut() {
            if let Member::Written { takes, .. } = *member {
                (*member, longest) = (Member::Released { at, takes }, longest.max(takes));
            }
        }
        self.shows_take = (self.members.len() > 1).then_some(longest);
        self.round = None;
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn two_wires() -> (Lockstep<u32>, impl Fn(u64) -> Instant) {
        let start = Instant::now();
        let mut lockstep = Lockstep::new();
        assert_eq!([0, 1].map(|wire| lockstep.take(wire, None, start)), [None, None]);
        (lockstep, move |millis| start + Duration::from_millis(millis))
    }

    #[test]
    fn wires_take_the_same_frame_and_show_it_when_the_last_can() {
        let (mut lockstep, at) = two_wires();
        assert_eq!(lockstep.take(0, Some(&1), at(0)), Some(1));
        assert_eq!(lockstep.take(1, Some(&2), at(1)), Some(1));
        lockstep.promise(1, at(800), at(1));

        assert!(matches!(lockstep.meet(0, at(36), Duration::ZERO, at(700)), Verdict::Wait(_)));
        assert_eq!(lockstep.meet(1, at(810), Duration::ZERO, at(805)), Verdict::ShowAt(at(810)));
        assert_eq!(lockstep.meet(0, at(36), Duration::ZERO, at(805)), Verdict::ShowAt(at(810)));
        assert_eq!(lockstep.take(1, Some(&2), at(811)), Some(2));
    }

    #[test]
    fn a_hung_wire_is_waited_for_once_and_rejoins_when_it_is_back() {
        let (mut lockstep, at) = two_wires();
        lockstep.take(0, Some(&1), at(0));
        assert_eq!(lockstep.meet(0, at(5), Duration::ZERO, at(5)), Verdict::Wait(at(100)));
        assert_eq!(lockstep.meet(0, at(5), Duration::ZERO, at(100)), Verdict::ShowAt(at(100)));

        lockstep.take(0, Some(&2), at(101));
        assert_eq!(lockstep.meet(0, at(136), Duration::ZERO, at(105)), Verdict::ShowAt(at(136)));

        lockstep.take(1, None, at(1000));
        lockstep.take(0, Some(&3), at(1001));
        assert!(matches!(lockstep.meet(0, at(1005), Duration::ZERO, at(1005)), Verdict::Wait(_)));
    }

    #[test]
    fn a_wire_that_leaves_is_not_waited_for() {
        let (mut lockstep, at) = two_wires();
        lockstep.take(0, Some(&1), at(0));
        lockstep.leave(1);
        assert_eq!(lockstep.meet(0, at(5), Duration::ZERO, at(5)), Verdict::ShowAt(at(5)));
    }
}

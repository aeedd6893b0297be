//! One chip as the planner sees it: a block of registers and the rules for writing them.

use std::collections::VecDeque;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::spans::{self, Prices};
use super::{Deafness, WireModel};
use crate::chips::Profile;
use crate::config::ChipSetup;
use crate::config::settings::{Bus, Schedule};

/// A span that waits for a render is cut into no more writes than this...
const MOST_PIECES: usize = 6;
/// ...of which the first is tried in so many lengths.
const PIECE_STEPS: usize = 16;

/// What the installation asks for this chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules {
    pub max_write: Option<usize>,
    pub follow_render: bool,
    pub adaptive: bool,
    /// The least time between two of the bus's frames.
    pub frame_period: Duration,
    pub pixel_bytes: usize,
    /// What it may draw depends on what other chips light.
    pub shares_supply: bool,
}

impl Rules {
    /// `max_write` is the limit of the bus and its adapter together.
    pub fn of(chip: &ChipSetup, bus: &Bus, max_write: Option<usize>) -> Self {
        Self {
            max_write,
            follow_render: bus.follow_render,
            adaptive: bus.schedule == Schedule::Adaptive,
            frame_period: bus
                .max_fps
                .map_or(Duration::ZERO, |fps| Duration::from_secs_f64(fps.recip())),
            pixel_bytes: chip.order.colors(),
            shares_supply: false,
        }
    }
}

#[derive(Debug)]
pub struct ChipPlan {
    pub profile: Profile,
    pub rules: Rules,
    pub(super) online: bool,
    pub(super) wanted: Vec<u8>,
    /// The picture may be approximated whatever the rules say.
    pub(super) is_effect: bool,
    /// It may not, whatever they say.
    pub must_be_whole: bool,
    /// The most that a mix of it and older pictures may light, as a sum of the image's bytes.
    pub max_sum: Option<u64>,
    /// Its SHOW takes more of a shared supply, and so goes after those that give some up.
    pub(super) shows_last: bool,
    /// What this frame makes of the chip: `wanted`, or the part of it that fits.
    pub(super) target: Vec<u8>,
    pub(super) held: Vec<u8>,
    /// `held` is only true up to here.
    pub(super) known: usize,
    /// What it held at its last SHOW, or nothing if that is not known.
    pub(super) lit: Vec<u8>,
    /// It holds some of a frame that was written ahead and has not been shown.
    pub(super) is_ahead: bool,
    /// `held` may differ from `wanted`.
    pub(super) behind: bool,
    pub(super) spans: VecDeque<Range<usize>>,
    /// Bytes from the image's start that go out in one write with SHOW.
    pub(super) with_show: usize,
    pub(super) needs_show: bool,
    pub(super) needs_lead_in: bool,
    pub(super) shown_at: Instant,
    pub deafness: Deafness,
    /// When the chip was last checked or, while offline, tried.
    pub(super) checked_at: Option<Instant>,
    pub(super) failed_at: Option<Instant>,
    /// The last failure of a transfer of its own, rather than of its whole bus.
    pub transfer_failed_at: Option<Instant>,
    /// Since when each of the adaptive schedule's blocks has been wrong.
    pub(super) wrong_since: Vec<Option<Instant>>,
    /// The number of the write that last set each byte.
    set_by: Vec<u32>,
    writes: u32,
}

impl ChipPlan {
    pub fn new(profile: Profile, rules: Rules, now: Instant) -> Self {
        Self {
            profile,
            rules,
            online: false,
            wanted: vec![0; profile.len],
            is_effect: false,
            must_be_whole: false,
            max_sum: None,
            shows_last: false,
            target: vec![0; profile.len],
            held: vec![0; profile.len],
            known: 0,
            lit: Vec::new(),
            is_ahead: false,
            behind: true,
            spans: VecDeque::new(),
            with_show: 0,
            needs_show: false,
            needs_lead_in: false,
            // An earlier run may have sent SHOW a moment ago.
            shown_at: now,
            deafness: Deafness::default(),
            checked_at: None,
            failed_at: None,
            transfer_failed_at: None,
            wrong_since: Vec::new(),
            set_by: vec![0; profile.len],
            writes: 0,
        }
    }

    pub fn is_online(&self) -> bool {
        self.online
    }

    /// Whether it lacks its picture, or a SHOW.
    pub fn is_behind(&self) -> bool {
        self.online && (self.behind || self.needs_show)
    }

    /// The image to fill in for the next frame.
    pub fn want(&mut self, is_effect: bool) -> &mut [u8] {
        (self.behind, self.is_effect) = (true, is_effect);
        &mut self.wanted
    }

    pub fn target(&self) -> &[u8] {
        &self.target
    }

    pub fn held(&self) -> &[u8] {
        &self.held
    }

    /// The moment from which the chip takes another SHOW.
    pub fn rendered_at(&self) -> Instant {
        self.shown_at + self.profile.render.map_or(Duration::ZERO, |render| render.total)
    }

    /// Whether it is left alone while it renders.
    pub fn waits_out_render(&self) -> bool {
        self.profile.render.is_some() && (!self.rules.follow_render || self.deafness.is_suspected())
    }

    /// The moment from which it may be read or set up.
    pub fn reachable_at(&self) -> Instant {
        if self.waits_out_render() { self.rendered_at() } else { self.shown_at }
    }

    /// How long ago the render began, if one is under way.
    pub fn time_into_render(&self, now: Instant) -> Option<Duration> {
        (now < self.rendered_at()).then(|| now - self.shown_at)
    }

    /// The chip holds anything. It takes no further part in this frame, so nothing half-written
    /// is shown.
    pub(super) fn forget(&mut self) {
        self.abandon();
        (self.known, self.is_ahead) = (0, false);
        self.lit.clear();
    }

    /// The frame under way is not shown. What has been written of it stays.
    pub(super) fn abandon(&mut self) {
        self.is_ahead |= self.needs_show && self.held != self.lit;
        (self.behind, self.needs_show, self.with_show) = (true, false, 0);
        self.spans.clear();
    }

    pub fn is_ahead(&self) -> bool {
        self.is_ahead
    }

    /// Plans the writes that make it exact. One that is ahead but already lights what is wanted is
    /// left alone, since the frame that it holds may yet come.
    pub(super) fn plan_exactly(&mut self, wire: &WireModel) {
        self.target.copy_from_slice(&self.wanted);
        self.spans.clear();
        if !(self.is_ahead && self.wanted == self.lit) {
            self.needs_show |= self.is_ahead;
            self.plan_spans(wire);
        }
    }

    pub(super) fn shown(&mut self, now: Instant) {
        (self.needs_show, self.with_show, self.is_ahead, self.shown_at) = (false, 0, false, now);
        self.lit.clone_from(&self.held);
    }

    pub(super) fn plan_spans(&mut self, wire: &WireModel) {
        let prices = Prices {
            write: wire.time(self.profile.write(0)).as_nanos() as u64,
            byte: wire.byte_time().as_nanos() as u64,
            longest: self.profile.longest_write(self.rules.max_write),
        };
        self.spans = spans::cheapest(&self.held[..self.known], &self.target, prices);
    }

    pub(super) fn write_time(&self, span: &Range<usize>, wire: &WireModel) -> Duration {
        wire.time(self.profile.write(span.len()))
    }

    /// The earliest start at which a write of `span` stays behind the render under way.
    pub(super) fn safe_at(&self, span: &Range<usize>, wire: &WireModel) -> Instant {
        let Some(render) = self.profile.render.filter(|_| !self.waits_out_render()) else {
            return self.rendered_at();
        };
        let gain_per_byte = render.per_byte.saturating_sub(wire.shortest_byte_time());
        let first_is_past = render.per_byte * (span.start as u32 + 1);
        self.shown_at + first_is_past + gain_per_byte * (span.len() as u32 - 1)
    }

    /// The longest start of `span` that is safe to write at `now`.
    pub(super) fn safe_part(
        &self,
        span: &Range<usize>,
        wire: &WireModel,
        now: Instant,
    ) -> Range<usize> {
        let (mut safe, mut too_far) = (span.start, span.end + 1);
        while too_far - safe > 1 {
            let end = safe.midpoint(too_far);
            *(if self.safe_at(&(span.start..end), wire) <= now {
                &mut safe
            } else {
                &mut too_far
            }) = end;
        }
        span.start..safe
    }

    /// The length of the first write, if `span` is to be through as soon as it can be. Each write
    /// that is slower than the render lets the next be longer, and each costs a call.
    pub(super) fn first_piece(&self, span: &Range<usize>, wire: &WireModel, now: Instant) -> usize {
        let through_at = |first: usize| {
            let mut piece = span.start..span.start + first;
            let mut at = now;
            for later in (0..MOST_PIECES).rev() {
                at = at.max(self.safe_at(&piece, wire)) + self.write_time(&piece, wire);
                let rest = piece.end..span.end;
                piece = if later > 1 { self.safe_part(&rest, wire, at) } else { rest.clone() };
                piece = if piece.is_empty() { rest } else { piece };
                if piece.is_empty() {
                    break;
                }
            }
            at
        };
        let safe = self.safe_part(span, wire, now).len();
        let shares = (1..=PIECE_STEPS).rev().map(|steps| span.len() * steps / PIECE_STEPS);
        let lengths =
            shares.filter(|length| *length > safe).chain([safe]).filter(|length| *length > 0);
        lengths.min_by_key(|length| through_at(*length)).unwrap_or(span.len())
    }

    pub(super) fn wrote(&mut self, span: Range<usize>) {
        self.held[span.clone()].copy_from_slice(&self.target[span.clone()]);
        self.known = self.known.max(span.end);
        self.writes = self.writes.wrapping_add(1);
        self.set_by[span.clone()].fill(self.writes);
        match self.spans.front_mut() {
            Some(front) if front.start == span.start && front.end > span.end => {
                front.start = span.end
            }
            Some(front) if *front == span => drop(self.spans.pop_front()),
            _ => {}
        }
    }

    /// The byte that proves there was no reset. A reset zeroes everything written before it, so if
    /// it harmed any byte, it harmed the oldest that is not zero.
    pub(super) fn oldest_lit_byte(&self) -> usize {
        let lit = (0..self.known).filter(|at| self.held[*at] != 0);
        lit.max_by_key(|at| self.writes.wrapping_sub(self.set_by[*at])).unwrap_or(0)
    }
}

pub(super) fn sum(bytes: &[u8]) -> i64 {
    bytes.iter().map(|byte| u32::from(*byte)).sum::<u32>().into()
}

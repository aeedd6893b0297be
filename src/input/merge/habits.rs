//! Learns that a counter only seems to be out of order. One that is shared and wraps early makes the
//! same odd move cycle after cycle, which no network does.

const LONGEST_CYCLE: u32 = 256;
const REMEMBERED: usize = 16;
/// A dropped packet leaves no trace, so the same one may pass in the very next cycle.
const PASSES_OF_A_MISHAP: u8 = 2;

#[derive(Debug)]
struct Doubt {
    from: u8,
    to: u8,
    /// The count of packets at that time.
    at: u32,
    /// How often its number has come in good order since.
    passes: u8,
}

#[derive(Debug, Default)]
pub struct Habits {
    last: u8,
    packets: u32,
    doubts: Vec<Doubt>,
    trusted_at: Option<u32>,
}

impl Habits {
    /// For every packet. Returns whether one that `is_doubted` is the sender's own doing.
    pub fn hear(&mut self, number: u8, is_doubted: bool) -> bool {
        self.packets = self.packets.wrapping_add(1);
        let (last, now) = (std::mem::replace(&mut self.last, number), self.packets);
        let is_recent = |at: u32| now.wrapping_sub(at) <= LONGEST_CYCLE;
        self.doubts.retain_mut(|doubt| {
            doubt.passes += u8::from(!is_doubted && doubt.to == number);
            doubt.passes < PASSES_OF_A_MISHAP && is_recent(doubt.at)
        });
        if !is_doubted || last == number {
            return false;
        }
        let is_habit = self.trusted_at.is_some_and(is_recent)
            || self.doubts.iter().any(|doubt| (doubt.from, doubt.to) == (last, number));
        if is_habit {
            self.trusted_at = Some(now);
        } else if self.doubts.len() < REMEMBERED {
            self.doubts.push(Doubt { from: last, to: number, at: now, passes: 0 });
        }
        is_habit
    }
}

//! The cheapest set of writes that covers a chip's changed bytes.

use std::collections::VecDeque;
use std::ops::Range;

/// Prices in any one unit.
#[derive(Clone, Copy, Debug)]
pub struct Prices {
    pub write: u64,
    pub byte: u64,
    /// The most data that one write may carry.
    pub longest: usize,
}

/// Covers every byte in which `held` differs from `wanted`, and all of `wanted` past `held`'s end.
pub fn cheapest(held: &[u8], wanted: &[u8], prices: Prices) -> VecDeque<Range<usize>> {
    let differs = |at: &usize| held.get(*at) != Some(&wanted[*at]);
    let widest_gap = (prices.write / prices.byte.max(1)) as usize;
    let mut spans = VecDeque::new();
    let mut from = 0;
    while let Some(start) = first_difference(held, wanted, from) {
        // Looking from the far side of the gap first crosses dense changes in few steps.
        let mut end = start + 1;
        while let Some(last) = (end..wanted.len().min(end + widest_gap + 1)).rfind(differs) {
            end = last + 1;
        }
        if end - start <= prices.longest {
            spans.push_back(start..end);
        } else {
            spans.extend(split(&(start..end).filter(differs).collect::<Vec<_>>(), prices));
        }
        from = end;
    }
    spans
}

fn first_difference(held: &[u8], wanted: &[u8], mut from: usize) -> Option<usize> {
    const STRIDE: usize = 32;
    while from + STRIDE <= held.len() && held[from..from + STRIDE] == wanted[from..from + STRIDE] {
        from += STRIDE;
    }
    (from..wanted.len()).find(|at| held.get(*at) != Some(&wanted[*at]))
}

/// Covers `changed` when one write cannot. Where to cut matters: a cut in a gap saves its bytes.
fn split(changed: &[usize], prices: Prices) -> Vec<Range<usize>> {
    let bytes = |count: usize| (count as u64 * prices.byte) as i64;
    // cost[n] covers the first n changed bytes, and opener[n - 1] starts its last write.
    let mut cost = vec![0];
    let mut opener = Vec::with_capacity(changed.len());
    // Possible starts of the last write, cheapest first, each with its share of the cost.
    let mut starts: VecDeque<(usize, i64)> = VecDeque::new();
    for (index, &at) in changed.iter().enumerate() {
        let share = cost[index] - bytes(at);
        while starts.back().is_some_and(|(_, other)| *other >= share) {
            starts.pop_back();
        }
        starts.push_back((index, share));
        while at - changed[starts[0].0] >= prices.longest {
            starts.pop_front();
        }
        opener.push(starts[0].0);
        cost.push(starts[0].1 + bytes(at + 1) + prices.write as i64);
    }
    let mut spans = Vec::new();
    let mut covered = changed.len();
    while covered > 0 {
        spans.push(changed[opener[covered - 1]]..changed[covered - 1] + 1);
        covered = opener[covered - 1];
    }
    spans.reverse();
    spans
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Tries every way to group the changed bytes into writes.
    fn brute_force(changed: &[usize], prices: Prices) -> u64 {
        let Some(first) = changed.first() else { return 0 };
        let first_write = |last: usize| changed[last] + 1 - first;
        (0..changed.len())
            .filter(|last| first_write(*last) <= prices.longest)
            .map(|last| {
                let rest = brute_force(&changed[last + 1..], prices);
                prices.write + first_write(last) as u64 * prices.byte + rest
            })
            .min()
            .unwrap()
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn merging_equals_the_brute_force_optimum(
            changed in prop::collection::btree_set(0usize..70, 0..12),
            write in 0u64..120,
            longest in 1usize..80,
        ) {
            let prices = Prices { write, byte: 9, longest };
            let wanted: Vec<u8> = (0..70).map(|at| changed.contains(&at).into()).collect();
            let spans = cheapest(&[0; 70], &wanted, prices);

            prop_assert!(changed.iter().all(|at| spans.iter().any(|span| span.contains(at))));
            prop_assert!(spans.iter().all(|span| span.len() <= longest));
            let cost: u64 = spans.iter().map(|span| write + 9 * span.len() as u64).sum();
            prop_assert_eq!(cost, brute_force(&Vec::from_iter(changed), prices));
        }
    }

    #[test]
    fn bytes_of_unknown_content_are_written() {
        let prices = Prices { write: 29, byte: 9, longest: 100 };
        assert_eq!(cheapest(&[1, 0, 0, 0, 0, 0], &[0; 9], prices), [0..1, 6..9]);
    }
}

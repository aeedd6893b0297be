use proptest::prelude::*;

use super::*;
use crate::config::PatchTarget;

fn specs() -> impl Strategy<Value = PatchSpec> {
    let shape = (prop::sample::select(vec![1, 3, 4]), 0usize..20, 1usize..700, 1usize..=2);
    let slots = (0usize..400, prop::option::of(401usize..=512));
    let order = (any::<bool>(), 1usize..5, prop::option::of(1usize..40));
    (shape, slots, order).prop_map(
        |((colors, first, count, depth), (first_slot, packing), (reverse, group, zigzag))| {
            PatchSpec {
                target: PatchTarget::Chip(0, colors),
                derive_white: false,
                colors,
                pixels: first..first + count,
                universe: Universe(7),
                first_slot,
                slots_per_universe: packing,
                slots_per_level: depth,
                reverse,
                group,
                zigzag,
            }
        },
    )
}

/// Walks the console's pixels one slot at a time, then lays them out by plain list operations.
fn reference(spec: &PatchSpec, universes: &[Vec<u8>]) -> Vec<Level> {
    let (mut universe, mut slot) = (0, spec.first_slot);
    let mut leds = Vec::new();
    while leds.len() < spec.pixels.len() {
        if spec.slots_per_universe.is_none() && slot + spec.colors * spec.slots_per_level > SLOTS {
            (universe, slot) = (universe + 1, 0);
        }
        let mut next = || {
            if Some(slot) == spec.slots_per_universe {
                (universe, slot) = (universe + 1, 0);
            }
            slot += 1;
            Level::from(universes[universe][slot - 1])
        };
        let mut level =
            || if spec.slots_per_level == 1 { next() * 257 } else { next() * 256 + next() };
        let pixel: Vec<_> = (0..spec.colors).map(|_| level()).collect();
        leds.extend(vec![pixel; spec.group]);
    }
    leds.truncate(spec.pixels.len());
    if spec.reverse {
        leds.reverse();
    }
    if let Some(run) = spec.zigzag {
        leds.chunks_mut(run).skip(1).step_by(2).for_each(<[_]>::reverse);
    }
    [vec![0; spec.pixels.start * spec.colors], leds.concat()].concat()
}

fn random_universes(seed: u64) -> Vec<Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..16).map(|_| (0..SLOTS).map(|_| random.u8(..)).collect()).collect()
}

fn painted(spec: &PatchSpec, universes: &[Vec<u8>]) -> Vec<Level> {
    let mut picture = vec![0; spec.pixels.end * spec.colors];
    let slots_of = |universe: Universe| Some(&universes[usize::from(universe.0 - 7)][..]);
    Patch::compile(std::slice::from_ref(spec)).paint(0, slots_of, &mut picture);
    picture
}

proptest! {
    #![proptest_config(crate::testing::seeded(400))]

    #[test]
    fn copy_runs_equal_a_slot_by_slot_walk(spec in specs(), seed: u64) {
        let universes = random_universes(seed);
        prop_assert_eq!(painted(&spec, &universes), reference(&spec, &universes));
    }

    #[test]
    fn every_level_is_fed_by_exactly_one_universe(spec in specs()) {
        let patch = Patch::compile(std::slice::from_ref(&spec));
        let fed = patch.universes().keys().flat_map(|universe| patch.fed_by(*universe, 0));
        let mut levels: Vec<_> = fed.flatten().collect();
        levels.sort_unstable();
        prop_assert_eq!(levels, Vec::from_iter(spec.pixels.start * spec.colors..spec.pixels.end * spec.colors));
    }

    #[test]
    fn patches_that_read_the_same_slots_still_have_stream_bytes_of_their_own(
        specs in prop::collection::vec(specs(), 1..5),
        packet in 1usize..1500,
    ) {
        let patch = Patch::compile(&specs);
        let stream: Vec<u8> = (0..patch.stream_len()).map(|at| (at % 251) as u8).collect();
        let mut universes: BTreeMap<_, _> =
            patch.universes().iter().map(|(universe, used)| (*universe, vec![0; used.layers * SLOTS])).collect();
        for (number, bytes) in stream.chunks(packet).enumerate() {
            for (universe, slot, bytes) in patch.locate(number * packet, bytes) {
                universes.get_mut(&universe).unwrap()[slot..][..bytes.len()].copy_from_slice(bytes);
            }
        }
        let read = patch.segments.iter().flat_map(|segment| &universes[&segment.universe][segment.slots.clone()]);
        prop_assert_eq!(read.copied().collect::<Vec<_>>(), stream);
    }
}

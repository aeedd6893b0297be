//! Finds patches and fixtures that read the same channels, which is valid but seldom meant.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Installation, PatchTarget};
use crate::base::units::Universe;

const MOST_NAMED: usize = 10;

struct Reader {
    name: String,
    /// Two with the same are taken to mirror each other on purpose.
    start: (&'static str, Universe, usize),
}

impl Installation {
    pub(super) fn with_overlaps_found(self) -> Self {
        let (mut readers, mut reads) = (Vec::new(), Vec::<(Universe, Range<usize>, usize)>::new());
        for spec in &self.patches {
            let name = match &spec.target {
                PatchTarget::Chip(chip, _) => {
                    format!("the patch of chip {:?}", self.chips[*chip].name())
                }
                PatchTarget::Zone(zone, _) => format!("the patch of zone {:?}", zone.name),
            };
            reads.extend(spec.reads().map(|(universe, slots)| (universe, slots, readers.len())));
            readers.push(Reader { name, start: ("patch", spec.universe, spec.first_slot) });
        }
        for fixture in &self.fixtures {
            let (universe, slots) = (fixture.universe(), fixture.slots());
            let name = format!("the fixture of {}", fixture.target);
            reads.push((universe, slots.clone(), readers.len()));
            readers.push(Reader { name, start: ("fixture", universe, slots.start) });
        }
        reads.sort_by_key(|(universe, slots, _)| (*universe, slots.start));

        let (mut overlaps, mut pairs) = (Vec::new(), BTreeSet::new());
        for reads in reads.chunk_by(|one, other| one.0 == other.0) {
            let mut furthest = &reads[0];
            for read @ (universe, slots, reader) in &reads[1..] {
                let (one, other) = (&readers[furthest.2], &readers[*reader]);
                let pair = (furthest.2.min(*reader), furthest.2.max(*reader));
                if slots.start < furthest.1.end && one.start != other.start && pairs.insert(pair) {
                    let mirror = if one.start.0 == other.start.0 {
                        ", or to mirror them start both at the same channel"
                    } else {
                        ""
                    };
                    overlaps.push(format!(
                        "{} and {} overlap from universe {universe}, channel {}; move one of them{mirror}",
                        one.name, other.name, slots.start + 1
                    ));
                }
                furthest = if slots.end > furthest.1.end { read } else { furthest };
            }
        }
        if let more @ 1.. = overlaps.len().saturating_sub(MOST_NAMED) {
            overlaps.truncate(MOST_NAMED);
            overlaps.push(format!("{more} more pairs overlap"));
        }
        Self { overlaps, ..self }
    }
}

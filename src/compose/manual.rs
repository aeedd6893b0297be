//! The pixels that users have taken from the console.
//!
//! What was commanded is kept apart from where it lands. So a new installation is laid out from the
//! same commands, and painting costs what is visible, however much lies beneath.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use rangemap::{RangeMap, RangeSet};

use super::canvas::Canvas;
use super::look::{Fade, Look, Pixels, blend};
use crate::base::units::{Level, overlap};
use crate::config::{ChipSetup, Installation};

/// For a range that goes to a chip's last pixel, however many it may come to have.
pub const TO_THE_END: usize = usize::MAX / 2;

/// New names of chips, by their old ones.
pub type Renames = BTreeMap<String, String>;

/// One command's effect.
#[derive(Clone, Debug)]
pub struct Assignment {
    /// `None` for every chip.
    pub chip: Option<String>,
    /// On the chip, counted from 0.
    pub pixels: Range<usize>,
    /// `None` gives them back.
    pub look: Option<Look>,
    pub fade: Option<Fade>,
}

impl Assignment {
    pub fn chips<'a>(&self, installation: &'a Installation) -> &'a [Arc<ChipSetup>] {
        match &self.chip {
            Some(name) => installation.chip(name).map_or(&[], std::slice::from_ref),
            None => &installation.chips,
        }
    }

    /// Where it lies in the pixel space on this chip.
    pub fn extent_on(&self, chip: &ChipSetup) -> Range<usize> {
        overlap(
            &chip.range(),
            &(chip.first_pixel + self.pixels.start..chip.first_pixel + self.pixels.end),
        )
    }

    fn fade_at(&self, now: Instant) -> Option<Fade> {
        self.fade.filter(|fade| now < fade.end())
    }
}

#[derive(Clone, Debug)]
struct Span {
    assignment: Arc<Assignment>,
    /// All that the look is laid over, visible or not.
    extent: Range<usize>,
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.assignment, &other.assignment) && self.extent == other.extent
    }
}

#[derive(Clone, Debug, Default)]
pub struct ManualLayer {
    /// Oldest first.
    assignments: Vec<Arc<Assignment>>,
    /// When there are this many, the hidden ones are dropped.
    prune_at: usize,
    visible: RangeMap<usize, Span>,
    /// By chip, what each pixel showed when its last fade began.
    faded_from: BTreeMap<String, Pixels>,
}

impl ManualLayer {
    pub fn assign(&mut self, assignment: Assignment, installation: &Installation) {
        let assignment = Arc::new(assignment);
        self.lay(&assignment, installation);
        self.assignments.push(assignment);
        if self.assignments.len() >= self.prune_at {
            self.prune();
            self.lay_all(installation);
        }
    }

    /// Notes what these `pixels` of the chip's `picture` show, as their fade is about to begin.
    pub fn fade_from(
        &mut self,
        chip: &str,
        canvas: &Canvas,
        pixels: &Range<usize>,
        picture: &[Level],
        now: Instant,
    ) {
        let (mut from, levels) = (self.fade_origin(chip, canvas, now), canvas.levels_of(pixels));
        from[levels.clone()].copy_from_slice(&picture[levels]);
        self.faded_from
            .insert(chip.to_owned(), Pixels { levels: from.into(), colors: canvas.colors });
    }

    fn fade_origin(&self, chip: &str, canvas: &Canvas, now: Instant) -> Vec<Level> {
        let mut from = vec![0; canvas.levels()];
        if let Some(pixels) = self.faded_from.get(chip) {
            Look::Pixels(pixels.clone()).cover(canvas, &mut from, now);
        }
        from
    }

    pub fn reinstall(&mut self, installation: &Installation, renames: &Renames) {
        let renamed = |assignment: Arc<Assignment>| match &assignment.chip {
            Some(old) => {
                let chip =
                    Some(new_name(old, renames).filter(|name| installation.chip(name).is_some())?);
                Some(Arc::new(Assignment { chip, ..Arc::unwrap_or_clone(assignment) }))
            }
            None => Some(assignment),
        };
        self.assignments =
            std::mem::take(&mut self.assignments).into_iter().filter_map(renamed).collect();
        let origins = std::mem::take(&mut self.faded_from).into_iter();
        self.faded_from =
            origins.filter_map(|(old, pixels)| Some((new_name(&old, renames)?, pixels))).collect();
        self.faded_from.retain(|name, _| installation.chip(name).is_some());
        self.lay_all(installation);
    }

    fn lay_all(&mut self, installation: &Installation) {
        self.visible.clear();
        self.assignments.clone().iter().for_each(|assignment| self.lay(assignment, installation));
    }

    fn lay(&mut self, assignment: &Arc<Assignment>, installation: &Installation) {
        let extents = assignment.chips(installation).iter().map(|chip| assignment.extent_on(chip));
        for extent in extents.filter(|extent| !extent.is_empty()) {
            if assignment.look.is_none() && assignment.fade.is_none() {
                self.visible.remove(extent);
            } else {
                self.visible
                    .insert(extent.clone(), Span { assignment: assignment.clone(), extent });
            }
        }
    }

    /// Drops what later commands hide in any installation, so that memory is bounded by the pixels.
    fn prune(&mut self) {
        let (mut on_all, mut on_chip) =
            (RangeSet::new(), HashMap::<String, RangeSet<usize>>::new());
        let mut kept = Vec::new();
        for assignment in self.assignments.drain(..).rev() {
            let mut visible = Vec::from_iter(on_all.gaps(&assignment.pixels));
            let covered = match &assignment.chip {
                Some(chip) => on_chip.entry(chip.clone()).or_default(),
                None => &mut on_all,
            };
            visible = visible.iter().flat_map(|part| covered.gaps(part)).collect();
            covered.insert(assignment.pixels.clone());
            match &assignment.look {
                _ if visible.is_empty() => {}
                Some(Look::Pixels(all)) if assignment.pixels.end < TO_THE_END => {
                    kept.extend(visible.into_iter().map(|pixels| {
                        let part = all.part(pixels.start - assignment.pixels.start, pixels.len());
                        Arc::new(Assignment {
                            pixels,
                            look: Some(Look::Pixels(part)),
                            ..(*assignment).clone()
                        })
                    }));
                }
                _ => kept.push(assignment),
            }
        }
        kept.reverse();
        (self.prune_at, self.assignments) = (2 * kept.len() + 16, kept);
    }

    /// Whether it has taken any of these pixels.
    pub fn holds(&self, pixels: &Range<usize>) -> bool {
        self.visible.overlapping(pixels).any(|(_, span)| span.assignment.look.is_some())
    }

    /// Whether nothing beneath these pixels can be seen.
    pub fn hides(&self, pixels: &Range<usize>) -> bool {
        self.visible.gaps(pixels).next().is_none()
            && self.visible.overlapping(pixels).all(|(_, span)| span.assignment.look.is_some())
    }

    /// Paints its part of a chip's picture. Returns whether that is moving.
    pub fn paint(&self, chip: &str, canvas: &Canvas, picture: &mut [Level], now: Instant) -> bool {
        let (mut is_moving, mut from) = (false, None);
        for (pixels, Span { assignment, extent }) in self.visible.overlapping(&canvas.pixels) {
            let pixels = overlap(pixels, &canvas.pixels);
            if let Some(look) = &assignment.look {
                look.paint(canvas, extent, &pixels, picture, now);
                is_moving |= look.is_moving();
            }
            if let Some(fade) = assignment.fade_at(now) {
                let from = from.get_or_insert_with(|| self.fade_origin(chip, canvas, now));
                let levels = canvas.levels_of(&pixels);
                blend(&mut picture[levels.clone()], &from[levels], 1.0 - fade.progress(now));
                is_moving = true;
            }
        }
        is_moving
    }

    #[cfg(test)]
    pub fn remembered(&self) -> usize {
        self.assignments.len()
    }
}

/// `None` for a name that is left over from a chip that has gone, and is now another's.
pub fn new_name(old: &str, renames: &Renames) -> Option<String> {
    let is_taken = || renames.values().any(|new| new == old);
    renames.get(old).cloned().or_else(|| (!is_taken()).then(|| old.to_owned()))
}

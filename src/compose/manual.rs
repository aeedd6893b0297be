//! The pixels that users have taken from the console.
//!
//! What was commanded is kept apart from where it lands. So a new installation is laid out from the
//! same commands, and painting costs what is visible, however much lies beneath.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use rangemap::{RangeMap, RangeSet};

use super::canvas::{Canvas, Over, Placement, TO_THE_END};
use super::effect::{Effect, Pattern};
use super::finish::dim;
use super::look::{ChipScene, Fade, KeptEffect, Look, Pixels, blend};
use super::space::Space;
use super::target::{Renames, Target, new_name};
use crate::base::units::{Level, overlap};

/// One command's effect.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub target: Target,
    /// Of the zone or of each chip, counted from 0.
    pub pixels: Range<usize>,
    /// `None` gives them back.
    pub look: Option<Look>,
    /// Of the look, from 0 to 1.
    pub brightness: f64,
    pub fade: Option<Fade>,
}

impl Assignment {
    /// For all of its pixels, at once and at full.
    pub fn of(target: Target, look: Option<Look>) -> Self {
        Self { target, pixels: 0..TO_THE_END, look, brightness: 1.0, fade: None }
    }

    fn over(&self) -> Over {
        let is_everything = self.target == Target::All && self.pixels == (0..TO_THE_END);
        let runs_on = self.effect().is_some_and(|effect| effect.settings.pattern.goes_by_place());
        if is_everything && runs_on { Over::All } else { self.target.over() }
    }

    fn effect(&self) -> Option<&Effect> {
        if let Some(Look::Effect(effect)) = &self.look { Some(effect) } else { None }
    }

    /// Its effect, or its scene's, that lies on the same pixels as the `other`.
    fn effect_like(&self, other: &Self) -> Option<Effect> {
        let Some(Look::Scene(scene, since)) = &self.look else {
            let is_same_place = (&self.target, &self.pixels) == (&other.target, &other.pixels);
            return self.effect().filter(|_| is_same_place).cloned();
        };
        let is_other_chip = matches!(other.target, Target::Chip(_)) && other.target != self.target;
        let lies_there =
            |kept: &&KeptEffect| kept.over == other.over() && kept.range() == other.pixels;
        scene
            .effects
            .iter()
            .rfind(lies_there)
            .filter(|_| !is_other_chip)
            .map(|kept| kept.started(*since))
    }

    pub(super) fn placements_on(&self, canvas: &Canvas) -> Vec<Placement> {
        canvas.placements(&self.over(), &self.pixels)
    }

    fn fade_at(&self, now: Instant) -> Option<Fade> {
        self.fade.filter(|fade| now < fade.end())
    }
}

#[derive(Clone, Debug)]
struct Span {
    assignment: Arc<Assignment>,
    /// Visible or not.
    placement: Placement,
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.assignment, &other.assignment)
            && self.placement.extent == other.placement.extent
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
    pub fn assign(&mut self, mut assignment: Assignment, space: &Space) {
        let before =
            self.visible.iter().find_map(|(_, span)| span.assignment.effect_like(&assignment));
        if let (Some(Look::Effect(effect)), Some(before)) = (&mut assignment.look, before) {
            effect.succeed(&before);
        }
        let assignment = Arc::new(assignment);
        self.lay(&assignment, space);
        self.assignments.push(assignment);
        if self.assignments.len() >= self.prune_at {
            self.prune();
            self.lay_all(space);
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

    pub fn reinstall(&mut self, space: &Space, renames: &Renames) {
        let installation = &space.installation;
        let renamed = |assignment: Arc<Assignment>| {
            let target = assignment.target.after(renames, installation)?;
            let mut assignment = Assignment { target, ..Arc::unwrap_or_clone(assignment) };
            if let Some(Look::Scene(scene, _)) = &mut assignment.look {
                let (pixels, mut effects) = (scene.pixels.clone(), scene.effects.clone());
                effects.iter_mut().for_each(|effect| _ = effect.follow(renames));
                *scene = Arc::new(ChipScene { pixels, effects });
            }
            Some(Arc::new(assignment))
        };
        self.assignments =
            std::mem::take(&mut self.assignments).into_iter().filter_map(renamed).collect();
        let origins = std::mem::take(&mut self.faded_from).into_iter();
        self.faded_from = origins
            .filter_map(|(old, pixels)| Some((new_name(&old, &renames.chips)?, pixels)))
            .collect();
        self.faded_from.retain(|name, _| installation.chip(name).is_some());
        self.lay_all(space);
    }

    fn lay_all(&mut self, space: &Space) {
        self.visible.clear();
        self.assignments.clone().iter().for_each(|assignment| self.lay(assignment, space));
    }

    fn lay(&mut self, assignment: &Arc<Assignment>, space: &Space) {
        let chips = assignment.target.chips(&space.installation);
        for placement in
            chips.into_iter().flat_map(|chip| assignment.placements_on(&space.canvases[chip]))
        {
            if assignment.look.is_none() && assignment.fade.is_none() {
                self.visible.remove(placement.extent);
            } else {
                self.visible.insert(
                    placement.extent.clone(),
                    Span { assignment: assignment.clone(), placement },
                );
            }
        }
    }

    /// Drops what later commands hide in any installation, so that memory is bounded by the pixels.
    fn prune(&mut self) {
        let (mut covered, mut kept) = (HashMap::<Target, RangeSet<usize>>::new(), Vec::new());
        for assignment in self.assignments.drain(..).rev() {
            let on_all = covered.entry(Target::All).or_default();
            let mut visible = match assignment.target {
                // A zone's pixels may be any of a chip's.
                Target::Zone(_) if on_all.gaps(&(0..TO_THE_END)).next().is_some() => {
                    vec![assignment.pixels.clone()]
                }
                _ => Vec::from_iter(on_all.gaps(&assignment.pixels)),
            };
            let covered = covered.entry(assignment.target.clone()).or_default();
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
        for (pixels, Span { assignment, placement }) in self.visible.overlapping(&canvas.pixels) {
            let pixels = overlap(pixels, &canvas.pixels);
            if let Some(look) = &assignment.look {
                look.paint(canvas, placement, &pixels, picture, now);
                dim(picture[canvas.levels_of(&pixels)].iter_mut(), assignment.brightness);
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

    /// What moves on a chip, over what moves `beneath` on some of its pixels.
    pub fn effects(
        &self,
        canvas: &Canvas,
        beneath: impl Fn(&Range<usize>) -> Vec<KeptEffect>,
        now: Instant,
    ) -> Vec<KeptEffect> {
        let mut effects =
            Vec::from_iter(self.visible.gaps(&canvas.pixels).flat_map(|gap| beneath(&gap)));
        for (pixels, Span { assignment, .. }) in self.visible.overlapping(&canvas.pixels) {
            let pixels = overlap(pixels, &canvas.pixels);
            effects.extend(match &assignment.look {
                Some(look) => {
                    let mut all = look.effects(
                        canvas,
                        (&assignment.over(), &assignment.pixels),
                        &pixels,
                        now,
                    );
                    all.iter_mut().for_each(|kept| kept.brightness *= assignment.brightness);
                    all
                }
                None => beneath(&pixels),
            });
        }
        effects
    }

    /// The one whose look covers all of these pixels, if one does.
    pub fn covering(&self, pixels: &Range<usize>) -> Option<&Arc<Assignment>> {
        let (visible, span) = self.visible.get_key_value(&pixels.start)?;
        Some(&span.assignment)
            .filter(|assignment| pixels.end <= visible.end && assignment.look.is_some())
    }

    /// The first that shows on any of these pixels.
    pub fn pattern_on(&self, canvas: &Canvas, pixels: &Range<usize>) -> Option<Pattern> {
        self.visible.overlapping(pixels).find_map(|(visible, span)| {
            span.assignment.look.as_ref()?.pattern_on(canvas, &overlap(visible, pixels))
        })
    }

    #[cfg(test)]
    pub fn remembered(&self) -> usize {
        self.assignments.len()
    }
}

use std::time::Duration;

use super::*;
use crate::base::units::level_to_byte;
use crate::compose::Color;
use crate::config::layout::Shape;

const SURFACES: [[usize; 2]; 6] = [[1, 1], [12, 1], [300, 1], [1, 40], [8, 8], [32, 16]];

fn picture(settings: &EffectSettings, [width, height]: [usize; 2], seconds: f64) -> Vec<u8> {
    let shape = Shape::grid([width, height, 1], (0..width * height).zip(0..));
    picture_on(shape.unwrap(), settings, seconds)
}

/// A hundred pixels on a ring in 120 × 120 cells, from its right and going down.
fn ring() -> Shape {
    let cell = |pixel: usize| {
        let (y, x) = ((pixel as f32 + 0.5) * std::f32::consts::TAU / 100.0).sin_cos();
        (pixel, (60.0 + 59.0 * y) as usize * 120 + (60.0 + 59.0 * x) as usize)
    };
    Shape::grid([120, 120, 1], (0..100).map(cell)).unwrap()
}

fn picture_on(shape: Shape, settings: &EffectSettings, seconds: f64) -> Vec<u8> {
    let (canvas, placement) = Canvas::of_shape(shape);
    let (effect, mut levels) = (
        Effect { seconds, ..Effect::new(settings.clone(), Instant::now()) },
        vec![0; canvas.levels()],
    );
    effect.paint(&canvas, &placement, canvas.pixels.clone(), &mut levels, effect.since);
    levels.into_iter().map(level_to_byte).collect()
}

fn film(settings: &EffectSettings, surface: [usize; 2], from: f64) -> Vec<Vec<u8>> {
    (0..12).map(|frame| picture(settings, surface, from + 0.53 * f64::from(frame))).collect()
}

fn all() -> impl Iterator<Item = EffectSettings> {
    EFFECTS.iter().map(|entry| EffectSettings::of(entry.pattern))
}

#[test]
fn every_effect_lights_and_moves_on_lines_and_planes_also_after_a_year() {
    for settings in all() {
        for (surface, from) in
            SURFACES[1..].iter().flat_map(|surface| [(*surface, 0.0), (*surface, 3.2e7)])
        {
            let mut film = film(&settings, surface, from);
            assert!(
                film.concat().iter().any(|level| *level > 60),
                "{:?} {surface:?} {from}",
                settings.pattern
            );
            film.dedup();
            assert!(film.len() > 1, "{:?} {surface:?} {from}", settings.pattern);
        }
    }
}

#[test]
fn every_effect_takes_any_setting_on_any_surface_and_keeps_to_the_users_colours() {
    let mut random = fastrand::Rng::with_seed(1);
    let directions = ["forward", "reverse", "left", "right", "up", "down"];
    for (usual, surface) in
        all().flat_map(|settings| SURFACES.map(|surface| (settings.clone(), surface)))
    {
        for size in [0.1, 1.0, 10.0] {
            let blues = (0..random.usize(1..4)).map(|_| Color([0, 0, random.u16(40_000..), 0]));
            let (palette, direction) = (
                Some(Palette::Own(blues.collect())),
                directions[random.usize(..6)].parse().unwrap(),
            );
            let picture = picture(
                &EffectSettings { size, direction, palette, ..usual.clone() },
                surface,
                random.f64() * 1e4,
            );
            // A burst starts with a white flash.
            let is_blue = picture.chunks(3).all(|pixel| pixel[..2] == [0, 0]);
            assert!(is_blue || usual.pattern == Pattern::Fireworks, "{:?}", usual.pattern);
        }
    }
}

#[test]
fn size_and_direction_change_what_has_a_size_and_a_direction() {
    for usual in all().filter(|settings| settings.pattern != Pattern::Pulse) {
        let film = |settings: EffectSettings| film(&settings, [32, 16], 1.0);
        assert!(
            film(usual.clone()) != film(EffectSettings { size: 2.5, ..usual.clone() }),
            "{:?}",
            usual.pattern
        );
        let reversed = film(EffectSettings { direction: Direction::Reverse, ..usual.clone() });
        assert!(
            film(usual.clone()) != reversed || usual.pattern == Pattern::Sparkle,
            "{:?}",
            usual.pattern
        );
    }
}

#[test]
fn every_effect_is_seen_on_a_sparse_shape_and_corners_colours_its_quarters() {
    for settings in all() {
        let is_lit = |frame: &u8| {
            picture_on(ring(), &settings, 0.37 * f64::from(*frame)).iter().any(|level| *level > 40)
        };
        assert!((0..60).filter(is_lit).count() >= 30, "{:?}", settings.pattern);
    }
    let corners = picture_on(ring(), &EffectSettings::of(Pattern::Corners), 0.0);
    let quarters = [12, 37, 62, 87].map(|pixel| &corners[3 * pixel..][..3]);
    assert_eq!(quarters, [[0, 0, 153], [0, 153, 0], [153; 3], [153, 0, 0]]);
}

#[test]
fn a_step_of_the_size_does_not_move_an_effect_by_how_long_it_has_run() {
    for pattern in [Pattern::Bands, Pattern::Sweep, Pattern::Wipe] {
        for seconds in [1000.3, 2000.9, 5000.1] {
            let [one, other] = [1.0, 1.01].map(|size| {
                picture(&EffectSettings { size, ..EffectSettings::of(pattern) }, [300, 1], seconds)
            });
            assert!(
                one.iter().zip(other).filter(|(a, b)| a.abs_diff(*b) > 30).count() < 90,
                "{pattern:?}"
            );
        }
    }
}

#[test]
fn rain_falls_and_fire_burns_from_the_bottom() {
    let fire = picture(&EffectSettings::of(Pattern::Fire), [32, 16], 3.0);
    let light =
        |row: usize| fire[96 * row..][..96].iter().map(|level| u32::from(*level)).sum::<u32>();
    assert!(light(15) > 10 * light(0).max(100));
    let heads = |seconds| {
        let rain = picture(&EffectSettings::of(Pattern::Rain), [2, 200], seconds);
        Vec::from_iter((0..199).filter(|row| rain[6 * row + 2] > 0 && rain[6 * row + 8] == 0))
    };
    let (before, after) = (heads(2.0), heads(2.1));
    assert!(
        !before.is_empty()
            && before
                .iter()
                .filter(|row| **row < 190)
                .all(|row| after.iter().any(|next| (row + 2..row + 8).contains(next)))
    );
}

#[test]
fn text_comes_in_from_the_right_the_right_way_round() {
    let settings = |text: &str| EffectSettings {
        text: Some(text.to_owned().try_into().unwrap()),
        ..EffectSettings::of(Pattern::Text)
    };
    let rows = |text: &str| {
        let picture = picture(&settings(text), [6, 8], 5.01 / 12.0);
        Vec::from_iter(picture.chunks(18).map(|row| {
            String::from_iter(row.chunks(3).map(|pixel| if pixel[0] > 0 { '#' } else { '.' }))
        }))
    };
    assert_eq!(
        rows("L"),
        ["......", "#.....", "#.....", "#.....", "#.....", "#.....", "####..", "......"]
    );
    assert!(
        ["Ä", "ł", "Ж", "Ω", "€"].iter().all(|letter| rows(letter) != rows("?"))
            && rows("屋") == rows("?")
    );
    assert!(picture(&settings(""), [6, 8], 1.0).iter().all(|level| *level == 0));
}

#[test]
fn a_change_of_speed_goes_on_from_the_same_picture() {
    let start = Instant::now();
    let later = start + Duration::from_secs(100);
    for settings in all() {
        let before = Effect::new(settings.clone(), start);
        let mut after = Effect::new(EffectSettings { speed: 7.0, ..settings }, later);
        after.succeed(&before);
        assert_eq!((after.time(later), after.time(later + Duration::from_secs(1))), (100.0, 107.0));
    }
}

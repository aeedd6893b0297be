//! Pictures that let a person confirm what is inferred about a chip.

use std::time::Duration;

use super::report::VisibleCheck;
use crate::base::units::{FULL, Level, level_from_step, level_to_step};
use crate::chips::ChipError;
use crate::chips::Render;
use crate::config::ChipSetup;
use crate::output::chip_under_test::ChipUnderTest;

const STRIP_LEVEL: Level = FULL / 16;
const MATRIX_LEVEL: Level = FULL / 2;
const STRIP_FOR: Duration = Duration::from_secs(3);
const EACH_LED_FOR: Duration = Duration::from_millis(150);
/// Short writes keep close behind the render, which is where a wrong inference shows.
const PIECE: usize = 60;

fn check(inferred: &str, look_for: String, otherwise: &str) -> VisibleCheck {
    VisibleCheck { inferred: inferred.into(), look_for, otherwise: otherwise.into(), holds: None }
}

/// What [`show`] is about to put to the test. The first is for the eyes.
pub fn checks(setup: &ChipSetup, follow_render: bool) -> Vec<VisibleCheck> {
    const WAIT: &str = "set `follow_render = false` in its `[[bus]]`";
    let is_mono = setup.order.colors() == 1;
    if let Some(grid) = setup.settings.model.grid {
        let ends = [setup.description.wiring.first(), setup.description.wiring.last()];
        let [first, last] = ends.map(|led| grid.led(led.map_or(0, |led| usize::from(*led))));
        let colors = if is_mono { "" } else { ", red, green and blue in each" };
        let look_for =
            format!("one LED lights at a time, pixel by pixel{colors}, from {first} to {last}");
        return vec![check(
            "The order of a matrix's LEDs",
            look_for,
            "give its `[[chip]]` a `map`",
        )];
    }
    if !follow_render {
        return Vec::new();
    }
    let look_for = if is_mono {
        "every second LED glows steadily, and those between never flash"
    } else {
        "the strip glows a steady green, with no flash of red"
    };
    vec![
        check("A register may be written once the render has passed it", look_for.into(), WAIT),
        check("The chip answers while it renders", "no transfer fails".into(), WAIT),
    ]
}

/// Returns whether the chip answered while it rendered, if it is a strip.
pub fn show(
    setup: &ChipSetup,
    chip: &mut ChipUnderTest,
    is_called_off: &dyn Fn() -> bool,
) -> Result<Option<bool>, ChipError> {
    chip.is_disturbed = true;
    match setup.description.registers.profile().render {
        Some(render) => write_behind_renders(setup, render, chip, is_called_off).map(Some),
        None => walk_through_leds(setup, chip, is_called_off).map(|()| None),
    }
}

/// The image that has these of the picture's LEDs at `level`, or as near as the current limit allows.
fn image(setup: &ChipSetup, level: Level, is_lit: impl Fn(usize) -> bool) -> Vec<u8> {
    let (lit, top) =
        ((0..setup.levels()).filter(|led| is_lit(*led)).count(), setup.description.power.top_step);
    let allowed = setup.most_steps().map_or(u64::MAX, |sum| sum / lit.max(1) as u64);
    let level = level_from_step(allowed.min(level_to_step(level, top).into()) as u16, top);
    let picture =
        Vec::from_iter((0..setup.levels()).map(|led| if is_lit(led) { level } else { 0 }));
    let mut image = vec![0; setup.description.registers.profile().len];
    setup.description.encode(&picture, &mut image);
    image
}

/// Shows green, and writes red behind each render as a frame would be. Red itself is never shown.
fn write_behind_renders(
    setup: &ChipSetup,
    render: Render,
    chip: &mut ChipUnderTest,
    is_called_off: &dyn Fn() -> bool,
) -> Result<bool, ChipError> {
    let (colors, clock) = (setup.order.colors().max(2), chip.clock);
    let [red, green] = [0, 1].map(|color| image(setup, STRIP_LEVEL, |led| led % colors == color));
    let show = |chip: &mut ChipUnderTest, image: &[u8]| {
        chip.write(0, image)?;
        let (driver, mut link) = chip.parts();
        driver.show(&mut link, &[]).map(|()| clock.now())
    };
    let before = (!chip.is_running).then(|| chip.read(0, green.len())).transpose()?;
    let (end, mut answers) = (clock.now() + STRIP_FOR, true);
    while clock.now() < end && !is_called_off() {
        let shown_at = show(chip, &green)?;
        let written =
            red.chunks(PIECE).zip((0..).step_by(PIECE)).try_for_each(|(piece, offset)| {
                clock.sleep_until(shown_at + render.per_byte * (offset + PIECE) as u32);
                chip.write(offset, piece)
            });
        clock.sleep_until(shown_at + render.total);
        match written {
            Err(ChipError::NoAnswer) => answers = false,
            other => other?,
        }
    }
    if let Some(before) = before {
        clock.sleep_until(show(chip, &before)? + render.total);
    }
    Ok(answers)
}

/// A matrix's picture cannot be read, so without a wire that knows it the matrix is left dark.
fn walk_through_leds(
    setup: &ChipSetup,
    chip: &mut ChipUnderTest,
    is_called_off: &dyn Fn() -> bool,
) -> Result<(), ChipError> {
    let (is_running, clock) = (chip.is_running, chip.clock);
    let (driver, mut link) = chip.parts();
    if !is_running {
        driver.start(&mut link)?;
    }
    for lit in (0..=setup.levels()).take_while(|_| !is_called_off()) {
        driver.lead_in(&mut link)?;
        driver.write(&mut link, 0, &image(setup, MATRIX_LEVEL, |led| led == lit))?;
        driver.set_blackout(&mut link, false)?;
        clock.sleep(EACH_LED_FOR);
    }
    if is_running { Ok(()) } else { driver.shut_down(&mut link) }
}

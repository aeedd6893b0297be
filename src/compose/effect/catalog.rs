//! Every pattern: its name, and what paints it.

use super::field::{Paint, Side};
use super::palette::NamedPalette as Colors;
use super::{chases, flames, particles, scroll, washes};
use crate::base::fields::keyword_enum;

keyword_enum! {
    /// The first five are for testing an installation. `GET /api/v1/effects` describes the others.
    Pattern {
        /// One red pixel, two green, three blue and four white, over and over.
        ColorOrder = "color_order",
        /// One lit pixel that walks from the first to the last.
        Chase = "chase",
        /// The first pixel white, every tenth blue, every fiftieth green and every hundredth red.
        Counter = "counter",
        /// Each universe's pixels in a colour of their own, with the first one white.
        Universes = "universes",
        /// The top left white, the top edge red, the left edge green, and the bottom right blue.
        Corners = "corners",
        Rainbow = "rainbow",
        Comet = "comet",
        Twinkle = "twinkle",
        Wipe = "wipe",
        Pulse = "pulse",
        Gradient = "gradient",
        Cycle = "cycle",
        Waves = "waves",
        Plasma = "plasma",
        Clouds = "clouds",
        Aurora = "aurora",
        Rings = "rings",
        Spiral = "spiral",
        Bands = "bands",
        Marquee = "marquee",
        Scanner = "scanner",
        Sweep = "sweep",
        Dissolve = "dissolve",
        Fire = "fire",
        Candle = "candle",
        Sparkle = "sparkle",
        Rain = "rain",
        Meteors = "meteors",
        Snow = "snow",
        Fireflies = "fireflies",
        Bounce = "bounce",
        Ripples = "ripples",
        Fireworks = "fireworks",
        Text = "text",
    }
}

pub struct EffectEntry {
    pub pattern: Pattern,
    pub about: &'static str,
    /// Where no other is given.
    pub colors: Colors,
    /// What paints it by place, and the side that it heads for. The others go by the wiring.
    pub(super) by_place: Option<(Paint, Side)>,
}

const fn wired(pattern: Pattern, about: &'static str) -> EffectEntry {
    EffectEntry { pattern, about, colors: Colors::Rainbow, by_place: None }
}

const fn placed(
    pattern: Pattern,
    paint: Paint,
    side: Side,
    colors: Colors,
    about: &'static str,
) -> EffectEntry {
    EffectEntry { pattern, about, colors, by_place: Some((paint, side)) }
}

/// Consoles count on this order, so a new one goes at the end.
#[rustfmt::skip]
pub static EFFECTS: [EffectEntry; 29] = {
    use Pattern::*;
    use Side::*;
    [
        wired(Rainbow, "The colour wheel, drifting along the wiring"),
        wired(Comet, "Comets that run along the wiring"),
        wired(Twinkle, "Single pixels that glint and fade"),
        wired(Wipe, "One colour after another, along the wiring"),
        wired(Pulse, "All of it swells and fades"),
        placed(Gradient, washes::gradient, Right, Colors::Sunset, "The palette, spread out and drifting"),
        placed(Cycle, washes::cycle, Right, Colors::Rainbow, "All of it fades through the palette"),
        placed(Waves, washes::waves, Right, Colors::Ocean, "Swells that roll over each other"),
        placed(Plasma, washes::plasma, Right, Colors::Neon, "Folds of colour that never repeat"),
        placed(Clouds, washes::clouds, Right, Colors::Ice, "Soft patches that drift and change"),
        placed(Aurora, washes::aurora, Right, Colors::Aurora, "A curtain of rays that sways"),
        placed(Rings, washes::rings, Right, Colors::Party, "Rings that spread from the middle"),
        placed(Spiral, washes::spiral, Right, Colors::Neon, "A turning spiral, or two strands on a line"),
        placed(Bands, chases::bands, Right, Colors::Candy, "Stripes of the palette's colours on the march"),
        placed(Marquee, chases::marquee, Right, Colors::Amber, "A theatre's running lights"),
        placed(Scanner, chases::scanner, Right, Colors::Ember, "A beam with a tail, to and fro"),
        placed(Sweep, chases::sweep, Right, Colors::Party, "An edge that paints one colour over the last"),
        placed(Dissolve, chases::dissolve, Right, Colors::Party, "One colour turns into the next, pixel by pixel"),
        placed(Fire, flames::fire, Up, Colors::Fire, "Flames that lick upwards"),
        placed(Candle, flames::candle, Up, Colors::Amber, "Candles that flicker, each on its own"),
        placed(Sparkle, particles::sparkle, Right, Colors::White, "Quick flashes, as of cameras"),
        placed(Rain, particles::rain, Down, Colors::Ocean, "Drops that streak down"),
        placed(Meteors, particles::meteors, Right, Colors::Ice, "Slanting streaks with glittering tails"),
        placed(Snow, particles::snow, Down, Colors::White, "Flakes that sway as they sink"),
        placed(Fireflies, particles::fireflies, Right, Colors::Forest, "Glows that come, wander and go"),
        placed(Bounce, particles::bounce, Up, Colors::Party, "Balls that bounce lower, and are thrown again"),
        placed(Ripples, particles::ripples, Right, Colors::Ocean, "Rings from drops on water"),
        placed(Fireworks, particles::fireworks, Right, Colors::Party, "Bursts of sparks that sink and fade"),
        placed(Text, scroll::scroll, Left, Colors::White, "Scrolling text"),
    ]
};

impl Pattern {
    /// `None` for a test pattern.
    pub fn entry(self) -> Option<&'static EffectEntry> {
        EFFECTS.iter().find(|entry| entry.pattern == self)
    }

    pub fn is_moving(self) -> bool {
        self == Self::Chase || self.entry().is_some()
    }

    pub fn goes_by_place(self) -> bool {
        self.entry().is_some_and(|entry| entry.by_place.is_some())
    }
}

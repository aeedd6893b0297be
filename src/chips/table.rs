//! A chip's settings as they stand in the config.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::base::fields::{Faults, Field};
use crate::base::units::ColorOrder;

/// A `[[chip]]` table, for its model to read.
pub struct ChipTable<'a> {
    pub at: Field,
    pub pixels: Option<usize>,
    pub skip_pixels: usize,
    pub order: ColorOrder,
    pub has_current_limit: bool,
    pub options: &'a Map<String, Value>,
    /// The keys that every model has.
    pub common_keys: &'a [&'a str],
}

impl ChipTable<'_> {
    pub fn options<T: DeserializeOwned>(&self, faults: &mut Faults) -> Option<T> {
        faults.read(&self.at, Value::Object(self.options.clone()), self.common_keys)
    }

    /// For each level of the picture, the LED that shows it. `leds` lists the chip's LEDs pixel by
    /// pixel, each in the order in which it is wired.
    pub fn wiring(&self, leds: &[usize], faults: &mut Faults) -> Option<Vec<u16>> {
        let (order, most) = (self.order, leds.len() / self.order.colors());
        if most == 0 {
            let cause = format!("the chip's LEDs do not make a whole {order} pixel");
            faults.add(
                self.at.key("color_order"),
                cause,
                "choose another order, or list the LEDs in `map`",
            );
            return None;
        }
        if !faults.within(self.at.key("skip_pixels"), self.skip_pixels, 0..=most - 1) {
            return None;
        }
        let most = most - self.skip_pixels;
        let pixels = self.pixels.unwrap_or(most);
        if !(1..=most).contains(&pixels) {
            let skipped = if self.skip_pixels > 0 { " after its `skip_pixels`" } else { "" };
            let cause = format!(
                "{pixels} pixels do not fit: this chip drives 1 to {most} of {order}{skipped}"
            );
            let remedy = if pixels == 0 {
                "leave `pixels` out for all of them"
            } else {
                "lower `pixels`, and put the rest on another chip"
            };
            faults.add(self.at.key("pixels"), cause, remedy);
        }
        let wired = leds.chunks_exact(order.colors()).skip(self.skip_pixels).take(pixels.max(1));
        let in_picture_order =
            wired.flat_map(|pixel| (0..pixel.len()).map(|color| pixel[order.place_of(color)]));
        Some(in_picture_order.map(|led| led as u16).collect())
    }
}

/// `count` shares from 0 to 1, which are all 1 unless they are `given`.
pub fn shares(at: Field, given: Option<&[f64]>, count: usize, faults: &mut Faults) -> Vec<f64> {
    let sound = given.filter(|given| faults.list_within(at, given, count, 0.0..=1.0));
    sound.map_or_else(|| vec![1.0; count], <[f64]>::to_vec)
}

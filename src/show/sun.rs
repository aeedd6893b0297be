//! When the sun rises and sets. Where it stays down, both are at noon, and where it stays up, at the
//! midnights around it. So "from sunset to sunrise" is all of a polar night, and none of a polar day.

use jiff::{SignedDuration, Timestamp};
use solar_positioning::time::JulianDate;
use solar_positioning::{Location, SolarPositions};

use crate::config::settings::SunEvent;

const DAY: i64 = 86_400;
const JULIAN_DATE_OF_1970: f64 = 2_440_587.5;
/// By how many seconds the earth's turning lags atomic time. An error here matters little.
const DELTA_T: f64 = 69.0;
/// The middle of the sun, as its upper edge is seen on the horizon.
const HORIZON: f64 = -0.833;
const CIVIL_TWILIGHT: f64 = -6.0;

/// On the day whose noon by the sun is nearest to `noon`.
pub fn time_of(event: SunEvent, [latitude, longitude]: [f64; 2], noon: Timestamp) -> Timestamp {
    let after_greenwich = DAY / 2 - (longitude / 360.0 * DAY as f64) as i64;
    let solar_noon =
        (noon.as_second() - after_greenwich + DAY / 2).div_euclid(DAY) * DAY + after_greenwich;
    let (way, elevation) = match event {
        SunEvent::Dawn => (-1, CIVIL_TWILIGHT),
        SunEvent::Sunrise => (-1, HORIZON),
        SunEvent::Sunset => (1, HORIZON),
        SunEvent::Dusk => (1, CIVIL_TWILIGHT),
    };
    let is_up = |from_noon: i64| {
        let date = JulianDate::new(
            JULIAN_DATE_OF_1970 + (solar_noon + way * from_noon) as f64 / DAY as f64,
            DELTA_T,
        );
        let position = date.and_then(|date| {
            SolarPositions::new().at_from_julian(date, Location { latitude, longitude }, 0.0, None)
        });
        position.is_ok_and(|position| position.elevation_angle() > elevation)
    };
    let (mut up, mut down) = (0, DAY / 2);
    while up < down {
        let middle = (up + down) / 2;
        if is_up(middle) { up = middle + 1 } else { down = middle }
    }
    noon + SignedDuration::from_secs(solar_noon + way * down - noon.as_second())
}

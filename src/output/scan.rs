//! Lists what answers on a bus, without writing data to anything.

use serde::Serialize;
use utoipa::ToSchema;

use super::device::Device;
use crate::base::units::Address;
use crate::chips::catalog::{ChipModel, MODELS};
use crate::chips::{ChipError, Identity, Link};
use crate::config::ChipSetup;

const ADDRESSES: std::ops::RangeInclusive<u8> = 0x08..=0x77;

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Found {
    pub address: Address,
    /// What it can be. Empty for a device that is none of ours.
    pub models: Vec<ChipModel>,
    /// It gave its ID, or is running as a configured chip.
    pub certain: bool,
    /// How its address pins must be wired.
    pub address_pins: Option<String>,
    /// The configured chip at this address.
    pub chip: Option<String>,
    /// Why it could not be looked at.
    pub note: Option<String>,
}

/// The `running` chips are listed without being disturbed. `ask_id` is passed on to
/// [`Model::identify`](crate::chips::Model::identify).
pub fn scan(
    device: &Device,
    running: &[&ChipSetup],
    ask_id: bool,
) -> Result<Vec<Found>, ChipError> {
    let mut i2c = device.open()?;
    let mut all = Vec::new();
    for address in ADDRESSES.map(Address) {
        let chip = running.iter().find(|chip| chip.address == address);
        let identified = match chip {
            Some(chip) => Ok((vec![chip.settings.model], true)),
            None => {
                let mut ask =
                    || identify(&mut Link { i2c: &mut *i2c, address, max_write: None }, ask_id);
                // Once may be noise.
                ask().or_else(
                    |error| if matches!(error, ChipError::Bus(_)) { ask() } else { Err(error) },
                )
            }
        };
        let ((models, certain), note) = match identified {
            Ok(identified) => (identified, None),
            Err(ChipError::NoAnswer) => continue,
            Err(ChipError::Refused(why)) => (Default::default(), Some(why)),
            Err(error) => return Err(error),
        };
        let address_pins = models.first().and_then(|model| (model.address_pins)(address));
        all.push(Found {
            address,
            models,
            certain,
            address_pins,
            chip: chip.map(|chip| chip.name().to_owned()),
            note,
        });
    }
    if all.len() == ADDRESSES.len() {
        let held_low = "every address answers, so something holds SDA low: check for a short, an unpowered chip or missing pull-ups";
        let refusal = all.iter().filter_map(|found| found.note.as_ref()).nth(all.len() / 2);
        return Err(ChipError::Bus(
            refusal.map_or(held_low.into(), |why| format!("at every address, {why}")),
        ));
    }
    Ok(all)
}

fn identify(link: &mut Link, ask_id: bool) -> Result<(Vec<ChipModel>, bool), ChipError> {
    let candidates: Vec<_> =
        MODELS.iter().filter(|model| model.addresses.contains(&link.address.0)).collect();
    if candidates.is_empty() {
        link.read_on(&mut [0])?;
    }
    let mut possible = Vec::new();
    for model in candidates {
        match (model.identify)(link, ask_id)? {
            Identity::Certain => return Ok((vec![*model], true)),
            Identity::Possible => possible.push(*model),
            Identity::Other => {}
        }
    }
    Ok((possible, false))
}

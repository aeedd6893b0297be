//! Lists what answers on a bus, without writing data to anything.

use serde::Serialize;
use utoipa::ToSchema;

use super::Device;
use crate::catalog::{Kind, MODELS};
use crate::chips::{ChipError, Identity, Link};
use crate::config::ChipSetup;
use crate::units::Address;

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Found {
    pub address: Address,
    /// What it can be. Empty for a device that is none of ours.
    pub models: Vec<Kind>,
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
    let mut port = device.open()?;
    let mut all = Vec::new();
    for address in (0x08..=0x77).map(Address) {
        let chip = running.iter().find(|chip| chip.address == address);
        let identified = match chip {
            Some(chip) => Ok((vec![chip.settings.model], true)),
            None => identify(&mut Link { i2c: &mut *port, address, max_write: None }, ask_id),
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
    Ok(all)
}

fn identify(link: &mut Link, ask_id: bool) -> Result<(Vec<Kind>, bool), ChipError> {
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

//! Checks the buses and the chips.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::List;
use crate::base::fields::{Faults, Field};
use crate::base::units::Address;
use crate::chips::ChipTable;
use crate::chips::catalog::ChipModel;
use crate::config::ChipSetup;
use crate::config::settings::{Bus, Chip};

/// Whoever can edit the config must not get to open other files. A name after the dash allows for
/// udev's links to USB adapters.
pub fn is_i2c_device(path: &str) -> bool {
    let plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    path.strip_prefix("/dev/i2c-")
        .is_some_and(|rest| (1..=64).contains(&rest.len()) && rest.chars().all(plain))
}

pub(super) fn check_buses(buses: &List<Bus>, faults: &mut Faults) {
    buses.check_names(faults);
    let mut devices = HashMap::new();
    for (at, bus) in buses.iter() {
        if let Some(hz) = bus.speed_hz {
            faults.within(at.key("speed_hz"), hz, 10_000..=1_000_000);
        }
        if let Some(fps) = bus.max_fps {
            faults.within(at.key("max_fps"), fps, 1.0..=1000.0);
        }
        if let Some(bytes) = bus.max_write {
            faults.within(at.key("max_write"), bytes, 4..=8192);
        }
        for (index, chip) in bus.sim_chips.iter().enumerate() {
            check_address(
                at.key("sim_chips").index(index).key("address"),
                chip.model,
                chip.address,
                faults,
            );
        }
        if bus.is_simulated() {
            continue;
        }
        if !is_i2c_device(&bus.device) {
            let remedy = "use one like \"/dev/i2c-1\", or \"sim\"";
            faults.add(at.key("device"), format!("{:?} is not an I2C device", bus.device), remedy);
        } else if let Some(other) = devices.insert(&bus.device, &bus.name) {
            faults.add(
                at.key("device"),
                format!("bus {other:?} has this device too"),
                "put its chips on that bus",
            );
        }
    }
}

fn check_address(at: Field, model: ChipModel, address: Address, faults: &mut Faults) {
    if model.addresses.contains(&address.0) {
        return;
    }
    let choices = match model.addresses {
        [only] => format!(
            "{}, or set `custom_address = true` if it was ordered with another",
            Address(*only)
        ),
        [first, _, _, _, .., last] => format!("{} to {}", Address(*first), Address(*last)),
        few => few.iter().map(|one| Address(*one).to_string()).collect::<Vec<_>>().join(", "),
    };
    let (cause, halved) =
        (format!("{model} cannot have address {address}"), Address(address.0 / 2));
    let eight_bit = "the 8-bit form with its read/write bit";
    match (address.0 > 0x7F, model.addresses.contains(&halved.0)) {
        (true, true) => faults.add(
            at,
            format!("{cause}, which is {eight_bit}"),
            format!("use the 7-bit address: {halved}"),
        ),
        (true, false) => faults.add(
            at,
            format!("{cause}, which is {eight_bit}"),
            format!("use a 7-bit address: {choices}"),
        ),
        (false, true) => faults.add(
            at,
            cause,
            format!("use {choices}; if this is {eight_bit}, you mean {halved}"),
        ),
        (false, false) => faults.add(at, cause, format!("use {choices}")),
    }
}

pub(super) fn set_up_chips(
    chips: &List<Chip>,
    buses: &List<Bus>,
    supplied: &HashSet<&str>,
    faults: &mut Faults,
) -> Vec<Option<Arc<ChipSetup>>> {
    chips.check_names(faults);
    let (mut taken, mut masters) = (HashMap::new(), HashMap::new());
    let mut next_pixel = 0;
    let mut set_up = |index: usize, chip: &Chip| {
        let at = chips.at.index(index);
        let bus = buses.find(&chip.bus, at.key("bus"), faults);
        let address = address_of(&at, chip, faults);
        if let Some(address) = address
            && let Some(other) = taken.insert((chip.bus.clone(), address), chip.name.clone())
        {
            let cause = format!("chip {other:?} has address {address} on this bus too");
            faults.add(
                at.key("address"),
                cause,
                "give one of them another address, or another bus",
            );
        }
        faults.within(at.key("gamma"), chip.gamma, 0.1..=10.0);

        let order = chip.color_order.unwrap_or(chip.model.default_order);
        if let Some(gammas) = &chip.color_gamma {
            faults.list_within(at.key("color_gamma"), gammas, order.colors(), 0.1..=10.0);
        }
        let table = ChipTable {
            at: at.clone(),
            pixels: chip.pixels,
            skip_pixels: chip.skip_pixels,
            order,
            has_current_limit: chip.max_milliamps.is_some() || supplied.contains(&*chip.name),
            options: &chip.options,
            common_keys: Chip::COMMON_KEYS,
        };
        let description = (chip.model.describe)(&table, faults)?;
        if let Some(limit) =
            chip.max_milliamps.filter(|limit| f64::from(*limit) <= description.power.idle_milliamps)
        {
            let cause = format!(
                "{limit} mA leaves no light: the LEDs draw {:.0} mA when dark",
                description.power.idle_milliamps
            );
            faults.add(
                at.key("max_milliamps"),
                cause,
                "give the supply's current in milliamps, like 20000 for 20 A",
            );
        }
        if description.clock_master == Some(true)
            && let Some(other) = masters.insert(chip.bus.clone(), chip.name.clone())
        {
            faults.add(
                at.key("clock_sync"),
                format!("chip {other:?} is the master on this bus"),
                "make this one a slave",
            );
        }

        // A chip on an unknown bus still has a size for its patches to be checked against.
        let (bus, address) = (bus.unwrap_or_default(), address.unwrap_or(Address(0)));
        let setup = ChipSetup {
            settings: chip.clone(),
            index,
            bus,
            first_pixel: next_pixel,
            address,
            order,
            description,
        };
        next_pixel = setup.range().end;
        Some(Arc::new(setup))
    };
    chips.tables.iter().enumerate().map(|(index, chip)| set_up(index, chip.as_ref()?)).collect()
}

fn address_of(at: &Field, chip: &Chip, faults: &mut Faults) -> Option<Address> {
    let (at, address) = (at.key("address"), chip.address.or(chip.model.default_address));
    match address {
        None => faults.add(
            at,
            format!("{} needs an `address`", chip.model),
            "`lumabus scan` lists those that answer",
        ),
        Some(address) if chip.custom_address => {
            _ = faults.within(at, address, Address(0x08)..=Address(0x77))
        }
        Some(address) => check_address(at, chip.model, address, faults),
    }
    address
}

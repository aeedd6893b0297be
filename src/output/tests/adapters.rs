//! What is learned from sysfs, and from a scan.

use std::fs;
use std::os::unix::fs::symlink;

use super::*;
use crate::base::threads::Threads;
use crate::base::units::Address;

/// i2c-901 is a Pi 3's bus at 400 kHz, with a multiplexer's channels 902 and 903. i2c-904 is a USB adapter.
fn sysfs() -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    let soc = root.path().join("platform/i2c-901");
    for folder in ["of_node", "i2c-902/mux_device", "i2c-903/mux_device", "../usb/i2c-904"] {
        fs::create_dir_all(soc.join(folder)).unwrap();
    }
    fs::write(soc.join("of_node/clock-frequency"), 400_000u32.to_be_bytes()).unwrap();
    fs::write(soc.join("of_node/compatible"), "brcm,bcm2835-i2c\0").unwrap();
    for (name, target) in [
        ("i2c-901", "."),
        ("i2c-902", "i2c-902"),
        ("i2c-903", "i2c-903"),
        ("i2c-904", "../usb/i2c-904"),
    ] {
        symlink(soc.join(target), root.path().join(name)).unwrap();
    }
    root
}

#[test]
fn a_multiplexers_channels_share_a_wire_and_its_warnings() {
    let config = r#"
        bus = [
            { name = "left", device = "/dev/i2c-902", speed_hz = 1000000 },
            { name = "right", device = "/dev/i2c-903" },
            { name = "usb", device = "/dev/i2c-904", speed_hz = 400000 },
        ]
        chip = [
            { name = "a", bus = "left", model = "is3752", address = 18 },
            { name = "b", bus = "right", model = "is3750" },
            { name = "c", bus = "usb", model = "is3752", address = 18 },
        ]
    "#;
    let sysfs = sysfs();
    let handover = Arc::new(Handover::new(|| None));
    let mut wires = Wires::new(handover, Threads::default(), sysfs.path());
    let hardware = wires.configure(&config.parse().unwrap()).unwrap();
    let (buses, chips) = (&hardware.buses, &hardware.chips);
    assert!(chips[0].wire.id == chips[1].wire.id && chips[1].wire.id != chips[2].wire.id);
    wires.stop(Stop::Hold, Instant::now() + Duration::from_secs(60));

    let [stretching, clock] = &hardware.warnings(Instant::now())[..] else { panic!() };
    assert!(stretching.contains("\"left\": the IS3752 needs clock stretching"));
    assert!(clock.contains("\"left\": `speed_hz` is 1000000, but the device tree sets 400000 Hz"));
    assert_eq!([buses[0].wiring.hz, buses[1].wiring.hz], [Some(400_000); 2]);
    buses[2].wire.meter.lock().byte_time = Some(Duration::from_secs(9) / 220_000);
    assert!(hardware.warnings(Instant::now())[2].contains("much slower than 400000 Hz"));
}

#[test]
fn a_link_that_has_come_to_lead_elsewhere_is_not_opened_by_its_old_wire() {
    let (sysfs, dev) = (sysfs(), tempfile::tempdir().unwrap());
    let link = dev.path().join("i2c-usb");
    let device =
        || Device::linux_as(link.to_str().unwrap(), Adapter::of(&link, sysfs.path()), sysfs.path());
    let refusal = |device: &Device| device.open().err().unwrap().to_string();
    let early = device();
    assert!(refusal(&early).contains("does not exist"));
    fs::write(dev.path().join("i2c-904"), "").unwrap();
    symlink("i2c-904", &link).unwrap();
    assert!(refusal(&early).ends_with("has just appeared or changed"));
    assert!(refusal(&device()).ends_with("is not an I2C device"), "it gets as far as the file");
}

#[test]
fn an_adapter_is_known_by_its_name_where_docker_hides_the_device_tree() {
    let sysfs = sysfs();
    let at = |path: &str| sysfs.path().join(path);
    fs::remove_dir_all(at("i2c-901/of_node")).unwrap();
    symlink("/nowhere/firmware/i2c", at("i2c-901/of_node")).unwrap();
    fs::write(at("i2c-901/name"), "bcm2835 (i2c@7e804000)\n").unwrap();
    fs::write(at("i2c-902/name"), "i2c-901-mux (chan_id 0)\n").unwrap();
    fs::write(at("i2c-904/name"), "CP2112 SMBus Bridge on hidraw0\n").unwrap();
    let facts = ["/dev/i2c-901", "/dev/i2c-902", "/dev/i2c-904"].map(|device| {
        let adapter = Adapter::of(device.as_ref(), sysfs.path());
        (adapter.mishandles_clock_stretching, adapter.max_write)
    });
    assert_eq!(facts, [(true, None), (true, None), (false, Some(61))]);
}

#[test]
fn a_scan_tells_the_chips_apart_and_writes_no_data() {
    let chips = [("is3750", 18), ("is3752", 26), ("is31fl3756", 0x44), ("is32fl3740", 0x5A)];
    let listed = chips
        .map(|(model, address)| format!("{{ model = '{model}', address = {address} }}"))
        .join(", ");
    let bench = Bench::cold(&strips(0, &format!("sim_chips = [{listed}]"), ""));
    // Another kind of device, for which a two-byte pointer would be a write.
    bench.bus.fit(Address(0x20), "is31fl3756");

    let found = scan(&Device::Simulated(bench.bus.clone()), &[], false).unwrap();
    let summary = found.iter().map(|found| {
        (
            found.address.0,
            found.certain,
            found.models.iter().map(|model| model.name).collect::<Vec<_>>().join(" "),
        )
    });
    let expected = [
        (18, true, "is3750"),
        (26, true, "is3752"),
        (0x20, false, "is3752"),
        (0x44, false, "is31fl3756"),
        (0x5A, false, "is32fl3738 is32fl3740"),
    ];
    assert_eq!(
        summary.collect::<Vec<_>>(),
        expected.map(|(address, certain, models)| (address, certain, models.to_owned()))
    );
    assert_eq!(found[1].address_pins.as_deref(), Some("I2CADR1 2.475 V, I2CADR2 0.825 V"));
    let is_pointer = |(address, bytes): &(u8, Vec<u8>)| {
        matches!((address, &bytes[..]), (18 | 26, [0x0E, 0x11]) | (0x5A, [0xFE]))
    };
    assert!(bench.bus.take_writes().iter().all(is_pointer));
}

#[test]
fn the_outlook_has_the_wires_arithmetic() {
    let config = Config::load("config/25-chips-one-bus.toml").unwrap();
    let wiring = BusWiring::of_all(&config, "/nowhere".as_ref()).remove(0);
    let outlook = |hz| wiring.outlook(&config, &schedule::WireModel::new(Some(hz)));
    let Outlook { capacity, alternatives } = outlook(1_000_000);
    assert_eq!(
        format!("{:.2} {:.3}", capacity.full_change_fps, capacity.share_at_25_fps),
        "1.23 0.048"
    );
    let alternatives: Vec<_> = alternatives.iter().map(ToString::to_string).collect();
    assert_eq!(
        alternatives,
        [
            "2 buses at 1000 kHz give 2.4 fps",
            "4 buses at 1000 kHz give 4.4 fps",
            "25 buses at 1000 kHz give 27.0 fps"
        ]
    );
    assert_eq!(outlook(400_000).alternatives[0].to_string(), "1 bus at 1000 kHz gives 1.2 fps");
}

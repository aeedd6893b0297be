//! The register values here are worked out from the datasheets, not from the drivers.

use super::*;
use crate::base::units::{FULL, Led};
use crate::chips::{Breath, ChipError};

const MODELS: [&str; 3] = ["is31fl3756", "is32fl3738", "is32fl3740"];
const BREATHING: &str =
    "[[chip.breathing]]\nleds = [[1, 2]]\nrise_seconds = 0.21\nfall_seconds = 0.21\nloops = 4";

fn matrix(model: &str, keys: &str) -> String {
    let address = if model == "is31fl3756" { 0x44 } else { 0x50 };
    format!(
        "[[bus]]\nname = 'b'\ndevice = 'sim'\n[[chip]]\nname = 'm'\nbus = 'b'\nmodel = '{model}'\naddress = {address}\n{keys}\n"
    )
}

fn led(sw: u8, cs: u8) -> Led {
    Led { sw, cs }
}

/// Every register write so far, in order, as page (0 for the IS31FL3756), register and value.
fn register_writes(bench: &Bench, mut page: u8) -> Vec<(u8, u8, u8)> {
    let mut all = Vec::new();
    for (_, bytes) in bench.data_writes(1) {
        match bytes[..] {
            [0xFE, 0xC5] => {}
            [0xFD, new] => page = new,
            _ => all.extend(
                (bytes[0]..=u8::MAX)
                    .zip(&bytes[1..])
                    .map(|(register, value)| (page, register, *value)),
            ),
        }
    }
    all
}

/// The registers of a page after start-up.
fn set_up(model: &str, keys: &str, page: u8) -> [u8; 256] {
    let mut bench = Bench::cold(&matrix(model, keys));
    bench.run(10);
    let mut registers = [0; 256];
    register_writes(&bench, 0)
        .into_iter()
        .filter(|write| write.0 == page)
        .for_each(|(_, register, value)| registers[usize::from(register)] = value);
    registers
}

/// The writes that light one level of the picture.
fn writes_for(model: &str, keys: &str, index: usize, level: Level) -> Vec<(u8, u8)> {
    let mut bench = Bench::new(&matrix(model, keys));
    bench.offer_levels(vec![[vec![0; index], vec![level]].concat()], bench.clock.now());
    bench.run_until(bench.clock.now() + Duration::from_micros(1));
    register_writes(&bench, 1)
        .into_iter()
        .filter(|(page, _, value)| *page == 1 && *value != 0)
        .map(|(_, register, value)| (register, value))
        .collect()
}

fn ramp(bench: &Bench) -> Pictures {
    bench
        .assigned_chips
        .iter()
        .map(|chip| (0..chip.setup.levels()).map(|level| 5 * (level % 50) as u8 + 1).collect())
        .collect()
}

#[test]
fn the_is31fl3756_has_safe_defaults() {
    let registers = set_up("is31fl3756", "", 0);
    assert_eq!(registers[..0x0E], [&[0x03, 0x40][..], &[0xFF; 12]].concat(), "12 mA of 48");
    assert_eq!(
        [registers[0x60], registers[0x61], registers[0x6E], registers[0x7F]],
        [0x34, 0, 0, 0xAE]
    );
}

#[test]
fn each_is31fl3756_setting_reaches_its_bits() {
    let cases: [(&str, usize, &[u8]); 17] = [
        ("pwm_bits = 8", 0x00, &[0x43]),
        ("scan_lines = 2", 0x00, &[0x23]),
        ("scan_lines = 1\nphase_delay = false", 0x00, &[0x31]),
        ("deghost_long = true\npower_saving = true\nshutdown = true", 0x00, &[0x0E]),
        ("current_milliamps = 41.8", 0x01, &[0xE0, 0xFF]),
        ("current_milliamps = 48", 0x01, &[0xFF, 0xFF]),
        ("current_milliamps = 6", 0x01, &[0x81, 0xFE]),
        ("current_milliamps = 6", 0x61, &[0x80]),
        ("current_milliamps = 3\nlow_current = false", 0x01, &[0x20, 0x80]),
        ("scaling = [1, 0.5, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1]", 0x02, &[0xFF, 0x80, 0x00, 0xFF]),
        ("color_order = 'GRB'\nwhite_balance = [1, 0.8, 0.6]", 0x02, &[204, 255, 153, 204]),
        ("deghost_sw_volts = 0\ndeghost_sw_always = true\ndeghost_cs = false", 0x60, &[0xF0]),
        ("deghost_sw = false\ndeghost_cs_volts = 1.47\ndeghost_cs_always = true", 0x60, &[0x09]),
        ("pwm_hz = 500\ndetect_duty_percent = 3", 0x61, &[0x74]),
        ("pwm_hz = 4000", 0x61, &[0x40]),
        ("pwm_bits = 8\npwm_hz = 32000\ndetect_duty_percent = 12", 0x61, &[0x18]),
        ("spread_spectrum = true", 0x6E, &[0x10]),
    ];
    for (keys, first, values) in cases {
        assert_eq!(&set_up("is31fl3756", keys, 0)[first..][..values.len()], values, "{keys}");
    }
}

#[test]
fn each_paged_setting_reaches_its_bits() {
    let cases: [(&str, u8, usize, &[u8]); 9] = [
        ("", 3, 0x00, &[0x01, 61]),
        ("", 3, 0x0F, &[7, 7]),
        ("current_milliamps = 84\nclock_sync = 'master'", 3, 0x00, &[0x41, 0xFF]),
        (
            "resistor_ohms = 40000\ncurrent_milliamps = 21\nclock_sync = 'slave'\nshutdown = true",
            3,
            0x00,
            &[0x80, 0x80],
        ),
        ("deghost_sw_ohms = 0\ndeghost_cs_ohms = 2000", 3, 0x0F, &[0, 3]),
        ("interrupt_auto_clear = true", 3, 0xF0, &[0x0F]),
        (
            "leds_off = [[1, 1], [2, 8]]",
            0,
            0x00,
            &[0xFC, 0xFF, 0xFC, 0xFF, 0xFF, 0x3F, 0xFF, 0x3F, 0xFF],
        ),
        ("breathing = [{}, {}, { leds = [[2, 3]] }]", 2, 0x24, &[3, 3, 0]),
        (
            "breathing = [{}, { rise_seconds = 26.88, hold_seconds = 0.21, fall_seconds = 0.42, off_seconds = 107.52, start = 'fall', end = 'on', loops = 612 }]",
            3,
            0x06,
            &[0xE2, 0x34, 0x62, 100],
        ),
    ];
    for (keys, page, first, values) in cases {
        assert_eq!(&set_up("is32fl3738", keys, page)[first..][..values.len()], values, "{keys}");
    }
    assert_eq!(
        set_up("is32fl3740", "leds_off = [[2, 4]]", 0)[6..18],
        [0xFF, 0, 0x3F, 0, 0x3F, 0, 0x3F, 0, 0x3F, 0, 0xFF, 0]
    );
}

#[test]
fn levels_land_on_the_registers_of_their_led() {
    assert_eq!(writes_for("is31fl3756", "", 16, 0x8000), [(0x2F, 0x08)]);
    assert_eq!(writes_for("is31fl3756", "", 35, FULL), [(0x54, 0xFF), (0x55, 0x0F)]);
    assert_eq!(writes_for("is31fl3756", "pwm_bits = 8", 1, FULL), [(0x10, 0xFF)]);
    assert_eq!(
        writes_for("is31fl3756", "color_order = 'BGR'", 3, 16),
        [(0x18, 1)],
        "red of pixel 2 is CS6"
    );
    assert_eq!(
        writes_for("is32fl3738", "", 10, FULL),
        [0x24, 0x25, 0x34, 0x35].map(|register| (register, 0xFF))
    );
    assert_eq!(writes_for("is32fl3738", "", 0, 386), [(0x00, 2), (0x01, 2), (0x10, 1), (0x11, 1)]);
    assert_eq!(
        writes_for("is32fl3738", "color_order = 'RGB'", 3 * 9 + 1, 64),
        [(0x82, 1)],
        "green of pixel 10 is SW5 CS2"
    );
    assert_eq!(
        writes_for("is32fl3740", "", 11, FULL),
        [0x86, 0x87, 0x96, 0x97, 0xA6, 0xA7, 0xB6, 0xB7].map(|register| (register, 0xFF))
    );
    assert_eq!(writes_for("is32fl3740", "map = [[3, 1], { sw = 2, cs = 2 }]", 1, 32), [(0x42, 1)]);
}

#[test]
fn sixteen_bits_reach_every_step_of_the_chips() {
    for (model, steps) in MODELS.into_iter().zip([4096, 1021, 2041]) {
        let mut bench = Bench::new(&matrix(model, "pixels = 1"));
        let mut seen = std::collections::BTreeSet::new();
        for level in (0..=FULL).step_by(15) {
            bench.offer_levels(vec![vec![level]], bench.clock.now());
            bench.run(1);
            seen.insert(bench.levels(0)[0]);
        }
        assert_eq!(seen.len(), steps, "{model}");
    }
}

#[test]
fn the_datasheets_current_examples_come_out() {
    for (model, sum_of_bytes, milliamps) in [
        ("is32fl3738", 1020, 13.13),
        ("is32fl3738", 384, 4.94),
        ("is32fl3740", 2040, 26.3),
        ("is32fl3740", 768, 9.87),
    ] {
        let config: Config =
            matrix(model, "resistor_ohms = 20000\ncurrent_milliamps = 84").parse().unwrap();
        let power = config.installation.chips[0].description.power;
        let found = power
            .milliamps(&[crate::base::units::level_from_step(sum_of_bytes, power.top_step)])
            - power.idle_milliamps;
        assert!((found / milliamps - 1.0).abs() < 0.002, "{model}: {found}");
    }
}

#[test]
fn all_five_models_share_a_bus_and_the_matrices_change_right_after_the_shows() {
    let chip = |(model, address)| {
        format!("[[chip]]\nname = '{model}'\nbus = 'b'\nmodel = '{model}'\naddress = {address}\n")
    };
    let all = [
        ("is32fl3738", 0x50),
        ("is3750", 18),
        ("is31fl3756", 0x44),
        ("is3752", 19),
        ("is32fl3740", 0x5F),
    ];
    let mut bench = Bench::new(&(strips(0, "max_write = 61", "") + &all.map(chip).concat()));
    bench.show(&ramp(&bench));
    assert!(bench.lit() == ramp(&bench));
    let writes = bench.data_writes(2);
    let first_matrix = writes.iter().position(|(address, _)| *address > 19).unwrap();
    assert_eq!(writes[first_matrix - 2..first_matrix], [(18, vec![0, 0, 1]), (19, vec![0, 0, 1])]);
    assert!(
        writes[first_matrix..].iter().all(|(address, bytes)| *address > 19 && bytes.len() <= 61)
    );
}

#[test]
fn slaves_are_set_up_before_their_master() {
    let slave = "[[chip]]\nname = 's'\nbus = 'b'\nmodel = 'is32fl3740'\naddress = 0x55\nclock_sync = 'slave'";
    let mut bench = Bench::cold(&matrix("is32fl3738", &format!("clock_sync = 'master'\n{slave}")));
    bench.run(50);
    let writes = bench.data_writes(1);
    let first = |address, value| {
        writes.iter().position(|write| *write == (address, vec![0, value])).unwrap()
    };
    assert!(first(0x55, 0x81) < first(0x50, 0x41));
}

#[test]
fn breathing_starts_in_the_datasheets_order_and_its_end_is_read() {
    let mut bench = Bench::cold(&matrix("is32fl3740", BREATHING));
    bench.run(215);
    let writes = register_writes(&bench, 0);
    let order = [(2, 0x02, 1), (3, 0x05, 4), (3, 0x00, 0x01), (3, 0x00, 0x03), (3, 0x0E, 0)];
    assert!(
        order.map(|write| writes.iter().position(|other| *other == write).unwrap()).is_sorted()
    );
    assert!(bench.lit()[0][1] > 200);

    let finished = |bench: &Bench| bench.state(0).breathing.unwrap().flags.finished;
    bench.run(1000);
    assert_eq!(finished(&bench), [false; 3]);
    bench.run(2000);
    assert_eq!((finished(&bench), bench.lit()[0][1]), ([true, false, false], 0));

    let again = Breath { leds: vec![led(3, 4)], ..Breath::default() };
    bench.wire.set_breathing(ChipId(0), vec![Breath::default(), again]).unwrap();
    bench.run(840);
    assert_eq!(
        (finished(&bench), bench.lit()[0][1], bench.lit()[0][11] > 240),
        ([false; 3], 0, true)
    );
}

#[test]
fn blackout_darkens_breathing_leds_too() {
    let mut bench = Bench::new(&matrix(
        "is32fl3738",
        "breathing = [{ leds = [[1, 1]], start = 'hold', hold_seconds = 26.88 }]",
    ));
    for (dark, lit) in [(true, 0), (false, 255)] {
        bench.offer_at(&Vec::new(), bench.clock.now());
        Arc::get_mut(&mut bench.frame).unwrap().dark = dark;
        bench.run(10);
        assert_eq!(bench.lit()[0][0], lit);
    }
}

#[test]
fn a_brown_out_is_mended_within_three_seconds_whether_the_picture_moves_or_not() {
    for (model, moving) in MODELS.into_iter().flat_map(|model| [(model, false), (model, true)]) {
        let mut bench = Bench::new(&matrix(model, ""));
        let mut picture = ramp(&bench);
        bench.show(&picture);
        bench.bus.inject(Fault::Reset(bench.assigned_chips[0].setup.address.0));
        bench.play(110, |frame| {
            picture[0][11] = if moving { frame as u8 } else { picture[0][11] };
            picture.clone()
        });
        assert_eq!(bench.lit(), picture, "{model}");
    }
}

#[test]
fn a_healthy_chip_neither_flickers_nor_restarts_its_breath_but_a_reset_one_breathes_again() {
    let mut bench = Bench::new(&matrix("is32fl3738", &BREATHING.replace("loops = 4", "")));
    bench.show(&ramp(&bench));
    let (starts, steady) = (bench.bus.starts(0x50), bench.lit()[0][2..].to_vec());
    register_writes(&bench, 1);
    bench.bus.inject(Fault::FlipBit(0x50, 0xBF));
    bench.run(15_000);
    assert_eq!((bench.bus.starts(0x50), &bench.lit()[0][2..]), (starts, &steady[..]));
    let functions = register_writes(&bench, 1)
        .into_iter()
        .filter(|(page, register, _)| *page == 3 && *register < 2);
    assert!(
        functions.clone().count() > 6
            && functions
                .into_iter()
                .all(|(_, register, value)| value == [0x03, 61][usize::from(register)])
    );
    assert_eq!(bench.levels(0)[47], crate::base::units::level_from_byte(steady[45]));

    bench.bus.inject(Fault::Reset(0x50));
    bench.run(3000);
    assert!(bench.bus.starts(0x50) > starts);
}

#[test]
fn diagnosis_names_the_broken_leds_and_restores_the_picture() {
    for model in MODELS {
        let mut bench = Bench::new(&matrix(model, "current_milliamps = 5\nleds_off = [[1, 1]]"));
        let (address, last_cs) = (
            bench.assigned_chips[0].setup.address.0,
            bench.assigned_chips[0].setup.settings.model.grid.unwrap().cs,
        );
        let mut picture = vec![vec![0; bench.assigned_chips[0].setup.levels()]];
        picture[0][5] = 9;
        bench.show(&picture);
        for fault in [
            Fault::Open(address, led(2, last_cs)),
            Fault::Open(address, led(1, 1)),
            Fault::Short(address, led(3, 2)),
        ] {
            bench.bus.inject(fault);
        }
        for _ in 0..2 {
            let found = bench.wire.diagnose(ChipId(0)).unwrap();
            assert_eq!(
                (found.open, found.short),
                (vec![led(2, last_cs)], vec![led(3, 2)]),
                "{model}"
            );
        }
        assert!(
            bench
                .state(0)
                .breathing
                .is_none_or(|breathing| breathing.flags.open && breathing.flags.short)
        );
        assert_eq!(bench.lit(), picture);
        bench.run(3000);
        assert_eq!(bench.state(0).errors, 0, "the settings were restored");
    }
}

#[test]
fn an_error_at_any_point_of_a_diagnosis_leaves_the_chip_as_it_was() {
    for model in MODELS {
        let failures = (1..).take_while(|transfers| {
            let mut bench = Bench::new(&matrix(model, ""));
            bench.show(&ramp(&bench));
            bench.bus.inject(Fault::FailAfter(*transfers));
            let failed = bench.wire.diagnose(ChipId(0)) == Err(ChipError::NoAnswer);
            bench.run(50);
            assert!(!failed || bench.lit() == ramp(&bench), "{model}, after {transfers} transfers");
            failed
        });
        assert!(failures.count() >= 11);
    }
}

#[test]
fn a_chip_that_has_only_just_been_added_can_be_diagnosed() {
    assert!(Bench::cold(&matrix("is31fl3756", "")).wire.diagnose(ChipId(0)).is_ok());
}

#[test]
fn a_strip_cannot_be_diagnosed_and_is_none_the_worse_for_being_asked() {
    let mut bench = Bench::new(&strips(1, "", ""));
    assert!(
        matches!(bench.wire.diagnose(ChipId(0)), Err(ChipError::Unsupported(_)))
            && bench.wire.has_chips_online()
    );
}

#[test]
fn a_failed_transfer_does_not_reset_a_healthy_matrix_but_asking_for_a_reset_does() {
    for (model, keys, reset) in
        [("is31fl3756", "", vec![0x7F, 0xAE]), ("is32fl3738", BREATHING, vec![0x11])]
    {
        let mut bench = Bench::new(&matrix(model, keys));
        let was_reset =
            |bench: &Bench| bench.bus.take_writes().iter().any(|(_, bytes)| *bytes == reset);
        bench.bus.inject(Fault::CutWrite(5));
        bench.show(&ramp(&bench));
        bench.run(100);
        assert_eq!(
            (bench.state(0).errors, was_reset(&bench), &bench.lit()[0][2..]),
            (1, false, &ramp(&bench)[0][2..])
        );
        bench.wire.reset(ChipId(0)).unwrap();
        assert!(was_reset(&bench));
    }
}

#[test]
fn a_brown_out_in_the_middle_of_a_check_is_noticed_too() {
    let mut bench = Bench::new(&matrix("is32fl3738", ""));
    // Just after the check's first transfer, before it turns the page.
    bench.bus.inject(Fault::ResetAfter(0x50, 1));
    bench.clock.sleep(Duration::from_secs(3));
    bench.run(10);
    assert_eq!(bench.state(0).errors, 1);
}

#[test]
fn a_diagnosis_right_after_a_brown_out_is_not_fooled() {
    let mut bench = Bench::new(&matrix("is32fl3740", ""));
    [Fault::Open(0x50, led(2, 2)), Fault::Reset(0x50)]
        .into_iter()
        .for_each(|fault| bench.bus.inject(fault));
    assert_eq!(bench.wire.diagnose(ChipId(0)).unwrap().open, [led(2, 2)]);
}

#[test]
fn a_start_during_a_blackout_never_turns_the_current_on() {
    let mut bench = Bench::cold(&matrix("is32fl3738", BREATHING));
    Arc::get_mut(&mut bench.frame).unwrap().dark = true;
    bench.run(4000);
    assert!(
        register_writes(&bench, 0)
            .into_iter()
            .all(|(page, register, value)| (page, register) != (3, 1) || value == 0)
    );
}

mod mqtt;
mod shows;
mod slips;
mod zones;

use serde_json::json;

use super::*;

const SOUND: &str = r#"# The café's roof
[[bus]]
name = "main"   # on the header
device = "/dev/i2c-1"

# Facing the street
[[chip]]
name = "café"
bus = "main"
model = "is3752"
address = 0x12  # both pins low
color_order = "GRB"

[[patch]]
chip = "café"
universe = 1

# In the yard
[[chip]]
name = "dial"
bus = "main"
model = "is32fl3738"
address = 0x50
[[chip.breathing]]
leds = [[1, 1]]

[[patch]]
chip = "dial"
universe = 9 # the last one
"#;

/// Each fault as `line: field: cause; remedy`.
fn faults(text: impl AsRef<[u8]>) -> Vec<String> {
    let error = Config::from_bytes("test", text.as_ref()).unwrap_err();
    error.faults.iter().map(|located| format!("{located}; {}", located.fault.remedy)).collect()
}

#[track_caller]
fn assert_fault(old: &str, new: &str, expected: &str) {
    let faults = faults(SOUND.replacen(old, new, 1));
    assert!(matches!(&faults[..], [only] if only.contains(expected)), "{faults:?}");
}

/// Each mistake is a text to replace, what takes its place, and some of the fault.
#[track_caller]
fn assert_each_is_one_fault(sound: &str, mistakes: &[(&str, &str, &str)]) {
    sound.parse::<Config>().unwrap();
    let wrong = Vec::from_iter(mistakes.iter().filter_map(|(old, new, expected)| {
        let faults = faults(sound.replacen(old, new, 1));
        (!matches!(&faults[..], [only] if only.contains(expected))).then_some((new, faults))
    }));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn edited(text: &str, edit: impl FnOnce(&mut Value)) -> String {
    let config: Config = text.parse().unwrap();
    let mut tree = serde_json::to_value(config.settings.redacted()).unwrap();
    edit(&mut tree);
    config.edited(tree).unwrap().text
}

#[test]
fn all_faults_are_listed_at_once_with_line_cause_and_remedy() {
    let text = r#"[artnet]
lisen = "0.0.0.0:6454"
[[bus]]
name = "main"
device = "sim"
[[chip]]
name = "a"
bus = "main"
model = "is3752"
address = 18
pixels = 1201
[[chip]]
name = "b"
bus = "main"
model = "is3750"
pixles = 5
[[chip]]
name = "c"
bus = "mian"
model = "is3752"
address = 99
[[patch]]
chip = "b"
pixels = 100
[[patch]]
chip = "b"
first_pixel = 91
"#;
    let expected = [
        "line 2: artnet.lisen: unknown key `lisen`; did you mean `listen`?",
        "line 11: chip[0].pixels: 1201 pixels do not fit: this chip drives 1 to 1200 of GRB; lower `pixels`, and put the rest on another chip",
        "line 12: chip[1].address: chip \"a\" has address 18 (0x12) on this bus too; give one of them another address, or another bus",
        "line 16: chip[1].pixles: unknown key `pixles`; did you mean `pixels`?",
        "line 19: chip[2].bus: there is no bus named \"mian\"; did you mean `main`?",
        "line 21: chip[2].address: IS3752 cannot have address 99 (0x63); use 18 (0x12) to 42 (0x2a)",
        "line 27: patch[1].first_pixel: it overlaps patch[0]: both feed pixels 91 to 100 of \"b\"; set `first_pixel` and `pixels` so that each pixel has one patch",
    ];
    assert_eq!(faults(text), expected);
    let shown = text.parse::<Config>().unwrap_err().to_string();
    assert!(
        shown.starts_with("the config has 7 faults") && shown.contains(" 21 │ address = 99"),
        "{shown}"
    );
}

#[test]
fn one_mistake_is_one_fault() {
    assert_fault(
        "\"is3752\"",
        "\"is9999\"",
        "chip[0].model: \"is9999\" is not a known model; use one of: is3752",
    );
    assert_fault("address = 0x12", "", "line 7: chip[0].address: IS3752 needs an `address`");
    assert_fault("device = \"/dev/i2c-1\"", "", "line 2: bus[0].device: `device` is missing");
    assert_fault("/dev/i2c-1", "/dev/i2c-1/../sda", "is not an I2C device");
    assert_fault(
        "universe = 1",
        "universe = \"one\"",
        "string \"one\" does not fit here; use a whole number",
    );
    assert_fault("universe = 1", "universe = 63999", "runs past universe 63999");
    assert_fault("universe = 1", "channel = 511", "no whole pixel fits from channel 511");
    assert_fault("universe = 1", "group = 0", "0 is out of range");
    assert_fault("universe = 1", "depth = 12", "use 8 or 16");
    assert_fault("universe = 1", "first_pixel = 1101\npixels = 101", "use 1 to 100");
    assert_fault("color_order = \"GRB\"", "gamma = nan", "chip[0].gamma");
    assert_fault("color_order = \"GRB\"", "max_milliamps = 20", "20 mA leaves no light");
    assert_fault("color_order = \"GRB\"", "pwm_hz = 500", "unknown key `pwm_hz`");
    assert_fault("[[bus]]", "version = '1'\n[[bus]]", "without quotes");
    assert_fault("[[bus]]", "ddp.listen = '0.0.0.0'\n[[bus]]", "like \"0.0.0.0:4048\"");
    assert_fault("[[bus]]", "ddp.listen = '0.0.0.0:6454'\n[[bus]]", "[artnet] has port 6454 too");
    assert_fault("[[bus]]", "http.allowed_hosts = ['a:80']\n[[bus]]", "no scheme or port");
    assert_fault(
        "[[bus]]",
        "http.allowed_origins = ['https://a:443']\n[[bus]]",
        "no port if it is the usual one",
    );
    assert_fault("name = \"main\"", "", "`name` is missing");
    assert_fault("[[bus]]", "[bus]", "start each with [[bus]]");
    assert_fault(
        "[[bus]]",
        "version = 2\nnew = 1\n[[bus]]",
        "a later format needs a later lumabus",
    );
}

#[test]
fn a_value_that_the_chip_cannot_take_is_refused_with_the_nearest() {
    assert_fault(
        "leds = ",
        "rise_seconds = 1\nleds = ",
        "line 25: chip[1].breathing[0].rise_seconds: the chip cannot take 1; the nearest it can take: 0.84 or 1.68",
    );
    assert_fault("0x50", "0x50\nmax_milliamps = 50", "breathing LEDs cannot be dimmed");
    assert_fault("[[1, 1]]", "[[7, 1]]", "no LED at SW7 CS1; use SW 1 to 6 and CS 1 to 8");
    assert_fault("0x50", "0x50\ncurrent_milliamps = 90", "the nearest it can take: 84");
    assert_fault("0x50", "0x50\ndeghost_cs_ohms = 10000", "8000 or 16000");
    let is31fl3756 = |keys| {
        faults(format!("bus = [{{ name = 'b', device = 'sim' }}]\n[[chip]]\nname = 'c'\nbus = 'b'\nmodel = 'is31fl3756'\n{keys}")).concat()
    };
    assert!(is31fl3756("pwm_hz = 8000").ends_with("the nearest it can take: 4000"));
    assert!(
        is31fl3756("low_current = true\ncurrent_milliamps = 20")
            .contains("the nearest it can take: 12")
    );
    assert!(is31fl3756("scan_lines = 2\npixels = 25").contains("1 to 24"));
}

#[test]
fn what_is_ambiguous_gets_a_message_that_names_the_cause() {
    assert_fault(
        "0x50",
        "0xA0",
        "8-bit form with its read/write bit; use the 7-bit address: 80 (0x50)",
    );
    assert_fault(
        "color_order = \"GRB\"",
        "gamma = 2,2",
        "line 12: a comma in a number could be a decimal comma",
    );
    assert_fault("color_order = \"GRB\"", "gamma = \"2,2\"", "write a decimal point");
    assert_fault("\"is3752\"", "“is3752”", "line 10: curly quotes");
    assert!(
        faults([SOUND.as_bytes(), b"# 20\xB0C"].concat())[0]
            .contains("encoding is mixed or unknown: line 30")
    );
    assert_fault("model = ", "model\u{a0}= ", "no-break");
}

#[test]
fn a_file_as_people_save_it_means_the_same() {
    let utf16 = |to_bytes: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{SOUND}");
    let files = [
        marked.clone().into_bytes(),
        SOUND.replace('\n', "\r\n").into_bytes(),
        SOUND.replace('\n', "\r").into_bytes(),
        utf16(u16::to_le_bytes, &marked),
        utf16(u16::to_be_bytes, &marked),
        utf16(u16::to_le_bytes, SOUND),
        encoding_rs::WINDOWS_1252.encode(SOUND).0.into_owned(),
        SOUND
            .replace("is3752", " IS 3752 ")
            .replace("GRB", "g r b ")
            .replace("0x12", "\" 0X12\"")
            .into_bytes(),
        SOUND.replace("0x12", "18").replace("bus = \"main\"", "bus = \"main \"").into_bytes(),
    ];
    let clean = SOUND.parse::<Config>().unwrap().settings;
    files
        .iter()
        .for_each(|bytes| assert_eq!(Config::from_bytes("", bytes).unwrap().settings, clean));
}

#[test]
fn limits_are_refused_before_any_work_is_done() {
    assert!(faults(vec![b'#'; (1 << 20) + 1])[0].contains("larger than 1 MiB"));
    assert_eq!(faults("[[chip]]\n".repeat(1025)).len(), 1);
    assert!(faults("[[patch]]\n".repeat(4097))[0].contains("4097 are too many"));
    assert_eq!(faults("[[patch]]\n".repeat(4096)).len(), 100);
    assert!(Config::load("/dev/zero").unwrap_err().to_string().contains("larger than 1 MiB"));
}

#[test]
fn a_fault_never_quotes_the_token_or_a_terminals_escape_codes() {
    for text in [
        "[http]\ntoken = 53cre7",
        "[http]\ntoken = \"53cre7 x\"",
        "[http]\ntokn = \"53cre7\"",
        "http = { token = 5307, x = \"53cre7\" }",
        "\"\\u001b\" = 1",
        "x = \"\x1b\"",
    ] {
        let shown = text.parse::<Config>().unwrap_err().to_string();
        assert!(!shown.contains("53") && !shown.contains('\x1b'), "{shown}");
    }
}

#[test]
fn an_edit_changes_its_own_value_and_nothing_else() {
    assert_eq!(edited(SOUND, |_| {}), SOUND);
    assert_eq!(
        edited(SOUND, |tree| tree["patch"][1]["universe"] = json!(20)),
        SOUND.replace("9 # the last", "20 # the last")
    );
    let windows = SOUND.replace('\n', "\r\n");
    assert_eq!(
        edited(&windows, |tree| tree["chip"][0]["gamma"] = json!(2.2)),
        windows.replace("\"GRB\"\r\n", "\"GRB\"\r\ngamma = 2.2\r\n")
    );
}

#[test]
fn new_tables_go_to_the_end_without_their_defaults() {
    let text = edited(SOUND, |tree| {
        tree["input"]["merge"] = json!("LTP");
        tree["chip"]
            .as_array_mut()
            .unwrap()
            .push(json!({ "name": "a \"b\"", "bus": "main", "model": "is31fl3756" }));
        tree["patch"].as_array_mut().unwrap().push(json!({ "chip": "a \"b\"", "universe": 10 }));
    });
    let added = "\n[input]\nmerge = \"ltp\"\n\n[[chip]]\nname = 'a \"b\"'\nbus = \"main\"\nmodel = \"is31fl3756\"\n\n[[patch]]\nchip = 'a \"b\"'\nuniverse = 10\n";
    assert_eq!(text, SOUND.to_owned() + added);
}

#[test]
fn comments_stay_with_tables_that_are_moved_renamed_or_left() {
    let swapped = edited(SOUND, |tree| tree["chip"].as_array_mut().unwrap().swap(0, 1));
    assert!(
        swapped.find("# In the yard\n[[chip]]\nname = \"dial\"").unwrap()
            < swapped.find("# Facing the street\n[[chip]]\nname = \"café\"").unwrap()
    );

    let renamed = edited(SOUND, |tree| {
        (tree["chip"][0]["name"], tree["patch"][0]["chip"]) = (json!("bar"), json!("bar"))
    });
    assert_eq!(renamed, SOUND.replace("\"café\"", "\"bar\""));

    let removed = edited(SOUND, |tree| {
        ["chip", "patch"]
            .into_iter()
            .for_each(|list| drop(tree[list].as_array_mut().unwrap().remove(0)))
    });
    assert_eq!(
        removed,
        [&SOUND[..SOUND.find("# Facing").unwrap()], &SOUND[SOUND.find("# In the").unwrap()..]]
            .concat()
    );
}

#[test]
fn inline_tables_and_dotted_keys_keep_their_form() {
    let text = "# mine\nhttp.mdns = false # quiet\nbus = [{ name = 'a', device = 'sim' }] # one\n";
    let text = edited(text, |tree| {
        (tree["http"]["mdns"], tree["bus"][0]["lockstep"]) = (json!(true), json!(false))
    });
    assert!(
        text.starts_with("# mine\nhttp.mdns = true # quiet\nbus = [")
            && text.contains("lockstep = false")
            && text.ends_with("] # one\n"),
        "{text}"
    );
}

#[test]
fn the_token_stays_through_edits_and_uploads_and_out_of_downloads() {
    let text = format!("{SOUND}\n[http]\ntoken = \"53cre7\" # ask me\n");
    let config: Config = text.parse().unwrap();
    assert_eq!(edited(&text, |_| {}), text);
    assert!(!edited(&text, |tree| tree["http"]["token"] = json!("")).contains("token"));
    assert_eq!(config.redacted_text(None), text.replace("53cre7", ""));
    assert_eq!(config.replaced(config.redacted_text(None).as_bytes()).unwrap().text, text);
}

#[test]
fn whole_numbers_mean_the_same_with_and_without_a_point() {
    let text = SOUND.replace("0x50", "0x50\ncurrent_milliamps = 30.0");
    assert_eq!(edited(&text, |tree| tree["chip"][1]["current_milliamps"] = json!(30)), text);
}

#[test]
fn comments_that_are_no_tables_own_outlast_it() {
    let table = |name| format!("\n# About {name}\n[[bus]]\nname = '{name}'\ndevice = 'sim'\n");
    let text = format!("# Heading\n{}# max_write = 61\n{}", table("a"), table("b"));
    let without =
        |index| edited(&text, |tree| drop(tree["bus"].as_array_mut().unwrap().remove(index)));
    assert_eq!(without(0), format!("# Heading\n# max_write = 61\n{}", table("b")));
    assert_eq!(without(1), format!("# Heading\n{}# max_write = 61\n", table("a")));

    let inline = "bus = [\n  { name = 'a', device = 'sim' }, # fuse 3\n  { name = 'b', device = 'sim' }, # fuse 4\n]\n";
    assert_eq!(
        edited(inline, |tree| tree["bus"][0]["name"] = json!("c")),
        inline.replace("'a'", "\"c\"")
    );
}

#[test]
fn a_default_address_is_what_the_config_reports_until_it_states_one() {
    let config = SOUND.parse::<Config>().unwrap().with_default_listen("0.0.0.0:80".parse().ok());
    let mut tree = serde_json::to_value(&config.settings).unwrap();
    assert_eq!(
        (&tree["http"]["listen"], &*config.edited(tree.clone()).unwrap().text),
        (&json!("0.0.0.0:80"), SOUND)
    );
    tree["http"]["listen"] = json!("127.0.0.1:8080");
    assert_eq!(
        config.edited(tree).unwrap().text,
        format!("{SOUND}\n[http]\nlisten = \"127.0.0.1:8080\"\n")
    );
}

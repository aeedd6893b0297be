//! What new users get wrong.

use super::*;

fn upload(bytes: impl AsRef<[u8]>) -> Result<Config, String> {
    SOUND.parse::<Config>().unwrap().replaced(bytes.as_ref()).map_err(|error| error.to_string())
}

#[test]
fn a_file_that_has_lost_its_line_ends_is_refused_with_the_cure() {
    let bare = SOUND.split_once('\n').unwrap().1;
    for file in [
        SOUND,
        "# only this",
        bare,
        &format!("version = 1 # now\n{bare}"),
        &format!("[http] # api\n{bare}"),
    ] {
        assert!(upload(file.replace('\n', "")).unwrap_err().contains("--data-binary"), "{file}");
    }
    assert!(upload("version = 1 # nothing yet").is_ok());
}

#[test]
fn an_empty_file_is_valid_and_warned_of() {
    for file in ["", "\u{feff}\n", "# [[bus]]\n"] {
        assert!(file.parse::<Config>().unwrap().warnings().concat().contains("is empty"));
    }
    assert!("version = 1".parse::<Config>().unwrap().warnings().is_empty());
}

#[test]
fn a_point_that_could_mark_thousands_is_refused_in_an_upload_and_warned_of_in_a_stored_file() {
    let with = |line: &str| SOUND.replace("color_order = \"GRB\"", line);
    let stored: Config = with("pixels = 1.000").parse().unwrap();
    assert_eq!(stored.settings.chip[0].pixels, Some(1));
    assert!(stored.warnings().concat().contains("line 12: chip[0].pixels: 1.000 is ambiguous"));
    let in_a_list = SOUND.replace("[[1, 1]]", "[[1, 1]]\nloops = 2.000");
    for file in
        [with("pixels = 1.000"), with("pixels = 1.200"), with("max_milliamps = 20.000"), in_a_list]
    {
        assert!(upload(&file).unwrap_err().contains("is ambiguous"), "{file}");
    }
    for line in ["pixels = 300.0", "gamma = 2.000", "gamma = 2.200", "max_milliamps = 5000.000"] {
        assert!(upload(with(line)).unwrap().warnings().is_empty(), "{line}");
    }
}

#[test]
fn each_remedy_is_one_that_works() {
    let at_bus =
        |line, expected| assert_fault("   # on the header", &format!("\n{line}"), expected);
    at_bus("speed_hz = 1MHz", "write digits alone");
    at_bus("speed_hz = 400 kHz", "write digits alone");
    at_bus("speed_hz = '1MHz'", "without quotes or a unit");
    at_bus("max_write = 300;", "remove the `;`");
    at_bus("max_write = 300,", "remove the `,`");
    at_bus("lockstep = Yes", "true or false, in lower case and without quotes");
    assert_fault("\"café\"", "1st", "text in straight quotes");
    assert_fault("[[bus]]", "http.listen = 8080\n[[bus]]", "like \"0.0.0.0:8080\"");
    assert_fault("[[bus]]", "http.listen = 0.0.0.0:80\n[[bus]]", "text in straight quotes");
    assert!(faults(format!("```toml\n{SOUND}```\n"))[0].contains("line 1: this is the fence"));
}

#[test]
fn an_upload_that_would_not_start_again_or_fit_in_memory_is_refused() {
    let legacy = [SOUND.replace('é', "e").as_bytes(), b"# ", &b"M\xFCh".repeat(300_000)].concat();
    assert!(Config::from_bytes("", &legacy).is_ok());
    assert!(upload(legacy).unwrap_err().contains("once saved in UTF-8"));

    let map =
        |entries| SOUND.replace("0x50", &format!("0x50\nmap = [{}]", "[1, 1], ".repeat(entries)));
    assert!(upload(map(100_000)).unwrap_err().contains("too many values"));
    assert!(upload::check_cost(&map(35_000)).is_ok());
}

#[test]
fn a_download_has_the_token_in_no_comment() {
    let redacted = |token: &str, comment: &str| {
        let config: Config =
            format!("# {comment}\nhttp.token = '{token}' # {comment}\n").parse().unwrap();
        let text = config.redacted_text(Some("0123456789abcdef"));
        text.split_once("\nhttp.token = \"\" # ")
            .filter(|(a, b)| a[2..] == *b.trim())
            .unwrap()
            .1
            .trim()
            .to_owned()
    };
    assert_eq!(
        redacted("X", "http://pi:8080/#token=X for Xmas"),
        "http://pi:8080/#token=(secret) for Xmas"
    );
    assert_eq!(
        redacted("a/b+c&d%41", "Bearer%20a%2fb%2Bc%26d%2541, a/b+c&d%41"),
        "Bearer%20(secret), (secret)"
    );
    assert_eq!(redacted("X", "was 0123456789abcdef"), "was (secret)");
}

#[test]
fn the_comments_of_a_breathing_table_outlast_its_edit() {
    let text = SOUND.replace(
        "[[chip.breathing]]\n",
        "# Slow\n[[chip.breathing]] # dial\nrise_seconds = 0.84 # calm\n",
    );
    let edit = |tree: &mut Value| tree["chip"][1]["breathing"][0]["rise_seconds"] = json!(1.68);
    assert_eq!(edited(&text, edit), text.replace("0.84", "1.68"));
    assert!(
        edited(&text, |tree| tree["chip"][1]["breathing"] = json!([])).contains("# In the yard")
    );
}

use super::*;

const SHOWS: &str = r#"
[[playlist]]
name = "evening"
items = [{ sequence = "carol" }, { scene = "Warm", seconds = 60 }]  # in this order

[site]
latitude = 52.52
longitude = 13.405
time_zone = "Europe/Berlin"

[[timetable]]
from = "Sunset − 0:30"
to = 23:00:00
days = ["Friday", "sat"]
first_date = 2027-11-28
last_date = "2028-01-06"
playlist = "evening"

[multisync]
role = "lead"
remotes = ["10.0.0.2", "10.0.0.3:32321"]
"#;

#[test]
fn a_mistake_in_a_playlist_or_the_timetable_is_one_fault_that_names_it() {
    let mistakes = [
        (", seconds = 60", "", "playlist[0].items[1].seconds: a scene has no length"),
        ("seconds = 60", "seconds = -1", "playlist[0].items[1].seconds"),
        ("\"carol\"", "\"carol\", scene = 'x'", "`scene` does not go with `sequence`"),
        ("sequence = \"carol\"", "seconds = 1", "playlist[0].items[0]: it names nothing"),
        ("52.52", "152.52", "site.latitude"),
        ("longitude = 13.405", "", "site.longitude: timetable[0] goes by the sun"),
        ("Europe/Berlin", "berlin", "did you mean `Europe/Berlin`?"),
        ("− 0:30", "-30", "timetable[0].from"),
        ("− 0:30", "+13:00", "up to 12 hours"),
        ("23:00:00", "\"24:01\"", "timetable[0].to"),
        ("23:00:00", "\"23.00\"", "a time like \"18:30\""),
        ("23:00:00", "\"13pm\"", "timetable[0].to"),
        ("\"sat\"", "\"s\"", "timetable[0].days[1]"),
        ("\"Friday\", \"sat\"", "", "it has no day"),
        ("2028-01-06", "2027-01-06", "before `first_date`"),
        ("2028-01-06", "01-06", "come in pairs"),
        ("2028-01-06", "06/01/2028", "is no date"),
        ("2028-01-06", "2028-02-30", "is no date"),
        ("playlist = \"evening\"", "", "timetable[0]: it names nothing"),
        ("10.0.0.2", "fpp.local", "multisync.remotes[0]"),
        ("role", "listen = '0.0.0.0:4048'\nrole", "[ddp] has port 4048 too"),
    ];
    assert_each_is_one_fault(SHOWS, &mistakes);
}

#[test]
fn they_are_edited_in_place_and_times_keep_their_words() {
    assert_eq!(edited(SHOWS, |_| {}), SHOWS);
    let text = edited(SHOWS, |tree| {
        tree["playlist"][0]["items"][1]["seconds"] = json!(90);
        tree["timetable"][0]["playlist"] = json!("night");
    });
    assert_eq!(
        text,
        SHOWS.replace("= 60", "= 90.0").replace("playlist = \"evening\"", "playlist = \"night\"")
    );
    let tree = serde_json::to_value(SHOWS.parse::<Config>().unwrap().settings).unwrap();
    let added = edited("", |bare| bare.clone_from(&tree));
    assert_eq!(serde_json::to_value(added.parse::<Config>().unwrap().settings).unwrap(), tree);
}

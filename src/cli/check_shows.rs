//! What `lumabus check` says of the sequences and the timetable.

use std::io::{self, Write};
use std::path::Path;

use jiff::Timestamp;

use super::print_table;
use crate::config::Config;
use crate::control::doubts_about_shows;
use crate::control::store::Store;
use crate::show::{SequenceInfo, Sequences, Timetable};

const DAYS: usize = 7;

pub fn warnings(config: &Config, state_dir: &Path) -> Vec<String> {
    let (sequences, scenes) =
        (Sequences::new(Some(state_dir)), Store::scenes_in(state_dir, config));
    let files = sequences
        .all()
        .into_iter()
        .map(|(name, path)| SequenceInfo::of(name, &path, &config.sequence_channels()));
    let of_files = files.filter_map(|SequenceInfo { name, warning, error, .. }| {
        error.map(|error| format!("sequence {name:?} cannot be played: {error}")).or(warning)
    });
    doubts_about_shows(config, &sequences, |scene| scenes.iter().any(|name| name == scene))
        .into_iter()
        .chain(of_files)
        .collect()
}

pub fn print_timetable(config: &Config, out: &mut dyn Write) -> io::Result<()> {
    if config.settings.timetable.is_empty() {
        return Ok(());
    }
    let timetable = Timetable::new(&config.settings);
    writeln!(
        out,
        "\nThe coming week, in {}",
        timetable.zone.iana_name().unwrap_or("the system's time zone")
    )?;
    let local = |time| timetable.zone.to_datetime(time).strftime("%a %F %H:%M").to_string();
    let windows = timetable.windows(timetable.date_at(Timestamp::now()), DAYS).into_iter();
    print_table(
        ["from", "to", "plays"],
        windows.map(|window| {
            [local(window.time.start), local(window.time.end), window.show.to_string()]
        }),
        out,
    )
}

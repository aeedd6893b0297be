//! Checks the playlists, the timetable and MultiSync. What they name need not be there yet.

use super::List;
use crate::base::fields::{Faults, Field, suggest};
use crate::config::settings::{MultiSync, Player, Playlist, Show, Site, TimetableRow};

const MAX_ITEMS: usize = 1000;
/// That an FSEQ file can name.
const LAST_CHANNEL: u32 = (1 << 24) - 1;
const MAX_REMOTES: usize = 256;
const LONGEST_FADE_SECONDS: f64 = 3600.0;

pub(super) fn check_player(player: &Player, faults: &mut Faults) {
    faults.within(Field::named("player").key("base_offset"), player.base_offset, 0..=LAST_CHANNEL);
}

pub(super) fn check_playlists(playlists: &List<Playlist>, faults: &mut Faults) {
    playlists.check_names(faults);
    for (at, playlist) in playlists.iter() {
        faults.within(at.key("fade_seconds"), playlist.fade_seconds, 0.0..=LONGEST_FADE_SECONDS);
        if !(1..=MAX_ITEMS).contains(&playlist.items.len()) {
            let remedy = format!("list 1 to {MAX_ITEMS}, like [{{ sequence = \"carol\" }}]");
            faults.add(
                at.key("items"),
                format!("the playlist has {} items", playlist.items.len()),
                remedy,
            );
        }
        for (index, item) in playlist.items.iter().enumerate() {
            let at = at.key("items").index(index);
            let show = one_show(
                &at,
                [&item.sequence, &None, &item.scene],
                "`sequence` or `scene`",
                faults,
            );
            match (item.seconds, show) {
                (Some(seconds), _) => _ = faults.within(at.key("seconds"), seconds, 0.1..=86_400.0),
                (None, Some(Show::Scene(_))) => faults.add(
                    at.key("seconds"),
                    "a scene has no length of its own",
                    "add `seconds` here",
                ),
                (None, _) => {}
            }
            faults.within(
                at.key("fade_seconds"),
                item.fade_seconds.unwrap_or(0.0),
                0.0..=LONGEST_FADE_SECONDS,
            );
        }
    }
}

fn one_show(
    at: &Field,
    names: [&Option<String>; 3],
    keys: &str,
    faults: &mut Faults,
) -> Option<Show> {
    match Show::named(at, names) {
        Ok(Some(show)) if show.name().is_empty() => {
            faults.add(at.key(show.key()), "the name is empty", "give one")
        }
        Ok(Some(show)) => return Some(show),
        Ok(None) => faults.add(at.clone(), "it names nothing to play", format!("add {keys} here")),
        Err(fault) => faults.add(fault.field, fault.cause, fault.remedy),
    }
    None
}

pub(super) fn check_site(site: &Site, faults: &mut Faults) {
    let at = Field::named("site");
    faults.within(at.key("latitude"), site.latitude.unwrap_or(0.0), -90.0..=90.0);
    faults.within(at.key("longitude"), site.longitude.unwrap_or(0.0), -180.0..=180.0);
    if let Some(name) = site.time_zone.as_ref().filter(|_| site.zone().is_none()) {
        let known = Vec::from_iter(jiff::tz::db().available());
        let is_its_city = |zone: &&str| {
            zone.rsplit('/').next().is_some_and(|city| city.eq_ignore_ascii_case(name))
        };
        let cities = known.iter().map(|zone| zone.as_str()).filter(|zone| zone.contains('/'));
        let remedy = match cities.clone().find(is_its_city) {
            Some(zone) => format!("did you mean `{zone}`?"),
            None => Some(suggest(name, cities))
                .filter(|remedy| remedy.ends_with('?'))
                .unwrap_or_else(|| "name it like \"Europe/Berlin\"".into()),
        };
        faults.add(at.key("time_zone"), format!("there is no time zone named {name:?}"), remedy);
    }
}

pub(super) fn check_timetable(rows: &List<TimetableRow>, site: &Site, faults: &mut Faults) {
    for (at, row) in rows.iter() {
        one_show(
            &at,
            [&row.sequence, &row.playlist, &row.scene],
            "`playlist`, `sequence` or `scene`",
            faults,
        );
        for (key, degrees) in [("latitude", site.latitude), ("longitude", site.longitude)] {
            if degrees.is_none() && row.from.sun.or(row.to.sun).is_some() {
                let cause = format!("{at} goes by the sun, which needs the site's place");
                faults.add(
                    Field::named("site").key(key),
                    cause,
                    format!("set `{key}` under [site]"),
                );
            }
        }
        if row.days.as_ref().is_some_and(Vec::is_empty) {
            faults.add(at.key("days"), "it has no day", "list some, or remove this for every day");
        }
        let dates = [&row.first_date, &row.last_date]
            .map(|date| date.as_ref().map(|day| (day.year, day.month_and_day)));
        let (cause, remedy) = match dates {
            [Some(first @ (Some(_), _)), Some(last @ (Some(_), _))] if last < first => {
                ("it is before `first_date`", "correct one of them")
            }
            [Some((None, _)), None | Some((Some(_), _))]
            | [None | Some((Some(_), _)), Some((None, _))] => (
                "dates for every year come in pairs",
                "give both `first_date` and `last_date` without a year, or give years",
            ),
            _ => continue,
        };
        faults.add(at.key("last_date"), cause, remedy);
    }
}

pub(super) fn check_multisync(multisync: &MultiSync, faults: &mut Faults) {
    let at = Field::named("multisync");
    faults.within(at.key("offset_ms"), multisync.offset_ms, -10_000..=10_000);
    if multisync.listen.is_ipv6() {
        faults.add(at.key("listen"), "MultiSync has no IPv6", "use an IPv4 address");
    }
    if multisync.remotes.len() > MAX_REMOTES {
        let remedy = format!("keep to {MAX_REMOTES}, or use multicast");
        faults.add(at.key("remotes"), format!("{} are too many", multisync.remotes.len()), remedy);
    }
    for (index, remote) in multisync.remotes.iter().enumerate() {
        if MultiSync::address_of(remote).is_none() {
            let cause = format!("{remote:?} is no IPv4 address");
            faults.add(at.key("remotes").index(index), cause, "write it like \"192.168.1.20\"");
        }
    }
}

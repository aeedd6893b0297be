//! The director with the compositor and the wires, on simulated clocks.

mod player;
mod recorder;
mod syncing;
mod timetable;

use std::collections::BTreeMap;
use std::io::Cursor;
use std::sync::Arc;
use std::time::{Duration, Instant};

use jiff::Timestamp;

use super::fseq::Reader;
use super::fseq::tests::Form;
use super::*;
use crate::compose::{Pixels, Scene};
use crate::config::settings::Show;
use crate::testing::venue::{THREE_UNIVERSES, Venue};

#[derive(Clone, Default)]
struct Shelf(BTreeMap<String, Vec<u8>>);

impl Shelf {
    /// `a` counts from 1 for a second, `b` from 101 for half a second, and `long` lasts a minute.
    fn usual() -> Self {
        let b = Form { level: |frame, _| 101 + frame as u8, ..Form::of(9, 10) };
        let long = Form { step_ms: 25, frames_in_block: 40, ..Form::of(9, 2400) };
        Self(
            [("a", Form::of(9, 20)), ("b", b), ("long", long)]
                .map(|(name, form)| (name.into(), form.bytes()))
                .into(),
        )
    }
}

impl Library for Shelf {
    fn sequence(&self, name: &str) -> Result<Reader, ShowError> {
        let bytes =
            self.0.get(name).ok_or_else(|| ShowError::Missing(Show::Sequence(name.into())))?;
        Reader::open(Cursor::new(bytes.clone()))
            .map_err(|error| ShowError::unplayable(name, &error))
    }

    fn scene(&self, name: &str) -> Option<Scene> {
        let pixels = Pixels { levels: [200 * 257; 9].into(), colors: 1 };
        (name == "bright").then(|| [("c".to_owned(), Arc::new(pixels.into()))].into())
    }
}

struct Board {
    venue: Venue,
    director: Director,
    shelf: Shelf,
    wall_clock: Timestamp,
}

fn sequence(name: &str, loops: bool) -> PlayerCommand {
    PlayerCommand::Play { show: Some(Show::Sequence(name.into())), from: None, loops: Some(loops) }
}

fn direct(director: &mut Director, venue: &Venue, shelf: &Shelf, wall_clock: Timestamp) {
    while director.next_timeout().is_some_and(|at| at <= venue.now) {
        director.handle_timeout(shelf, venue.now, wall_clock);
    }
    let playback = director.player.playback();
    let outline = |frames: &[(Instant, Arc<crate::compose::PlayerFrame>)]| {
        frames.last().map(|(due, frame)| (*due, frame.serial))
    };
    if outline(&playback) != outline(&venue.compositor.load().player) {
        venue.change(|compositor| compositor.player = Arc::new(playback));
    }
}

impl Board {
    fn new(settings: &str) -> Self {
        Self::at(settings, "2027-01-01T12:00Z", Resume::default())
    }

    fn at(settings: &str, wall_clock: &str, resume: Resume) -> Self {
        let (venue, shelf) = (Venue::new(settings), Shelf::usual());
        let director = Director::new(
            venue.lights.config.clone(),
            resume,
            fastrand::Rng::with_seed(1),
            &shelf,
            venue.now,
        );
        let mut board = Self { venue, director, shelf, wall_clock: wall_clock.parse().unwrap() };
        board.wait(0);
        board
    }

    fn command(&mut self, command: PlayerCommand) {
        self.director.handle_command(command, &self.shelf, self.venue.now).unwrap();
        self.wait(0);
    }

    fn configure(&mut self, settings: &str) {
        self.venue.configure(&format!("{settings}\n{THREE_UNIVERSES}"));
        self.director.configure(self.venue.lights.config.clone(), &self.shelf, self.venue.now);
    }

    /// Returns the first pixel.
    fn wait(&mut self, millis: u64) -> u8 {
        for step in (0..millis / 5).map(|_| 5).chain([millis % 5]) {
            self.venue.wait(step);
            self.wall_clock += Duration::from_millis(step);
            direct(&mut self.director, &self.venue, &self.shelf, self.wall_clock);
            self.venue.look();
        }
        self.venue.lit()[0]
    }

    fn playing(&self) -> Option<(String, Duration)> {
        self.director
            .player
            .progress()
            .at(self.venue.now)
            .map(|(item, position)| (item.show.name().into(), position))
    }

    fn name(&self) -> String {
        self.playing().unwrap_or_default().0
    }

    fn warnings(&self) -> String {
        self.director.warnings(self.venue.now).concat()
    }

    /// The first pixel of each different picture since the last call.
    fn levels(&mut self) -> Vec<u8> {
        self.venue.frames().into_iter().map(|frame| frame[0]).collect()
    }
}

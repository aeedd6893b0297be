//! Finds out whether a chip stops answering while it renders.

use std::time::Duration;

/// Once may be a sagging supply, so it takes two renders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Deafness {
    #[default]
    NotSeen,
    /// It did not answer this far into the render under way, which is waited out.
    Silent {
        after: Duration,
        again: bool,
    },
    /// It was silent this far into an earlier render, and answered afterwards.
    SeenOnce(Duration),
    Confirmed,
}

impl Deafness {
    pub fn is_suspected(self) -> bool {
        matches!(self, Self::Silent { .. } | Self::Confirmed)
    }

    pub fn missed(&mut self, into_render: Duration) {
        *self = Self::Silent { after: into_render, again: matches!(self, Self::SeenOnce(_)) };
    }

    pub(super) fn answered(&mut self, into_render: Option<Duration>) {
        *self = match *self {
            Self::Silent { again: true, .. } => Self::Confirmed,
            Self::Silent { after, .. } => Self::SeenOnce(after),
            Self::SeenOnce(after) if into_render.is_some_and(|time| time <= after) => Self::NotSeen,
            unchanged => unchanged,
        };
    }

    /// It does not answer after the render either.
    pub(super) fn failed(&mut self) {
        if *self != Self::Confirmed {
            *self = Self::NotSeen;
        }
    }
}

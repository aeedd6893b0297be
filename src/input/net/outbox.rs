//! Replies on their way out. An answer to a poll is up to 255 datagrams, more than a slow link's
//! queue or a console's buffer takes at once, so they go a few at a time and wait where there is no room.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::net::SocketAddr;
use std::time::{Duration, Instant};

use super::Outgoing;

/// For each destination, which makes about 4 Mbit/s.
const PER_TURN: usize = 4;
const TURN: Duration = Duration::from_millis(2);
const RETRY_AFTER: Duration = Duration::from_millis(5);
/// A console gives up on an answer after this long.
const GIVE_UP_AFTER: Duration = Duration::from_secs(3);
const MAX_DESTINATIONS: usize = 128;
/// A destination with this many datagrams still to get is not sent another answer.
const BACKLOG: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sent {
    Done,
    NoRoom,
}

#[derive(Debug)]
struct Queue {
    replies: VecDeque<Outgoing>,
    send_at: Instant,
    moved_at: Instant,
}

#[derive(Debug, Default)]
pub struct Outbox(BTreeMap<SocketAddr, Queue>);

impl Outbox {
    /// Takes whole answers.
    pub fn add(&mut self, replies: Vec<Outgoing>, now: Instant) {
        if replies.is_empty() {
            return;
        }
        let behind = self.0.iter().filter(|(_, queue)| queue.replies.len() >= BACKLOG);
        let behind: BTreeSet<_> = behind.map(|(to, _)| *to).collect();
        for reply in replies.into_iter().filter(|reply| !behind.contains(&reply.to)) {
            if self.0.len() < MAX_DESTINATIONS || self.0.contains_key(&reply.to) {
                let empty = || Queue { replies: VecDeque::new(), send_at: now, moved_at: now };
                self.0.entry(reply.to).or_insert_with(empty).replies.push_back(reply);
            }
        }
    }

    pub fn next_send_at(&self) -> Option<Instant> {
        self.0.values().map(|queue| queue.send_at).min()
    }

    pub fn send(&mut self, now: Instant, mut send: impl FnMut(&Outgoing) -> Sent) {
        // On a full link, the destination that has waited longest gets what room there is.
        let mut due: Vec<_> = self.0.values_mut().filter(|queue| queue.send_at <= now).collect();
        due.sort_by_key(|queue| queue.moved_at);
        for queue in due {
            let turn = queue.replies.iter().take(PER_TURN);
            let sent = turn.take_while(|reply| send(reply) == Sent::Done).count();
            queue.replies.drain(..sent);
            queue.send_at = now + if sent == PER_TURN { TURN } else { RETRY_AFTER };
            if sent > 0 {
                queue.moved_at = now;
            }
        }
        self.0.retain(|_, queue| !queue.replies.is_empty() && now - queue.moved_at < GIVE_UP_AFTER);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::net::Local;
    use crate::input::protocol::Protocol;

    fn answer(host: u8) -> Vec<Outgoing> {
        let from =
            Local { address: [127, 0, 0, 1].into(), mac: [0; 6], interface: 1, is_foreign: false };
        let to = ([127, 0, 0, host], 6454).into();
        (0..200)
            .map(|page| Outgoing { protocol: Protocol::ArtNet, bytes: vec![page], from, to })
            .collect()
    }

    /// The pages that each of two hosts gets, over a link that takes one datagram in `millis`.
    fn deliver(outbox: &mut Outbox, start: Instant, millis: u64, dead: u8) -> [Vec<u8>; 2] {
        let (mut pages, mut free_at) = ([Vec::new(), Vec::new()], start);
        while let Some(now) = outbox.next_send_at() {
            outbox.send(now, |reply| {
                if now < free_at || reply.to.ip() == std::net::IpAddr::from([127, 0, 0, dead]) {
                    return Sent::NoRoom;
                }
                free_at = now + Duration::from_millis(millis);
                pages[usize::from(reply.to == answer(2)[0].to)].push(reply.bytes[0]);
                Sent::Done
            });
        }
        pages
    }

    #[test]
    fn every_page_reaches_every_console_once_on_any_link() {
        for millis in [0, 1, 40] {
            let (mut outbox, now) = (Outbox::default(), Instant::now());
            [1, 2, 1].into_iter().for_each(|host| outbox.add(answer(host), now));
            assert_eq!(
                deliver(&mut outbox, now, millis, 0),
                [(); 2].map(|()| Vec::from_iter(0..200))
            );
        }
    }

    #[test]
    fn a_console_that_cannot_be_reached_is_given_up_and_holds_nobody_back() {
        let (mut outbox, now) = (Outbox::default(), Instant::now());
        [1, 2].into_iter().for_each(|host| outbox.add(answer(host), now));
        assert_eq!(deliver(&mut outbox, now, 0, 1).map(|pages| pages.len()), [0, 200]);
    }
}

//! The WebSocket: status events, a pixel preview, and the same commands as the routes.
//!
//! Nothing is queued for a client. Each takes the newest status and preview when it is ready for
//! one, so a slow client only misses some.

pub mod message;

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::Bytes;
use axum::extract::State;
use axum::extract::ws::{Message, Utf8Bytes, WebSocket, WebSocketUpgrade};
use axum::http::StatusCode;
use axum::response::Response;
use parking_lot::Mutex;
use serde_json::{Value, json};
use tokio::sync::Semaphore;
use tokio::time::{Interval, MissedTickBehavior};

use self::message::{Command, parse_message};
use super::{Problem, Shared};
use crate::base::units::level_to_byte;
use crate::control::Controller;

pub const PATH: &str = "/api/v1/ws";

const MAX_CLIENTS: usize = 64;
const MAX_MESSAGE_BYTES: usize = 256 << 10;
const STATUS_EVERY: Duration = Duration::from_millis(250);
/// A client that takes nothing for this long is dropped.
const SEND_TIMEOUT: Duration = Duration::from_secs(20);
/// One that has not answered the last ping by the next is dropped too.
const PING_EVERY: Duration = Duration::from_secs(30);
/// Clients share a preview that is younger than this.
const PREVIEW_LIFE: Duration = Duration::from_millis(15);
const PREVIEW_FORMAT: u8 = 1;

/// What the clients share, so that twenty cost little more than one.
pub struct Hub {
    seats: Arc<Semaphore>,
    /// With the count of commands that it includes.
    status: Mutex<Option<(Instant, u64, Utf8Bytes)>>,
    preview: Mutex<Option<(Instant, Bytes)>>,
}

impl Default for Hub {
    fn default() -> Self {
        Self {
            seats: Arc::new(Semaphore::new(MAX_CLIENTS)),
            status: Mutex::default(),
            preview: Mutex::default(),
        }
    }
}

impl Hub {
    fn status(&self, controller: &Controller, commands: u64) -> Utf8Bytes {
        let mut cached = self.status.lock();
        cached.take_if(|(at, included, _)| {
            at.elapsed() >= STATUS_EVERY * 9 / 10 || *included < commands
        });
        let make = || {
            let status = serde_json::to_string(&controller.status()).unwrap_or_default();
            (Instant::now(), commands, format!(r#"{{"type":"status","status":{status}}}"#).into())
        };
        cached.get_or_insert_with(make).2.clone()
    }

    fn preview(&self, controller: &Controller) -> Bytes {
        let mut cached = self.preview.lock();
        cached.take_if(|(at, _)| at.elapsed() >= PREVIEW_LIFE);
        cached.get_or_insert_with(|| (Instant::now(), encode_preview(controller))).1.clone()
    }
}

/// The format byte, then for each chip: the length of its name (2 bytes), the name, colours in a
/// pixel (1), pixels (2), and a byte for each level. Numbers have their high byte first.
fn encode_preview(controller: &Controller) -> Bytes {
    let mut bytes = vec![PREVIEW_FORMAT];
    for chip in &controller.hardware().chips {
        let name = chip.setup.name().as_bytes();
        bytes.extend((name.len() as u16).to_be_bytes());
        bytes.extend(name);
        bytes.push(chip.setup.order.colors() as u8);
        bytes.extend((chip.setup.pixels() as u16).to_be_bytes());
        bytes.extend(chip.lit().into_iter().map(level_to_byte));
    }
    bytes.into()
}

/// The WebSocket
///
/// It sends `{"type": "status", "status": …}` on connecting and on change. It takes commands like
/// `{"type": "master", "blackout": true}`, and `{"type": "preview", "fps": 20}` for binary pixels.
/// A browser gives its token as `?token=…`.
#[utoipa::path(get, path = "/api/v1/ws", tag = "Status", responses((status = SWITCHING_PROTOCOLS, description = "Connected")))]
pub async fn open(
    State(shared): State<Shared>,
    upgrade: WebSocketUpgrade,
) -> Result<Response, Problem> {
    let full = |_| {
        Problem::new(
            StatusCode::TOO_MANY_REQUESTS,
            format!("{MAX_CLIENTS} WebSockets are open already"),
        )
    };
    let seat = shared.hub.seats.clone().try_acquire_owned().map_err(full)?;
    let upgrade = upgrade
        .max_message_size(MAX_MESSAGE_BYTES)
        .max_frame_size(MAX_MESSAGE_BYTES)
        .read_buffer_size(4096);
    Ok(upgrade.on_upgrade(async move |socket| {
        converse(socket, &shared).await;
        drop(seat);
    }))
}

fn every(period: Duration) -> Interval {
    let mut interval = tokio::time::interval(period);
    interval.set_missed_tick_behavior(MissedTickBehavior::Skip);
    interval
}

async fn converse(mut socket: WebSocket, Shared { controller, hub, .. }: &Shared) -> Option<()> {
    let (access, mut changes) = (controller.access(), controller.changes());
    let (mut status_timer, mut preview_timer) = (every(STATUS_EVERY), None::<Interval>);
    let mut last_status = Utf8Bytes::default();
    let (mut status_is_due, mut is_alive) = (true, true);
    let mut ping_timer = every(PING_EVERY);
    ping_timer.reset();
    // A client that was let in under other rules must come again.
    while controller.access() == access {
        let outgoing = if std::mem::take(&mut status_is_due) {
            let status = hub.status(controller, *changes.borrow_and_update());
            (std::mem::replace(&mut last_status, status.clone()) != status)
                .then_some(Message::Text(status))
        } else {
            tokio::select! {
                _ = status_timer.tick() => { status_is_due = true; None }
                _ = changes.changed() => { status_is_due = true; None }
                Some(_) = async { Some(preview_timer.as_mut()?.tick().await) } => Some(Message::Binary(hub.preview(controller))),
                _ = ping_timer.tick() => Some(std::mem::take(&mut is_alive).then(|| Message::Ping(Bytes::new()))?),
                incoming = socket.recv() => match incoming?.ok().inspect(|_| is_alive = true)? {
                    Message::Text(text) => Some(answer(text.as_bytes(), controller, &mut preview_timer).await),
                    Message::Binary(bytes) => Some(answer(&bytes, controller, &mut preview_timer).await),
                    _ => None,
                },
            }
        };
        if let Some(outgoing) = outgoing {
            tokio::time::timeout(SEND_TIMEOUT, socket.send(outgoing)).await.ok()?.ok()?;
        }
    }
    None
}

async fn answer(
    message: &[u8],
    controller: &Arc<Controller>,
    preview_timer: &mut Option<Interval>,
) -> Message {
    let (id, command) = parse_message(message);
    let outcome = match command {
        Ok(Command::Preview(period)) => {
            *preview_timer = period.map(every);
            Ok(Value::Null)
        }
        Ok(Command::Control(command)) => command.run(controller).await,
        Err(problem) => Err(problem),
    };
    let reply = match outcome {
        Ok(result) => json!({ "type": "result", "id": id, "result": result }),
        Err(problem) => json!({ "type": "error", "id": id, "problem": problem }),
    };
    Message::text(reply.to_string())
}

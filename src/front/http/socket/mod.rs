//! The WebSocket: status events, a pixel preview, and the same commands as the routes.
//!
//! Nothing is queued for a client. Each takes the newest status and preview when it is ready for
//! one, so a slow client only misses some.

mod replies;

use std::time::Duration;

use axum::body::Bytes;
use axum::extract::State;
use axum::extract::ws::{CloseFrame, Message, Utf8Bytes, WebSocket, WebSocketUpgrade, close_code};
use axum::http::StatusCode;
use axum::response::Response;
use tokio::time::{Interval, MissedTickBehavior};

use self::replies::Replies;
use super::hub::{MAX_CLIENTS, STATUS_EVERY};
use super::shared::Shared;
use crate::control::Answer;
use crate::front::message::{Request, parse_message};
use crate::front::problem::Problem;

pub const PATH: &str = "/api/v1/ws";

const MAX_MESSAGE_BYTES: usize = 256 << 10;
/// A client that takes nothing for this long is dropped.
const SEND_TIMEOUT: Duration = Duration::from_secs(20);
const LINGER: Duration = Duration::from_millis(500);
/// One that has not answered the last ping by the next is dropped too.
const PING_EVERY: Duration = Duration::from_secs(30);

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
    let place = shared.hub.clients.clone().try_acquire_owned().map_err(full)?;
    let upgrade = upgrade
        .max_message_size(MAX_MESSAGE_BYTES)
        .max_frame_size(MAX_MESSAGE_BYTES)
        .read_buffer_size(4096);
    Ok(upgrade.on_upgrade(async move |socket| {
        serve(socket, &shared).await;
        drop(place);
    }))
}

fn every(period: Duration) -> Interval {
    let mut interval = tokio::time::interval(period);
    interval.set_missed_tick_behavior(MissedTickBehavior::Skip);
    interval
}

/// Tells the client what it has sent that cannot be read.
async fn close_after(error: axum::Error, mut socket: WebSocket) -> Option<()> {
    let (code, reason) = match *error.into_inner().downcast().ok()? {
        tungstenite::Error::Capacity(_) => (close_code::SIZE, "a message may have up to 256 KiB"),
        tungstenite::Error::Utf8(_) => (close_code::INVALID, "a text message must be UTF-8"),
        _ => return None,
    };
    let close = Message::Close(Some(CloseFrame { code, reason: reason.into() }));
    tokio::time::timeout(SEND_TIMEOUT, socket.send(close)).await.ok()?.ok()?;
    // Closing with the message's rest unread resets the connection, which could overtake the reason.
    tokio::time::sleep(LINGER).await;
    None
}

async fn serve(mut socket: WebSocket, Shared { controller, hub, .. }: &Shared) -> Option<()> {
    let (access, mut changes, mut replies) =
        (controller.access(), controller.changes(), Replies::default());
    let (mut status_timer, mut preview_timer) = (every(STATUS_EVERY), None::<Interval>);
    let mut last_status = Utf8Bytes::default();
    let (mut status_is_due, mut is_alive) = (true, true);
    let mut ping_timer = every(PING_EVERY);
    ping_timer.reset();
    // A client that was let in under other rules must come again.
    while controller.access() == access {
        let outgoing = if std::mem::take(&mut status_is_due) {
            let seen = *changes.borrow_and_update();
            let status = hub.status(controller.clone(), seen).await?;
            (std::mem::replace(&mut last_status, status.clone()) != status)
                .then_some(Message::Text(status))
        } else {
            let (has_room, is_answered) = (replies.has_room(), replies.are_all_sent());
            tokio::select! {
                Some(reply) = replies.next() => Some(Message::text(reply)),
                _ = status_timer.tick() => { status_is_due = true; None }
                // A command's result comes before the status that shows it.
                _ = changes.changed(), if is_answered => { status_is_due = true; None }
                Some(_) = async { Some(preview_timer.as_mut()?.tick().await) } => Some(Message::Binary(hub.preview(controller.snapshot()).await?)),
                _ = ping_timer.tick() => Some(std::mem::take(&mut is_alive).then(|| Message::Ping(Bytes::new()))?),
                incoming = socket.recv(), if has_room => {
                    let incoming = match incoming? {
                        Ok(incoming) => incoming,
                        Err(error) => return close_after(error, socket).await,
                    };
                    is_alive = true;
                    if matches!(incoming, Message::Text(_) | Message::Binary(_)) {
                        match parse_message(&incoming.into_data()) {
                            (id, Ok(Request::Command(command))) => {
                                let reply = controller.submit(*command);
                                replies.add(id, async { Ok(reply.outcome().await?) });
                            }
                            (id, Ok(Request::Preview(period))) => {
                                preview_timer = period.map(every);
                                replies.add(id, async { Ok(Answer::Done) });
                            }
                            (id, Err(problem)) => replies.add(id, async { Err(problem) }),
                        }
                    }
                    None
                }
            }
        };
        if let Some(outgoing) = outgoing {
            tokio::time::timeout(SEND_TIMEOUT, socket.send(outgoing)).await.ok()?.ok()?;
        }
    }
    None
}

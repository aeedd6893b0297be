//! Streams large files between the network and the disk, a piece at a time.

use std::io::Read;
use std::time::Duration;

use axum::body::{Body, Bytes};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use http_body_util::BodyExt;
use tokio::task::spawn_blocking;

use crate::control::Refusal;
use crate::front::problem::Problem;

const PIECE_BYTES: usize = 256 << 10;
const DRAIN_FOR: Duration = Duration::from_secs(10);

/// Most clients hear no refusal until they have sent all, so the rest is read for a while.
pub async fn drain(mut body: Body) {
    _ = tokio::time::timeout(DRAIN_FOR, async { while let Some(Ok(_)) = body.frame().await {} })
        .await;
}

/// Has the body written to the `file`, up to the `most` bytes.
pub async fn receive<F: Send + 'static>(
    body: &mut Body,
    (most, too_large): (u64, impl Fn() -> Problem),
    mut file: F,
    write: fn(&mut F, &[u8]) -> Result<(), Refusal>,
) -> Result<F, Problem> {
    let (mut piece, mut received) = (Vec::new(), 0);
    loop {
        let broke_off =
            |error| Problem::new(StatusCode::BAD_REQUEST, format!("the upload broke off: {error}"));
        let frame = body.frame().await.transpose().map_err(broke_off)?;
        let bytes =
            frame.as_ref().and_then(|frame| frame.data_ref()).map_or(&[][..], |bytes| bytes);
        piece.extend_from_slice(bytes);
        received += bytes.len() as u64;
        if received > most {
            return Err(too_large());
        }
        if frame.is_none() || piece.len() >= PIECE_BYTES {
            let piece = std::mem::take(&mut piece);
            let written = spawn_blocking(move || write(&mut file, &piece).map(|()| file)).await;
            file = written.map_err(|_| Refusal::Stopping)??;
        }
        if frame.is_none() {
            return Ok(file);
        }
    }
}

/// The first `bytes` of a file. No thread waits for a client that is slow.
pub fn send(file: impl Read + Send + 'static, bytes: u64, media_type: &'static str) -> Response {
    let pieces = futures_util::stream::try_unfold(file.take(bytes), |mut file| async {
        let read = move || {
            let mut piece = Vec::new();
            let count = file.by_ref().take(PIECE_BYTES as u64).read_to_end(&mut piece)?;
            std::io::Result::Ok((count > 0).then(|| (Bytes::from(piece), file)))
        };
        spawn_blocking(read).await?
    });
    let headers = [
        (header::CONTENT_TYPE, media_type.to_owned()),
        (header::CONTENT_LENGTH, bytes.to_string()),
    ];
    (headers, Body::from_stream(pieces)).into_response()
}

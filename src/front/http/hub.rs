//! What the WebSocket clients share, so that twenty cost little more than one.

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::Bytes;
use axum::extract::ws::Utf8Bytes;
use tokio::sync::{Mutex, Semaphore};
use tokio::task::spawn_blocking;

use crate::base::units::level_to_byte;
use crate::control::{Controller, Snapshot};

pub const MAX_CLIENTS: usize = 64;
pub const STATUS_EVERY: Duration = Duration::from_millis(250);
/// Clients share a preview that is younger than this.
const PREVIEW_LIFE: Duration = Duration::from_millis(15);
const PREVIEW_FORMAT: u8 = 1;

pub struct Hub {
    pub clients: Arc<Semaphore>,
    /// With the count of changes that it includes.
    status: Mutex<Option<(Instant, u64, Utf8Bytes)>>,
    preview: Mutex<Option<(Instant, Bytes)>>,
}

impl Default for Hub {
    fn default() -> Self {
        Self {
            clients: Arc::new(Semaphore::new(MAX_CLIENTS)),
            status: Mutex::default(),
            preview: Mutex::default(),
        }
    }
}

impl Hub {
    pub async fn status(&self, controller: Arc<Controller>, changes: u64) -> Option<Utf8Bytes> {
        let mut cached = self.status.lock().await;
        cached.take_if(|(at, included, _)| {
            at.elapsed() >= STATUS_EVERY * 9 / 10 || *included < changes
        });
        if cached.is_none() {
            let status = spawn_blocking(move || serde_json::to_string(&controller.status()))
                .await
                .ok()?
                .ok()?;
            *cached = Some((
                Instant::now(),
                changes,
                format!(r#"{{"type":"status","status":{status}}}"#).into(),
            ));
        }
        cached.as_ref().map(|(_, _, status)| status.clone())
    }

    pub async fn preview(&self, snapshot: Arc<Snapshot>) -> Option<Bytes> {
        let mut cached = self.preview.lock().await;
        cached.take_if(|(at, _)| at.elapsed() >= PREVIEW_LIFE);
        if cached.is_none() {
            *cached = Some((
                Instant::now(),
                spawn_blocking(move || encode_preview(&snapshot)).await.ok()?,
            ));
        }
        cached.as_ref().map(|(_, preview)| preview.clone())
    }
}

/// The format byte, then for each chip: the length of its name (2 bytes), the name, colours in a
/// pixel (1), pixels (2), and a byte for each level. Numbers have their high byte first.
fn encode_preview(snapshot: &Snapshot) -> Bytes {
    let mut bytes = vec![PREVIEW_FORMAT];
    for chip in &snapshot.hardware.chips {
        let name = chip.setup.name().as_bytes();
        bytes.extend((name.len() as u16).to_be_bytes());
        bytes.extend(name);
        bytes.push(chip.setup.order.colors() as u8);
        bytes.extend((chip.setup.pixels() as u16).to_be_bytes());
        bytes.extend(chip.lit().into_iter().map(level_to_byte));
    }
    bytes.into()
}

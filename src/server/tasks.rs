//! The threads that do the I/O of the input and of the API.

use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::liveness::Liveness;
use crate::control::Controller;
use crate::front::http;
use crate::input::Receiver;
use crate::input::net::{Buffers, Listeners, Received};

/// While a burst is arriving, waking for every packet would cost more than the packets do. The
/// receive buffer holds more than a gigabit link brings in this time.
const LET_BURST_GATHER: Duration = Duration::from_micros(800);
const MAX_BLOCKING_THREADS: usize = 32;

/// It waits for datagrams, and for nothing else.
pub fn receive(
    mut listeners: Listeners,
    mut receiver: Receiver,
    controller: &Controller,
    liveness: &Liveness,
) {
    let (input, mut buffers) = (&controller.input, Buffers::new());
    let mut has_gathered = false;
    while liveness.is_running() {
        let (received, has_frame) = input.serve(&mut receiver, |receiver, now| {
            let received = listeners
                .receive(&mut buffers, |datagram| receiver.handle_datagram(&datagram, now));
            receiver.handle_timeout(now);
            let frames = receiver.poll_frames(now);
            let has_frame = frames.is_some();
            controller.take_input(frames, receiver.poll_events());
            if let Some((config, fired)) = receiver.poll_triggers() {
                controller.fire(&config, fired.into_iter().map(|place| (place, None)));
            }
            (received, has_frame)
        });
        let (now, deadline) = (Instant::now(), receiver.next_timeout());
        listeners.maintain(receiver.poll_replies(), now);
        *liveness.heartbeat.lock() = now;
        // A frame that has ended after a pause for its burst is likely to be the last for a while.
        has_gathered = received == Received::All && !(has_gathered && has_frame);
        if has_gathered {
            std::thread::sleep(LET_BURST_GATHER.min(deadline - now));
        } else if received != Received::Part && listeners.wait(deadline, input.waker()) {
            input.clear_waker();
        }
    }
}

/// Does what can fail, and returns the thread's work.
pub fn api(
    listener: TcpListener,
) -> io::Result<impl FnOnce(&Arc<Controller>, &Arc<Liveness>) + Send> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(MAX_BLOCKING_THREADS)
        .build()?;
    let listener = {
        let _inside = runtime.enter();
        tokio::net::TcpListener::from_std(listener)?
    };
    Ok(move |controller: &Arc<Controller>, liveness: &Arc<Liveness>| {
        let (mut stopping, liveness) = (liveness.stopping.subscribe(), liveness.clone());
        let router = http::router(controller.clone(), Arc::new(move || liveness.health()));
        runtime.block_on(async {
            tokio::select! {
                () = http::serve(listener, router) => {}
                _ = stopping.wait_for(|stopping| *stopping) => {}
            }
        });
        // A save that is under way gets a moment to finish.
        runtime.shutdown_timeout(Duration::from_millis(500));
    })
}

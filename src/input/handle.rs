//! How other threads reach the one that owns the [`Receiver`], which never waits for them.

use std::collections::BTreeSet;
use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixDatagram;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use arc_swap::{ArcSwap, ArcSwapOption};
use parking_lot::{Condvar, Mutex};

use super::node::NodeOverrides;
use super::receiver::Receiver;
use super::report::Report;
use super::shared::Shared;
use crate::base::units::Universe;
use crate::config::Config;

/// A turn of the thread takes under a millisecond. Should it hang, its last report has to do.
const ANSWER_WITHIN: Duration = Duration::from_millis(500);

pub struct InputHandle {
    pub shared: Arc<Shared>,
    next_config: ArcSwapOption<Config>,
    next_overrides: ArcSwapOption<NodeOverrides>,
    /// Reports are made on request, so that they are fresh and cost nothing while nobody looks.
    requests: AtomicU64,
    /// With the count of requests that it answers.
    report: Mutex<(u64, Arc<Report>)>,
    reported: Condvar,
    sync_addresses: ArcSwap<BTreeSet<Universe>>,
    /// The end that is written to wake the thread, and the end that it polls.
    waker: (UnixDatagram, UnixDatagram),
}

impl InputHandle {
    pub fn new(shared: Arc<Shared>) -> io::Result<Self> {
        let waker = UnixDatagram::pair()?;
        waker.0.set_nonblocking(true).and(waker.1.set_nonblocking(true))?;
        Ok(Self {
            shared,
            next_config: ArcSwapOption::empty(),
            next_overrides: ArcSwapOption::empty(),
            requests: AtomicU64::new(0),
            report: Mutex::default(),
            reported: Condvar::new(),
            sync_addresses: ArcSwap::default(),
            waker,
        })
    }

    /// Returns once datagrams are read by the new config.
    pub fn configure(&self, config: Arc<Config>) {
        self.next_config.store(Some(config));
        self.report();
    }

    /// Replaces what ArtAddress has set, together with the next config.
    pub fn set_overrides(&self, overrides: NodeOverrides) {
        self.next_overrides.store(Some(Arc::new(overrides)));
    }

    /// It takes in every datagram that has arrived by now.
    pub fn report(&self) -> Arc<Report> {
        let request = self.requests.fetch_add(1, Ordering::SeqCst) + 1;
        // If the socket is full, the thread is being woken already.
        _ = self.waker.0.send(&[0]);
        let mut report = self.report.lock();
        self.reported.wait_while_for(
            &mut report,
            |(answered, _)| *answered < request,
            ANSWER_WITHIN,
        );
        report.1.clone()
    }

    /// The sACN sync addresses whose groups are to be joined.
    pub fn sync_addresses(&self) -> Arc<BTreeSet<Universe>> {
        self.sync_addresses.load_full()
    }

    /// Readable when the thread has a request to see to.
    pub fn waker(&self) -> BorrowedFd<'_> {
        self.waker.1.as_fd()
    }

    /// For the thread: takes a `turn`, and sees to the requests from before it.
    pub fn serve<T>(
        &self,
        receiver: &mut Receiver,
        turn: impl FnOnce(&mut Receiver, Instant) -> T,
    ) -> T {
        let requests = self.requests.load(Ordering::SeqCst);
        let (is_asked, now) = (self.report.lock().0 < requests, Instant::now());
        if is_asked && let Some(config) = self.next_config.swap(None) {
            if let Some(overrides) = self.next_overrides.swap(None) {
                receiver.node.restore(config.clone(), Arc::unwrap_or_clone(overrides));
            }
            receiver.configure(config, now);
        }
        let outcome = turn(receiver, now);
        if **self.sync_addresses.load() != *receiver.merger.sync_addresses() {
            self.sync_addresses.store(Arc::new(receiver.merger.sync_addresses().clone()));
        }
        if is_asked {
            let report = Arc::new(receiver.report(now));
            let _outdated = std::mem::replace(&mut *self.report.lock(), (requests, report));
            self.reported.notify_all();
        }
        outcome
    }

    /// For the thread, when the waker was readable.
    pub fn clear_waker(&self) {
        while self.waker.1.recv(&mut [0]).is_ok() {}
    }
}

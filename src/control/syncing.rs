//! MultiSync's thread, which is there only while the config gives it a role.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::controller::Controller;
use super::shows::ShowMessage;
use crate::base::threads::Threads;
use crate::config::Config;
use crate::config::settings::{MultiSync, Role};
use crate::show::MultiSyncStatus;
use crate::show::multisync::{Leader, Node};

/// A leader notices a command this soon. What it then sends has the exact position.
const LEAD_EVERY: Duration = Duration::from_millis(10);
const LOOK_EVERY: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Syncing {
    config: Option<Arc<Config>>,
    /// With what tells it to end.
    thread: Option<(JoinHandle<()>, Arc<AtomicBool>)>,
}

/// The offset is the player's affair.
fn needs(config: &Config) -> (MultiSync, Range<usize>) {
    (MultiSync { offset_ms: 0, ..config.settings.multisync.clone() }, config.sequence_channels())
}

impl Syncing {
    pub fn follow_config(&mut self, controller: &Arc<Controller>, threads: &Threads) {
        let config = controller.config();
        if self
            .config
            .replace(config.clone())
            .is_some_and(|old| Arc::ptr_eq(&old, &config) || needs(&old) == needs(&config))
        {
            return;
        }
        self.stop();
        let (role, is_over) = (config.settings.multisync.role, Arc::<AtomicBool>::default());
        *controller.shows.multisync.lock() = MultiSyncStatus::new(role);
        if role != Role::Off {
            let (node, own, ends) =
                (open(controller, &config), controller.clone(), is_over.clone());
            match threads.spawn("multisync".into(), move || run(node, &own, &config, &ends)) {
                Ok(thread) => self.thread = Some((thread, is_over)),
                Err(error) => {
                    controller.shows.multisync.lock().error =
                        Some(format!("MultiSync cannot start: {error}"))
                }
            }
        }
    }

    pub fn stop(&mut self) {
        if let Some((thread, is_over)) = self.thread.take() {
            is_over.store(true, Ordering::Relaxed);
            _ = thread.join();
        }
    }
}

fn open(controller: &Controller, config: &Config) -> Option<Node> {
    let ((settings, channels), mut status) = (needs(config), controller.shows.multisync.lock());
    let listen = settings.listen;
    let node = Node::open(settings, channels, Instant::now());
    match &node {
        Ok(node) => *status = node.status.clone(),
        Err(error) => {
            let remedy = "stop the program that has the port, or change `listen` under [multisync]";
            status.error = Some(format!("MultiSync cannot listen on {listen}: {error}; {remedy}"));
        }
    }
    node.ok()
}

fn run(mut opened: Option<Node>, controller: &Controller, config: &Config, is_over: &AtomicBool) {
    let mut leader = (config.settings.multisync.role == Role::Lead).then(Leader::default);
    while !is_over.load(Ordering::Relaxed) {
        let Some(node) = &mut opened else {
            std::thread::sleep(LOOK_EVERY);
            opened = open(controller, config);
            continue;
        };
        node.maintain(Instant::now());
        if let Some(leader) = &mut leader {
            leader
                .poll(&controller.shows.progress.load().0, Instant::now())
                .iter()
                .for_each(|cue| node.send(cue));
        }
        if let Some((cue, at)) =
            node.receive(if leader.is_some() { LEAD_EVERY } else { LOOK_EVERY })
        {
            controller.shows.send(ShowMessage::Cue(cue, at));
        }
        controller.shows.multisync.lock().clone_from(&node.status);
    }
}

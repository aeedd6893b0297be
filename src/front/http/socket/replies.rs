//! Gathers the replies to one client's commands, which run side by side.

use std::time::Duration;

use serde_json::Value;
use tokio::sync::{mpsc, oneshot};

use crate::control::Answer;
use crate::front::message::reply_to;
use crate::front::problem::Problem;

/// Beyond this many, the client is not read until some are answered.
const MAX_UNANSWERED: usize = 1024;
/// Replies keep their order, unless an earlier one is held up for longer than this.
const KEEP_ORDER_FOR: Duration = Duration::from_millis(100);

pub struct Replies {
    ready: (mpsc::UnboundedSender<String>, mpsc::UnboundedReceiver<String>),
    unanswered: usize,
    /// Closes when every reply so far is ready, and when the last one is.
    earlier: Option<[oneshot::Receiver<()>; 2]>,
}

impl Default for Replies {
    fn default() -> Self {
        Self { ready: mpsc::unbounded_channel(), unanswered: 0, earlier: None }
    }
}

impl Replies {
    pub fn has_room(&self) -> bool {
        self.unanswered < MAX_UNANSWERED
    }

    pub fn are_all_sent(&self) -> bool {
        self.unanswered == 0
    }

    pub fn add(
        &mut self,
        id: Value,
        outcome: impl Future<Output = Result<Answer, Problem>> + Send + 'static,
    ) {
        let ((all_sent, all), (this_sent, this)) =
            (oneshot::channel::<()>(), oneshot::channel::<()>());
        let (mut earlier, ready) = (self.earlier.replace([all, this]), self.ready.0.clone());
        self.unanswered += 1;
        tokio::spawn(async move {
            let has_id = !id.is_null();
            let reply = reply_to(id, outcome.await);
            match &mut earlier {
                Some([_, last]) if has_id => _ = tokio::time::timeout(KEEP_ORDER_FOR, last).await,
                // With no id, its place is all that tells what it answers.
                Some([all, _]) => _ = all.await,
                None => {}
            }
            _ = ready.send(reply);
            drop(this_sent);
            if let Some([all, _]) = earlier.filter(|_| has_id) {
                _ = all.await;
            }
            drop(all_sent);
        });
    }

    pub async fn next(&mut self) -> Option<String> {
        self.ready.1.recv().await.inspect(|_| self.unanswered -= 1)
    }
}

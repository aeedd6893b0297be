//! One connection to the broker. Three tasks share it: one listens, one answers, and one keeps the retained
//! messages up to date. Only the last ever waits for the broker.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rumqttc::{
    AsyncClient, ClientError, Event, EventLoop, LastWill, MqttOptions, Outgoing, Packet, Publish,
    PublishOptions, QoS, SubscribeReasonCode,
};
use serde_json::Value;
use tokio::sync::{Notify, mpsc};

use super::home_assistant::lights::Lights;
use super::home_assistant::{self, Entities};
use super::state::{self, Readings};
use super::topics::{Incoming, Topics};
use super::{commands, explain, options_for, report};
use crate::config::settings::Mqtt;
use crate::control::{Answer, Controller, MqttState, Reply};
use crate::front::message::reply_to;
use crate::front::problem::Problem;

const LEAST_GAP: Duration = Duration::from_millis(250);
/// For what changes without a command, such as a console that comes.
const LOOK_EVERY: Duration = Duration::from_secs(1);
const READ_EVERY: Duration = Duration::from_secs(2);
const SAY_FAREWELL_WITHIN: Duration = Duration::from_millis(700);
const MAX_UNANSWERED: usize = 256;
/// An error may repeat what it was sent, and many may be waiting.
const MAX_PROBLEM_BYTES: usize = 2048;
const MAX_LEFT_OVER: usize = 2048;
const RETAINED: PublishOptions = PublishOptions::at_least_once().retained();

/// An `id`, and the replies that make up its result.
type Unanswered = (Value, Result<Vec<Reply>, Problem>);

pub struct Session {
    controller: Arc<Controller>,
    settings: Mqtt,
    topics: Topics,
    lights: RefCell<Lights>,
    /// By topic, what the broker has been given on this connection.
    retained: RefCell<BTreeMap<String, String>>,
    /// The entities that the broker has a state of. Those from before this start may have gone.
    keys: RefCell<BTreeSet<String>>,
    /// The broker has a discovery message that is not wanted any more.
    has_stale_discovery: Cell<bool>,
    /// Its will has been heard, and no birth since.
    is_home_assistant_down: Cell<bool>,
    news: Notify,
}

impl Session {
    pub fn new(controller: Arc<Controller>, settings: Mqtt) -> Self {
        let (lights, retained, keys, has_stale_discovery, news) = Default::default();
        Self {
            controller,
            topics: Topics::of(&settings),
            settings,
            lights,
            retained,
            keys,
            has_stale_discovery,
            is_home_assistant_down: Cell::default(),
            news,
        }
    }

    /// The ID is the same each time, so that the broker drops a dead connection of ours, and its will, first.
    pub fn options(&self) -> MqttOptions {
        let mut options = options_for(format!(
            "lumabus{:08x}{:08x}",
            self.controller.input.shared.board,
            crc32fast::hash(self.topics.own().as_bytes())
        ));
        options.set_last_will(LastWill::new(
            self.topics.below("availability"),
            "offline",
            QoS::AtLeastOnce,
            true,
        ));
        options
    }

    /// Returns why the connection has ended, or `None` if that was on `stop`.
    pub async fn run(
        &self,
        client: AsyncClient,
        mut events: EventLoop,
        stop: impl Future<Output = ()>,
    ) -> Option<String> {
        self.retained.borrow_mut().clear();
        self.is_home_assistant_down.set(false);
        let (unanswered, answers) = mpsc::channel(MAX_UNANSWERED);
        let mut listening = std::pin::pin!(self.listen(&mut events, unanswered));
        tokio::select! {
            error = &mut listening => return Some(error),
            () = self.answer(&client, answers) => {}
            Err(error) = self.keep_up_to_date(&client) => return Some(error.to_string()),
            () = stop => {}
        }
        _ = tokio::time::timeout(SAY_FAREWELL_WITHIN, async {
            tokio::join!(self.say_farewell(&client), listening)
        })
        .await;
        // The transport has yet to pass the last bytes on.
        tokio::time::sleep(Duration::from_millis(10)).await;
        None
    }

    async fn listen(&self, events: &mut EventLoop, unanswered: mpsc::Sender<Unanswered>) -> String {
        loop {
            match events.poll().await {
                Ok(Event::Incoming(Packet::Publish(message))) => {
                    if let Ok(place) = unanswered.reserve().await {
                        self.hear(&message)
                            .into_iter()
                            .zip([place])
                            .for_each(|(result, place)| place.send(result));
                    }
                }
                Ok(Event::Incoming(Packet::SubAck(answer)))
                    if answer.return_codes.contains(&SubscribeReasonCode::Failure) =>
                {
                    report(&self.controller, |status| {
                        status.error = Some(
                            "the broker has refused a subscription; check what it allows this user"
                                .into(),
                        )
                    });
                }
                Ok(Event::Outgoing(Outgoing::Disconnect)) => return String::new(),
                Ok(_) => {}
                Err(error) => return explain(error),
            }
        }
    }

    /// An empty message only clears a retained one.
    fn hear(&self, Publish { topic, payload, retain, .. }: &Publish) -> Option<Unanswered> {
        let incoming =
            self.topics.classify(str::from_utf8(topic).ok()?).filter(|_| !payload.is_empty())?;
        let (id, commands) = match (incoming, commands::check(payload, *retain)) {
            (Incoming::Command | Incoming::Set(_), Err(problem)) => (Value::Null, Err(problem)),
            (Incoming::Command, Ok(())) => {
                let (id, command) = commands::parse(payload);
                (id, command.map(|command| vec![command]))
            }
            (Incoming::Set(key), Ok(())) => (
                Value::Null,
                home_assistant::commands(
                    &self.controller,
                    &mut self.lights.borrow_mut(),
                    key,
                    payload,
                ),
            ),
            (news, _) => {
                match news {
                    Incoming::EntityState(key)
                        if *retain && self.keys.borrow().len() < MAX_LEFT_OVER =>
                    {
                        _ = self.keys.borrow_mut().insert(key.into())
                    }
                    Incoming::Discovery => self.has_stale_discovery.set(*retain),
                    Incoming::HomeAssistantStatus if !retain => {
                        self.is_home_assistant_down.set(**payload == *b"offline");
                        if **payload == *b"online" {
                            self.retained.borrow_mut().clear()
                        }
                    }
                    Incoming::Availability if **payload == *b"offline" && !retain => {
                        self.retained.borrow_mut().clear();
                        report(&self.controller, |status| {
                            status.error = Some(
                                "another board has used this `topic`; give each its own".into(),
                            )
                        });
                    }
                    _ => return None,
                }
                self.news.notify_one();
                return None;
            }
        };
        report(&self.controller, |status| status.commands += u64::from(commands.is_ok()));
        Some((
            id,
            commands.map(|commands| {
                commands.into_iter().map(|command| self.controller.submit(command)).collect()
            }),
        ))
    }

    async fn answer(&self, client: &AsyncClient, mut unanswered: mpsc::Receiver<Unanswered>) {
        while let Some((id, replies)) = unanswered.recv().await {
            let outcome = async {
                let mut answer = Answer::Done;
                for reply in replies? {
                    answer = reply.outcome().await?;
                }
                Ok(answer)
            };
            _ = client.try_publish(
                self.topics.below("result"),
                reply_to(
                    id,
                    outcome.await.map_err(|problem: Problem| problem.cut_to(MAX_PROBLEM_BYTES)),
                ),
                PublishOptions::at_most_once(),
            );
        }
    }

    async fn keep_up_to_date(&self, client: &AsyncClient) -> Result<(), ClientError> {
        self.subscribe(client).await?;
        report(&self.controller, |status| {
            (status.state, status.error) = (MqttState::Connected, None)
        });
        let (mut changes, mut read) = (self.controller.changes(), None::<(Instant, Readings)>);
        loop {
            changes.mark_unchanged();
            let (controller, wants_lights) =
                (self.controller.clone(), self.settings.home_assistant);
            let look = move || {
                (
                    controller.config(),
                    controller.status(),
                    if wants_lights { controller.light_states() } else { Vec::new() },
                )
            };
            let Ok((config, status, lights)) = tokio::task::spawn_blocking(look).await else {
                return Ok(());
            };
            read.take_if(|(at, _)| at.elapsed() >= READ_EVERY);
            let (_, readings) =
                *read.get_or_insert_with(|| (Instant::now(), Readings::of(&status)));
            self.lights.borrow_mut().remember(&lights);
            let entities =
                wants_lights.then(|| home_assistant::entities(&config, &status, &lights, readings));
            self.tell_home_assistant(client, entities.as_ref()).await?;
            self.retain(
                client,
                self.topics.below("state"),
                state::summary(&status, readings).to_string(),
            )
            .await?;
            self.retain(client, self.topics.below("availability"), "online".into()).await?;

            tokio::time::sleep(LEAST_GAP).await;
            tokio::select! {
                _ = changes.changed() => {}
                () = self.news.notified() => {}
                () = tokio::time::sleep(LOOK_EVERY - LEAST_GAP) => {}
            }
        }
    }

    async fn subscribe(&self, client: &AsyncClient) -> Result<(), ClientError> {
        let (topics, is_wanted) = (&self.topics, self.settings.home_assistant);
        let of_home_assistant =
            [topics.set("+"), topics.home_assistant_status()].into_iter().filter(|_| is_wanted);
        for topic in
            topics.commands().chain([topics.below("availability")]).chain(of_home_assistant)
        {
            client.subscribe(topic, QoS::AtLeastOnce).await?;
        }
        // A glance brings what an earlier config has left with the broker.
        for topic in
            [topics.entity_state("+")].into_iter().chain((!is_wanted).then(|| topics.discovery()))
        {
            client.subscribe(&topic, QoS::AtMostOnce).await?;
            client.unsubscribe(topic).await?;
        }
        Ok(())
    }

    /// Sends it unless the broker has it. An empty one removes what the broker has.
    async fn retain(
        &self,
        client: &AsyncClient,
        topic: String,
        payload: String,
    ) -> Result<(), ClientError> {
        if self.retained.borrow().get(&topic) == Some(&payload) {
            return Ok(());
        }
        match payload.is_empty() {
            true => self.retained.borrow_mut().remove(&topic),
            false => self.retained.borrow_mut().insert(topic.clone(), payload.clone()),
        };
        client.publish(topic, payload, RETAINED).await
    }

    /// With `None`, the device is to go.
    async fn tell_home_assistant(
        &self,
        client: &AsyncClient,
        entities: Option<&Entities>,
    ) -> Result<(), ClientError> {
        let states = || {
            entities
                .into_iter()
                .flatten()
                .filter_map(|(key, entity)| Some((key, entity.state.clone()?)))
        };
        let (topics, keys) =
            (&self.topics, BTreeSet::from_iter(states().map(|(key, _)| key.clone())));
        let gone = BTreeSet::from_iter(self.keys.borrow().difference(&keys).cloned());
        // It removes only an entity that it has loaded, so the old discovery stays until it is back.
        if entities.is_some() && !gone.is_empty() && self.is_home_assistant_down.get() {
            return Ok(());
        }
        self.keys.replace(keys);
        match entities {
            Some(entities) => {
                for named in [&gone, &BTreeSet::new()].into_iter().skip(gone.is_empty().into()) {
                    self.retain(
                        client,
                        topics.discovery(),
                        home_assistant::discovery(topics, entities, named),
                    )
                    .await?;
                }
            }
            None if self.has_stale_discovery.take() => {
                self.retain(client, topics.discovery(), String::new()).await?
            }
            None => {}
        }
        for (key, state) in gone.iter().map(|key| (key, String::new())).chain(states()) {
            self.retain(client, topics.entity_state(key), state).await?;
        }
        Ok(())
    }

    /// A clean end fires no will. What the new settings will not renew is taken away.
    async fn say_farewell(&self, client: &AsyncClient) -> Result<(), ClientError> {
        let next = self.controller.config().settings.mqtt.clone();
        let place = |settings: &Mqtt| settings.broker().map(|broker| (broker.host, broker.port));
        let (topics, goes_on) = (Topics::of(&next), place(&next) == place(&self.settings));
        if self.settings.home_assistant
            && !(goes_on && next.home_assistant && topics.discovery() == self.topics.discovery())
        {
            self.has_stale_discovery.set(true);
            self.tell_home_assistant(client, None).await?;
        }
        self.retain(client, self.topics.below("availability"), "offline".into()).await?;
        if topics.own() != self.topics.own() {
            self.retain(client, self.topics.below("state"), String::new()).await?;
        }
        client.disconnect().await
    }
}

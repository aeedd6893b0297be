//! MQTT and Home Assistant, on a thread that is there only while the config has a broker. Nothing else ever
//! waits for it.

mod commands;
mod home_assistant;
mod session;
mod state;
mod topics;
pub mod transport;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rumqttc::{
    AsyncClient, ConnectReturnCode, ConnectionError, EventLoop, MqttOptions, StateError,
};

#[cfg(any(test, fuzzing))]
pub use self::home_assistant::lights::LightRequest;
use self::session::Session;
use crate::config::settings::Mqtt;
use crate::control::{Controller, MqttState, MqttStatus};

/// The broker tells of a board that has lost its power after one and a half times this.
const KEEP_ALIVE_SECONDS: u16 = 15;
const WAITS: [Duration; 2] = [Duration::from_millis(500), Duration::from_secs(10)];
const LOOK_EVERY: Duration = Duration::from_millis(50);
/// Beyond this many messages on their way out, states wait and results are dropped.
const MAX_QUEUED: usize = 1024;
const MAX_OUTGOING_BYTES: usize = 4 << 20;

/// Returns the thread's work.
pub fn start(
    controller: &Controller,
    settings: Mqtt,
) -> impl FnOnce(&Arc<Controller>, &AtomicBool) + Send + use<> {
    *controller.mqtt.lock() = Some(MqttStatus {
        url: settings.broker().map(|broker| broker.to_string()).unwrap_or_default(),
        topic: settings.topic(),
        state: MqttState::Connecting,
        error: None,
        has_password: settings.password().is_some(),
        commands: 0,
    });
    move |controller, is_over| match tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
    {
        Ok(runtime) => {
            runtime.block_on(keep_connected(controller, &settings, is_over));
            // A name may still be being looked up.
            runtime.shutdown_background();
            *controller.mqtt.lock() = None;
        }
        Err(error) => {
            report(controller, |status| status.error = Some(format!("it cannot start: {error}")))
        }
    }
}

fn report(controller: &Controller, change: impl FnOnce(&mut MqttStatus)) {
    controller.mqtt.lock().as_mut().map(change);
}

async fn raised(flag: &AtomicBool) {
    while !flag.load(Ordering::Relaxed) {
        tokio::time::sleep(LOOK_EVERY).await;
    }
}

async fn keep_connected(controller: &Arc<Controller>, settings: &Mqtt, is_over: &AtomicBool) {
    let ([mut wait, longest], session) =
        (WAITS, Session::new(controller.clone(), settings.clone()));
    loop {
        report(controller, |status| status.state = MqttState::Connecting);
        let (connecting, began) =
            (connect(controller, settings, session.options()), Instant::now());
        let ended = match tokio::select! { connected = connecting => connected, () = raised(is_over) => return }
        {
            Ok((client, events)) => session.run(client, events, raised(is_over)).await,
            Err(error) => Some(error),
        };
        let Some(error) = ended else { return };
        report(controller, |status| {
            (status.state, status.error) = (MqttState::Waiting, Some(error))
        });
        wait = if began.elapsed() > longest { WAITS[0] } else { wait };
        // A hundred boards should not all come back at one moment.
        tokio::select! {
            () = tokio::time::sleep(wait.mul_f32(0.5 + fastrand::f32() / 2.0)) => wait = longest.min(2 * wait),
            () = raised(is_over) => return,
        }
    }
}

/// The `options` have the client's ID and its will.
async fn connect(
    controller: &Controller,
    settings: &Mqtt,
    mut options: MqttOptions,
) -> Result<(AsyncClient, EventLoop), String> {
    let broker = settings.broker().ok_or("there is no URL")?;
    let folder = controller
        .config_path()
        .and_then(|config| Some(Path::new(&config).parent()?.to_owned()))
        .unwrap_or_default();
    let ca_file =
        settings.ca_file.as_ref().filter(|path| !path.is_empty()).map(|path| folder.join(path));
    options
        .set_keep_alive(KEEP_ALIVE_SECONDS)
        .set_max_packet_size(transport::MAX_PACKET_BYTES, MAX_OUTGOING_BYTES);
    options.set_socket_connector(move |_, _| transport::connect(broker.clone(), ca_file.clone()));
    match (settings.username(), settings.password()) {
        // MQTT 3.1.1 has no password without a name, which may be empty.
        (name, Some(password)) => _ = options.set_credentials(name.unwrap_or_default(), password.0),
        (Some(name), None) => _ = options.set_username(name),
        (None, None) => {}
    }
    let (client, mut events) = AsyncClient::builder(options)
        .capacity(MAX_QUEUED)
        .try_build()
        .map_err(|error| error.to_string())?;
    events.poll().await.map_err(explain)?;
    Ok((client, events))
}

/// The transport goes by the settings, so the client's own idea of the broker is never used.
fn options_for(id: String) -> MqttOptions {
    MqttOptions::new(id, rumqttc::Broker::tcp("broker", 1883))
}

/// Connects under another ID, and leaves again.
pub async fn try_out(controller: &Controller, settings: Mqtt) -> Result<(), String> {
    let options = options_for(format!("lumabus-test-{:08x}", fastrand::u32(..)));
    let (client, mut events) = connect(controller, &settings, options).await?;
    _ = client.try_disconnect_now();
    _ = tokio::time::timeout(LOOK_EVERY, events.poll()).await;
    Ok(())
}

fn explain(error: ConnectionError) -> String {
    use ConnectReturnCode::{BadUserNamePassword, NotAuthorized};
    match error {
        ConnectionError::Io(error) => error.to_string(),
        ConnectionError::NetworkTimeout
        | ConnectionError::FlushTimeout
        | ConnectionError::MqttState(StateError::AwaitPingResp) => {
            "the broker does not answer".into()
        }
        ConnectionError::ConnectionRefused(BadUserNamePassword | NotAuthorized) => {
            "the broker says that it is not authorized; check the user name and the password".into()
        }
        ConnectionError::ConnectionRefused(code) => {
            format!("the broker has refused the connection ({code:?})")
        }
        ConnectionError::MqttState(StateError::ConnectionAborted | StateError::Io(_)) => {
            "the broker has closed the connection".into()
        }
        ConnectionError::NotConnAck(_)
        | ConnectionError::MqttState(StateError::Deserialization(_)) => {
            "what answers is not MQTT; check the port, and whether it needs mqtts://".into()
        }
        other => other.to_string(),
    }
}

//! Checks the tables for the API and for the consoles.

use std::collections::HashMap;

use crate::base::fields::{Faults, Field};
use crate::base::units::Universe;
use crate::config::settings::{
    ArtNet, Broker, Ddp, Http, Input, Mqtt, MultiSync, OnLoss, Osc, Role, Sacn,
};

const MAX_TOPIC_BYTES: usize = 200;
const MAX_ACCOUNT_BYTES: usize = 4096;

pub(super) fn check_http(http: &Http, faults: &mut Faults) {
    let at = Field::named("http");
    if http.token.as_ref().is_some_and(|token| {
        token.0.len() > 256 || !token.0.bytes().all(|byte| byte.is_ascii_graphic())
    }) {
        faults.add(
            at.key("token"),
            "this cannot be sent in a header",
            "use up to 256 ASCII letters, digits and signs, with no spaces",
        );
    }
    for (index, host) in http.allowed_hosts.iter().enumerate() {
        if host.is_empty() || host.contains([':', '/', '*', ' ']) {
            faults.add(
                at.key("allowed_hosts").index(index),
                format!("{host:?} is not a host name"),
                "write it like \"lights.example\", with no scheme or port",
            );
        }
    }
    for (index, origin) in http.allowed_origins.iter().enumerate() {
        // Browsers leave a scheme's usual port out.
        let has_usual_port = [("http:", ":80"), ("https:", ":443")]
            .iter()
            .any(|(scheme, port)| origin.starts_with(scheme) && origin.ends_with(port));
        if has_usual_port
            || origin
                .split_once("://")
                .is_none_or(|(_, host)| host.is_empty() || host.contains(['/', '*']))
        {
            let remedy = "write it like \"https://desk.example:8443\", with no path, and no port if it is the usual one";
            faults.add(
                at.key("allowed_origins").index(index),
                format!("{origin:?} is not an origin"),
                remedy,
            );
        }
    }
}

pub(super) fn check_ports(
    artnet: &ArtNet,
    sacn: &Sacn,
    ddp: &Ddp,
    multisync: &MultiSync,
    osc: &Osc,
    faults: &mut Faults,
) {
    let all = [
        ("artnet", artnet.enabled, artnet.listen),
        ("sacn", sacn.enabled, sacn.listen),
        ("ddp", ddp.enabled, ddp.listen),
        ("multisync", multisync.role != Role::Off, multisync.listen),
        ("osc", osc.enabled, osc.listen),
    ];
    let mut taken = HashMap::new();
    for (table, _, address) in
        all.into_iter().filter(|(_, enabled, address)| *enabled && address.port() != 0)
    {
        if let Some(other) = taken.insert(address.port(), table) {
            faults.add(
                Field::named(table).key("listen"),
                format!("[{other}] has port {} too", address.port()),
                "give each protocol its own",
            );
        }
    }
}

pub(super) fn check_artnet(artnet: &ArtNet, faults: &mut Faults) {
    let at = Field::named("artnet");
    faults.within(
        at.key("universe_offset"),
        artnet.universe_offset,
        -32_767..=Universe::LAST.0.into(),
    );
    if artnet.listen.is_ipv6() {
        faults.add(at.key("listen"), "Art-Net has no IPv6", "use an IPv4 address");
    }
    for (key, name, most) in
        [("short_name", &artnet.short_name, 17), ("long_name", &artnet.long_name, 63)]
    {
        if name.len() > most || name.contains(char::is_control) {
            faults.add(
                at.key(key),
                "this does not fit an ArtPollReply",
                format!("use up to {most} bytes of printable text"),
            );
        }
    }
}

pub(super) fn check_input(input: &Input, faults: &mut Faults) {
    let at = Field::named("input");
    faults.within(at.key("loss_after_seconds"), input.loss_after_seconds, 0.0..=86_400.0);
    faults.within(at.key("loss_fade_seconds"), input.loss_fade_seconds, 0.0..=3600.0);
    if input.on_loss == OnLoss::Scene && input.loss_scene.is_none() {
        faults.add(
            at.key("loss_scene"),
            "`on_loss = \"scene\"` needs a scene",
            "name one in `loss_scene`",
        );
    }
}

pub(super) fn check_mqtt(mqtt: &Mqtt, faults: &mut Faults) {
    let at = Field::named("mqtt");
    match mqtt.url.as_ref().filter(|url| !url.0.trim().is_empty()).map(|url| Broker::parse(&url.0))
    {
        Some(Err(cause)) => faults.add(
            at.key("url"),
            format!("this is no broker's URL: {cause}"),
            "write it like \"mqtt://broker:1883\"",
        ),
        Some(Ok(broker)) => {
            let twice = [
                ("username", broker.username.is_some() && broker.username != mqtt.username()),
                ("password", broker.password.is_some() && broker.password != mqtt.password()),
            ];
            for (key, _) in twice.into_iter().filter(|(_, differs)| *differs) {
                faults.add(at.key(key), format!("the URL has another {key}"), "remove one of them");
            }
            if mqtt.ca_file.as_ref().is_some_and(|path| !path.is_empty()) && !broker.uses_tls {
                faults.add(
                    at.key("ca_file"),
                    "an authority is of no use without TLS",
                    "start the URL with mqtts://, or remove this",
                );
            }
        }
        None => {}
    }
    for (key, text) in
        [("username", mqtt.username()), ("password", mqtt.password().map(|password| password.0))]
    {
        if text
            .is_some_and(|text| text.len() > MAX_ACCOUNT_BYTES || text.contains(char::is_control))
        {
            faults.add(
                at.key(key),
                format!("this cannot be a {key}"),
                format!("use up to {MAX_ACCOUNT_BYTES} bytes of printable text"),
            );
        }
    }
    let group = Some(&mqtt.group_topic).filter(|topic| !topic.is_empty());
    for (key, topic) in [
        ("topic", mqtt.topic.as_ref()),
        ("group_topic", group),
        ("discovery_prefix", Some(&mqtt.discovery_prefix)),
    ] {
        let is_unfit = |c: char| {
            c.is_control()
                || matches!(c, '+' | '#' | '\u{fdd0}'..='\u{fdef}')
                || u32::from(c) & 0xFFFE == 0xFFFE
        };
        if topic.is_some_and(|topic| {
            !(1..=MAX_TOPIC_BYTES).contains(&topic.len())
                || topic.contains(is_unfit)
                || topic.starts_with('$')
                || topic.ends_with('/')
        }) {
            let remedy = format!(
                "write it like \"lights/roof\", in up to {MAX_TOPIC_BYTES} bytes with no + or #, no $ at its start and no / at its end"
            );
            faults.add(at.key(key), "this cannot be a topic", remedy);
        }
    }
}

//! The status, for Prometheus.

use std::fmt;

use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;
use prometheus_client::collector::Collector;
use prometheus_client::encoding::{DescriptorEncoder, NoLabelSet, prometheus_text};
use prometheus_client::metrics::MetricType::{self, Counter, Gauge};
use prometheus_client::registry::Registry;

use super::shared::{WithController, blocking};
use crate::control::{
    BusStatus, ChipStatus, Controller, InputStatus, PlayerState, Status, SupplyStatus,
};
use crate::front::problem::Problem;

/// Metrics in Prometheus's text format
#[utoipa::path(get, path = "/metrics", tag = "Status", responses((status = OK, description = "Text format 0.0.4", body = String, content_type = "text/plain")))]
pub async fn metrics(State(controller): WithController) -> Result<impl IntoResponse, Problem> {
    let status = blocking(&controller, Controller::status).await?;
    let mut registry = Registry::with_prefix("lumabus");
    registry.register_collector(Box::new(Samples(status)));
    let mut text = String::new();
    // Writing to a string cannot fail.
    _ = prometheus_text::encode(&mut text, &registry);
    Ok(([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], text))
}

#[derive(Debug)]
struct Samples(Status);

type Sample<'a> = (Vec<(&'static str, &'a str)>, f64);

impl Collector for Samples {
    fn encode(&self, mut encoder: DescriptorEncoder) -> fmt::Result {
        let Status {
            player,
            recorder,
            inputs,
            buses,
            chips,
            sources,
            master,
            warnings,
            delay,
            zones,
            supplies,
            ..
        } = &self.0;
        let by_input = |value: fn(&InputStatus) -> u64| {
            inputs
                .iter()
                .map(|input| (vec![("protocol", input.protocol.key())], value(input) as f64))
                .collect()
        };
        let by_bus = |value: fn(&BusStatus) -> f64| {
            buses.iter().map(|bus| (vec![("bus", &*bus.name)], value(bus))).collect()
        };
        let by_chip = |value: fn(&ChipStatus) -> f64| {
            chips.iter().map(|chip| (vec![("chip", &*chip.name)], value(chip))).collect()
        };
        let by_supply = |value: fn(&SupplyStatus) -> f64| {
            supplies.iter().map(|supply| (vec![("supply", &*supply.name)], value(supply))).collect()
        };
        let dimmers = zones.iter().map(|zone| (vec![("zone", &*zone.name)], zone.brightness));
        let single = |value: f64| vec![(Vec::new(), value)];
        let dropped = inputs.iter().flat_map(|input| {
            input.dropped.iter().map(|(reason, count)| {
                (vec![("protocol", input.protocol.key()), ("reason", &**reason)], *count as f64)
            })
        });
        let over = sources.over_limits;
        let limits = [
            ("sources", over.sources),
            ("unpatched", over.unpatched),
            ("sync_groups", over.sync_groups),
            ("announcements", over.announcements),
        ];
        let live = sources.universes.iter().filter(|universe| !universe.sources.is_empty()).count();

        let families: [(&str, MetricType, &str, Vec<Sample>); 27] = [
            ("packets", Counter, "Datagrams that were acted on", by_input(|input| input.packets)),
            ("packets_dropped", Counter, "Datagrams that changed nothing", dropped.collect()),
            (
                "kernel_drops",
                Counter,
                "Datagrams that did not fit the receive buffer",
                by_input(|input| input.kernel_drops),
            ),
            (
                "over_limit",
                Counter,
                "Datagrams that met a limit",
                limits.map(|(limit, count)| (vec![("limit", limit)], count as f64)).into(),
            ),
            ("universes_live", Gauge, "Patched universes that have a source", single(live as f64)),
            ("frames", Counter, "Frames shown", by_bus(|bus| bus.pace.frames as f64)),
            (
                "frames_skipped",
                Counter,
                "Frames replaced before the wire was free",
                by_bus(|bus| bus.pace.frames_skipped as f64),
            ),
            ("frames_per_second", Gauge, "The recent frame rate", by_bus(|bus| bus.pace.fps)),
            (
                "wire_busy_seconds",
                Counter,
                "Time that the wire spent on frames",
                by_bus(|bus| bus.busy_seconds),
            ),
            (
                "wire_load_ratio",
                Gauge,
                "The recent share of the wire's time spent on frames",
                by_bus(|bus| bus.pace.load),
            ),
            (
                "latency_seconds",
                Gauge,
                "The recent time from a frame's last packet to its last SHOW",
                by_bus(|bus| bus.pace.latency_ms / 1e3),
            ),
            (
                "lateness_seconds",
                Gauge,
                "The recent time by which a frame's last SHOW came after it was due",
                by_bus(|bus| bus.pace.lateness_ms / 1e3),
            ),
            (
                "advised_delay_seconds",
                Gauge,
                "The delay that lets the wire land any frame on time",
                by_bus(|bus| f64::from(bus.advised_delay_ms) / 1e3),
            ),
            (
                "delay_seconds",
                Gauge,
                "The configured delay",
                single(f64::from(delay.delay_ms) / 1e3),
            ),
            (
                "chip_online",
                Gauge,
                "Whether the chip answers",
                by_chip(|chip| u8::from(chip.online).into()),
            ),
            ("chip_errors", Counter, "Transfers that failed", by_chip(|chip| chip.errors as f64)),
            (
                "chip_repairs",
                Counter,
                "Times that the chip had lost part of its picture",
                by_chip(|chip| chip.repairs as f64),
            ),
            (
                "chip_current_amperes",
                Gauge,
                "The estimated current of the chip's LEDs",
                by_chip(|chip| f64::from(chip.milliamps) / 1e3),
            ),
            (
                "supply_current_amperes",
                Gauge,
                "The estimated current of the supply's LEDs",
                by_supply(|supply| f64::from(supply.milliamps) / 1e3),
            ),
            (
                "supply_load_ratio",
                Gauge,
                "That as a share of its limit",
                by_supply(|supply| supply.load),
            ),
            (
                "supply_limited",
                Gauge,
                "Whether the supply's chips are dimmed to fit it",
                by_supply(|supply| u8::from(supply.limited).into()),
            ),
            ("zone_brightness_ratio", Gauge, "The zone's dimmer", dimmers.collect()),
            (
                "player_playing",
                Gauge,
                "Whether a show is playing",
                single(u8::from(player.state == PlayerState::Playing).into()),
            ),
            (
                "recording",
                Gauge,
                "Whether the recorder is on",
                single(u8::from(recorder.is_active()).into()),
            ),
            ("master_ratio", Gauge, "The master brightness", single(master.brightness)),
            ("blackout", Gauge, "Whether blackout is on", single(u8::from(master.blackout).into())),
            ("warnings", Gauge, "Warnings in the status", single(warnings.len() as f64)),
        ];
        for (name, kind, help, samples) in families {
            let mut family = encoder.encode_descriptor(name, help, None, kind)?;
            for (labels, value) in samples {
                let mut sample = family.encode_family(&labels)?;
                match kind {
                    Counter => sample.encode_counter::<NoLabelSet, _, f64>(&value, None)?,
                    _ => sample.encode_gauge(&value)?,
                }
            }
        }
        Ok(())
    }
}

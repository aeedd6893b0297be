/** The server's messages name the config's keys. In the panel, people know them as fields. */

import { capitalized, withCurlyQuotes, words } from "./format.js";

/**
 * The label of each key that the server's messages name.
 * @type {Map<string, string>}
 */
const LABELS = new Map(
  Object.entries({
    address: "Address",
    allowed_hosts: "Allowed host names",
    allowed_origins: "Allowed origins",
    art_trigger: "ArtTrigger",
    base_offset: "Base offset",
    blackout: "Blackout",
    brightness: "Brightness",
    ca_file: "CA file",
    channel: "Channel",
    channels_per_universe: "Channels a universe",
    chip: "Chip",
    color: "Colour",
    color_order: "Colour order",
    current_milliamps: "Current milliamps",
    delay_ms: "Delay",
    device: "Device",
    discovery_prefix: "Discovery prefix",
    enabled: "Enabled",
    fader: "Fader",
    first_date: "First date",
    first_pixel: "First pixel",
    follow_render: "Follow the render",
    from: "From",
    grid: "Grid",
    group_topic: "Group topic",
    height: "Height",
    home_assistant: "Home Assistant",
    label: "Label",
    last_date: "Last date",
    latitude: "Latitude",
    layout: "Layout file",
    listen: "Listen on",
    lockstep: "Lockstep",
    longitude: "Longitude",
    loss_scene: "Loss scene",
    map: "LED wiring",
    max_fps: "Frame rate limit",
    max_milliamps: "Current budget",
    max_write: "Longest message",
    mdns: "Announce by mDNS",
    merge: "Merge at equal priority",
    mode: "Mode",
    model: "Model",
    multicast: "Multicast",
    name: "Name",
    osc: "OSC address",
    password: "Password",
    pixels: "Pixels",
    position_seconds: "Position",
    rdm: "Consoles may",
    scaling: "Scaling",
    schedule: "Schedule",
    seconds: "Seconds",
    speed_hz: "Clock",
    time_zone: "Time zone",
    to: "To",
    token: "New token",
    topic: "Topic",
    universe: "Universe",
    universe_offset: "Universe offset",
    url: "Broker",
    username: "User name",
    width: "Width",
    zone: "Zone",
  }),
);

/**
 * What the panel calls each table, and where it has its fields.
 * @type {Map<string, { name: string, place: string }>}
 */
const TABLES = new Map(
  Object.entries({
    artnet: { name: "Art-Net", place: "the Art-Net settings" },
    ddp: { name: "DDP", place: "the DDP settings" },
    http: { name: "Panel and API", place: "the Panel and API settings" },
    input: { name: "Behaviour", place: "the settings" },
    mqtt: { name: "MQTT", place: "the MQTT settings" },
    multisync: { name: "MultiSync", place: "the Sync step of Shows" },
    osc: { name: "OSC", place: "the Triggers step of Desk" },
    output: { name: "Output", place: "the settings" },
    player: { name: "Channels", place: "the Sync step of Shows" },
    sacn: { name: "sACN", place: "the sACN settings" },
    site: { name: "Site", place: "the Timetable step of Shows" },
  }),
);

/** @param {string} key */
export const labelOf = (key) => LABELS.get(key);

/** @param {string} table Like `artnet`. */
export const tableName = (table) => TABLES.get(table)?.name ?? words(table);

/** @param {string} setting Like `ddp.listen`. */
export function settingName(setting) {
  const [table = "", key = ""] = setting.split(".");
  return `“${labelOf(key) ?? words(key)}” under ${tableName(table)}`;
}

/** @param {string} value As TOML has it. */
const plainValue = (value) =>
  value === "true" ? "on" : value === "false" ? "off" : value.replaceAll('"', "");

/**
 * Turns "set `follow_render = false`" into "set “Follow the render” to off". What is no field, like
 * a command or a line for the Pi's config.txt, stays as it is.
 * @param {string} text
 */
export function withFieldNames(text) {
  return text
    .replace(/(\bset )?`(\w+)(?: = ([^`]+))?`/gi, (whole, set = "", key, value) => {
      const label = labelOf(key);
      if (!label) return whole;
      const setTo = value ? `${set ? "" : " set"} to ${plainValue(value)}` : "";
      return `${set}“${label}”${setTo}`;
    })
    .replace(/`\[\[(bus|chip|fixture|trigger)\]\]`/g, "$1")
    .replace(/under \[(\w+)\]/g, (whole, table) =>
      TABLES.has(table) ? `in ${TABLES.get(table)?.place}` : whole,
    );
}

/**
 * One of the server's messages, set like the panel's own. Code keeps its quotes, to be copied.
 * @param {string} message
 */
export function sentence(message) {
  const parts = withFieldNames(message).split("`");
  const text = parts.map((part, index) => (index % 2 ? part : withCurlyQuotes(part))).join("`");
  return capitalized(/[.?]$/.test(text) ? text : `${text}.`);
}

/** The server's warnings name the config's keys. In the panel, people know them as fields. */

/**
 * Each key's label in the setup.
 * @type {Map<string, string>}
 */
const LABELS = new Map(
  Object.entries({
    allowed_hosts: "Allowed host names",
    allowed_origins: "Allowed origins",
    base_offset: "Base offset",
    channels_per_universe: "Channels a universe",
    color_order: "Colour order",
    delay_ms: "Delay",
    device: "Device",
    follow_render: "Follow the render",
    listen: "Listen on",
    lockstep: "Lockstep",
    map: "LED wiring",
    max_fps: "Frame rate limit",
    max_milliamps: "Current budget",
    max_write: "Longest message",
    merge: "Merge at equal priority",
    model: "Model",
    schedule: "Schedule",
    speed_hz: "Clock",
    time_zone: "Time zone",
    token: "New token",
    universe_offset: "Universe offset",
  }),
);

/** Where the panel has the fields of each table. */
const PLACES = new Map(
  Object.entries({
    artnet: "the Art-Net settings",
    sacn: "the sACN settings",
    ddp: "the DDP settings",
    http: "the Panel and API settings",
    input: "the settings",
    output: "the settings",
    site: "the Timetable step of Shows",
    multisync: "the Sync step of Shows",
  }),
);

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
      const label = LABELS.get(key);
      if (!label) return whole;
      const setTo = value ? `${set ? "" : " set"} to ${plainValue(value)}` : "";
      return `${set}“${label}”${setTo}`;
    })
    .replace(/`\[\[(bus|chip)\]\]`/g, "$1")
    .replace(/under \[(\w+)\]/g, (whole, table) =>
      PLACES.has(table) ? `in ${PLACES.get(table)}` : whole,
    );
}

/**
 * For a key that comes with its table, like `http.listen`.
 * @param {string} key
 */
export function fieldLabel(key) {
  const [table = "", name = ""] = key.split(".");
  const [label, place] = [LABELS.get(name), PLACES.get(table)];
  return label && place ? `“${label}” in ${place}` : `\`${key}\``;
}

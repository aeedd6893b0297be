/** What the panel uses of the API. /api/v1/openapi.json describes all of it. */
declare namespace Api {
  type Control = "console" | "manual" | "nobody";
  type Protocol = "artnet" | "sacn" | "ddp";

  interface Status {
    version: string;
    config: { etag: string; path: string | null; exists: boolean; restart_needed: string[] };
    master: Master;
    scene: string | null;
    scenes: { name: string; chips: string[] }[];
    warnings: string[];
    chips: Chip[];
    buses: Bus[];
    inputs: Input[];
    universes: Universe[];
    unpatched: (Sender & { universe: number })[];
    announcements: { name: string; address: string; universes: number[] }[];
    hints: { kind: string; message: string }[];
    over_limits: Record<string, number>;
  }

  interface Master {
    brightness: number;
    blackout: boolean;
  }

  interface Chip {
    name: string;
    online: boolean;
    error: string | null;
    warning: string | null;
    simulated: boolean;
    bus: string;
    model: string;
    address: number;
    pixels: number;
    color_order: string;
    matrix: Matrix | null;
    control: Control;
    identifying: boolean;
    milliamps: number;
    worst_milliamps: number;
    max_milliamps: number | null;
    limited: boolean;
    errors: number;
    repairs: number;
  }

  interface Grid {
    sw: number;
    cs: number;
  }

  interface Led {
    sw: number;
    cs: number;
  }

  interface Diagnosis {
    open: Led[];
    short: Led[];
  }

  interface Matrix {
    grid: Grid;
    leds: Led[];
    diagnosis: Diagnosis | null;
    breathing: { profiles: Breath[]; flags: { finished: boolean[] } } | null;
  }

  interface Breath {
    rise_seconds: number;
    hold_seconds: number;
    fall_seconds: number;
    off_seconds: number;
    start: string;
    end: string;
    loops: number;
    leds: Led[];
  }

  interface Capacity {
    full_change_fps: number;
    share_at_25_fps: number;
  }

  interface Bus {
    name: string;
    device: string;
    simulated: boolean;
    wire: string;
    speed_hz: number | null;
    measured_hz: number | null;
    schedule: string;
    fps: number;
    load: number;
    latency_ms: number;
    frames_skipped: number;
    capacity: Capacity;
    advice: string | null;
  }

  interface Input {
    protocol: Protocol;
    listen: string;
    packets: number;
    dropped: Record<string, number>;
    kernel_drops: number;
  }

  interface Sender {
    name: string;
    address: string;
    protocol: Protocol;
  }

  interface Source extends Sender {
    priority: number;
    per_address_priority: boolean;
    rate: number;
    packets_lost: number;
    winning: boolean;
    awaiting_sync: boolean;
    awaiting_priorities: boolean;
    channels: number;
  }

  interface Universe {
    universe: number;
    lost: boolean;
    sources: Source[];
  }

  interface Config {
    http: { listen: string; token?: string } & Record<string, unknown>;
    artnet: Record<string, unknown>;
    sacn: Record<string, unknown>;
    ddp: Record<string, unknown>;
    input: { on_loss: string; loss_scene?: string };
    output: { startup_scene?: string };
    bus: BusConfig[];
    chip: ChipConfig[];
    patch: PatchConfig[];
  }

  interface BusConfig {
    name: string;
    device: string;
    sim_chips?: { model: string; address: number }[];
  }

  interface ChipConfig {
    name: string;
    bus: string;
    model: string;
    address?: number;
    custom_address?: boolean;
    pixels?: number;
    color_order?: string;
    map?: unknown[];
    [option: string]: unknown;
  }

  interface PatchConfig {
    chip: string;
    universe?: number;
    channel?: number;
    first_pixel?: number;
    pixels?: number;
    channels_per_universe?: number;
    depth?: number;
    group?: number;
  }

  interface Applied {
    etag: string;
    saved_to: string | null;
    restart_needed: string[];
  }

  interface Checked {
    restart_needed: string[];
    sheet: SheetRow[];
  }

  interface SheetRow {
    chip: string;
    first_pixel: number;
    last_pixel: number;
    console_pixels: number;
    format: string;
    universe: number;
    channel: number;
    last_universe: number;
    last_channel: number;
    channels: number;
    ddp_offset: number;
  }

  interface Model {
    name: string;
    addresses: number[];
    default_color_order: string;
    leds: number;
    grid: Grid | null;
    options: { properties?: Record<string, Schema> };
  }

  interface Schema {
    type?: string | string[];
    description?: string;
    default?: unknown;
    enum?: string[];
    allOf?: Schema[];
  }

  interface Adapter {
    device: string;
    name: string | null;
    speed_hz: number | null;
  }

  interface Found {
    address: number;
    models: string[];
    certain: boolean;
    address_pins: string | null;
    note: string | null;
  }

  interface Fault {
    field: string;
    cause: string;
    remedy: string;
    line?: number;
  }
}

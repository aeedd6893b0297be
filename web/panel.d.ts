/** What `h` describes and `render` draws. Nothing is drawn for `false`, `null` and `undefined`. */
type View = Tag | string | number | false | null | undefined | View[];

interface Tag {
  name: string;
  props: Props;
  children: View[];
}

type Handler<Target = HTMLElement> = (event: Event & { currentTarget: Target }) => void;

/** Any other key is an attribute. */
interface Props {
  /** Keeps an element with its data when its siblings come, go or move. */
  key?: string | number;
  class?: string | false;
  /** CSS custom properties, without their dashes. */
  vars?: Record<string, string | number>;
  /** Called after each render, for what attributes cannot say. */
  rendered?(element: Element): void;
  onclick?: Handler;
  onclose?: Handler<HTMLDialogElement>;
  onsubmit?: Handler<HTMLFormElement>;
  oninput?: Handler<HTMLInputElement>;
  onchange?: Handler<HTMLInputElement>;
  onpointerdown?(event: PointerEvent & { currentTarget: HTMLElement }): void;
  ondragover?(event: DragEvent): void;
  ondragleave?(event: DragEvent): void;
  ondrop?(event: DragEvent): void;
  [attribute: string]: unknown;
}

type Tone = "neutral" | "info" | "good" | "warn" | "bad" | "simulated";

type Target = Api.Chip | Api.Zone;

/** The config's lists of tables. */
type List =
  "bus" | "chip" | "supply" | "zone" | "patch" | "fixture" | "trigger" | "playlist" | "timetable";

/** A key or an index for each step into the config, like `["chip", 0, "address"]`. */
type Path = (string | number)[];

/** What the panel reads of a model's options, which the API describes only as an object. */
interface JsonSchema {
  type?: string | string[];
  description?: string;
  default?: unknown;
  enum?: string[];
  allOf?: JsonSchema[];
  properties?: Record<string, JsonSchema>;
}

interface State {
  connection: "connecting" | "online" | "offline" | "locked";
  /** Why the server turned the panel away. */
  refusal: string | null;
  status: Api.Status | null;
  /** The last minute of each bus, oldest first. */
  history: Map<string, { fps: number; load: number }[]>;
  route: { view: string; step: string };
  visible: boolean;
  toasts: { id: number; tone: Tone; text: string }[];
  dialog: Question | Wizard | BreathingEditor | CornerTest | null;
  /** One that the server has just generated. It covers any dialog until the user has noted it. */
  newToken: string | null;
  /** The alerts that the user has put away, for as long as their causes last. */
  dismissed: string[];

  /** Where the master's slider is, until the server has caught up. */
  brightness: number | null;
  /** The same for the zones' dimmers, by each zone's path. */
  dimmers: Map<string, number>;
  stageWidth: number;
  stageHeight: number;
  /** With `null`, the installation's size decides. */
  stageMode: "overview" | "detail" | null;
  /** Of the running zones, by what the status says of their shapes. */
  places: Map<string, Api.Places>;
  /** The paths of the chips and zones that manual control acts on. None means all chips. */
  selection: string[];
  range: { first?: number; last?: number };
  /** In place of the range, the pixels of a rectangle that was dragged over a shape. */
  area: PixelRun[] | null;
  brush: Brush;
  /** Until they are `rated`, their frame rates are those of an earlier selection. */
  effects: { list: Api.Effect[]; rated: boolean; failure?: string };
  palettes: Api.Palette[];
  fadeSeconds: number;
  keepEffects: boolean;

  monitored: number | null;
  levels: { universe: number; levels: number[] } | null;
  monitorColumns: number;

  /** The last one that this panel asked for. The status has the progress of anyone's. */
  selfTest: { waiting?: boolean; report?: Api.SelfTestReport; failure?: string };

  /** `null` until they have been fetched. */
  sequences: Api.Sequence[] | null;
  /** Those under way or waiting, and those that failed until they are dismissed. */
  uploads: Upload[];
  /** Where the position bar is held, until the server has caught up. */
  seeking: number | null;
  /** Whether the next sequence that is started loops. */
  loop: boolean;
  /** What the next recording is to be. */
  take: { name: string; wait: boolean };
  /** The dates are the site's, like `2027-03-27`. */
  week: { dates: string[]; windows: Api.Window[] } | null;
  rehearsal: Api.Rehearsal | null;
  rehearsalChoice: { sequence?: string; realistic: boolean };

  /** While the server listens for what is to set a trigger off. With no `index`, a new one. */
  learning: { index?: number; cancel: AbortController } | null;

  /** The config in force, and the edited copy of it. */
  config: { etag: string; saved: Api.Config; draft: Api.Config } | null;
  /** The config in force has changed under the draft. */
  stale: boolean;
  saving: boolean;
  faults: Api.Fault[];
  uploadFaults: Api.Fault[];
  /** What the draft comes to, if it is sound. */
  checked: Api.Checked | null;
  configHistory: { entries?: Api.EarlierConfig[]; failure?: string };
  /** The failure is that of the last restore. */
  backup: { busy?: "download" | "restore"; failure?: Failure };
  backupWithSequences: boolean;
  /** The last try of a broker, with the draft's settings as JSON. No outcome while it lasts. */
  mqttTest: { settings: string; outcome?: Api.MqttTest } | null;
  models: Api.Model[];
  adapters: Api.Adapter[];
  scans: Map<string, Scan>;
  layouts: Api.Layout[];
  /** What the draft's grids and layouts come to, by the request for each. */
  shapes: Map<string, DraftShape>;
  /** The last layout file that was sent, and the entry of the setup that it was given to. */
  layoutUpload: { entry: string | null; file: string; failure?: string } | null;
  /** The entry that a file is being dragged over. */
  draggedOver: string | null;
  /** The open entry of a list in the setup, like `chip[0]`. */
  expanded: string | null;
  /** The places in the draft of the chips that are edited together, in order. */
  ticked: number[];
  /** What a click in a matrix's grid edits. */
  ledList: "map" | "leds_off";
  /** The universe is text while what is typed is no number. */
  autoPatch: { universe: number | string; packed: boolean; channels?: 510 | 512 };
}

/** Pixels of a chip or a zone in wiring order, counted from 1. */
interface PixelRun {
  first: number;
  last: number;
}

interface Brush {
  /** `solid`, a pattern's name, or `null` before anything is shown. */
  look: string | null;
  /** Like `#ff8000`. With `null`, an effect picks its own colours. */
  color: string | null;
  white: number;
  /** In place of the colour, a palette's name or colours of the user's own. */
  palette: string | string[] | null;
  speed: number;
  size: number;
  direction: Api.Direction;
  text: string;
}

interface Upload {
  file: File;
  /** How much has been sent, from 0 to 1. None while it waits for its turn. */
  share?: number;
  failure?: string;
  cancel: AbortController;
}

/** One of these names what is played. */
type Playable = Pick<Api.TimetableRow, "playlist" | "sequence" | "scene">;

/** One of these names some LEDs. With neither, it is all of them. */
type Aim = Pick<Api.FixtureConfig, "chip" | "zone">;

interface DraftShape {
  places?: Api.Places;
  failure?: string;
  /** Of an xLights file. */
  models: Api.LayoutModel[];
}

type Failure = import("./server/api.js").Problem;

interface Scan {
  found?: Api.Found[];
  failure?: string;
}

interface Question {
  kind: "question";
  title: string;
  text: string;
  warning?: string;
  verb: string;
  agreed(): unknown;
}

type Wizard = FirstLight | MatrixWizard | ColorWizard;

interface FirstLight {
  kind: "wizard";
  task: "first-light";
  chips: string[];
}

interface MatrixWizard {
  kind: "wizard";
  task: "matrix";
  chip: string;
  order: string;
  /** Those that are lit in turn, and those that cannot be. */
  leds: Api.Led[];
  off: Api.Led[];
  /** The board's size in pixels. */
  across: number;
  down: number;
  /** Once the size is known: for each LED so far, its place among the board's LEDs, if it was seen. */
  seen: (number | null)[] | null;
}

interface ColorWizard {
  kind: "wizard";
  task: "color-order";
  chip: string;
  /** The order that the chip runs with while the questions are asked. */
  order: string;
  /** What was seen when red was sent, then green, then blue. */
  seen: string[];
  page: "ask" | "mixed" | "saving" | "saved";
}

interface BreathingEditor {
  kind: "breathing";
  chip: string;
  profiles: Api.Breath[];
  current: number;
  keep: boolean;
}

interface CornerTest {
  kind: "corners";
  zone: Api.Zone;
}

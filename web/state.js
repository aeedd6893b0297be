/** Everything that the panel knows. Views read it, and only `update` changes it. */

/** @type {Readonly<State>} */
export const state = {
  connection: "connecting",
  refusal: null,
  status: null,
  history: new Map(),
  route: { view: "live", step: "" },
  visible: !document.hidden,
  toasts: [],
  dialog: null,
  newToken: null,
  dismissed: [],

  brightness: null,
  dimmers: new Map(),
  stageWidth: 0,
  stageHeight: 0,
  stageMode: null,
  places: new Map(),
  selection: [],
  range: {},
  area: null,
  brush: {
    look: null,
    color: null,
    white: 0,
    palette: null,
    speed: 1,
    size: 1,
    direction: "forward",
    text: "Hello",
  },
  effects: { list: [], rated: false },
  palettes: [],
  fadeSeconds: 1,
  keepEffects: true,

  monitored: null,
  levels: null,
  monitorColumns: 10,

  selfTest: {},

  sequences: null,
  uploads: [],
  seeking: null,
  loop: false,
  take: { name: "", wait: true },
  week: null,
  rehearsal: null,
  rehearsalChoice: { realistic: false },

  learning: null,

  config: null,
  stale: false,
  saving: false,
  faults: [],
  uploadFaults: [],
  checked: null,
  configHistory: {},
  backup: {},
  backupWithSequences: false,
  mqttTest: null,
  models: [],
  adapters: [],
  scans: new Map(),
  layouts: [],
  shapes: new Map(),
  layoutUpload: null,
  draggedOver: null,
  expanded: null,
  ticked: [],
  ledList: "map",
  autoPatch: { universe: 1, packed: false },
};

/** @type {(() => void)[]} */
const subscribers = [];
let announced = true;

/**
 * Subscribers hear once of all the updates that one event makes.
 * @param {Partial<State>} changes
 */
export function update(changes) {
  Object.assign(state, changes);
  if (!announced) return;
  announced = false;
  queueMicrotask(() => {
    announced = true;
    for (const subscriber of subscribers) subscriber();
  });
}

/** @param {() => void} subscriber */
export function subscribe(subscriber) {
  subscribers.push(subscriber);
}

/**
 * Reacts whenever what `select` picks from the state has changed.
 * @template T
 * @param {() => T} select
 * @param {(value: T) => unknown} react
 */
export function watch(select, react) {
  let known = select();
  subscribe(() => {
    const value = select();
    if (value === known) return;
    known = value;
    react(value);
  });
}

/** @param {string} view */
export function isShowing(view) {
  return state.visible && state.connection === "online" && state.route.view === view;
}

/** @param {string} name */
export function runningChip(name) {
  return state.status?.chips.find((chip) => chip.name === name);
}

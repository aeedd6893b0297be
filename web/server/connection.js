/** Keeps a WebSocket open for the status and the preview. */

import { sum } from "../lib/lists.js";
import { isShowing, state, update, watch } from "../state.js";
import { call, Problem } from "./api.js";
import { receivePreview } from "./preview.js";
import { currentToken, keepToken } from "./token.js";

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 3000;
const HEARTBEAT_MS = 4000;
const FASTEST_PREVIEW_FPS = 30;
/** What a phone at the edge of the Wi-Fi can be asked to take. */
const PREVIEW_BYTES_PER_SECOND = 2_000_000;

/** @type {WebSocket | null} */
let socket = null;
let [attempt, retryMs, retryTimer, heartbeatTimer] = [0, FIRST_RETRY_MS, 0, 0];

export async function connect() {
  hangUp();
  const [mine, token] = [++attempt, currentToken()];
  // A browser does not say why a WebSocket was refused, so a plain request goes first.
  const problem = await call("GET", "master").then(() => null, Problem.from);
  if (mine !== attempt) return;
  if (!problem) open();
  else if (token !== currentToken()) connect();
  else if (problem.status === 401) lock(token && "The server does not accept this token.");
  else retry(problem.status === 403 ? problem.message : null);
}

/** @param {string} token */
export function logIn(token) {
  keepToken(token);
  update({ refusal: null });
  connect();
}

/** @param {string | null} [refusal] */
export function lock(refusal = null) {
  hangUp();
  keepToken(null);
  update({ connection: "locked", refusal, status: null, dialog: null });
}

function open() {
  const [url, token] = [new URL("/api/v1/ws", location.href), currentToken()];
  url.protocol = url.protocol.replace("http", "ws");
  if (token) url.searchParams.set("token", token);

  let heard = true;
  socket = new WebSocket(url);
  socket.binaryType = "arraybuffer";
  socket.onclose = () => retry(null);
  socket.onmessage = ({ data }) => {
    heard = true;
    if (data instanceof ArrayBuffer) return receivePreview(data);
    const { type, status } = JSON.parse(data);
    if (type !== "status") return;
    retryMs = FIRST_RETRY_MS;
    update({ connection: "online", refusal: null, status });
  };
  // Lost Wi-Fi closes nothing, and an idle server sends nothing. But it answers every command.
  heartbeatTimer = setInterval(() => {
    if (!heard) return retry(null);
    heard = false;
    askForPreview();
  }, HEARTBEAT_MS);
}

/** @param {string | null} refusal */
function retry(refusal) {
  hangUp();
  update({ connection: "offline", refusal });
  retryTimer = setTimeout(connect, retryMs);
  retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
}

function hangUp() {
  clearTimeout(retryTimer);
  clearInterval(heartbeatTimer);
  if (socket) Object.assign(socket, { onclose: null, onmessage: null }).close();
  socket = null;
  if (state.connection === "online") update({ connection: "offline" });
}

function previewFps() {
  if (!isShowing("live")) return 0;
  const bytes = sum(state.status?.chips ?? [], (chip) => chip.pixels * chip.color_order.length);
  return Math.min(FASTEST_PREVIEW_FPS, Math.ceil(PREVIEW_BYTES_PER_SECOND / bytes));
}

function askForPreview() {
  if (socket?.readyState !== WebSocket.OPEN) return;
  socket.send(JSON.stringify({ type: "preview", fps: previewFps() }));
}

watch(previewFps, askForPreview);

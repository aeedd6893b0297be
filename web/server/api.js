import { saveFile } from "../lib/files.js";
import { currentToken } from "./token.js";

const TIMEOUT_MS = 20_000;

/**
 * @typedef {object} Options
 * @property {string} [etag]
 * @property {string} [type] The media type of a body that is a file, unless it is text.
 * @property {boolean} [patient] Waits for the answer however long it takes.
 * @property {AbortSignal} [signal] Waits until this gives up.
 */

/** The server's refusal, or with status 0 its silence. */
export class Problem extends Error {
  /** @param {Omit<Api.Problem, "title">} problem */
  constructor({ status, detail, errors = [] }) {
    super(detail);
    this.status = status;
    this.faults = errors;
  }

  /** @param {unknown} error */
  static from(error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

export function credentials() {
  const token = currentToken();
  // A header cannot hold every character. No token has such a one, so the server refuses it.
  return new Headers(token ? { Authorization: `Bearer ${token.replace(/[^!-~]/g, "?")}` } : {});
}

/**
 * @param {string} method
 * @param {string} path Below `/api/v1/`.
 * @param {Options & { body?: object }} [options] A body is sent as JSON, unless it is a file.
 */
export async function request(method, path, options = {}) {
  const { body, etag, type = "text/plain", patient, signal } = options;
  const headers = credentials();
  const isFile = body instanceof Blob;
  if (etag) headers.set("If-Match", etag);
  if (body) headers.set("Content-Type", isFile ? type : "application/json");

  const response = await fetch(`/api/v1/${path}`, {
    method,
    headers,
    body: isFile ? body : JSON.stringify(body),
    signal: signal ?? (patient ? null : AbortSignal.timeout(TIMEOUT_MS)),
  }).catch(noAnswer);
  if (response.ok) return response;
  const { status, statusText: detail } = response;
  throw new Problem(await response.json().catch(() => ({ status, detail })));
}

/**
 * @template T
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @param {Options} [options]
 * @returns {Promise<T>}
 */
export async function call(method, path, body, options) {
  const response = await request(method, path, { body, ...options });
  return JSON.parse((await response.text().catch(noAnswer)) || "null");
}

/** @param {string} path */
export async function bytesOf(path) {
  const response = await request("GET", path);
  return new Uint8Array(await response.arrayBuffer().catch(noAnswer));
}

/** @returns {never} */
function noAnswer() {
  throw new Problem({ status: 0, detail: "the server does not answer" });
}

/**
 * @param {string} chip
 * @param {string} route
 */
export const chipPath = (chip, route) => `chips/${encodeURIComponent(chip)}/${route}`;

/**
 * A plain link could not carry the token.
 * @param {string} path
 * @param {string} name
 * @param {Options} [options]
 */
export async function download(path, name, options) {
  const response = await request("GET", path, options);
  saveFile(await response.blob().catch(noAnswer), name);
}

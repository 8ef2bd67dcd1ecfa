// Requests to our own routes, and a regular check that the server is still there. The charts and
// the exports fetch through here, and whatever retries a request listens to `server`.
import { config } from "../base/config.mjs";
import { SERVER_HEALTH, clearWarning, setWarning } from "../base/messages.mjs";

/**
 * What a channel (channel.mjs) hands to each request.
 * @typedef {object} SendOptions
 * @property {AbortSignal} signal It fires when the reply is no longer wanted.
 * @property {(load: ServerLoad) => void} onServerLoad
 */

/**
 * What a reply says of the server's load.
 * @typedef {object} ServerLoad
 * @property {number} serverMs The server's part of the wait for this reply.
 * @property {number} allowance How many requests each channel may keep in flight.
 */

/**
 * @typedef {object} FetchOptions
 * @property {number} [silenceMs] How long the server may send nothing.
 * @property {AbortSignal} [signal]
 * @property {object} [body] It is posted as JSON. Without one, the request is a GET.
 */

export const OFFLINE_WARNING =
  "The server is not answering, so the charts may be out of date. Retrying…";
const NO_REPLY = "The server is not answering.";

const REQUEST_SILENCE_MS = 20000;
const HEALTH_SILENCE_MS = 10000;
const ONLINE_CHECK_MS = 5000;
const OFFLINE_CHECK_MS = 1000;

/** Our own server has rejected the request. No other failure is final. */
export class RefusalError extends Error {
  /**
   * @param {string} message
   * @param {number} status HTTP's.
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** Our own server has no time for the request yet. */
export class BusyError extends Error {}

/** Our own server has answered, but with a fault of its own. */
export class ServerError extends Error {}

/** Whether the server can be reached. It fires "change" when the server goes or comes back. */
class ServerStatus extends EventTarget {
  isOnline = true;
  /** The timer of the next health check. */
  checkTimer = 0;
}

export const server = new ServerStatus();

/** Checks the server's health at once, and at intervals from then on. */
export async function checkServer() {
  clearTimeout(server.checkTimer);
  const isOnline = await isHealthy();
  clearTimeout(server.checkTimer); // Another check may have ended meanwhile.
  server.checkTimer = setTimeout(checkServer, isOnline ? ONLINE_CHECK_MS : OFFLINE_CHECK_MS);
  if (isOnline) {
    clearWarning(SERVER_HEALTH);
  } else {
    setWarning(SERVER_HEALTH, OFFLINE_WARNING);
  }
  if (isOnline !== server.isOnline) {
    server.isOnline = isOnline;
    server.dispatchEvent(new Event("change"));
  }
}

async function isHealthy() {
  try {
    await fetchFromServer("healthz", { silenceMs: HEALTH_SILENCE_MS });
    return true;
  } catch {
    return false;
  }
}

/**
 * Returns the reply of one of the routes that keep up with a drag (app/server/live.py).
 * @param {"hive" | "map" | "run"} route
 * @param {string} query
 * @param {SendOptions} options
 */
export async function fetchLive(route, query, { signal, onServerLoad }) {
  const path = `_live/${config.version}/${route}?${query}`;
  const { chunks, headers } = await fetchFromServer(path, { signal });
  // A proxy may add entries of its own. A server other than our gateway sends none.
  const serverTime = headers.get("Server-Timing")?.match(/beehive;dur=([\d.]+)/);
  const allowance = headers.get("Beehive-Allowance");
  if (serverTime && allowance) {
    onServerLoad({ serverMs: Number(serverTime[1]), allowance: Number(allowance) });
  }
  return JSON.parse(decodeText(chunks));
}

/**
 * Returns a successful reply from our own server, and throws on anything else.
 * @param {string} path From the page's root.
 * @param {FetchOptions} [options]
 */
export async function fetchFromServer(path, options = {}) {
  const { response, chunks } = await download(config.root + path, options);
  const version = response.headers.get("Beehive-Version");
  if (version !== config.version) {
    // A proxy's error page or a Wi-Fi login has no version at all.
    if (version) {
      dispatchEvent(new Event("updated")); // boot.js reloads the page.
    }
    throw new Error(NO_REPLY);
  }
  if (response.status !== 200) {
    throw errorForStatus(response.status, decodeText(chunks).trim());
  }
  return { chunks, headers: response.headers };
}

/**
 * Returns a reply's JSON without letting the page go on meanwhile, and throws on any failure. It is
 * for printing alone: a browser prints as soon as it has told the page, and waits for nothing.
 * @param {string} path From the page's root.
 */
export function fetchBlocking(path) {
  const request = new XMLHttpRequest();
  request.open("GET", location.origin + config.root + path, false);
  try {
    request.send();
  } catch (cause) {
    throw new Error(NO_REPLY, { cause });
  }
  if (!request.getResponseHeader("Beehive-Version")) {
    throw new Error(NO_REPLY);
  }
  if (request.status !== 200) {
    throw errorForStatus(request.status, request.responseText.trim());
  }
  return JSON.parse(request.responseText);
}

/**
 * Reads a whole response. There is no limit but on silence, so a slow download still gets through.
 * @param {string} address
 * @param {FetchOptions} options
 */
async function download(address, { silenceMs = REQUEST_SILENCE_MS, signal, body }) {
  const post = body && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  const controller = new AbortController();
  const abort = () => controller.abort();
  signal?.addEventListener("abort", abort);
  let timer = setTimeout(abort, silenceMs);
  try {
    const response = await fetch(address, { ...post, signal: controller.signal });
    const reader = response.body?.getReader();
    const chunks = [];
    while (reader) {
      clearTimeout(timer);
      timer = setTimeout(abort, silenceMs);
      const { done, value } = await reader.read();
      if (done) {
        break;
      }
      chunks.push(value);
    }
    return { response, chunks };
  } catch (cause) {
    throw new Error(NO_REPLY, { cause });
  } finally {
    clearTimeout(timer);
  }
}

/**
 * @param {number} status
 * @param {string} message
 */
function errorForStatus(status, message) {
  if (status === 503) {
    return new BusyError(message);
  }
  return status < 500 ? new RefusalError(message, status) : new ServerError(message);
}

/** @param {Uint8Array[]} chunks */
export function decodeText(chunks) {
  const decoder = new TextDecoder();
  return chunks.map((chunk) => decoder.decode(chunk, { stream: true })).join("");
}

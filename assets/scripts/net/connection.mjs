// Requests to our own routes, and a regular health check of the server. The charts and the
// exports fetch through here, and whatever retries a request listens to `server`.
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
 * @property {number} serverMs The part of the round trip that was spent in the server.
 * @property {number} concurrencyWindow How many requests each channel may keep in flight.
 */

/**
 * @typedef {object} FetchOptions
 * @property {number} [idleTimeoutMs] How long the server may send nothing.
 * @property {AbortSignal} [signal]
 * @property {object} [body] It is posted as JSON. Without one, the request is a GET.
 */

export const OFFLINE_WARNING =
  "The server is not answering, so the charts may be out of date. Retrying…";
const NO_REPLY = "The server is not answering.";

// A request fails once the server has sent nothing for this long.
const REQUEST_IDLE_TIMEOUT_MS = 20000;
const HEALTH_IDLE_TIMEOUT_MS = 10000;
// The time between two health checks. It is shorter while offline, so the page recovers quickly.
const ONLINE_CHECK_INTERVAL_MS = 5000;
const OFFLINE_CHECK_INTERVAL_MS = 1000;

/** Our own server has rejected the request, with a 4xx status. No other failure is final. */
export class RefusalError extends Error {
  /**
   * @param {string} message
   * @param {number} status The HTTP status code.
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** Our own server has answered "busy", with status 503. The request is worth retrying. */
export class BusyError extends Error {}

/** Our own server has answered with an internal error: any other 5xx status. */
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
  const intervalMs = isOnline ? ONLINE_CHECK_INTERVAL_MS : OFFLINE_CHECK_INTERVAL_MS;
  server.checkTimer = setTimeout(checkServer, intervalMs);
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
    await fetchFromServer("healthz", { idleTimeoutMs: HEALTH_IDLE_TIMEOUT_MS });
    return true;
  } catch {
    return false;
  }
}

/**
 * Returns the reply of one of the routes that keep up with a drag (app/server/live.py).
 * @param {"hive" | "map" | "run" | "gallery"} route
 * @param {string} query
 * @param {SendOptions} options
 */
export async function fetchLive(route, query, { signal, onServerLoad }) {
  const path = `_live/${config.version}/${route}?${query}`;
  const { chunks, headers } = await fetchFromServer(path, { signal });
  // A proxy may add entries of its own. A server other than our gateway sends none.
  const serverTime = headers.get("Server-Timing")?.match(/beehive;dur=([\d.]+)/);
  // The header keeps its released name, as admins may have listed it in their proxies.
  const concurrencyWindow = headers.get("Beehive-Allowance");
  if (serverTime && concurrencyWindow) {
    onServerLoad({ serverMs: Number(serverTime[1]), concurrencyWindow: Number(concurrencyWindow) });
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
 * Returns a reply's JSON by a synchronous request, and throws on any failure. It is for printing
 * alone: a browser prints as soon as its "beforeprint" listeners return, and awaits no promise.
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
 * Reads a whole response. Its only timeout is an idle one, so a slow download still gets through.
 * @param {string} address
 * @param {FetchOptions} options
 */
async function download(address, { idleTimeoutMs = REQUEST_IDLE_TIMEOUT_MS, signal, body }) {
  const post = body && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  const controller = new AbortController();
  const abort = () => controller.abort();
  signal?.addEventListener("abort", abort);
  let timer = setTimeout(abort, idleTimeoutMs);
  try {
    const response = await fetch(address, { ...post, signal: controller.signal });
    const reader = response.body?.getReader();
    const chunks = [];
    while (reader) {
      clearTimeout(timer);
      timer = setTimeout(abort, idleTimeoutMs);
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

/**
 * Decodes a body as UTF-8. A character may be split between two chunks.
 * @param {Uint8Array[]} chunks
 */
export function decodeText(chunks) {
  const decoder = new TextDecoder();
  return chunks.map((chunk) => decoder.decode(chunk, { stream: true })).join("");
}

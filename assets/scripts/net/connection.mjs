// Requests to our own routes, and a watch on the server's health.
import { config } from "../base/config.mjs";
import { setWarning } from "../base/messages.mjs";

export const OFFLINE_WARNING =
  "The server is not answering, so the charts may be out of date. Retrying…";
const PATIENCE = 20000; // ms of silence, before an answer or within it
const CHECK_EVERY = { online: 5000, offline: 1000 };

/** Our own server's no. Nothing else is final. */
export class RefusalError extends Error {}
/** Our own server's "soon". */
export class BusyError extends Error {}

/** Announces "change" when the server goes away or comes back. */
export const server = Object.assign(new EventTarget(), { online: true });
let timer = 0;

/** @param {Uint8Array[]} chunks */
function text(chunks) {
  const decoder = new TextDecoder();
  return chunks.map((chunk) => decoder.decode(chunk, { stream: true })).join("");
}

/** @param {string} path From the page's root. */
export async function fetchFromServer(path, patience = PATIENCE) {
  const abort = new AbortController();
  const wait = () => setTimeout(() => abort.abort(), patience);
  const chunks = [];
  let timeout = wait();
  let response;
  try {
    response = await fetch(config.root + path, { signal: abort.signal });
    for (const reader = response.body?.getReader(); reader;) {
      clearTimeout(timeout);
      timeout = wait();
      const { value } = await reader.read();
      if (!value) break;
      chunks.push(value);
    }
  } catch (cause) {
    throw new Error("The server is not answering.", { cause });
  } finally {
    clearTimeout(timeout);
  }
  const { headers, status } = response;
  const version = headers.get("Beehive-Version"); // a proxy's or a Wi-Fi login's page has none
  if (version && version !== config.version) dispatchEvent(new Event("updated"));
  if (version !== config.version) throw new Error("The server is not answering.");
  if (status === 200) return { chunks, headers };
  const Failure = status === 503 ? BusyError : status < 500 ? RefusalError : Error;
  throw new Failure(text(chunks).trim());
}

/** @param {string} route @param {string} query */
export async function fetchLive(route, query) {
  return JSON.parse(
    text((await fetchFromServer(`_live/${config.version}/${route}?${query}`)).chunks),
  );
}

export async function checkServer() {
  clearTimeout(timer);
  const online = await fetchFromServer("healthz", PATIENCE / 2).then(Boolean, () => false);
  clearTimeout(timer);
  timer = setTimeout(checkServer, CHECK_EVERY[online ? "online" : "offline"]);
  setWarning("server", online ? "" : OFFLINE_WARNING);
  if (online === server.online) return;
  server.online = online;
  server.dispatchEvent(new Event("change"));
}

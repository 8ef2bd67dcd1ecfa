// Lets a script use a Dash callback: it writes to one dcc.Store and listens to another.
// app/views/bridge.py is the other end. Edits, lessons, reading tabs and jobs all go this way.
import { BusyError, checkServer, server } from "./connection.mjs";

/** A call that takes this long prompts a health check, which finds an outage before the timeout. */
const CHECK_SERVER_AFTER_MS = 1000;
const DEFAULT_TIMEOUT_MS = 3000;
/** The timeout doubles after each call in a row that times out, up to this many times. */
const MAX_TIMEOUT_DOUBLINGS = 5;

/**
 * Sets the data of a dcc.Store, which triggers the callbacks that have it as an input.
 * @param {string} store
 * @param {unknown} data
 */
export function writeStore(store, data) {
  window.dash_clientside.set_props(store, { data });
}

/**
 * Calls the listener with the data of a dcc.Store, whenever a callback has written to that.
 * @param {string} store
 * @param {(data: any) => void} listener
 * @param {AbortSignal} [signal] It removes the listener.
 */
export function onStoreChange(store, listener, signal) {
  const passData = (/** @type {Event} */ event) =>
    listener(/** @type {CustomEvent} */ (event).detail);
  addEventListener(store, passData, { signal });
}

/** One Dash callback, which a channel calls as if it were an async function. */
export class DashCallback {
  /** Its stores are `<name>-request` and `<name>-reply`. */
  #name;
  /** How long a first call waits. Dash reports no failed request, so only a timeout shows one. */
  #timeoutMs;
  /** The calls in a row that got no reply. */
  #timeouts = 0;
  /** The calls so far. A reply repeats the serial number of its call. */
  #calls = 0;

  /**
   * @param {string} name
   * @param {{timeoutMs?: number}} options
   */
  constructor(name, { timeoutMs = DEFAULT_TIMEOUT_MS } = {}) {
    this.#name = name;
    this.#timeoutMs = timeoutMs;
  }

  /**
   * Returns the callback's reply, and throws if none comes.
   * @param {object} request
   */
  async call(request) {
    this.#calls += 1;
    const serial = String(this.#calls);
    const waiting = new AbortController();
    try {
      const reply = this.#waitForReply(serial, waiting.signal);
      writeStore(`${this.#name}-request`, { ...request, serial });
      return await reply;
    } finally {
      waiting.abort();
    }
  }

  /**
   * Resolves with the reply to one call. It rejects on "busy", a timeout or a lost connection.
   * @param {string} serial
   * @param {AbortSignal} signal It removes the timers and the listeners.
   * @returns {Promise<any>}
   */
  #waitForReply(serial, signal) {
    // A retry replaces the request before it. So each timeout doubles the next, and even the
    // slowest network gets its reply through in the end.
    const timeoutMs = this.#timeoutMs * 2 ** Math.min(this.#timeouts, MAX_TIMEOUT_DOUBLINGS);
    return new Promise((resolve, reject) => {
      /** @param {{serial: string, value?: unknown, isBusy?: boolean}} reply */
      const receive = (reply) => {
        if (reply.serial !== serial) {
          return;
        }
        this.#timeouts = 0;
        if (reply.isBusy) {
          reject(new BusyError("The server is busy."));
        } else {
          resolve(reply.value);
        }
      };
      const timeOut = () => {
        this.#timeouts += 1;
        reject(new Error("No reply came."));
      };
      const loseConnection = () => reject(new Error("The connection was lost."));

      onStoreChange(`${this.#name}-reply`, receive, signal);
      server.addEventListener("change", loseConnection, { signal });
      setAbortableTimeout(checkServer, CHECK_SERVER_AFTER_MS, signal);
      setAbortableTimeout(timeOut, timeoutMs, signal);
    });
  }
}

/**
 * Runs the action after a delay, unless the signal aborts first.
 * @param {() => void} action
 * @param {number} milliseconds
 * @param {AbortSignal} signal
 */
function setAbortableTimeout(action, milliseconds, signal) {
  const timer = setTimeout(action, milliseconds);
  signal.addEventListener("abort", () => clearTimeout(timer));
}

// The polling client that connects a page to its live class. It polls for snapshots of the class,
// and in between delivers what the user has done. Polling gets through any proxy. Each snapshot is
// complete, so a phone that has slept catches up with the next one. docs/runtime.md describes a
// live class as a whole.
//
// Three fields have other names on the wire, and only this file knows them: a request's `token` is
// sent as `key`, and a snapshot's `screen` and `votingRound` arrive as `place` and `poll`.
import { clearWarning, setWarning, showNotice } from "../base/messages.mjs";
import { RefusalError, ServerError, decodeText, fetchFromServer } from "../net/connection.mjs";
import { countOnFrom, nextSerial } from "./serials.mjs";

/** @typedef {{code: string, ticket: string, token: string}} Credentials */

/**
 * @typedef {object} Message One request to the class's routes.
 * @property {string} route Its name in app/classroom/routes.py.
 * @property {Record<string, any>} [body]
 * @property {number} [serial] Every try has the same. Without one, it gets the next.
 * @property {(reply: Record<string, any>) => void} [onDelivered]
 * @property {(reason: string) => void} [onRefused] Without one, the reason is shown as a notice.
 */

/**
 * @typedef {object} Delivery The request to which a snapshot is the reply.
 * @property {string} route
 * @property {boolean} isSuperseded Whether the server had a later message from this browser.
 */

/**
 * @template Snapshot
 * @typedef {object} PollingOptions
 * @property {Credentials} credentials
 * @property {number} intervalMs The time from one poll to the next.
 * @property {() => Message} nextRequest Returns the poll to send when no message is queued.
 * @property {(snapshot: Snapshot, delivery: Delivery) => void} onSnapshot It gets the reply to
 *   every request, as each is a snapshot.
 * @property {(reason: string) => void} onAccessDenied The class has ended, or has no room.
 */

/** The source of this file's warning (base/messages.mjs). */
const CLASS_UNREACHABLE = Symbol("class unreachable");
const UNREACHABLE_WARNING = "The class cannot be reached. Retrying…";
/** The HTTP statuses that end a page's part in the class: Forbidden and Gone. */
const ACCESS_DENIED_STATUSES = [403, 410];
/**
 * How long the server may send nothing. A request that a sleeping phone has lost must not hold up
 * the next for long.
 */
const IDLE_TIMEOUT_MS = 5000;
const RETRY_MS = 1000;
const FAILURES_BEFORE_WARNING = 3;

/**
 * Posts to one of the class's routes, and returns the reply's bytes.
 * @param {string} route
 * @param {{token: string} & Record<string, any>} request
 */
export async function postForBytes(route, { token, serial = nextSerial(), ...fields }) {
  const body = { ...fields, serial, key: token };
  const { chunks } = await fetchFromServer(`_class/${route}`, {
    body,
    idleTimeoutMs: IDLE_TIMEOUT_MS,
  });
  return chunks;
}

/**
 * Posts to one of the class's routes, and returns the reply's JSON.
 * @param {string} route
 * @param {{token: string} & Record<string, any>} request
 */
export async function post(route, request) {
  return JSON.parse(decodeText(await postForBytes(route, request)));
}

/**
 * Returns the snapshot in a reply, with its fields under the names that the scripts use.
 * @param {Record<string, any>} reply
 */
function readSnapshot({ place, poll, ...otherFields }) {
  delete otherFields.lastSerial; // It changes at every report of a hive, while the class does not.
  return { ...otherFields, screen: place, votingRound: poll };
}

/**
 * Polls the class at intervals, and sends queued messages until they are answered. It has one
 * request in flight at a time, so no snapshot follows a newer one. A request that it has given up on
 * may still reach the server, which knows by its serial that it is out of date.
 * @template Snapshot
 */
export class PollingClient {
  #options;
  /** The queue of messages that the server has yet to answer, oldest first. @type {Message[]} */
  #unsent = [];
  /** The actions that wait until that queue is empty. @type {(() => void)[]} */
  #waitingActions = [];
  #failuresInARow = 0;
  #isOpen = true;
  /** When the latest request was sent. */
  #sentAt = 0;
  /** How long after that the next request is due. */
  #delayMs = 0;
  #timer = 0;
  /** The request in flight, if there is one. @type {Promise<void> | null} */
  #exchange = null;
  #listeners = new AbortController();

  /** @param {PollingOptions<Snapshot>} options */
  constructor(options) {
    this.#options = options;
    const { signal } = this.#listeners;
    addEventListener("online", () => this.pollWithin(0), { signal });
    document.addEventListener("visibilitychange", () => this.pollWithin(0), { signal });
    this.#schedule();
  }

  /** @returns {readonly Message[]} */
  get unsent() {
    return this.#unsent;
  }

  /**
   * Sends the message until the server has taken or refused it.
   * @param {Message} message
   */
  send(message) {
    this.#unsent.push({ ...message, serial: message.serial ?? nextSerial() });
    this.pollWithin(0);
  }

  /**
   * Runs the action once every queued message is answered, and the snapshot shows its effect.
   * @param {() => void} action
   */
  afterSent(action) {
    if (this.#unsent.length > 0) {
      this.#waitingActions.push(action);
    } else {
      action();
    }
  }

  /**
   * Brings the next request forward, so that it follows the last after at most this delay.
   * @param {number} delayMs
   */
  pollWithin(delayMs) {
    if (delayMs < this.#delayMs) {
      this.#delayMs = delayMs;
      this.#schedule();
    }
  }

  /** Stops polling, and resolves once no request is in flight. */
  async close() {
    this.#isOpen = false;
    clearTimeout(this.#timer);
    this.#listeners.abort();
    clearWarning(CLASS_UNREACHABLE);
    await this.#exchange;
  }

  #schedule() {
    clearTimeout(this.#timer);
    if (this.#isOpen && !this.#exchange) {
      const waitMs = this.#sentAt + this.#delayMs - performance.now();
      this.#timer = setTimeout(() => this.#sendNext(), waitMs);
    }
  }

  async #sendNext() {
    this.#sentAt = performance.now();
    this.#delayMs = this.#options.intervalMs;
    this.#exchange = this.#deliver(this.#unsent[0] ?? this.#options.nextRequest());
    try {
      await this.#exchange;
    } finally {
      this.#exchange = null;
      if (this.#failuresInARow > 0) {
        this.#delayMs = RETRY_MS;
      } else if (this.#unsent.length > 0) {
        this.#delayMs = 0;
      }
      this.#schedule();
    }
    while (this.#isOpen && this.#unsent.length === 0 && this.#waitingActions.length > 0) {
      this.#waitingActions.shift()?.();
    }
  }

  /** @param {Message} message */
  async #deliver(message) {
    const { route, body, serial = nextSerial() } = message;
    let reply;
    try {
      reply = await post(route, { ...this.#options.credentials, ...body, serial });
    } catch (error) {
      if (this.#isOpen) {
        this.#handleFailure(/** @type {Error} */ (error), message);
      }
      return;
    }
    this.#finish(message);
    countOnFrom(reply.lastSerial);
    if (this.#isOpen) {
      message.onDelivered?.(reply);
      const snapshot = /** @type {Snapshot} */ (readSnapshot(reply));
      this.#options.onSnapshot(snapshot, { route, isSuperseded: reply.lastSerial > serial });
    }
  }

  /**
   * Reports a refusal, which is final. After any other failure the message stays queued.
   * @param {Error} error
   * @param {Message} message
   */
  #handleFailure(error, message) {
    if (error instanceof RefusalError) {
      this.#finish(message);
      if (ACCESS_DENIED_STATUSES.includes(error.status)) {
        this.#options.onAccessDenied(error.message);
      } else if (message.onRefused) {
        message.onRefused(error.message);
      } else {
        showNotice(error.message);
      }
      return;
    }
    this.#failuresInARow += 1;
    if (this.#failuresInARow >= FAILURES_BEFORE_WARNING) {
      const text = error instanceof ServerError ? error.message : UNREACHABLE_WARNING;
      setWarning(CLASS_UNREACHABLE, text);
    }
  }

  /**
   * Takes an answered message off the queue, and clears any warning.
   * @param {Message} message
   */
  #finish(message) {
    this.#unsent = this.#unsent.filter((other) => other !== message);
    this.#failuresInARow = 0;
    clearWarning(CLASS_UNREACHABLE);
  }
}

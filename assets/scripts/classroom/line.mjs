// A page's line to its class. It keeps asking for news, and in between delivers what the user has
// done. Short requests get through any proxy, and after a sleep the next one catches up by itself.
import { clearWarning, setWarning, showNotice } from "../base/messages.mjs";
import { RefusalError, ServerError, decodeText, fetchFromServer } from "../net/connection.mjs";

/** @typedef {{code: string, ticket: string, key: string}} Credentials */

/**
 * @typedef {object} Message
 * @property {string} route Its name in app/classroom/routes.py.
 * @property {Record<string, any>} [body]
 * @property {() => void} [onDelivered]
 * @property {(reason: string) => void} [onRefused] Without one, the reason is shown as a notice.
 */

/**
 * @template News
 * @typedef {object} LineOptions
 * @property {Credentials} credentials
 * @property {number} intervalMs The time from one request for news to the next.
 * @property {() => Message} nextRequest
 * @property {(news: News, message: Message) => void} onNews Every reply is news.
 * @property {(reason: string) => void} onShutOut The class has ended, or has no room.
 */

const CLASS_UNREACHABLE = Symbol("class unreachable");
const UNREACHABLE_WARNING = "The class cannot be reached. Retrying…";
const SHUT_OUT_STATUSES = [403, 410];
const SILENCE_MS = 5000; // A request that a sleeping phone has lost must not hold up the next.
const RETRY_MS = 1000;
const FAILURES_BEFORE_WARNING = 3;

/**
 * Posts to one of the class's routes, and returns the reply's bytes.
 * @param {string} route
 * @param {object} body
 */
export async function postForBytes(route, body) {
  const { chunks } = await fetchFromServer(`_class/${route}`, { body, silenceMs: SILENCE_MS });
  return chunks;
}

/**
 * The same, for a reply in JSON.
 * @param {string} route
 * @param {object} body
 */
export async function post(route, body) {
  return JSON.parse(decodeText(await postForBytes(route, body)));
}

/**
 * It has one request in flight at a time, so messages arrive in order and news is never stale.
 * @template News
 */
export class ClassLine {
  #options;
  /** The messages that have yet to arrive, oldest first. @type {Message[]} */
  #unsent = [];
  /** What waits until they all have. @type {(() => void)[]} */
  #waitingActions = [];
  #failuresInARow = 0;
  #isOpen = true;
  /** When the latest request was sent, and how long after that the next is due. */
  #sentAt = 0;
  #gapMs = 0;
  #timer = 0;
  /** The request in flight, if there is one. @type {Promise<void> | null} */
  #exchange = null;
  #listeners = new AbortController();

  /** @param {LineOptions<News>} options */
  constructor(options) {
    this.#options = options;
    const { signal } = this.#listeners;
    addEventListener("online", () => this.askWithin(0), { signal });
    document.addEventListener("visibilitychange", () => this.askWithin(0), { signal });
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
    this.#unsent.push(message);
    this.askWithin(0);
  }

  /**
   * Runs the action once every message has arrived, and the news is of their effect.
   * @param {() => void} action
   */
  afterSent(action) {
    if (this.#unsent.length > 0) {
      this.#waitingActions.push(action);
    } else {
      action();
    }
  }

  /** @param {number} gapMs The next request then follows the last after no more than this. */
  askWithin(gapMs) {
    if (gapMs < this.#gapMs) {
      this.#gapMs = gapMs;
      this.#schedule();
    }
  }

  /** Resolves once no request is in flight. */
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
      const waitMs = this.#sentAt + this.#gapMs - performance.now();
      this.#timer = setTimeout(() => this.#sendNext(), waitMs);
    }
  }

  async #sendNext() {
    this.#sentAt = performance.now();
    this.#gapMs = this.#options.intervalMs;
    this.#exchange = this.#deliver(this.#unsent[0] ?? this.#options.nextRequest());
    try {
      await this.#exchange;
    } finally {
      this.#exchange = null;
      if (this.#failuresInARow > 0) {
        this.#gapMs = RETRY_MS;
      } else if (this.#unsent.length > 0) {
        this.#gapMs = 0;
      }
      this.#schedule();
    }
    while (this.#isOpen && this.#unsent.length === 0 && this.#waitingActions.length > 0) {
      this.#waitingActions.shift()?.();
    }
  }

  /** @param {Message} message */
  async #deliver(message) {
    let news;
    try {
      news = await post(message.route, { ...this.#options.credentials, ...message.body });
    } catch (error) {
      if (this.#isOpen) {
        this.#handleFailure(/** @type {Error} */ (error), message);
      }
      return;
    }
    this.#finish(message);
    if (this.#isOpen) {
      message.onDelivered?.();
      this.#options.onNews(news, message);
    }
  }

  /**
   * @param {Error} error
   * @param {Message} message
   */
  #handleFailure(error, message) {
    if (error instanceof RefusalError) {
      this.#finish(message);
      if (SHUT_OUT_STATUSES.includes(error.status)) {
        this.#options.onShutOut(error.message);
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

  /** @param {Message} message */
  #finish(message) {
    this.#unsent = this.#unsent.filter((other) => other !== message);
    this.#failuresInARow = 0;
    clearWarning(CLASS_UNREACHABLE);
  }
}

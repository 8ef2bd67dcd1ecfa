// A channel keeps one part of the page up to date with the server. Edits, charts and text each have
// one. As a rule it keeps one request in flight, and coalesces the changes that happen meanwhile:
// when the reply comes, it asks about the latest state only. So a drag always ends on its last
// value. A request that fails is retried with exponential back-off.
//
// On a slow network, the charts' channels keep several requests in flight (congestion_control.mjs).
// Their replies may then come in any order. A reply *overtakes* all requests that were sent before
// its own, and whatever becomes of those is ignored, so an older reply never follows a newer one.
import { clearBusy, clearWarning, setBusy, setWarning } from "../base/messages.mjs";
import { sleep } from "../base/utilities.mjs";
import { CongestionControl } from "./congestion_control.mjs";
import {
  BusyError,
  OFFLINE_WARNING,
  RefusalError,
  ServerError,
  checkServer,
  server,
} from "./connection.mjs";

/** @import { SendOptions } from "./connection.mjs" */

/**
 * The part of the page that a channel serves.
 * @template Request, Reply
 * @typedef {object} ChannelClient
 * @property {() => Request | null} nextRequest Returns what it needs for the present state, if
 *   anything. The channel sends that unless it equals the request that was last answered.
 * @property {(request: Request, options: SendOptions) => Promise<Reply>} send
 * @property {(reply: Reply, request: Request) => void} receive
 * @property {(request: Request, reason: string) => void} [onRefusal] Is told that the server has
 *   rejected a request. Without it, a refusal is retried like any other failure.
 * @property {(isLate: boolean) => void} [onLate] Is told whether a reply is overdue. Without it,
 *   the channel shows a warning of its own.
 * @property {(next: Request, latest: Request) => boolean} [mayOverlap] Whether the next request
 *   may be sent while the latest is in flight. Without it, only one is ever in flight.
 * @property {(next: Request | null, pending: Request) => boolean} [replaces] Whether the next
 *   request, or the lack of one, makes a pending request obsolete. The channel then aborts that.
 */

/**
 * One sending of a request.
 * @template Request
 * @typedef {object} Attempt
 * @property {Request} request
 * @property {number} startMs
 * @property {AbortController} controller
 */

const LATE_WARNING = "The server is slow to answer, so the charts may be out of date. Waiting…";
const ERROR_WARNING = "The server reports an error, so the charts may be out of date. Retrying…";
/** After this long without a reply, the user is told that the charts may be out of date. */
const LATE_AFTER_MS = 2000;
/** The delay before a retry after "busy". It is constant, as that answer is cheap to give. */
const BUSY_RETRY_DELAY_MS = 300;
/** The delay before a retry after any other failure. It doubles with each failure in a row. */
const FIRST_RETRY_DELAY_MS = 500;
/** This caps the back-off at 4 s, so that the page catches up soon after a long fault. */
const MAX_RETRY_DOUBLINGS = 3;
/**
 * How long an overtaken request may still run before it is aborted. Aborting closes its connection,
 * which is slow to replace, but a request that is lost must not hold a connection for long.
 */
const OVERTAKEN_GRACE_MS = 500;

/** @type {Channel<any, any>[]} */
const channels = [];

/** Lets every channel send what its client needs. Call it when any such need may have changed. */
export function syncChannels() {
  for (const channel of channels) {
    channel.sync();
  }
}

server.addEventListener("change", syncChannels);

/**
 * Returns a new channel for a client. It sends nothing until it is synced.
 * @template Request, Reply
 * @param {ChannelClient<Request, Reply>} client
 */
export function openChannel(client) {
  const channel = new Channel(client);
  channels.push(channel);
  return channel;
}

/**
 * Sends one client's requests, retries those that fail, and tells the user of delays.
 * @template Request, Reply
 */
class Channel {
  #client;
  #congestionControl = new CongestionControl();
  /** The request whose reply the client has, as JSON. @type {string | null} */
  #answeredRequest = null;
  /** The attempts whose replies are still wanted, oldest first. @type {Attempt<Request>[]} */
  #inFlight = [];
  /** The timer that ends the pacing interval. @type {number | undefined} */
  #pacingTimer;
  #isWaitingToRetry = false;
  /** The failures in a row, each of which lengthens the wait before a retry. */
  #failures = 0;
  /** The timer for an overdue reply, which retries do not reset. @type {number | undefined} */
  #lateTimer;
  /** The ids under which this channel sets and clears its busy state and its warnings. */
  #sources = { busy: Symbol("busy"), late: Symbol("late"), failure: Symbol("failure") };

  /** @param {ChannelClient<Request, Reply>} client */
  constructor(client) {
    this.#client = client;
  }

  get isActive() {
    return this.#inFlight.length > 0;
  }

  /** Lets the last request be sent again, for a client that has thrown its reply away. */
  forgetReply() {
    this.#answeredRequest = null;
  }

  /** Sends the client's next request, if it is new and congestion control allows it. */
  sync() {
    if (this.#isWaitingToRetry) {
      return;
    }
    const request = this.#client.nextRequest();
    this.#abortRequestsReplacedBy(request);
    if (request !== null && this.#isNew(request)) {
      setBusy(this.#sources.busy);
      this.#sendWhenDue(request);
    } else if (!this.isActive) {
      clearBusy(this.#sources.busy);
      this.#resetWarningsAndBackOff();
    }
  }

  /**
   * Returns whether a request differs from the latest in flight, or else from the last answered.
   * @param {Request} request
   */
  #isNew(request) {
    const latest = this.#inFlight.at(-1);
    const lastAskedFor = latest ? JSON.stringify(latest.request) : this.#answeredRequest;
    return JSON.stringify(request) !== lastAskedFor;
  }

  /** @param {Request | null} request */
  #abortRequestsReplacedBy(request) {
    for (const attempt of this.#inFlight) {
      if (this.#client.replaces?.(request, attempt.request)) {
        attempt.controller.abort(); // The server notices, and drops the work.
        this.#forget(attempt);
      }
    }
  }

  /**
   * Sends a request now, or leaves it to a later `sync` if it must wait.
   * @param {Request} request
   */
  #sendWhenDue(request) {
    clearTimeout(this.#pacingTimer);
    if (!server.isOnline) {
      return;
    }
    const latest = this.#inFlight.at(-1);
    if (!latest) {
      this.#attempt(request);
      return;
    }
    const activeChannels = channels.filter((channel) => channel.isActive).length;
    const { concurrencyWindow, pacingIntervalMs } = this.#congestionControl.limits(activeChannels);
    const isWindowFull = this.#inFlight.length >= concurrencyWindow;
    if (isWindowFull || !this.#client.mayOverlap?.(request, latest.request)) {
      return; // `sync` runs again when an attempt ends.
    }
    const waitMs = latest.startMs + pacingIntervalMs - performance.now();
    if (waitMs > 0) {
      this.#pacingTimer = setTimeout(() => this.sync(), waitMs);
    } else {
      this.#attempt(request);
    }
  }

  /** @param {Request} request */
  async #attempt(request) {
    const attempt = { request, startMs: performance.now(), controller: new AbortController() };
    this.#inFlight.push(attempt);
    this.#answeredRequest = null;
    this.#startLateTimer();
    try {
      await this.#exchange(attempt);
    } finally {
      this.sync(); // This retries a failure, or catches up with what changed meanwhile.
    }
  }

  /**
   * Sends an attempt's request and handles the outcome, unless it was overtaken or aborted.
   * @param {Attempt<Request>} attempt
   */
  async #exchange(attempt) {
    const { request, startMs, controller } = attempt;
    /** @type {SendOptions} */
    const options = {
      signal: controller.signal,
      onServerLoad: (load) => {
        this.#congestionControl.recordReply({ roundTripMs: performance.now() - startMs, ...load });
      },
    };
    let reply;
    try {
      reply = await this.#client.send(request, options);
    } catch (error) {
      if (this.#inFlight.includes(attempt)) {
        await this.#handleFailure(attempt, error);
      }
      return;
    }
    if (this.#inFlight.includes(attempt)) {
      this.#markAnswered(attempt);
      this.#client.receive(reply, request); // If this changes the state, `sync` may send at once.
    }
  }

  /**
   * Passes a refusal on to the client, or else waits until a retry is due.
   * @param {Attempt<Request>} attempt
   * @param {unknown} error
   */
  async #handleFailure(attempt, error) {
    if (error instanceof RefusalError && this.#client.onRefusal) {
      this.#markAnswered(attempt);
      this.#client.onRefusal(attempt.request, error.message);
      return;
    }
    if (error instanceof BusyError) {
      this.#congestionControl.recordBusy();
    }
    if (attempt !== this.#inFlight.at(-1)) {
      this.#forget(attempt); // It needs neither a warning nor a retry, as a newer one is under way.
      return;
    }
    // The retry starts afresh, so that it waits for no earlier request, which may be lost too.
    this.#forgetUpTo(attempt);
    this.#answeredRequest = null;
    if (error instanceof BusyError) {
      await this.#waitToRetry(BUSY_RETRY_DELAY_MS);
    } else {
      const warning = error instanceof ServerError ? ERROR_WARNING : OFFLINE_WARNING;
      setWarning(this.#sources.failure, warning);
      checkServer();
      const doublings = Math.min(this.#failures, MAX_RETRY_DOUBLINGS);
      this.#failures += 1;
      await this.#waitToRetry(FIRST_RETRY_DELAY_MS * 2 ** doublings);
    }
  }

  /** @param {number} milliseconds */
  async #waitToRetry(milliseconds) {
    this.#isWaitingToRetry = true;
    await sleepWithJitter(milliseconds);
    this.#isWaitingToRetry = false;
  }

  /** @param {Attempt<Request>} attempt */
  #forget(attempt) {
    this.#inFlight = this.#inFlight.filter((other) => other !== attempt);
  }

  /**
   * Takes an attempt that has ended out of flight, and with it all earlier ones.
   * @param {Attempt<Request>} attempt
   */
  #forgetUpTo(attempt) {
    const position = this.#inFlight.indexOf(attempt);
    for (const overtaken of this.#inFlight.slice(0, position)) {
      setTimeout(() => overtaken.controller.abort(), OVERTAKEN_GRACE_MS);
    }
    this.#inFlight = this.#inFlight.slice(position + 1);
  }

  /** @param {Attempt<Request>} attempt */
  #markAnswered(attempt) {
    this.#forgetUpTo(attempt);
    this.#answeredRequest = JSON.stringify(attempt.request);
    this.#resetWarningsAndBackOff();
    if (this.isActive) {
      this.#startLateTimer();
    }
  }

  #startLateTimer() {
    this.#lateTimer ??= setTimeout(() => this.#reportLate(true), LATE_AFTER_MS);
  }

  #resetWarningsAndBackOff() {
    clearTimeout(this.#lateTimer);
    this.#lateTimer = undefined;
    this.#failures = 0;
    this.#reportLate(false);
    clearWarning(this.#sources.failure);
  }

  /** @param {boolean} isLate */
  #reportLate(isLate) {
    if (this.#client.onLate) {
      this.#client.onLate(isLate);
    } else if (isLate) {
      setWarning(this.#sources.late, LATE_WARNING);
    } else {
      clearWarning(this.#sources.late);
    }
  }
}

/**
 * Waits for 50% to 150% of a time, at random, so that a class does not retry all at once.
 * @param {number} milliseconds
 */
function sleepWithJitter(milliseconds) {
  return sleep(milliseconds * (0.5 + Math.random()));
}

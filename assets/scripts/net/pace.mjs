// Decides whether a channel's requests may overlap, from the timing of its last few replies.
// Overlap hides a slow network. But where the server is the limit it would only lengthen the queue
// there, for the whole class. So each reply states the server's own part of the wait, and how many
// requests each channel may keep in flight (app/server/allowance.py).

/**
 * @typedef {object} Timing
 * @property {number} totalMs From sending a request to having its reply.
 * @property {number} serverMs The server's part of that.
 * @property {number} allowance The requests in flight that the server allowed.
 */

/** A server that causes this much of each wait is the limit, whatever its allowance. */
const SLOW_SERVER_SHARE = 0.4;
/** Browsers open this many to one server, and make any further request wait. */
const CONNECTIONS = 6;
/** Quicker replies are not recorded, as they may be from a cache and tell of a past load. */
const CACHED_REPLY_MS = 16;
/** Overlap needs a round trip at least this long. A shorter one may be the page's own drawing. */
const SLOW_NETWORK_MS = 40;
/** Drawing makes a gap's timer ring late, so it is set for this share of the gap. */
const TIMER_SHARE = 0.8;
/** Several are kept, so that one reply that Wi-Fi has held up changes nothing. */
const TIMINGS_KEPT = 5;

export class Pace {
  /** @type {Timing[]} */
  #timings = [];

  /** @param {Timing} timing */
  record(timing) {
    if (timing.totalMs >= CACHED_REPLY_MS) {
      this.#timings = [...this.#timings, timing].slice(-TIMINGS_KEPT);
    }
  }

  /** A server that answers "busy" is the limit, whatever the earlier timings say. */
  recordBusy() {
    this.#timings = [];
  }

  /**
   * Returns how many requests may be in flight, and the time to leave between two. That time
   * spreads them over a round trip, so that their replies come evenly.
   * @param {number} activeChannels Those that share the browser's connections at present.
   */
  limits(activeChannels) {
    if (!this.#isNetworkTheLimit()) {
      return { mostInFlight: 1, gapMs: 0 };
    }
    // The least allowance counts, as the replies may come from workers with different loads.
    const allowances = this.#timings.map((timing) => timing.allowance);
    const mostInFlight = Math.min(...allowances, Math.floor(CONNECTIONS / activeChannels));
    return { mostInFlight, gapMs: (TIMER_SHARE * this.#roundTripMs()) / mostInFlight };
  }

  /** The second quickest counts. Drawing held up the slower ones, and one may be from a cache. */
  #roundTripMs() {
    const times = ascending(this.#timings.map((timing) => timing.totalMs));
    return times[1] ?? times[0];
  }

  #isNetworkTheLimit() {
    if (this.#timings.length === 0 || this.#roundTripMs() < SLOW_NETWORK_MS) {
      return false;
    }
    const serverShares = this.#timings.map((timing) => timing.serverMs / timing.totalMs);
    return median(serverShares) < SLOW_SERVER_SHARE;
  }
}

/** @param {number[]} values */
function median(values) {
  return ascending(values)[Math.floor(values.length / 2)];
}

/** @param {number[]} values */
function ascending(values) {
  return [...values].sort((first, second) => first - second);
}

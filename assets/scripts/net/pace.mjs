// Decides whether a channel's requests may overlap, from the timing of its last few replies.
// Overlap hides a slow network. But where the server is the limit it would only lengthen the queue
// there, for the whole class. So each reply states the server's own part of the wait, and how many
// requests at a time it has room for (app/server/allowance.py).

/**
 * @typedef {object} Timing
 * @property {number} totalMs From sending a request to having its reply.
 * @property {number} serverMs The server's part of that.
 * @property {number} allowance The requests in flight that the server allowed.
 */

/** If this much of a wait is the server's, it is the limit, whatever it allows. */
const SLOW_SERVER_SHARE = 0.4;
/** Browsers open this many to one server, and make any further request wait. */
const CONNECTIONS = 6;
/** A quicker reply needs no overlap. It may also be from a cache, and tell of a past load. */
const FRAME_MS = 16;
/** Drawing alone can hold a reply up for this long, and overlap would only add to the drawing. */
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
    if (timing.totalMs >= FRAME_MS) {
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

  /** The quickest counts, as the others include the time for which drawing held them up. */
  #roundTripMs() {
    return Math.min(...this.#timings.map((timing) => timing.totalMs));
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
  const sorted = [...values].sort((first, second) => first - second);
  return sorted[Math.floor(sorted.length / 2)];
}

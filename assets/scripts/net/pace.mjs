// Decides whether a channel's requests may overlap, from the timing of its last few replies.
// Overlap hides a slow network. But where the server is the limit it would only lengthen the queue
// there, for the whole class. So the server states its own part of each wait (Server-Timing).

/**
 * @typedef {object} Timing
 * @property {number} totalMs From sending a request to having its reply.
 * @property {number} serverMs The server's part of that.
 */

const MOST_IN_FLIGHT = 4;
/** Browsers open this many to one server, and make any further request wait. */
const CONNECTIONS = 6;
/** Charts could hardly be drawn more often. */
const SHORTEST_GAP_MS = 20;
/** The median of these counts, so that one reply that Wi-Fi has held up changes nothing. */
const TIMINGS_KEPT = 5;

export class Pace {
  /** @type {Timing[]} */
  #timings = [];

  /** @param {Timing} timing */
  record(timing) {
    // A quicker reply needs no overlap, and may be from a cache, with the server's time of old.
    if (timing.totalMs >= SHORTEST_GAP_MS) {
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
    const mostInFlight = Math.min(MOST_IN_FLIGHT, Math.floor(CONNECTIONS / activeChannels));
    const roundTripMs = median(this.#timings.map((timing) => timing.totalMs));
    return { mostInFlight, gapMs: Math.max(roundTripMs / mostInFlight, SHORTEST_GAP_MS) };
  }

  /** It is, if the server would be done with each request before the next one came. */
  #isNetworkTheLimit() {
    if (this.#timings.length === 0) {
      return false;
    }
    const serverShares = this.#timings.map((timing) => timing.serverMs / timing.totalMs);
    return median(serverShares) < 1 / MOST_IN_FLIGHT;
  }
}

/** @param {number[]} values */
function median(values) {
  const sorted = [...values].sort((first, second) => first - second);
  return sorted[Math.floor(sorted.length / 2)];
}

// Congestion control for one channel (channel.mjs). From the channel's last few replies it works
// out two limits:
//   the concurrency window   how many requests may be in flight at once
//   the pacing interval      the least time between sending one of them and the next
//
// With a window of one, a drag gets one update for each round trip. A wider window hides a slow
// network, but it helps only if the network is the bottleneck. If the server is, more requests only
// lengthen its queue, for the whole class. So each reply says how long the server took, and how
// wide a window the server allows at its present load (app/server/concurrency_window.py).

/**
 * What one reply tells of the network and the server.
 * @typedef {object} Sample
 * @property {number} roundTripMs The round-trip time, from sending the request to having read its
 *   reply. It includes the server's time, and any drawing that kept the page from reading.
 * @property {number} serverMs The part of the round trip that was spent in the server.
 * @property {number} concurrencyWindow The widest window that the server allowed.
 */

/**
 * How many of the latest samples are kept. With five, the median ignores two outliers, such as
 * replies that Wi-Fi held up. More would steady the window but make it slower to reopen, as a
 * narrow window from the server applies until its sample is dropped.
 */
const SAMPLE_COUNT = 5;

/**
 * A reply that comes within this time, about one frame, gives no sample. It may be from the
 * browser's cache, and would then tell nothing of the network and repeat the server's old load.
 * If this were lower, dragging back over cached values would close the window. It must stay well
 * under `SLOW_ROUND_TRIP_MS`, or a network that has become fast would never be noticed.
 */
const CACHED_REPLY_MS = 16;

/**
 * The window opens only if the round-trip time is at least this. Below it, one request at a time
 * already gives 25 updates a second, and the delay may be the page's own drawing. If this were
 * lower, slow laptops on a fast network would load the server for no gain. If it were higher,
 * drags on a middling network would be less smooth.
 */
const SLOW_ROUND_TRIP_MS = 40;

/**
 * The server is the bottleneck if it takes at least this share of the median round trip, and the
 * window is then one. This catches what the server's own window misses: maps that are slow to
 * compute, and a worker that gets too little CPU to look busy. It is under a half so that the page
 * backs off before the server causes most of the wait. A higher value favours one user's drag, and
 * a lower one favours the rest of the class.
 */
const SERVER_BOTTLENECK_SHARE = 0.4;

/**
 * How many HTTP/1.1 connections a browser opens to one server. The active channels share them
 * equally. A higher value would only make requests queue in the browser, where they grow stale.
 */
const BROWSER_CONNECTIONS = 6;

/**
 * The pacing interval is this share of the ideal one, which is the round-trip time divided by the
 * window. It is under 1 because timers fire late while the page draws, which would leave part of
 * the window unused. Nearer to 0, requests would leave in bursts, and the charts would jerk.
 */
const PACING_FACTOR = 0.8;

export class CongestionControl {
  /** Oldest first. @type {Sample[]} */
  #samples = [];

  /**
   * Takes account of a reply, unless it came so quickly that it may be from the cache.
   * @param {Sample} sample
   */
  recordReply(sample) {
    if (sample.roundTripMs >= CACHED_REPLY_MS) {
      this.#samples = [...this.#samples, sample].slice(-SAMPLE_COUNT);
    }
  }

  /** Closes the window to one until the next sample, as the server has answered "busy". */
  recordBusy() {
    this.#samples = [];
  }

  /**
   * Returns the concurrency window and the pacing interval. The interval spreads a window's
   * requests over one round trip, so that their replies arrive evenly.
   * @param {number} activeChannels How many channels have requests in flight, including this one.
   */
  limits(activeChannels) {
    if (!this.#isNetworkTheBottleneck()) {
      return { concurrencyWindow: 1, pacingIntervalMs: 0 };
    }
    // The narrowest window applies, as the replies may come from workers with different loads.
    const serverWindows = this.#samples.map((sample) => sample.concurrencyWindow);
    const ownConnections = Math.max(1, Math.floor(BROWSER_CONNECTIONS / activeChannels));
    const concurrencyWindow = Math.min(...serverWindows, ownConnections);
    const pacingIntervalMs = (PACING_FACTOR * this.#estimateRoundTripMs()) / concurrencyWindow;
    return { concurrencyWindow, pacingIntervalMs };
  }

  /**
   * Estimates the round-trip time from the second quickest sample. Drawing may have held up the
   * slower ones, and the quickest may be from the cache after all.
   */
  #estimateRoundTripMs() {
    const times = ascending(this.#samples.map((sample) => sample.roundTripMs));
    return times[1] ?? times[0];
  }

  #isNetworkTheBottleneck() {
    if (this.#samples.length === 0 || this.#estimateRoundTripMs() < SLOW_ROUND_TRIP_MS) {
      return false;
    }
    const serverShares = this.#samples.map((sample) => sample.serverMs / sample.roundTripMs);
    return median(serverShares) < SERVER_BOTTLENECK_SHARE;
  }
}

/**
 * Returns the middle value, or the higher of the two in the middle.
 * @param {number[]} values
 */
function median(values) {
  return ascending(values)[Math.floor(values.length / 2)];
}

/** @param {number[]} values */
function ascending(values) {
  return [...values].sort((first, second) => first - second);
}

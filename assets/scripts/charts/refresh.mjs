// Keeps the dashboard up to date with the page state. There is one channel (net/channel.mjs) for
// each of the server's live routes (app/server/live.py), so a slow map never holds up the rest:
//   hive   the verdict, the two charts beside the map, and the map's markers
//   map    the map's grid, which stays the same while only the hive's point on it changes
//   run    a long run, once its job (controls/jobs.mjs) has finished
// Each class here decides what to request, and hands the reply to the dashboard. docs/runtime.md
// traces a drag from the slider to the charts.
import { config } from "../base/config.mjs";
import { definitionKeys } from "../base/schema.mjs";
import { jobTools } from "../controls/jobs.mjs";
import { currentScreenId, currentStepDisplay } from "../lessons/step.mjs";
import { showGoal } from "../lessons/bar.mjs";
import { openChannel, syncChannels } from "../net/channel.mjs";
import { fetchLive } from "../net/connection.mjs";
import { gridQuery } from "../state/axes.mjs";
import { markAccepted, revertToAccepted } from "../state/edits.mjs";
import { isMoving, onRest, reducedMotion } from "../state/motion.mjs";
import { currentModelTab, joinQueries, modelQuery, onStateChange, state } from "../state/state.mjs";
import { themeQuery } from "../state/theme.mjs";

/** @import { JobRequest } from "../controls/jobs.mjs" */
/** @import { SendOptions } from "../net/connection.mjs" */
/** @import { StateValues } from "../state/state.mjs" */
/** @import { Dashboard, HiveReply, MapReply, RunReply } from "./dashboard.mjs" */

/**
 * @typedef {object} HiveRequest
 * @property {string} query
 * @property {string} screenId Of the lesson's open screen. It is not sent, but each screen needs a
 *   reply of its own to tell whether its goal is met.
 */

/** @typedef {{reply: HiveReply, requestedValues: StateValues}} HiveResult */

/**
 * @typedef {object} MapRequest
 * @property {string} query
 * @property {number} size Cells along a side of the grid. An estimated preview comes with more.
 * @property {JobRequest} [job] For a full grid, its job. A grid computed anew is thus fetched anew.
 */

/**
 * @typedef {object} RunRequest
 * @property {string} query
 * @property {JobRequest} job The job that computed the run.
 */

/** The longest that a preview may take and still keep up with a drag. */
const SLOW_PREVIEW_MS = 100;

/** @param {Dashboard} dashboard */
export function startRefresh(dashboard) {
  openChannel(new HiveRefresher(dashboard));

  openChannel(new MapRefresher(dashboard));
  onRest(syncChannels); // At rest, a rough grid gives way to a preview.

  const runRefresher = new RunRefresher(dashboard, { onDiscard: () => runChannel.forgetReply() });
  const runChannel = openChannel(runRefresher);
  onStateChange(() => runRefresher.removeOutdatedRun());
}

/** Fetches all that depends on the current hive, for its channel. */
class HiveRefresher {
  #dashboard;

  /** @param {Dashboard} dashboard */
  constructor(dashboard) {
    this.#dashboard = dashboard;
  }

  /** @returns {HiveRequest | null} */
  nextRequest() {
    const modelTab = currentModelTab();
    if (!modelTab) {
      return null;
    }
    const query = liveQuery(modelQuery(modelTab.hiveKeys), currentStepDisplay()?.hiveQuery);
    return { query, screenId: currentScreenId() };
  }

  mayOverlap() {
    return isMoving();
  }

  /**
   * @param {HiveRequest} request
   * @param {SendOptions} options
   * @returns {Promise<HiveResult>}
   */
  async send({ query }, options) {
    const requestedValues = { ...state }; // The state may move on before the reply comes.
    const reply = await fetchLive("hive", query, options);
    return { reply, requestedValues };
  }

  /**
   * @param {HiveResult} result
   * @param {HiveRequest} request
   */
  receive({ reply, requestedValues }, { screenId }) {
    if (definitionKeys().every((key) => requestedValues[key] === state[key])) {
      markAccepted(requestedValues);
    }
    this.#dashboard.showHive(reply, requestedValues);
    // A late reply about another step's goal must not uncover this step's charts.
    showGoal(screenId === currentScreenId() ? reply.goal : null);
  }

  /**
   * Takes back values that the server rejects, unless the user has already left them.
   * @param {HiveRequest} request
   * @param {string} reason
   */
  onRefusal({ query }, reason) {
    if (query === this.nextRequest()?.query) {
      revertToAccepted(reason);
    }
  }
}

/**
 * Fetches the map, for its channel. That is the full grid if one has been computed, and otherwise
 * a preview. Where a preview would keep the user waiting, a rough grid comes first.
 */
class MapRefresher {
  #dashboard;
  /** The request whose reply is on show. @type {MapRequest | null} */
  #shownRequest = null;
  /** Whether the last preview took too long for a drag, or never came. */
  #wasPreviewSlow = false;

  /** @param {Dashboard} dashboard */
  constructor(dashboard) {
    this.#dashboard = dashboard;
  }

  /** @returns {MapRequest | null} */
  nextRequest() {
    const modelTab = currentModelTab();
    if (!modelTab) {
      return null;
    }
    const query = liveQuery(gridQuery(modelTab.mapKeys), currentStepDisplay()?.mapQuery);
    const job = jobTools.finishedGrid();
    if (job) {
      return { query, size: job.size, job };
    }
    const size = this.#needsRoughGrid(query) ? config.sizes.rough : config.sizes.preview;
    return { query, size };
  }

  /** @param {string} query */
  #needsRoughGrid(query) {
    if (query === this.#shownRequest?.query) {
      // The right map is on show. If it is rough, it stays so until the drag has ended.
      return isMoving() && this.#shownRequest.size === config.sizes.rough;
    }
    if (currentModelTab()?.slowPreviews) {
      return true;
    }
    return isMoving() && this.#wasPreviewSlow;
  }

  /**
   * Returns whether the next request may go while the latest is in flight. Only rough grids may.
   * One for the same settings as a preview in flight must wait, as it would be the newer request,
   * and so replace the sharper map.
   * @param {MapRequest} next
   * @param {MapRequest} latest
   */
  mayOverlap(next, latest) {
    return isMoving() && next.size === config.sizes.rough && next.query !== latest.query;
  }

  /**
   * Returns whether a request in flight should be aborted, as it is for settings or a tab that the
   * user has left. The exceptions are a drag's rough maps, and previews that keep up with it, as
   * each is a step on its way.
   * @param {MapRequest | null} next
   * @param {MapRequest} pending
   */
  replaces(next, pending) {
    if (next === null) {
      return true;
    }
    if (next.query === pending.query) {
      return false;
    }
    const areBothPreviews = next.size === config.sizes.preview && pending.size === next.size;
    return !(isMoving() && (pending.size === config.sizes.rough || areBothPreviews));
  }

  /**
   * @param {MapRequest} request
   * @param {SendOptions} options
   * @returns {Promise<MapReply>}
   */
  async send({ query, size }, options) {
    const startMs = performance.now();
    let hasReply = false;
    try {
      const reply = await fetchLive("map", `${query}&n=${size}`, options);
      hasReply = true;
      return reply;
    } finally {
      // An abandoned preview says nothing about how long one takes.
      if (size === config.sizes.preview && !options.signal.aborted) {
        this.#wasPreviewSlow = !hasReply || performance.now() - startMs > SLOW_PREVIEW_MS;
      }
    }
  }

  /**
   * @param {MapReply} reply
   * @param {MapRequest} request
   */
  receive(reply, request) {
    this.#shownRequest = request;
    this.#dashboard.showMap(reply);
    const { columns, rows } = reply.layout.meta.cells;
    jobTools.reportMapShown({
      size: Math.max(columns, rows),
      shape: `${columns} × ${rows}`,
      isEstimate: Boolean(reply.layout.meta.isEstimate),
      isCoarse: Boolean(reply.layout.meta.isCoarse),
      job: request.job,
    });
  }

  /**
   * Reports that the server no longer stores a full grid. It refuses a preview only for a bad
   * value, and HiveRefresher deals with those.
   * @param {MapRequest} request
   */
  onRefusal(request) {
    if (request.size > config.sizes.preview) {
      jobTools.reportResultGone();
    }
  }

  /** @param {boolean} isLate */
  onLate(isLate) {
    jobTools.reportMapLate(isLate);
  }
}

/** Fetches a finished long run, for its channel. The run shows for as long as its settings hold. */
class RunRefresher {
  #dashboard;
  /**
   * The callback for a reply that is thrown away, so that a return to its settings fetches it
   * again.
   */
  #onDiscard;
  /** The job whose run was last shown. Only a new one plays by itself. @type {JobRequest | null} */
  #lastShownJob = null;

  /**
   * @param {Dashboard} dashboard
   * @param {{onDiscard: () => void}} options
   */
  constructor(dashboard, { onDiscard }) {
    this.#dashboard = dashboard;
    this.#onDiscard = onDiscard;
  }

  /** @returns {RunRequest | null} */
  nextRequest() {
    const job = jobTools.finishedRun();
    if (!job) {
      return null;
    }
    const query = joinQueries([job.query, `present=${state.present}`, themeQuery()]);
    return { query, job };
  }

  /**
   * @param {RunRequest} request
   * @param {SendOptions} options
   * @returns {Promise<RunReply>}
   */
  send(request, options) {
    return fetchLive("run", request.query, options);
  }

  /**
   * @param {RunReply} reply
   * @param {RunRequest} request
   */
  receive(reply, { job }) {
    const isOutdated = job !== jobTools.finishedRun();
    if (isOutdated) {
      this.#onDiscard();
      return;
    }
    this.#dashboard.showRun(reply);
    jobTools.reportRunShown(reply.status);
    const hasMotion = reply.cloud.times.length > 1;
    if (job !== this.#lastShownJob && hasMotion && !reducedMotion.matches) {
      this.#dashboard.player.play();
    }
    this.#lastShownJob = job;
  }

  /** Reports that the server no longer stores the run. */
  onRefusal() {
    jobTools.reportResultGone();
  }

  removeOutdatedRun() {
    if (this.#dashboard.hasRun && !jobTools.finishedRun()) {
      this.#dashboard.removeRun();
      this.#onDiscard();
    }
  }
}

/**
 * Writes the query for a live route. It holds only what the reply depends on, so that other
 * changes cause no request, and equal requests share a cached reply.
 * @param {string} values Of the state, as a query.
 * @param {string} [lessonQuery] What the lesson step adds.
 */
function liveQuery(values, lessonQuery) {
  return joinQueries([values, lessonQuery, themeQuery()]);
}

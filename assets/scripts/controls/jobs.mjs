// The tools under the map: the buttons that start and cancel a job, its progress bar, and the
// status line. A job computes a full grid, or on some tabs a long run, in a Dash background
// callback. Dash's own `running` outputs stick after a failed poll, so the page tracks it here.
//
// A job's reply says only that its result is stored. charts/refresh.mjs then learns of it from
// `jobTools`, fetches it, and reports back what the map shows.
import { config } from "../base/config.mjs";
import { byId, queryAll, render } from "../base/dom.mjs";
import { onStoreChange, writeStore } from "../net/callback.mjs";
import { syncChannels } from "../net/channel.mjs";
import { server } from "../net/connection.mjs";
import { gridQuery } from "../state/axes.mjs";
import {
  changeState,
  currentModelTab,
  hiveNoun,
  modelQuery,
  onStateChange,
  state,
} from "../state/state.mjs";
import { registerAction } from "./buttons.mjs";

/** @import { LongRun } from "../base/schema.mjs" */

/**
 * @typedef {object} ShownGrid
 * @property {number} size Cells along its longer side. An axis of whole numbers may have fewer.
 * @property {string} shape Such as "20 × 101".
 * @property {boolean} [isEstimate] Whether some of its cells are interpolated.
 * @property {boolean} [isCoarse] Whether it has fewer cells than were asked for, to save work.
 * @property {JobRequest} [job] For a full grid, its job. A preview or a rough grid has none.
 */

/**
 * @typedef {object} JobRequest
 * @property {string} query The settings to compute.
 * @property {number} size Cells along a side of the grid. A long run ignores it.
 * @property {number} requestId The server repeats it in its progress reports and its reply.
 */

/**
 * @typedef {object} JobProgress
 * @property {number} requestId
 * @property {number} fraction How much of the work is done, from 0 to 1.
 * @property {number} place The wire's name for the job's queue position, which is 0 once it runs.
 */

/**
 * @typedef {object} JobReply How a job ended. It has either `done` or `error`.
 * @property {number} requestId
 * @property {boolean} [done] Whether the result is in the server's result store.
 * @property {string} [error] Why the job failed, in words for the user.
 * @property {boolean} [lost] Whether the error is that the server no longer knows of the job.
 */

/**
 * How long a job waits for a progress report before it sends its request again. Each timeout in a
 * row adds as much again, up to the maximum.
 */
const FIRST_TIMEOUT_MS = 5000;
const MAX_TIMEOUT_MS = 30000;
/** How often in a row the server may forget a job. The last time ends the job. */
const MAX_LOSSES = 3;
const CANCELLED = "Cancelled.";

/**
 * One job that the page is waiting for, on behalf of JobTools. A frozen tab, a failed poll and a
 * restarted server all stop the progress reports without an error, so a watchdog timer sends the
 * request again when none comes.
 */
class Job {
  /** The request as it was last sent. @type {JobRequest} */
  request;
  /** How much of the work is done, from 0 to 1. */
  fractionDone = 0;
  /** Its position in the server's queue, or 0 if it is not waiting. */
  queuePosition = 0;
  /** The timeouts since the server last reported progress. */
  #timeouts = 0;
  /** How often the server has forgotten the job since it last reported progress. */
  #losses = 0;
  /** The timer that sends the request again, unless a progress report restarts it. */
  #watchdogTimer = 0;
  /** The callback for whenever there is something new to show. */
  #onUpdate;

  /** @param {{query: string, size: number, onUpdate: () => void}} options */
  constructor({ query, size, onUpdate }) {
    this.request = { query, size, requestId: 0 };
    this.#onUpdate = onUpdate;
  }

  get hasLostContact() {
    return this.#timeouts > 0;
  }

  /** Sends the request under a new id, so that late reports of an earlier attempt is ignored. */
  send() {
    const requestId = Math.max(Date.now(), this.request.requestId + 1);
    this.request = { ...this.request, requestId };
    this.fractionDone = 0;
    this.queuePosition = 0;
    if (server.isOnline) {
      writeStore("job-request", this.request);
    }
    this.#restartWatchdog();
    this.#onUpdate();
  }

  /** @param {JobProgress} progress */
  recordProgress(progress) {
    this.fractionDone = progress.fraction;
    this.queuePosition = progress.place;
    this.#timeouts = 0;
    this.#losses = 0;
    this.#restartWatchdog();
    this.#onUpdate();
  }

  /** Whether a new request might help. It will not if the server forgets each one at once. */
  get isWorthResending() {
    return this.#losses < MAX_LOSSES;
  }

  recordLoss() {
    this.#losses += 1;
  }

  stopWaiting() {
    clearTimeout(this.#watchdogTimer);
  }

  #restartWatchdog() {
    clearTimeout(this.#watchdogTimer);
    const timeoutMs = Math.min(FIRST_TIMEOUT_MS * (1 + this.#timeouts), MAX_TIMEOUT_MS);
    this.#watchdogTimer = setTimeout(() => {
      this.#timeouts += 1;
      this.send();
    }, timeoutMs);
  }
}

/** Knows which job is running and which has finished, and shows that under the map. */
class JobTools {
  /** @type {Job | null} */
  #runningJob = null;
  /**
   * The last job that succeeded. Its result applies under its settings.
   * @type {JobRequest | null}
   */
  #finishedJob = null;
  /** The settings that a job would compute, as of the last time that a model tab was open. */
  #lastJobQuery = "";
  /** Why the last job gave no result, such as "Cancelled." It shows until the settings change. */
  #message = "";
  /** Whether the user has started a job, or chosen a grid's size, under the present settings. */
  #hasAskedForFullGrid = false;
  /** The server's sentence on the finished long run, once that is on show. */
  #runOutcome = "";
  /** The grid that the map shows, or null before the first. @type {ShownGrid | null} */
  #shownGrid = null;
  /** Whether the map has long been waiting for the server. */
  #isMapLate = false;
  /** @type {(() => void)[]} */
  #listeners = [];

  // How things stand, for page/offer.mjs.

  /** @param {() => void} listener It is called whenever the job or the map on show has changed. */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  get shownGrid() {
    return this.#shownGrid;
  }

  /** Whether the map shows a full grid of the present settings, and no finer one is wanted. */
  get isFullGridShown() {
    return this.#shownGrid?.job === this.finishedGrid() && this.#hasWantedGrid;
  }

  get hasAskedForFullGrid() {
    return this.#hasAskedForFullGrid;
  }

  get isWorking() {
    return this.#runningJob !== null;
  }

  get fractionDone() {
    return this.#runningJob?.fractionDone ?? 0;
  }

  /** Whether the wanted grid is being computed, or has been. */
  get isGridOnItsWay() {
    return this.isWorking || this.#hasWantedGrid;
  }

  /** Returns the size of the grid that is being computed, or else the size that is chosen. */
  wantedGridSize() {
    return this.#runningJob?.request.size ?? Number(sizeMenu().value);
  }

  get #hasWantedGrid() {
    return (this.finishedGrid()?.size ?? 0) >= this.wantedGridSize();
  }

  // What has been computed for the present settings.

  /** Returns the job whose full grid the map should show, if there is one. */
  finishedGrid() {
    return currentLongRun() ? null : this.#finishedJobForSettings();
  }

  /** Returns the job whose long run the charts should show, if there is one. */
  finishedRun() {
    return currentLongRun() ? this.#finishedJobForSettings() : null;
  }

  /** Returns the size of the finest grid that the server can give without a new job. */
  finestGridSize() {
    return this.finishedGrid()?.size ?? config.sizes.preview;
  }

  #finishedJobForSettings() {
    return this.#finishedJob?.query === this.#jobQuery() ? this.#finishedJob : null;
  }

  /**
   * Returns the settings that a job would compute, as a query. A reading tab has no settings of its
   * own, so a job goes on while the user reads.
   */
  #jobQuery() {
    const modelTab = currentModelTab();
    if (!modelTab) {
      return this.#lastJobQuery;
    }
    return modelTab.longRun ? modelQuery(modelTab.jobKeys) : gridQuery(modelTab.jobKeys);
  }

  // What the user does.

  noteChosenSize() {
    this.#hasAskedForFullGrid = true;
  }

  startJob() {
    this.#hasAskedForFullGrid = true;
    this.#runningJob?.stopWaiting();
    this.#runningJob = new Job({
      query: this.#jobQuery(),
      size: Number(sizeMenu().value),
      onUpdate: () => this.#render(),
    });
    this.#runningJob.send();
  }

  cancelJob() {
    stopJobOnServer();
    this.#endJob(CANCELLED);
  }

  /** Drops the running job and the message once the settings that they are about have changed. */
  handleStateChange() {
    const query = this.#jobQuery();
    if (query === this.#lastJobQuery) {
      return;
    }
    this.#lastJobQuery = query;
    this.#hasAskedForFullGrid = false;
    this.#runOutcome = "";
    if (this.#runningJob) {
      stopJobOnServer();
    }
    this.#endJob("");
  }

  // What the server reports.

  /** @param {JobProgress | null} progress Dash sets it to null when a job ends. */
  receiveProgress(progress) {
    if (!progress) {
      return;
    }
    if (!this.#runningJob) {
      stopJobOnServer(); // It was cancelled before Dash knew its name, so it is still running.
    } else if (progress.requestId === this.#runningJob.request.requestId) {
      this.#runningJob.recordProgress(progress);
    }
  }

  /** @param {JobReply} reply */
  receiveReply(reply) {
    const job = this.#runningJob;
    if (!job || reply.requestId !== job.request.requestId) {
      return;
    }
    if (reply.lost) {
      job.recordLoss();
      if (job.isWorthResending) {
        job.send();
        return;
      }
    }
    if (reply.done) {
      this.#finishedJob = job.request;
      this.#runOutcome = "";
    }
    this.#endJob(reply.error ?? "");
    syncChannels(); // This lets charts/refresh.mjs fetch the result.
  }

  resendJob() {
    this.#runningJob?.send();
  }

  /** @param {string} message */
  #endJob(message) {
    this.#runningJob?.stopWaiting();
    this.#runningJob = null;
    this.#message = message;
    this.#render();
  }

  // What charts/refresh.mjs reports.

  /** @param {ShownGrid} grid */
  reportMapShown(grid) {
    this.#shownGrid = grid;
    this.#render();
  }

  /** @param {boolean} isLate */
  reportMapLate(isLate) {
    if (isLate !== this.#isMapLate) {
      this.#isMapLate = isLate;
      this.#render();
    }
  }

  /** @param {string} outcome The server's sentence on how the long run turned out. */
  reportRunShown(outcome) {
    this.#runOutcome = outcome;
    this.#render();
  }

  reportResultGone() {
    this.#finishedJob = null;
    this.#endJob("The result is no longer stored. Please try again.");
  }

  // What the tools show.

  #render() {
    const { isWorking } = this;
    const startButton = byId(currentLongRun()?.buttonId ?? "compute-grid");
    const cancelButton = byId("cancel-grid");
    const focused = document.activeElement;

    render(byId("grid-status"), this.statusText());
    const progressBar = /** @type {HTMLProgressElement} */ (byId("grid-bar"));
    progressBar.value = this.fractionDone;
    byId("grid-tools").classList.toggle("working", isWorking);
    byId("map-frame").classList.toggle("late", this.#isMapLate);
    for (const button of queryAll("[data-action=compute]")) {
      button.toggleAttribute("disabled", isWorking);
    }

    // Only one of the two buttons works at a time, so the focus passes between them.
    if (focused === startButton || focused === cancelButton) {
      const usableButton = isWorking ? cancelButton : startButton;
      usableButton.focus({ preventScroll: true });
    }
    for (const listener of this.#listeners) {
      listener();
    }
  }

  /** Returns the text of the status line under the map. */
  statusText() {
    if (this.#runningJob) {
      return describeJob(this.#runningJob);
    }
    const longRun = currentLongRun();
    if (longRun && this.#message && this.#message !== CANCELLED) {
      return this.#message; // A prompt to start the run would contradict a refusal.
    }
    const description = longRun ? this.#describeRun(longRun) : this.#describeMap();
    return `${this.#message} ${description}`.trim();
  }

  /** @param {LongRun} longRun */
  #describeRun(longRun) {
    if (!this.finishedRun()) {
      return promptFor(longRun);
    }
    return this.#runOutcome || "Loading the run…";
  }

  #describeMap() {
    const shown = this.#shownGrid;
    const fullSize = this.finishedGrid()?.size;
    if (fullSize && !(shown?.job && shown.size >= fullSize)) {
      return `Loading ${formatGridSize(fullSize)}…`;
    }
    if (this.#isMapLate || !shown) {
      return "Updating the map…";
    }
    if (shown.job) {
      return `${shown.shape} ${hiveNoun()}s`;
    }
    return `${shown.shape} ${shown.isEstimate ? "estimate" : "preview"}`;
  }
}

export const jobTools = new JobTools();

export function startJobTools() {
  sizeMenu().value = String(config.sizes.full);
  sizeMenu().addEventListener("change", () => jobTools.noteChosenSize());
  registerAction("compute", () => jobTools.startJob());
  registerAction("cancel", () => jobTools.cancelJob());
  registerAction("reseed", startJobWithNextSeed);
  onStateChange(() => jobTools.handleStateChange());
  onStoreChange("job-progress", (progress) => jobTools.receiveProgress(progress));
  onStoreChange("job-reply", (reply) => jobTools.receiveReply(reply));
  server.addEventListener("change", () => {
    if (server.isOnline) {
      jobTools.resendJob();
    }
  });
}

/** @param {string} seedKey The parameter that holds the seed. */
function startJobWithNextSeed(seedKey) {
  const seed = state[seedKey];
  changeState({ [seedKey]: seed < Number.MAX_SAFE_INTEGER ? seed + 1 : 0 });
  jobTools.startJob();
}

function stopJobOnServer() {
  writeStore("job-stop", Date.now()); // Any new value in this store cancels the callback.
}

function currentLongRun() {
  return currentModelTab()?.longRun;
}

function sizeMenu() {
  return /** @type {HTMLSelectElement} */ (byId("grid-size"));
}

/** @param {Job} job */
function describeJob(job) {
  if (job.hasLostContact) {
    return "Contact with the computation was lost. Asking again…";
  }
  if (job.queuePosition > 0) {
    return `Waiting: number ${job.queuePosition} in the queue`;
  }
  return currentLongRun()?.working ?? `Computing ${formatGridSize(job.request.size)}…`;
}

/**
 * Returns the prompt to start a long run, with each `{key}` replaced by that parameter's value.
 * @param {LongRun} longRun
 */
function promptFor(longRun) {
  return longRun.invitation.replace(/\{(.+?)\}/g, (_, key) => state[key].toLocaleString("en-US"));
}

/** @param {number} size */
function formatGridSize(size) {
  return `${size} × ${size}`;
}

// The background job behind "Full resolution" and "Breed", and the status under the map. Dash's
// own `running` outputs stick after a failed poll, so this keeps track of the job.
import { config } from "../base/config.mjs";
import { onStoreChange, writeStore } from "../net/callback.mjs";
import { syncChannels } from "../net/channel.mjs";
import { server } from "../net/connection.mjs";
import { registerAction } from "./buttons.mjs";
import { queryAll, byId, render } from "../base/dom.mjs";
import { changeState, onStateChange, modelQuery, state } from "../state/state.mjs";

/** @typedef {{query: string, n: number, requestId: number, fraction?: number, place?: number}} Job */

const SILENCE = 5000; // ms without progress, after which the page asks again
/** The one that is running. @type {Job | null} */
let job = null;
/** The last that finished. @type {Job | null} */
let full = null;
let [constants, message, shown, late, watchdog, silences] = ["", "", 0, false, 0, 0];

/** @param {number} n */
const square = (n) => `${n} × ${n}`;
const sizes = () => /** @type {HTMLSelectElement} */ (byId("grid-size"));

const runs = () => config.modelTabs[state.model]?.longRun;
/** The finished job for the present settings, if there is one. */
const finished = () => (full?.query === constantsNow() ? full : null);
// A tab to read exports the first tab's grid, whichever tab came before it.
const foreign = () => !config.modelTabs[state.model] && constants.includes("tab=");
export const fullGrid = () => (runs() || foreign() ? null : finished());
export const finishedRun = () => (runs() ? finished() : null);
export const exportSize = () => fullGrid()?.n ?? config.sizes.preview;
const constantsNow = () =>
  config.modelTabs[state.model] ? modelQuery(config.modelTabs[state.model].jobKeys) : constants;

function status() {
  if (job && silences) return "Contact with the computation was lost. Asking again…";
  if (job?.place) return `Waiting: number ${job.place} in the queue`;
  if (job) return runs()?.working ?? `Computing ${square(job.n)}…`;
  if (message) return message;
  const run = runs();
  if (run && finished()) return "Loading the run…";
  if (run)
    return run.invitation.replace(/\{(\w+)\}/g, (_, key) => state[key].toLocaleString("en-US"));
  if (exportSize() > Math.max(shown, config.sizes.preview))
    return `Loading ${square(exportSize())}…`;
  if (late || !shown) return "Updating the map…";
  return `${square(shown)} ${shown > config.sizes.preview ? "hives" : "preview"}`;
}

function renderTools() {
  const [compute, cancel] = [runs()?.buttonId ?? "compute-grid", "cancel-grid"].map(byId);
  const hadFocus = [compute, cancel].some((button) => button === document.activeElement);
  render(byId("grid-status"), status());
  /** @type {HTMLProgressElement} */ (byId("grid-bar")).value = job?.fraction ?? 0;
  byId("grid-tools").classList.toggle("working", Boolean(job));
  byId("map-frame").classList.toggle("late", late);
  for (const button of queryAll("[data-action=compute]"))
    button.toggleAttribute("disabled", Boolean(job));
  if (hadFocus) (job ? cancel : compute).focus({ preventScroll: true });
}

// A frozen tab, a failed poll and a restarted server all end in silence.
function watch() {
  clearTimeout(watchdog);
  watchdog = setTimeout(() => (silences++, ask()), SILENCE * Math.min(1 + silences, 6));
  renderTools();
}

function ask() {
  if (!job) return;
  job = { query: job.query, n: job.n, requestId: Math.max(Date.now(), job.requestId + 1) };
  if (server.isOnline) writeStore("grid-request", job);
  watch();
}

/** @param {string} why */
function end(why) {
  clearTimeout(watchdog);
  [job, message, silences] = [null, why, 0];
  renderTools();
}

/** @param {string} why */
function stop(why) {
  writeStore("grid-stop", Date.now());
  end(why);
}

/** @param {number} n */
export function gridShown(n) {
  shown = n;
  renderTools();
}

/** @param {boolean} isLate */
export function mapLate(isLate) {
  if (late === isLate) return;
  late = isLate;
  renderTools();
}

export function jobGone() {
  full = null;
  end("The result is no longer stored. Please try again.");
}

/** @param {string} words */
export const runShown = (words) => job || end(words);

export function startGrid() {
  sizes().value = String(config.sizes.full);
  registerAction("cancel", () => stop("Cancelled"));
  const compute = () => {
    job = { query: constantsNow(), n: Number(sizes().value), requestId: 0 };
    ask();
  };
  registerAction("compute", compute);
  registerAction("reseed", (seedKey) => {
    changeState({ [seedKey]: state[seedKey] < Number.MAX_SAFE_INTEGER ? state[seedKey] + 1 : 0 });
    compute();
  });
  server.addEventListener("change", () => server.isOnline && ask());

  onStoreChange("grid-progress", (progress) => {
    if (!progress) return; // Dash clears it at the end
    if (!job) return stop(message); // cancelled before Dash knew the job's name
    if (progress.requestId !== job.requestId) return;
    Object.assign(job, progress);
    silences = 0;
    watch();
  });

  // The reply only says that the grid is stored. The map then asks for it by its own constants.
  onStoreChange("grid-reply", (reply) => {
    if (reply.requestId !== job?.requestId) return;
    if (reply.lost) return ask();
    if (reply.done) full = job;
    end(reply.error ?? "");
    syncChannels();
  });

  onStateChange(() => {
    if (constantsNow() === constants) return;
    constants = constantsNow();
    if (job) stop("");
    else end("");
  });
}

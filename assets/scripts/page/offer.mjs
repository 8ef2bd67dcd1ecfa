// The dialog that offers the full grid before a coarser one is saved, as data or for a journal.
// exports.mjs opens it. The job is the one behind the button under the map (controls/jobs.mjs).
import { byId, render } from "../base/dom.mjs";
import { showNotice } from "../base/messages.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { jobTools } from "../controls/jobs.mjs";
import { gridQuery } from "../state/axes.mjs";
import { currentModelTab, hiveNoun, onStateChange } from "../state/state.mjs";

const SETTINGS_CHANGED = "The settings changed, so the map was not exported.";

/** @typedef {"figure" | "data"} FileKind */

/**
 * @typedef {object} Wait The wait for a full grid that the user has asked for.
 * @property {boolean} ownsJob Whether the dialog started the job, and so may cancel it.
 */

/** Holds an export back until the user has chosen, and any full grid is on show. */
export class FullGridOffer {
  #dialog = /** @type {HTMLDialogElement} */ (byId("full-grid-offer"));
  /**
   * The export that waits, or null. It saves the map as that then shows.
   * @type {(() => void) | null}
   */
  #exportMap = null;
  /** @type {FileKind} */
  #fileKind = "figure";
  /** The model and the settings of the map that she asked about. */
  #mapQuery = "";
  /** @type {Wait | null} */
  #wait = null;

  constructor() {
    registerAction("export-full-grid", () => this.#waitForFullGrid());
    registerAction("export-preview", () => this.#exportNow());
    registerAction("cancel-export", () => this.#cancel());
    this.#dialog.addEventListener("cancel", () => this.#cancel()); // The Escape key.
    jobTools.onChange(() => this.#update());
    onStateChange(() => this.#update());
  }

  /**
   * Exports at once if no better map can be had or the file holds what is expected. Otherwise asks.
   * @param {() => void} exportMap
   * @param {FileKind} fileKind
   */
  offerBefore(exportMap, fileKind) {
    const isAsExpected = fileKind === "data" && isDataAsFineAsExpected();
    if (currentModelTab()?.longRun || jobTools.isFullGridShown || isAsExpected) {
      exportMap();
      return;
    }
    this.#exportMap = exportMap;
    this.#fileKind = fileKind;
    this.#mapQuery = currentMapQuery();
    this.#render("");
    this.#dialog.showModal();
  }

  #waitForFullGrid() {
    if (!this.#exportMap || this.#wait) {
      return;
    }
    const ownsJob = !jobTools.isGridOnItsWay;
    if (ownsJob) {
      jobTools.startJob();
    }
    this.#wait = { ownsJob };
    this.#update();
    byId("offer-cancel").focus(); // The button that had the focus is now disabled.
  }

  /**
   * Exports, closes or redraws the dialog, as the job and the map now stand. The controls are out
   * of reach, but Back and Forward can still change the state.
   */
  #update() {
    if (!this.#exportMap) {
      return;
    }
    if (this.#mapQuery !== currentMapQuery()) {
      this.#close();
      showNotice(SETTINGS_CHANGED);
    } else if (jobTools.isFullGridShown) {
      this.#exportNow();
    } else if (this.#wait) {
      if (!jobTools.isGridOnItsWay) {
        this.#wait = null; // The job has failed. The status says why, and she may choose again.
      }
      this.#render(jobTools.statusText());
    } else {
      this.#describeGrids(); // A newer preview may have arrived.
    }
  }

  #exportNow() {
    const exportMap = this.#exportMap;
    this.#cancel();
    exportMap?.();
  }

  #cancel() {
    const ownsJob = this.#wait?.ownsJob;
    this.#close();
    if (ownsJob && jobTools.isWorking) {
      jobTools.cancelJob();
    }
  }

  #close() {
    this.#exportMap = null;
    this.#wait = null;
    this.#dialog.close();
  }

  #describeGrids() {
    const isPreview = jobTools.finishedGrid() === null;
    const title = isPreview
      ? "This map is still a preview"
      : "This map is coarser than the full grid";
    const { text, buttonLabel } = this.#fileKind === "data" ? describeData() : describeFigure();
    const size = jobTools.wantedGridSize();
    const fullGrid = `The full grid simulates up to ${size} × ${size} ${hiveNoun()}s.`;
    render(byId("offer-title"), title);
    render(byId("offer-text"), `${text} ${fullGrid}`);
    render(byId("offer-preview"), buttonLabel);
  }

  /** @param {string} status */
  #render(status) {
    this.#describeGrids();
    render(byId("offer-status"), status);
    const progressBar = /** @type {HTMLProgressElement} */ (byId("offer-bar"));
    progressBar.hidden = this.#wait === null;
    progressBar.value = jobTools.isWorking ? jobTools.fractionDone : 1;
    byId("offer-full-grid").toggleAttribute("disabled", this.#wait !== null);
  }
}

/**
 * Returns whether a data file has the cells on show, while the user has asked for no more. That
 * must take one click, as other people's scripts press `export-grid-csv` and wait for the file
 * (docs/compatibility.md).
 */
function isDataAsFineAsExpected() {
  return !jobTools.hasAskedForFullGrid && !jobTools.shownGrid?.isEstimate;
}

/** Returns the shape of the grid that a data file would hold now, such as "20 × 101". */
export function dataShape() {
  const grid = jobTools.shownGrid;
  const size = jobTools.finestGridSize();
  return grid && (grid.size === size || grid.isCoarse) ? grid.shape : `${size} × ${size}`;
}

/** Says what a figure would hold without the full grid. */
function describeFigure() {
  const grid = jobTools.shownGrid;
  return {
    text: `It has ${grid?.shape} ${grid?.isEstimate ? "estimated cells" : "cells"}.`,
    buttonLabel: grid?.job ? "Export this map" : "Export the preview",
  };
}

/** Says what a data file would hold without the full grid. It never holds an estimate. */
function describeData() {
  const grid = jobTools.shownGrid;
  const shape = dataShape();
  const text = grid?.isEstimate
    ? `Its ${grid.shape} cells are an estimate. Data is never estimated, so the file would have ` +
      `${shape} ${hiveNoun()}s.`
    : `The file would have ${shape} ${hiveNoun()}s.`;
  return { text, buttonLabel: `Export ${shape} ${hiveNoun()}s` };
}

function currentMapQuery() {
  return gridQuery(currentModelTab()?.mapKeys ?? []);
}

// The dialog that offers the full grid before a preview of the map goes to a journal. exports.mjs
// opens it. The job is the one behind the button under the map (controls/jobs.mjs).
import { byId, render } from "../base/dom.mjs";
import { showNotice } from "../base/messages.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { jobTools } from "../controls/jobs.mjs";
import { gridQuery } from "../state/axes.mjs";
import { currentModelTab, onStateChange } from "../state/state.mjs";

const SETTINGS_CHANGED = "The settings changed, so the map was not exported.";

/**
 * @typedef {object} Wait The wait for a full grid that the user has asked for.
 * @property {boolean} ownsJob Whether the dialog started the job, and so may cancel it.
 */

/** Holds an export back until the user has chosen, and any full grid is on show. */
export class FullGridOffer {
  #dialog = /** @type {HTMLDialogElement} */ (byId("full-grid-offer"));
  /**
   * It saves the map as it then shows. It is null while no export waits.
   * @type {(() => void) | null}
   */
  #exportMap = null;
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
   * Exports at once if no better map can be had, and otherwise asks.
   * @param {() => void} exportMap
   */
  offerBefore(exportMap) {
    if (currentModelTab()?.longRun || jobTools.isFullGridShown) {
      exportMap();
      return;
    }
    this.#exportMap = exportMap;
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

  /** The controls are out of reach, but Back and Forward can still change the state. */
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
    const preview = `It has ${jobTools.shownGrid?.shape} cells.`;
    const size = jobTools.nextGridSize();
    const fullGrid = `The full grid has up to ${size} × ${size}, and solves the hive of each.`;
    render(byId("offer-text"), `${preview} ${fullGrid}`);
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

function currentMapQuery() {
  return gridQuery(currentModelTab()?.mapKeys ?? []);
}

// Adds and clears the kept orbits of a phase portrait, for dashboard.mjs. The state holds their
// starts as text (app/inputs/orbits.py), and the server solves them anew for every hive.
import { showNotice } from "../base/messages.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { plotArea } from "../drawing/figure.mjs";
import { currentStepDisplay, isPredicting } from "../lessons/step.mjs";
import { afterEdits } from "../state/edits.mjs";
import { changeState, state } from "../state/state.mjs";

/** @import { Axis, Point } from "../drawing/figure.mjs" */
/** @import { Chart } from "./chart.mjs" */

/**
 * @typedef {object} OrbitSettings A portrait's `meta.orbits`.
 * @property {string} key The key of the state that holds the starts.
 * @property {string} axisNames The entry that stands before them in that text, or "".
 * @property {number} most How many orbits it keeps.
 * @property {Point} least The lowest values of a start. The axes reach a little further.
 * @property {string[]} startParameters The two that start the hive at a point, or none.
 */

/** Multiples of these shares spread evenly over a square: Roberts's low-discrepancy sequence. */
const SPREAD = { x: 0.754877666, y: 0.569840291 };

/**
 * The kept orbits of whichever portrait a chart shows. Where the model has parameters for its
 * start, the hive moves to each new orbit, so that the other charts show that one over time. Its
 * own start is then kept as the first orbit, to which Clear takes it back.
 */
export class Orbits {
  #chart;

  /** @param {Chart} chart */
  constructor(chart) {
    this.#chart = chart;
    registerAction("add-orbit", () => this.#addAnywhere());
    registerAction("clear-orbits", () => this.#clear());
  }

  /**
   * Keeps an orbit from this point, if the chart is a portrait.
   * @param {Point} point
   */
  add(point) {
    const { axes } = this.#chart;
    const settings = this.#settings;
    if (!settings || !axes) {
      return;
    }
    const x = Math.max(roundToPixel(point.x, axes.x), settings.least.x);
    const y = Math.max(roundToPixel(point.y, axes.y), settings.least.y);
    afterEdits(() => this.#keep(`${x}:${y}`, settings));
  }

  /** @returns {OrbitSettings | undefined} */
  get #settings() {
    return this.#chart.figure?.layout.meta.orbits;
  }

  /** The starts that the portrait shows, each as its text. */
  get #starts() {
    const settings = this.#settings;
    /** @type {string[]} */
    const entries = settings ? state[settings.key].split(";").filter(Boolean) : [];
    const hasAxisNames = entries.length > 0 && Number.isNaN(Number(entries[0].split(":")[0]));
    if (hasAxisNames && entries.shift() !== settings?.axisNames) {
      return [];
    }
    // The server may have spelled a number in another way.
    return entries.map((entry) => entry.split(":").map(Number).join(":"));
  }

  /**
   * @param {string} start
   * @param {OrbitSettings} settings
   */
  #keep(start, settings) {
    const starts = this.#starts;
    const hiveStart = movableHiveStart(settings);
    if (hiveStart && !starts.includes(hiveStart)) {
      starts.unshift(hiveStart);
    }
    if (!starts.includes(start)) {
      starts.push(start);
    }
    if (starts.length > settings.most) {
      showNotice(`The portrait keeps at most ${settings.most} orbits. Clear them to start more.`);
      return;
    }
    const text = [settings.axisNames, ...starts].filter(Boolean).join(";");
    changeState({ [settings.key]: text, ...(hiveStart ? hiveStartingAt(start, settings) : {}) });
  }

  #clear() {
    const settings = this.#settings;
    if (settings) {
      const starts = this.#starts;
      const hasMoved = starts.includes(movableHiveStart(settings));
      changeState({ [settings.key]: "", ...(hasMoved ? hiveStartingAt(starts[0], settings) : {}) });
    }
  }

  /** Adds an orbit away from the earlier ones, for a user who has no pointer. */
  #addAnywhere() {
    const { axes } = this.#chart;
    if (axes) {
      const { left, bottom, width, height } = plotArea(axes.x, axes.y);
      const number = this.#starts.length + 1;
      this.add({
        x: axes.x.toValue(left + width * ((number * SPREAD.x) % 1)),
        y: axes.y.toValue(bottom - height * ((number * SPREAD.y) % 1)),
      });
    }
  }
}

/**
 * Returns the hive's start as text, or "" if it must stay. A lesson's step is about a given hive,
 * unless it offers the sliders of the start.
 * @param {OrbitSettings} settings
 */
function movableHiveStart({ startParameters }) {
  const offered = isPredicting() ? [] : currentStepDisplay()?.controls;
  const mayMove = !offered || startParameters.some((key) => offered.includes(key));
  return mayMove ? startParameters.map((key) => state[key]).join(":") : "";
}

/**
 * Returns the changes of state that start the hive at a point.
 * @param {string} start
 * @param {OrbitSettings} settings
 */
function hiveStartingAt(start, { startParameters: [xKey, yKey] }) {
  const [x, y] = start.split(":").map(Number);
  return { [xKey]: x, [yKey]: y };
}

/**
 * Returns a value without the digits that are finer than a pixel, which would only lengthen a link.
 * @param {number} value
 * @param {Axis} axis
 */
function roundToPixel(value, axis) {
  const valuePerPixel = Math.abs(axis.toValue(1) - axis.toValue(0));
  const exponent = Math.floor(Math.log10(valuePerPixel));
  return Number(`${Math.round(value / 10 ** exponent)}e${exponent}`);
}

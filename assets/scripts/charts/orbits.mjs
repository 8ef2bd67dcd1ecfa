// Adds and clears the kept orbits of a phase portrait, for dashboard.mjs. The state holds their
// starts as text (app/inputs/orbits.py), and the server solves them anew for every hive.
import { showNotice } from "../base/messages.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { plotArea } from "../drawing/figure.mjs";
import { afterEdits, sendEdit } from "../state/edits.mjs";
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

/** The kept orbits of whichever portrait a chart shows. */
export class Orbits {
  #chart;

  /** @param {Chart} chart */
  constructor(chart) {
    this.#chart = chart;
    registerAction("add-orbit", () => this.#addAnywhere());
    registerAction("clear-orbits", () => this.#write([]));
    registerAction("follow-orbit", () => this.#startHiveAtLast());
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
    afterEdits(() => {
      const others = this.#starts.filter((start) => start !== `${x}:${y}`);
      if (others.length < settings.most) {
        this.#write([...others, `${x}:${y}`]);
      } else {
        showNotice(`The portrait keeps at most ${settings.most} orbits. Clear them to start more.`);
      }
    });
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
    if (!hasAxisNames) {
      return entries;
    }
    return entries[0] === settings?.axisNames ? entries.slice(1) : [];
  }

  /** @param {string[]} starts */
  #write(starts) {
    const settings = this.#settings;
    if (settings) {
      const entries = starts.length > 0 ? [settings.axisNames, ...starts] : [];
      changeState({ [settings.key]: entries.filter(Boolean).join(";") });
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

  #startHiveAtLast() {
    const [xName, yName] = this.#settings?.startParameters ?? [];
    const [x, y] = this.#starts.at(-1)?.split(":") ?? [];
    if (xName && x) {
      sendEdit({ fields: new URLSearchParams({ [xName]: x, [yName]: y }).toString() });
    }
  }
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

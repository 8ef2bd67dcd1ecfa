// Draws the markers and labels that lie over a chart, for chart.mjs.
import { render } from "../base/dom.mjs";
import { clearBusy, setBusy } from "../base/messages.mjs";
import {
  findShifts,
  hasLabels,
  isOpenMarker,
  plainMarkers,
  withShifts,
} from "../drawing/marks.mjs";
import { withPlotLabels } from "../drawing/plot_labels.mjs";
import { drawScatters, wrapInSvg } from "../drawing/sketch.mjs";
import { isMoving, onRest, reducedMotion } from "../state/motion.mjs";

/** @import { FittedFigure, Trace } from "../drawing/figure.mjs" */
/** @import { Choices } from "../drawing/plot_labels.mjs" */
/** @import { Shifts } from "../drawing/marks.mjs" */

const SLIDE_STEPS = 10;
const SLIDE_STEP_MS = 16;
const NO_SHIFT = { x: 0, y: 0 };

/**
 * Draws a chart's markers and labels. Labels give way to other marks (drawing/marks.mjs), but must
 * not dodge about during a drag. So they keep their shifts while a control moves, and slide to
 * their new positions once it rests.
 */
export class MarkLayer {
  #markerElement;
  #labelElement;
  /** The chart's figure. @type {FittedFigure | undefined} */
  #adopted;
  /** @type {Choices} */
  #plotLabelChoices = new Map();
  /** The same figure, with its plot labels placed. @type {FittedFigure | undefined} */
  #figure;
  /** @type {Trace[]} */
  #markers = [];
  /** @type {Shifts} */
  #shifts = new Map();
  /** The animation's timer, which is set while the labels slide. @type {number | undefined} */
  #slideTimer;
  #busySource = Symbol("sliding labels");

  /**
   * @param {HTMLElement} markerElement
   * @param {HTMLElement} labelElement It lies above the other.
   */
  constructor(markerElement, labelElement) {
    this.#markerElement = markerElement;
    this.#labelElement = labelElement;
    onRest(() => {
      this.#placePlotLabels();
      this.#startSlide();
    });
  }

  /**
   * Takes over a figure's labels, and returns the rest for Plotly and the sketch to draw.
   * @param {FittedFigure} figure
   * @returns {FittedFigure}
   */
  adopt(figure) {
    this.#adopted = figure;
    this.#placePlotLabels();
    return { ...figure, data: figure.data.filter((trace) => !hasLabels(trace)) };
  }

  /** @param {Trace[]} markers */
  draw(markers) {
    this.#markers = markers;
    if (!isMoving() && this.#slideTimer === undefined) {
      this.#shifts = this.#wantedShifts();
    }
    this.#paint();
  }

  #placePlotLabels() {
    if (!isMoving()) {
      this.#plotLabelChoices.clear();
    }
    this.#figure = this.#adopted && withPlotLabels(this.#adopted, this.#plotLabelChoices);
  }

  /** @returns {Shifts} */
  #wantedShifts() {
    const figure = this.#figure;
    return figure ? findShifts([...figure.data, ...this.#markers], figure.axes) : new Map();
  }

  #paint() {
    const figure = this.#figure;
    if (!figure) {
      return;
    }
    const { data, axes } = figure;
    const paint = (/** @type {HTMLElement} */ element, /** @type {Trace[]} */ traces) => {
      const nodes = drawScatters(withShifts(traces, axes, this.#shifts), axes);
      render(element, wrapInSvg(figure, nodes));
    };
    // A solid marker, such as the star, is drawn again where a path or the ring could cross it.
    const crossed = this.#markers.length > 0 ? solidMarkers([...data, ...this.#markers]) : [];
    paint(this.#markerElement, this.#markers);
    paint(this.#labelElement, [...data.filter(hasLabels), ...crossed]);
  }

  #startSlide() {
    this.#endSlide();
    const start = this.#shifts;
    const staysPut = JSON.stringify([...start]) === JSON.stringify([...this.#wantedShifts()]);
    if (staysPut || reducedMotion.matches) {
      this.draw(this.#markers);
      return;
    }
    setBusy(this.#busySource);
    let steps = 0;
    this.#slideTimer = setInterval(() => {
      steps += 1;
      if (isMoving() || steps === SLIDE_STEPS) {
        this.#endSlide();
      } else {
        this.#shifts = shiftsBetween(start, this.#wantedShifts(), steps / SLIDE_STEPS);
      }
      this.draw(this.#markers);
    }, SLIDE_STEP_MS);
  }

  #endSlide() {
    clearInterval(this.#slideTimer);
    this.#slideTimer = undefined;
    clearBusy(this.#busySource);
  }
}

/**
 * Returns the markers that are neither open nor labelled, with the smallest last and so on top.
 * @param {Trace[]} traces
 */
function solidMarkers(traces) {
  return plainMarkers(traces)
    .filter((trace) => trace.marker.size && !isOpenMarker(trace))
    .sort((first, second) => second.marker.size - first.marker.size);
}

/**
 * Interpolates between two sets of shifts.
 * @param {Shifts} start
 * @param {Shifts} end
 * @param {number} progress From 0 to 1.
 * @returns {Shifts}
 */
function shiftsBetween(start, end, progress) {
  /** @type {Shifts} */
  const shifts = new Map();
  for (const labelId of new Set([...start.keys(), ...end.keys()])) {
    const first = start.get(labelId) ?? NO_SHIFT;
    const last = end.get(labelId) ?? NO_SHIFT;
    shifts.set(labelId, {
      x: first.x + progress * (last.x - first.x),
      y: first.y + progress * (last.y - first.y),
    });
  }
  return shifts;
}

// Lights what a term of the live equations stands for, while a pointer or the keyboard is on it.
// app/figures/live/ explains the attributes, and dashboard.mjs draws the curves' glow.
import { closestTarget } from "../base/dom.mjs";

/** @import { Trace } from "../drawing/figure.mjs" */

const GLOW_WIDTH_PX = 9;
const GLOW_OPACITY = 0.35;

/** Follows which term in an element is pointed at. */
export class TermPointer {
  #element;
  #onChange;
  /** @type {HTMLElement | null} */
  #term = null;

  /**
   * @param {HTMLElement} element
   * @param {{onChange: () => void}} options
   */
  constructor(element, { onChange }) {
    this.#element = element;
    this.#onChange = onChange;
    const follow = (/** @type {Event} */ event) =>
      this.#pointAt(closestTarget(event, "[data-flows]"));
    element.addEventListener("pointerover", follow);
    element.addEventListener("focusin", follow);
    element.addEventListener("focusout", () => this.#pointAt(null));
    element.addEventListener("pointerleave", (event) => {
      // A finger leaves as soon as it has tapped, and its term stays lit until the next tap.
      if (event.pointerType !== "touch") {
        this.#pointAt(null);
      }
    });
  }

  /**
   * Returns a glow around each of these traces that the term lights.
   * @param {Trace[]} traces
   * @returns {Trace[]}
   */
  glows(traces) {
    /** @type {string[]} */
    const names = this.#term?.isConnected ? JSON.parse(this.#term.dataset.curves ?? "[]") : [];
    return traces
      .filter(({ name, mode }) => mode === "lines" && names.includes(name))
      .map(({ type, mode, x, y, line }) => ({
        type,
        mode,
        x,
        y,
        line: { color: line.color, width: line.width + GLOW_WIDTH_PX },
        opacity: GLOW_OPACITY,
      }));
  }

  /** @param {HTMLElement | null} term */
  #pointAt(term) {
    if (term === this.#term) {
      return;
    }
    this.#term = term;
    const flows = term?.dataset.flows?.split(" ") ?? [];
    for (const part of this.#element.querySelectorAll("[data-flows]")) {
      const flow = part.getAttribute("data-flow");
      const isLitFlow = flow !== null && flows.includes(flow);
      part.toggleAttribute("data-lit", part === term || isLitFlow);
    }
    this.#onChange();
  }
}

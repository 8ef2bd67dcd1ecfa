// Lets the user move this hive's marker across the map. dashboard.mjs adds it to the map.
import { capturePointer, createElement } from "../base/dom.mjs";
import { plotArea } from "../drawing/figure.mjs";
import { moveHiveOnMap, valueOnAxis } from "../state/axes.mjs";
import { noteMovement } from "../state/motion.mjs";
import { AxisSnapper } from "./snapping.mjs";

/** @import { Point } from "../drawing/figure.mjs" */
/** @import { AxisKey } from "../state/axes.mjs" */
/** @import { Chart } from "./chart.mjs" */

/** @type {Record<string, {axisKey: AxisKey, sign: number} | undefined>} */
const ARROW_DIRECTIONS = {
  ArrowLeft: { axisKey: "x", sign: -1 },
  ArrowRight: { axisKey: "x", sign: 1 },
  ArrowUp: { axisKey: "y", sign: 1 },
  ArrowDown: { axisKey: "y", sign: -1 },
};
// How far an arrow key moves the marker, as a share of an axis.
const ARROW_STEP = 0.01;
const SHIFT_ARROW_STEP = 0.1;

/** An invisible button over the marker, for a mouse, a finger and the arrow keys. */
export class MarkerHandle {
  #map;
  #button = createElement("button", { id: "marker" });

  /** @param {Chart} map */
  constructor(map) {
    this.#map = map;
    this.#button.setAttribute("aria-label", "These settings. Arrow keys move them across the map");
    this.#button.addEventListener("pointerdown", (pointerDown) => this.#startDrag(pointerDown));
    this.#button.addEventListener("keydown", (event) => this.#handleKeyDown(event));
    map.element.append(this.#button);
  }

  /** Puts the handle where the hive is, or hides it if the hive is off the map or its zoom. */
  updatePosition() {
    const { axes, axisNames } = this.#map;
    if (!axes || !axisNames) {
      return;
    }
    const x = axes.x.toPixel(valueOnAxis(axisNames.x));
    const y = axes.y.toPixel(valueOnAxis(axisNames.y));
    const { left, right, top, bottom } = plotArea(axes.x, axes.y);
    // A tolerance of one pixel keeps the handle of a hive that lies on the edge.
    this.#button.hidden = x < left - 1 || x > right + 1 || y < top - 1 || y > bottom + 1;
    this.#button.style.transform = `translate(${x}px, ${y}px)`;
  }

  /**
   * Moves the hive to a cell of the map.
   * @param {Point} point The centre of a cell that was clicked.
   */
  moveToCell(point) {
    const { axes, axisNames } = this.#map;
    if (axes && axisNames) {
      moveHiveOnMap(axisNames, {
        x: new AxisSnapper(axisNames.x, axes.x).cellValue(point.x),
        y: new AxisSnapper(axisNames.y, axes.y).cellValue(point.y),
      });
    }
  }

  /** @param {PointerEvent} pointerDown */
  #startDrag(pointerDown) {
    const { axes, axisNames } = this.#map;
    if (pointerDown.button !== 0 || !axes || !axisNames) {
      return;
    }
    // The marker keeps its distance from the pointer, so that it does not jump when grabbed.
    const offsetX = axes.x.toPixel(valueOnAxis(axisNames.x)) - pointerDown.clientX;
    const offsetY = axes.y.toPixel(valueOnAxis(axisNames.y)) - pointerDown.clientY;
    const xSnapper = new AxisSnapper(axisNames.x, axes.x);
    const ySnapper = new AxisSnapper(axisNames.y, axes.y);
    const followPointer = (/** @type {PointerEvent} */ event) => {
      noteMovement();
      moveHiveOnMap(axisNames, {
        x: xSnapper.snap(axes.x.toValue(event.clientX + offsetX)),
        y: ySnapper.snap(axes.y.toValue(event.clientY + offsetY)),
      });
    };
    const signal = capturePointer(this.#button, pointerDown);
    this.#button.addEventListener("pointermove", followPointer, { signal });
  }

  /**
   * Moves the hive by the arrow keys.
   * @param {KeyboardEvent} event
   */
  #handleKeyDown(event) {
    const { axes, axisNames } = this.#map;
    const direction = ARROW_DIRECTIONS[event.key];
    if (!direction || event.altKey || event.metaKey || !axes || !axisNames) {
      return;
    }
    event.preventDefault();
    const { axisKey, sign } = direction;
    const share = sign * (event.shiftKey ? SHIFT_ARROW_STEP : ARROW_STEP);
    const snapper = new AxisSnapper(axisNames[axisKey], axes[axisKey]);
    noteMovement();
    moveHiveOnMap(axisNames, { [axisKey]: snapper.step(valueOnAxis(axisNames[axisKey]), share) });
  }
}

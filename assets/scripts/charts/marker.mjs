// The handle over this hive's marker on the map, for a mouse, a finger and the arrow keys.
import { noteMovement } from "../state/motion.mjs";
import { changeState, state } from "../state/state.mjs";

/** @import { Chart } from "./chart.mjs" */
/** @import { Axis } from "../drawing/figure.mjs" */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** A round share, about a pixel fine, within the square and the zoom. @param {Axis} axis @param {number} value */
function snapped({ style: { range } }, value) {
  const span = range[1] - range[0];
  const step = span > 0.5 ? 0.0025 : 10 ** Math.floor(Math.log10(span / 200));
  const inside = Math.min(Math.max(value, range[0], 0), range[1], 1);
  return Number((Math.round(inside / step) * step).toFixed(9));
}

/** @param {Chart} map @returns {() => void} Puts the handle where the hive is. */
export function markerHandle(map) {
  const handle = Object.assign(document.createElement("button"), { id: "marker" });
  handle.setAttribute("aria-label", "This hive. Arrow keys move it across the map");
  map.holder.append(handle);

  /** @param {number} eps_q @param {number} eps_w */
  function moveTo(eps_q, eps_w) {
    if (!map.fit) return;
    noteMovement();
    changeState({ eps_q: snapped(map.fit.axes.x, eps_q), eps_w: snapped(map.fit.axes.y, eps_w) });
  }

  handle.addEventListener("pointerdown", (down) => {
    if (down.button || !map.fit) return;
    const [{ x, y }, over] = [map.fit.axes, new AbortController()];
    const [left, top] = [
      x.toPixel(state.eps_q) - down.clientX,
      y.toPixel(state.eps_w) - down.clientY,
    ];
    /** @param {PointerEvent} event */
    const move = (event) => moveTo(x.toValue(left + event.clientX), y.toValue(top + event.clientY));
    handle.setPointerCapture(down.pointerId);
    handle.addEventListener("pointermove", move, over);
    handle.addEventListener("lostpointercapture", () => over.abort(), over);
  });
  handle.addEventListener("keydown", (event) => {
    if (!ARROWS[event.key] || event.altKey || event.metaKey) return;
    event.preventDefault();
    const [right, up] = ARROWS[event.key].map((sign) => sign * (event.shiftKey ? 0.1 : 0.01));
    moveTo(state.eps_q + right, state.eps_w + up);
  });

  return () => {
    if (!map.fit) return;
    const { x, y } = map.fit.axes;
    const [left, top] = [x.toPixel(state.eps_q), y.toPixel(state.eps_w)];
    handle.hidden =
      left < x.lowPixel - 1 ||
      left > x.highPixel + 1 ||
      top > y.lowPixel + 1 ||
      top < y.highPixel - 1;
    handle.style.transform = `translate(${left}px, ${top}px)`;
  };
}

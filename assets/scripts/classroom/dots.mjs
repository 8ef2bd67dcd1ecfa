// Shows every student's hive as a dot on the teacher's map. This file sets the dots' positions, and
// the styles animate their moves.
import { SVG_NAMESPACE, byId, createElement, render } from "../base/dom.mjs";
import { schema } from "../base/schema.mjs";
import { clamp } from "../base/utilities.mjs";
import { CELL_WIDTH } from "../drawing/comb.mjs";
import { plotArea } from "../drawing/figure.mjs";
import { currentStepDisplay } from "../lessons/step.mjs";
import { reducedMotion } from "../state/motion.mjs";
import { currentModelTab, state } from "../state/state.mjs";
import { hexagonPoints } from "./hexagon.mjs";
import { packDots } from "./packing.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { Axes, Point } from "../drawing/figure.mjs" */
/** @import { AxisNames } from "../state/axes.mjs" */
/** @import { Room, Spot } from "./packing.mjs" */

/**
 * @typedef {object} StudentHive
 * @property {number} seat An anonymous id, which tells her dot from the others.
 * @property {Record<string, number>} values Her parameters that are not at their defaults.
 * @property {boolean} isAtGoal
 * @property {boolean} hasReachedGoal
 */

/**
 * An "elsewhere" hive belongs on another map, so the colour under its dot is not its own.
 * @typedef {"plain" | "elsewhere" | "at-goal"} DotKind
 */

/** @typedef {{seat: number, point: Point, kind: DotKind}} Dot */

/**
 * A dot's radius as a share of the map's width, before it is divided by the square root of their
 * number. Dots thus shrink as the class grows, and together always cover the same area.
 */
const BASE_RADIUS = 1 / 7.5;
/** The limit on a dot's radius in a small class, as a share of the map's width. */
const LARGEST_RADIUS = 1 / 42;
const SMALLEST_RADIUS_PX = 3;
/** The distance between two dots, as a multiple of their width. */
const SPACING_IN_WIDTHS = 1.12;
/** The outline of a dot, which the styles scale. */
const UNIT_CELL = hexagonPoints({ x: 0, y: 0, radius: 1 });
/**
 * The outline of a moving dot's trail, which the styles scale: a wedge that is widest at its dot.
 */
const UNIT_TRAIL = "0,0 1,-0.7 1,0.7";

/** Owns the layer of dots over the map, and their legend. */
export class HiveDots {
  #dashboard;
  #layer = document.createElementNS(SVG_NAMESPACE, "svg");
  #trails = document.createElementNS(SVG_NAMESPACE, "g");
  #legend = createElement("div", { id: "class-legend", className: "chart-legend" });
  #listeners = new AbortController();
  /** @type {StudentHive[]} */
  #hives = [];
  /** Each dot's element, by seat. @type {Map<number, SVGGElement>} */
  #elements = new Map();
  /** Each dot's position, by seat. @type {Map<number, Spot>} */
  #spots = new Map();
  /** What was last drawn, as JSON, so that an equal snapshot causes no redraw. */
  #drawn = { room: "", dots: "" };

  /** @param {Dashboard} dashboard */
  constructor(dashboard) {
    this.#dashboard = dashboard;
    this.#layer.id = "class-dots";
    this.#layer.setAttribute("aria-hidden", "true"); // The corner's count says it in words.
    this.#layer.append(this.#trails);
    this.#trails.addEventListener("animationend", (event) => {
      /** @type {Element} */ (event.target).remove();
    });
    dashboard.map.element.querySelector(".overlay")?.before(this.#layer); // Her ring stays on top.
    byId("map-legend").after(this.#legend);
    dashboard.addEventListener("map", () => this.#draw(), { signal: this.#listeners.signal });
  }

  /** @param {StudentHive[]} hives */
  show(hives) {
    this.#hives = hives;
    this.#draw();
  }

  remove() {
    this.#listeners.abort();
    this.#layer.remove();
    this.#legend.remove();
  }

  #draw() {
    const { axes, axisNames } = this.#dashboard.map;
    if (!axes || !axisNames) {
      return;
    }
    const area = plotArea(axes.x, axes.y);
    const constants = constantsOfMap(axisNames);
    const dots = this.#hives.map((hive) => dotOf(hive, { axes, axisNames, area, constants }));
    render(this.#legend, legendNodes(dots, { showsEnds: this.#dashboard.endPoint !== null }));

    const radius = dotRadius({ mapWidth: area.width, count: dots.length });
    const room = { area, spacing: radius * CELL_WIDTH * SPACING_IN_WIDTHS };
    const drawn = { room: JSON.stringify([room, axisNames]), dots: JSON.stringify(dots) };
    if (drawn.room === this.#drawn.room && drawn.dots === this.#drawn.dots) {
      return;
    }
    if (drawn.room !== this.#drawn.room) {
      this.#spots.clear();
      this.#layer.style.setProperty("--radius-px", String(radius));
    }
    this.#drawn = drawn;
    this.#moveDots(dots, room);
  }

  /**
   * Packs the dots so that none hides another, and adds, moves or removes their elements.
   * @param {Dot[]} dots
   * @param {Room} room
   */
  #moveDots(dots, room) {
    const earlier = this.#spots;
    this.#spots = packDots(new Map(dots.map(({ seat, point }) => [seat, point])), earlier, room);
    for (const [seat, element] of this.#elements) {
      if (!this.#spots.has(seat)) {
        element.remove();
        this.#elements.delete(seat);
      }
    }
    for (const { seat, kind } of dots) {
      const { dot } = /** @type {Spot} */ (this.#spots.get(seat));
      const element = this.#elements.get(seat) ?? this.#addElement(seat);
      element.style.transform = `translate(${dot.x}px, ${dot.y}px)`;
      element.setAttribute("class", `hive-dot ${kind}`);
      const from = earlier.get(seat)?.dot;
      if (from && Math.hypot(dot.x - from.x, dot.y - from.y) > room.spacing) {
        this.#addTrail({ from, to: dot, kind });
      }
    }
  }

  /** @param {number} seat */
  #addElement(seat) {
    const element = document.createElementNS(SVG_NAMESPACE, "g");
    render(element, [
      ["polygon", { class: "ripple", points: UNIT_CELL }],
      ["polygon", { class: "cell", points: UNIT_CELL }],
    ]);
    this.#layer.append(element);
    this.#elements.set(seat, element);
    return element;
  }

  /** @param {{from: Point, to: Point, kind: DotKind}} flight */
  #addTrail({ from, to, kind }) {
    // A trail is removed when it has faded, which it never does where nothing is animated.
    if (reducedMotion.matches || document.hidden || byId("map").offsetParent === null) {
      return;
    }
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    const angle = Math.atan2(to.y - from.y, to.x - from.x);
    const trail = document.createElementNS(SVG_NAMESPACE, "polygon");
    trail.setAttribute("points", UNIT_TRAIL);
    trail.setAttribute("class", `trail ${kind}`);
    trail.style.setProperty("--course", `translate(${from.x}px, ${from.y}px) rotate(${angle}rad)`);
    trail.style.setProperty("--length-px", String(length));
    this.#trails.append(trail);
  }
}

/**
 * Returns the dots' radius in pixels. It is rounded to half a pixel, so that most latecomers cause
 * no new layout.
 * @param {{mapWidth: number, count: number}} sizes
 */
function dotRadius({ mapWidth, count }) {
  const share = Math.min(BASE_RADIUS / Math.sqrt(count), LARGEST_RADIUS);
  return Math.max(Math.round(2 * share * mapWidth) / 2, SMALLEST_RADIUS_PX);
}

/**
 * Returns the parameters that all of the map's hives share.
 * @param {AxisNames} axisNames
 */
function constantsOfMap({ x, y }) {
  const varied = [...schema.axes[x].parameters, ...schema.axes[y].parameters];
  const keys = currentModelTab()?.mapKeys ?? [];
  return keys.filter((key) => key in schema.parameters && !varied.includes(key));
}

/**
 * Returns a hive's dot. A hive that is off the map, or off its zoom, gets one at the edge.
 * @param {StudentHive} hive
 * @param {{axes: Axes, axisNames: AxisNames, area: Room["area"], constants: string[]}} map
 * @returns {Dot}
 */
function dotOf({ seat, values, isAtGoal }, { axes, axisNames, area, constants }) {
  const valueOf = (/** @type {string} */ name) => values[name] ?? schema.defaults[name];
  const [xName] = schema.axes[axisNames.x].parameters;
  const [yName] = schema.axes[axisNames.y].parameters;
  // A log axis cannot show zero.
  const x = axes.x.toPixel(Math.max(valueOf(xName), Number.MIN_VALUE));
  const y = axes.y.toPixel(Math.max(valueOf(yName), Number.MIN_VALUE));
  const point = { x: clamp(x, area.left, area.right), y: clamp(y, area.top, area.bottom) };
  if (isAtGoal) {
    return { seat, point, kind: "at-goal" };
  }

  const isOffMap = Math.hypot(point.x - x, point.y - y) > 1;
  const hasOtherConstants = constants.some((name) => valueOf(name) !== state[name]);
  const isOtherHive = isOffMap || hasOtherConstants || hasOtherDefinition(values);
  return { seat, point, kind: isOtherHive ? "elsewhere" : "plain" };
}

/**
 * Returns whether a student's model is not the one on this map.
 * @param {StudentHive["values"]} values They have the checksum of her definition, if any.
 */
function hasOtherDefinition(values) {
  const key = currentModelTab()?.definitionKey;
  return key ? values[key] !== schema.checksums[key] : false;
}

/**
 * @param {Dot[]} dots
 * @param {{showsEnds: boolean}} options
 * @returns {VirtualNode[]}
 */
function legendNodes(dots, { showsEnds }) {
  if (dots.length === 0) {
    return [];
  }
  const subject = showsEnds ? "where a student's hive ends" : "a student's hive";
  const nodes = [legendItem("plain", dots.length > 1 ? `${subject} (crowds spread out)` : subject)];
  if (dots.some((dot) => dot.kind === "elsewhere")) {
    nodes.push(legendItem("elsewhere", "with other settings"));
  }
  if (currentStepDisplay()?.hasGoal) {
    nodes.push(legendItem("at-goal", "at the goal"));
  }
  return nodes;
}

/**
 * @param {DotKind} kind
 * @param {string} label
 * @returns {VirtualNode}
 */
function legendItem(kind, label) {
  /** @type {VirtualNode} */
  const mark = ["svg", { viewBox: "-1.1 -1.1 2.2 2.2" }, [["polygon", { points: UNIT_CELL }]]];
  return ["div", { class: kind }, [mark, ["small", {}, label]]];
}

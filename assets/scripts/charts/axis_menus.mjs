// Makes the titles of the map's axes menus of the open tab's parameters. dashboard.mjs adds them to
// the map. They lie where the figure has its own titles, which the styles hide while they show.
import { config } from "../base/config.mjs";
import { createElement, render } from "../base/dom.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { AXIS_KEYS, chooseAxis, chooseScale } from "../state/axes.mjs";
import { currentModelTab } from "../state/state.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Axis } from "../drawing/figure.mjs" */
/** @import { AxisKey } from "../state/axes.mjs" */
/** @import { Chart } from "./chart.mjs" */

const DIRECTIONS = { x: "Across", y: "Up" };

export class AxisMenus {
  #map;
  #menus = { x: createMenu("x"), y: createMenu("y") };
  /** The axes that the menus were last drawn for, and what they then offered. */
  #drawn = { axes: {}, offered: {} };

  /** @param {Chart} map */
  constructor(map) {
    this.#map = map;
    for (const key of AXIS_KEYS) {
      registerAction(`axis-${key}`, (name) => chooseAxis(key, name));
      registerAction(`scale-${key}`, (scale) => chooseScale(key, scale));
      map.element.append(this.#menus[key]);
    }
  }

  /** Names the axes of the map on show. It has nothing to do while only the marker moves. */
  followMap() {
    const { axes, axisNames, element } = this.#map;
    const offered = currentModelTab()?.axes;
    const isDrawn = axes === this.#drawn.axes && offered === this.#drawn.offered;
    if (!axes || !axisNames || !offered || isDrawn) {
      return;
    }
    this.#drawn = { axes, offered };
    element.classList.toggle("has-axis-menus", offered.length > 0);
    for (const key of AXIS_KEYS) {
      const axis = axes[key];
      const buttons = offered.map((name) => choiceButton(key, name, { chosen: axisNames[key] }));
      if (config.axes[axisNames[key]].allowsLog) {
        buttons.push(scaleButton(key, axis));
      }
      const menu = this.#menus[key];
      menu.style.setProperty("--middle", `${(axis.lowPixel + axis.highPixel) / 2}px`);
      menu.style.setProperty("--title-size", `${axis.style.title.font.size}px`);
      render(menu, [drawTitle(key, axis, axisNames[key]), ["div", { class: "popup" }, buttons]]);
    }
  }
}

/** @param {AxisKey} key */
function createMenu(key) {
  return createElement("details", { id: `axis-${key}`, className: "menu axis-menu" });
}

/**
 * @param {AxisKey} key
 * @param {Axis} axis
 * @param {string} name
 * @returns {VirtualNode}
 */
function drawTitle(key, axis, name) {
  // Splitting leaves each subscript at an odd place.
  /** @type {string[]} */
  const pieces = axis.style.title.text.split(/<\/?sub>/);
  /** @type {VirtualNode[]} */
  const nodes = pieces.map((piece, index) => [index % 2 === 1 ? "sub" : "span", {}, piece]);
  const label = `${DIRECTIONS[key]} the map: ${config.axes[name].label}`;
  return ["summary", { "aria-label": label }, [["span", {}, nodes]]];
}

/**
 * @param {AxisKey} key
 * @param {string} name
 * @param {{chosen: string}} options
 * @returns {VirtualNode}
 */
function choiceButton(key, name, { chosen }) {
  const attributes = {
    "data-action": `axis-${key}`,
    "data-value": name,
    "aria-pressed": String(name === chosen),
  };
  return ["button", attributes, config.axes[name].label];
}

/**
 * @param {AxisKey} key
 * @param {Axis} axis
 * @returns {VirtualNode}
 */
function scaleButton(key, axis) {
  const isLog = axis.style.type === "log";
  const attributes = {
    class: "axis-scale",
    "data-action": `scale-${key}`,
    "data-value": isLog ? "linear" : "log",
  };
  return ["button", attributes, isLog ? "Use a linear scale" : "Use a logarithmic scale"];
}

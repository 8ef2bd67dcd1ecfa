// Turns the titles of the map's axes into menus of the open tab's parameters. dashboard.mjs adds
// them to the map. They lie over the figure's own titles, which the styles hide while they show.
import { createElement, render } from "../base/dom.mjs";
import { schema } from "../base/schema.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { unescapeMarkup } from "../drawing/markup.mjs";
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
    for (const axisKey of AXIS_KEYS) {
      registerAction(`axis-${axisKey}`, (name) => chooseAxis(axisKey, name));
      registerAction(`scale-${axisKey}`, (scale) => chooseScale(axisKey, scale));
      map.element.append(this.#menus[axisKey]);
    }
  }

  /** Redraws the menus for the map's present axes. It does nothing while only the marker moves. */
  update() {
    const { axes, axisNames, element } = this.#map;
    const offered = currentModelTab()?.axes;
    const isDrawn = axes === this.#drawn.axes && offered === this.#drawn.offered;
    if (!axes || !axisNames || !offered || isDrawn) {
      return;
    }
    this.#drawn = { axes, offered };
    element.classList.toggle("has-axis-menus", offered.length > 0);
    for (const axisKey of AXIS_KEYS) {
      const axis = axes[axisKey];
      const buttons = offered.map((name) =>
        choiceButton(axisKey, name, { chosen: axisNames[axisKey] }),
      );
      if (schema.axes[axisNames[axisKey]].allowsLog) {
        buttons.push(scaleButton(axisKey, axis));
      }
      const menu = this.#menus[axisKey];
      menu.style.setProperty("--middle", `${(axis.lowPixel + axis.highPixel) / 2}px`);
      menu.style.setProperty("--title-size", `${axis.style.title.font.size}px`);
      render(menu, [
        drawTitle(axisKey, axis, axisNames[axisKey]),
        ["div", { class: "popup" }, buttons],
      ]);
    }
  }
}

/** @param {AxisKey} axisKey */
function createMenu(axisKey) {
  return createElement("details", { id: `axis-${axisKey}`, className: "menu axis-menu" });
}

/**
 * @param {AxisKey} axisKey
 * @param {Axis} axis
 * @param {string} name
 * @returns {VirtualNode}
 */
function drawTitle(axisKey, axis, name) {
  // Splitting leaves each subscript at an odd index.
  /** @type {string[]} */
  const pieces = axis.style.title.text.split(/<\/?sub>/);
  /** @type {VirtualNode[]} */
  const nodes = pieces.map((piece, index) => [
    index % 2 === 1 ? "sub" : "span",
    {},
    unescapeMarkup(piece),
  ]);
  const label = `${DIRECTIONS[axisKey]} the map: ${schema.axes[name].label}`;
  return ["summary", { "aria-label": label }, [["span", {}, nodes]]];
}

/**
 * @param {AxisKey} axisKey
 * @param {string} name
 * @param {{chosen: string}} options
 * @returns {VirtualNode}
 */
function choiceButton(axisKey, name, { chosen }) {
  const attributes = {
    "data-action": `axis-${axisKey}`,
    "data-value": name,
    "aria-pressed": String(name === chosen),
  };
  return ["button", attributes, schema.axes[name].label];
}

/**
 * @param {AxisKey} axisKey
 * @param {Axis} axis
 * @returns {VirtualNode}
 */
function scaleButton(axisKey, axis) {
  const isLog = axis.style.type === "log";
  const attributes = {
    class: "axis-scale",
    "data-action": `scale-${axisKey}`,
    "data-value": isLog ? "linear" : "log",
  };
  return ["button", attributes, isLog ? "Use a linear scale" : "Use a logarithmic scale"];
}

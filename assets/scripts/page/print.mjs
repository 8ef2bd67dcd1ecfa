// On paper: a hive as one light page, or a lesson as a worksheet. Nothing here may wait.
import { unpackArrays } from "../drawing/figure.mjs";
import { drawSheet } from "../drawing/sheet.mjs";
import { charts } from "../charts/refresh.mjs";
import { config } from "../base/config.mjs";
import { currentStep } from "../lessons/focus.mjs";
import { state } from "../state/state.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { queryAll, byId, render } from "../base/dom.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */

/** @type {Record<string, number[]>} */
const SIZES = { timeseries: [1000, 330], map: [500, 440], insight: [500, 380] };

/** @returns {VirtualNode[]} */
function hivePage() {
  const figures = Object.entries(SIZES).flatMap(([id, size]) => {
    const shown = charts[id].whole();
    if (!shown) return [];
    // The time series' caption has every parameter, so the others need not repeat them.
    const [, ...rest] = shown.caption.split("<br>");
    const caption =
      id === "timeseries"
        ? shown.caption
        : [shown.figure.layout.meta.name, ...(id === "map" ? rest : [])].join("<br>");
    return [drawSheet({ ...shown, caption }, size)];
  });
  /** @type {VirtualNode[]} */
  const stats = queryAll("#stats > div").map(({ children: [name, value] }) => [
    "li",
    {},
    `${name.textContent}: ${value.textContent}`,
  ]);
  return [
    ["h2", {}, byId("verdict").textContent],
    ["ul", { class: "stats" }, stats],
    ["div", { class: "figures" }, figures],
  ];
}

/** Plotly would redraw them too late, and in the screen's theme. */
function redrawTiles() {
  for (const plot of queryAll(".tile .js-plotly-plot")) {
    const { data, layout } = JSON.parse(
      JSON.stringify({ data: Reflect.get(plot, "data"), layout: Reflect.get(plot, "layout") }),
    );
    const tile = /** @type {HTMLElement} */ (plot.closest(".tile"));
    const figure = { data: data.map(unpackArrays), layout };
    const size = layout.yaxis.scaleanchor ? [400, 300] : [900, 280];
    render(/** @type {HTMLElement} */ (tile.querySelector(".printed")), [
      drawSheet({ figure, key: [], caption: "" }, size),
    ]);
  }
}

function prepare() {
  const staged = state.tab in config.modelTabs;
  render(byId("printout"), staged ? (currentStep()?.worksheet ?? hivePage()) : []);
  if (!staged) redrawTiles();
}

export function startPrint() {
  registerAction("print", () => print());
  addEventListener("beforeprint", prepare);
  matchMedia("print").addEventListener("change", ({ matches }) => matches && prepare());
}

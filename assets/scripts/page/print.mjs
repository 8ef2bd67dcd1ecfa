// Prepares the page for printing: a hive as one light page, a lesson as a worksheet, or a reading
// tab with its figures redrawn. The browser prints as soon as its event is handled, so nothing
// here may wait. main.mjs starts it.
import { LOWER_CHART_ID, UPPER_CHART_ID } from "../base/config.mjs";
import { byId, queryAll, render } from "../base/dom.mjs";
import { schema } from "../base/schema.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { drawSheet } from "../drawing/sheet.mjs";
import { currentStepDisplay } from "../lessons/step.mjs";
import { onStateChange, state } from "../state/state.mjs";
import { copyFigure } from "./tiles.mjs";
import { drawWorksheet } from "./worksheet.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { Size } from "../drawing/figure.mjs" */
/** @import { ChartSnapshot } from "../drawing/sheet.mjs" */

/**
 * The size of each printed chart, by its id and in the order of the page.
 * @type {Record<string, Size>}
 */
const CHART_SIZES = {
  [UPPER_CHART_ID]: { width: 1000, height: 330 },
  map: { width: 500, height: 440 },
  [LOWER_CHART_ID]: { width: 500, height: 380 },
};
const SQUARE_TILE_SIZE = { width: 400, height: 300 };
const WIDE_TILE_SIZE = { width: 900, height: 280 };

/** @param {Dashboard} dashboard */
export function startPrint(dashboard) {
  registerAction("print", () => window.print());

  // Browsers announce a print in either of two ways, or in both, and a worksheet costs a request.
  let isPrepared = false;
  /** @param {boolean} isPrinting */
  function handlePrintChange(isPrinting) {
    if (isPrinting && !isPrepared) {
      preparePrintout(dashboard);
    }
    isPrepared = isPrinting;
  }
  addEventListener("beforeprint", () => handlePrintChange(true));
  addEventListener("afterprint", () => handlePrintChange(false));
  matchMedia("print").addEventListener("change", (event) => handlePrintChange(event.matches));
  onStateChange(() => {
    isPrepared = false;
  });
}

/** @param {Dashboard} dashboard */
function preparePrintout(dashboard) {
  const stepDisplay = currentStepDisplay();
  if (stepDisplay) {
    render(byId("printout"), stepDisplay.kind === "card" ? [] : drawWorksheet(state.lesson));
  } else if (state.tab in schema.modelTabs) {
    render(byId("printout"), drawHivePage(dashboard));
  } else {
    render(byId("printout"), []);
    redrawTiles();
  }
}

/**
 * @param {Dashboard} dashboard
 * @returns {VirtualNode[]}
 */
function drawHivePage(dashboard) {
  const figures = [];
  for (const [chartId, size] of Object.entries(CHART_SIZES)) {
    const snapshot = dashboard.snapshot(chartId);
    if (snapshot) {
      const caption = printedCaption(chartId, snapshot);
      figures.push(drawSheet({ ...snapshot, caption }, { size }));
    }
  }
  return [
    ["h2", {}, byId("verdict").textContent],
    ["ul", { class: "stats" }, queryAll("#stats > div").map(statisticAsListItem)],
    ["div", { class: "figures" }, figures],
  ];
}

/**
 * Returns the caption of a printed chart. The time series' caption has every parameter, so the
 * other charts give their names instead.
 * @param {string} chartId
 * @param {ChartSnapshot} snapshot
 */
function printedCaption(chartId, { caption, figure }) {
  const { name } = figure.layout.meta;
  if (chartId === UPPER_CHART_ID) {
    return caption;
  }
  if (chartId === "map") {
    const laterLines = caption.split("<br>").slice(1);
    return [name, ...laterLines].join("<br>");
  }
  return name;
}

/**
 * @param {HTMLElement} statistic
 * @returns {VirtualNode}
 */
function statisticAsListItem(statistic) {
  const [name, value] = statistic.children;
  return ["li", {}, `${name.textContent}: ${value.textContent}`];
}

/** Redraws a reading tab's figures. Plotly would do so too late, and in the screen's theme. */
function redrawTiles() {
  for (const graph of queryAll(".tile .js-plotly-plot")) {
    const figure = copyFigure(/** @type {PlotlyElement} */ (graph));
    const size = figure.layout.yaxis.scaleanchor ? SQUARE_TILE_SIZE : WIDE_TILE_SIZE;
    const printed = /** @type {Element} */ (graph.closest(".tile")?.querySelector(".printed"));
    render(printed, [drawSheet({ figure, legend: [], caption: "" }, { size })]);
  }
}

// The Export menu, which main.mjs starts. Data files and scripts come from the server, and figures
// are drawn here, from what the charts show.
import { LOWER_CHART_ID, UPPER_CHART_ID, config } from "../base/config.mjs";
import { byId, render, saveFile } from "../base/dom.mjs";
import { showNotice } from "../base/messages.mjs";
import { definitionKeys, parameterKeys } from "../base/schema.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { jobTools } from "../controls/jobs.mjs";
import { JOURNAL_FORMATS, drawJournalFigure } from "../drawing/journal.mjs";
import { toPortableSvg } from "../drawing/portable.mjs";
import { withoutSentences } from "../drawing/sentences.mjs";
import { drawSheet } from "../drawing/sheet.mjs";
import { isVeiled } from "../lessons/arrangement.mjs";
import { currentStepDisplay } from "../lessons/step.mjs";
import { fetchFromServer } from "../net/connection.mjs";
import { AXIS_KEYS, scalesQuery } from "../state/axes.mjs";
import { currentModelTab, hiveNoun, joinQueries, modelQuery, stateQuery } from "../state/state.mjs";
import { showCopiedText } from "./copied_text.mjs";
import { startExportMenu } from "./export_menu.mjs";
import { addMetadataToSvg, describeFigure } from "./metadata.mjs";
import { FullGridOffer } from "./offer.mjs";
import { printPng, screenPng, svgBlob } from "./png.mjs";
import { chosenTileSnapshot } from "./tiles.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { Size } from "../drawing/figure.mjs" */
/** @import { JournalFormat } from "../drawing/journal.mjs" */
/** @import { ChartSnapshot } from "../drawing/sheet.mjs" */
/** @typedef {{name: string, content: Blob}} Download */

/**
 * The size of each chart in an export with a caption, by the chart's id.
 * @type {Record<string, Size>}
 */
const FIGURE_SIZES = {
  map: { width: 860, height: 760 },
  [UPPER_CHART_ID]: { width: 900, height: 500 },
  [LOWER_CHART_ID]: { width: 900, height: 520 },
};
/** The id that stands for the reading tab's figure that is chosen in the menu. */
const TILE_ID = "tile";
/** A PNG's pixels for each pixel of its SVG. This gives over 300 dpi across a page. */
const PNG_SCALE = 3;
/** The longest file name without its extension, as in app/results/file_names.py. */
const LONGEST_STEM = 240;

/** @param {Dashboard} dashboard */
export function startExports(dashboard) {
  startExportMenu(dashboard);
  registerAction("toggle-export-switch", (id) =>
    byId(id).setAttribute("aria-pressed", String(!isPressed(id))),
  );
  const offer = new FullGridOffer();
  const saveData = (/** @type {string} */ file) => saveWhenReady(fetchFile(file, dataQuery()));
  registerAction("export-data", saveData);
  registerAction("export-grid", (file) => offer.offerBefore(() => saveData(file), "data"));
  registerAction("copy-file", copyFile);
  registerAction("export-script", (file) => saveWhenReady(fetchFile(file, scriptQuery(dashboard))));

  render(byId("export-width"), widthChoices());
  registerAction("export-figure", (file) => {
    const format = chosenFormat();
    const dark = isPressed("export-dark");
    if (!format) {
      saveWhenReady(drawCaptionedFile(dashboard, file, { dark }));
      return;
    }
    const save = () => saveWhenReady(drawJournalFile(dashboard, file, { format, dark }));
    // A map that cannot be exported at all gets the usual notice, and no offer.
    if (file.startsWith("map.") && jobTools.shownGrid && !isVeiled("map")) {
      offer.offerBefore(save, "figure");
    } else {
      save();
    }
  });
}

/**
 * Returns the menu's choices of a figure's width. They are radio buttons, as a plain button would
 * close the menu.
 * @returns {VirtualNode[]}
 */
function widthChoices() {
  /** @type {(id: string, label: string, attributes?: object) => VirtualNode} */
  const choice = (id, label, attributes) => [
    "label",
    {},
    [
      ["input", { type: "radio", name: "export-width", id: `export-width-${id}`, ...attributes }],
      ["span", {}, label],
    ],
  ];
  return [
    choice("captioned", "With a caption", { checked: "" }),
    ...JOURNAL_FORMATS.map(({ widthMm, name }) =>
      choice(String(widthMm), `Journal, ${widthMm} mm (${name})`),
    ),
  ];
}

/** Returns the chosen journal format, or nothing while the export with a caption is chosen. */
function chosenFormat() {
  return JOURNAL_FORMATS.find(({ widthMm }) => byId(`export-width-${widthMm}`).matches(":checked"));
}

/** @param {string} switchId */
function isPressed(switchId) {
  return byId(switchId).getAttribute("aria-pressed") === "true";
}

/** @param {Promise<Download>} download */
async function saveWhenReady(download) {
  document.body.classList.add("exporting");
  try {
    const { name, content } = await download;
    saveFile(name, content);
  } catch (error) {
    showNotice(`The export failed. ${/** @type {Error} */ (error).message}`);
  } finally {
    document.body.classList.remove("exporting");
  }
}

/** @param {string} file Such as "model.tex". */
async function copyFile(file) {
  try {
    const { content } = await fetchFile(file, dataQuery());
    await showCopiedText(await content.text());
  } catch (error) {
    showNotice(`The export failed. ${/** @type {Error} */ (error).message}`);
  }
}

/**
 * Returns the query for a data file. A reading tab shows the default hive, whichever the user has
 * left on another tab.
 */
function dataQuery() {
  const keys = [...definitionKeys(), ...parameterKeys(), ...AXIS_KEYS];
  return currentModelTab() ? stateQuery(keys) : "";
}

/**
 * Returns the query for a Python script. A script follows the choices of the charts too, such as
 * the map's layer, and their zooms.
 * @param {Dashboard} dashboard
 */
function scriptQuery(dashboard) {
  const { hiveKeys = [], mapKeys = [] } = currentModelTab() ?? {};
  const keys = new Set([...hiveKeys, ...mapKeys, ...Object.values(config.zoomKeys)]);
  const runQuery = dashboard.hasRun ? "run=1" : "";
  return joinQueries([modelQuery([...keys]), currentStepDisplay()?.mapQuery, runQuery]);
}

/**
 * @param {string} file Such as "grid.csv".
 * @param {string} settings As a query.
 * @returns {Promise<Download>}
 */
async function fetchFile(file, settings) {
  const query = joinQueries([settings, scalesQuery(), `n=${jobTools.finestGridSize()}`]);
  const { chunks, headers } = await fetchFromServer(`_export/${file}?${query}`);
  const name = nameIn(headers.get("Content-Disposition") ?? "") ?? file;
  const content = new Blob(chunks, { type: headers.get("Content-Type") ?? "" });
  return { name, content };
}

/**
 * Returns the file's name. One that has more than ASCII comes in an encoded form too.
 * @param {string} disposition The header Content-Disposition.
 */
function nameIn(disposition) {
  const encoded = disposition.match(/filename\*=UTF-8''([^;]+)/)?.[1];
  return encoded ? decodeURIComponent(encoded) : disposition.match(/filename="?([^"]+)/)?.[1];
}

/**
 * @param {Dashboard} dashboard
 * @param {string} file Such as "map.svg".
 * @param {{dark: boolean}} options
 * @returns {Promise<Download>}
 */
async function drawCaptionedFile(dashboard, file, { dark }) {
  const [chartId, suffix] = file.split(".");
  const snapshot = snapshotToExport(dashboard, chartId);
  const isMap = Boolean(snapshot.figure.layout.meta.axes);
  const tileSize = FIGURE_SIZES[isMap ? "map" : UPPER_CHART_ID];
  const size = chartId === TILE_ID ? tileSize : FIGURE_SIZES[chartId];
  const svg = toPortableSvg(drawSheet(withChosenTexts(snapshot), { size, dark }));
  // A caption has no room for a definition, so the metadata must hold that.
  const metadata = metadataOf(dashboard, chartId, snapshot);
  const hasDefinition = metadata.Equations !== undefined;
  if (hasDefinition) {
    addMetadataToSvg(svg, metadata);
  }
  const texts = hasDefinition ? metadata : {};
  const content = suffix === "png" ? await screenPng(svg, PNG_SCALE, texts) : svgBlob(svg);
  return { name: `${fileStem(snapshot)}.${suffix}`, content };
}

/**
 * @param {Dashboard} dashboard
 * @param {string} file Such as "map.svg".
 * @param {{format: JournalFormat, dark: boolean}} options
 * @returns {Promise<Download>}
 */
async function drawJournalFile(dashboard, file, { format, dark }) {
  const [chartId, suffix] = file.split(".");
  const snapshot = snapshotToExport(dashboard, chartId);
  const metadata = metadataOf(dashboard, chartId, snapshot);
  const svg = toPortableSvg(drawJournalFigure(withChosenTexts(snapshot), { format, dark }));
  addMetadataToSvg(svg, metadata);
  const content = suffix === "png" ? await printPng(svg, metadata) : svgBlob(svg);
  return { name: `${fileStem(snapshot, `_${format.widthMm}mm`)}.${suffix}`, content };
}

/**
 * @param {Dashboard} dashboard
 * @param {string} chartId
 * @param {ChartSnapshot} snapshot
 */
function metadataOf(dashboard, chartId, snapshot) {
  // A map knows only the parameters of its cells. The rest are those of the hive marked on it.
  const parameters = {
    ...(chartId === "map" ? dashboard.snapshot(UPPER_CHART_ID)?.figure.layout.meta.parameters : {}),
    ...snapshot.figure.layout.meta.parameters,
  };
  const definitionKey = currentModelTab()?.definitionKey;
  return describeFigure(
    snapshot,
    parameters,
    definitionKey ? dashboard.hiveState[definitionKey] : undefined,
  );
}

/** @param {ChartSnapshot} snapshot */
function withChosenTexts(snapshot) {
  return isPressed("export-no-sentences") ? withoutSentences(snapshot) : snapshot;
}

/**
 * Returns a chart as it shows, or throws an error that tells the user why it cannot be exported.
 * @param {Dashboard} dashboard
 * @param {string} chartId
 */
function snapshotToExport(dashboard, chartId) {
  const snapshot = chartId === TILE_ID ? chosenTileSnapshot() : dashboard.snapshot(chartId);
  if (!snapshot) {
    throw new Error("The chart is still loading. Please try again.");
  }
  if (snapshot.figure.drawing?.length === 0) {
    throw new Error("There is no chart to export.");
  }
  if (isVeiled(chartId)) {
    throw new Error("This chart would give the answer away. Answer first.");
  }
  if (chartId === "map") {
    snapshot.caption += `<br>This ${hiveNoun()}: ${dashboard.snapshot(UPPER_CHART_ID)?.caption}`;
  }
  return snapshot;
}

/**
 * Returns an exported figure's file name, without its extension. Each moment before the end gets a
 * name of its own.
 * @param {ChartSnapshot} snapshot
 * @param {string} [widthLabel] It ends the name.
 */
function fileStem({ figure, time }, widthLabel = "") {
  const moment = Number.isFinite(time) ? `_at=${time}` : "";
  const ending = moment + widthLabel;
  return figure.layout.meta.stem.slice(0, LONGEST_STEM - ending.length) + ending;
}

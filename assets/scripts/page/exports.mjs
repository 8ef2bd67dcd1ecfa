// Data and figures, as files.
import { drawSheet } from "../drawing/sheet.mjs";
import { charts } from "../charts/refresh.mjs";
import { parameterNames } from "../base/config.mjs";
import { gridTools } from "../controls/grid.mjs";
import { isVeiled } from "../lessons/focus.mjs";
import { fetchFromServer } from "../net/connection.mjs";
import { stateQuery } from "../state/state.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { byId, render } from "../base/dom.mjs";
import { showNotice } from "../base/messages.mjs";

/** @typedef {[content: Blob | string, name: string]} Made */

/** @type {Record<string, number[]>} */
const PAGE = { map: [860, 760], timeseries: [900, 500], insight: [900, 520] };
const PRINT_SCALE = 3; // over 300 dpi across a page
let dark = false;

/** @param {Made} made */
function save([content, download]) {
  const href = content instanceof Blob ? URL.createObjectURL(content) : content;
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @param {string} file @returns {Promise<Made>} */
async function fromServer(file) {
  const keys = `${stateQuery(parameterNames)}&n=${gridTools.finestGridSize()}`;
  const { chunks, headers } = await fetchFromServer(`_export/${file}?${keys}`);
  const name = headers.get("Content-Disposition")?.match(/filename="?([^"]+)/)?.[1] ?? file;
  return [new Blob(chunks, { type: headers.get("Content-Type") ?? "" }), name];
}

/** @param {Made} made @returns {Promise<Made>} */
async function rasterized([svg, name]) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([svg], SVG)) });
  await image.decode();
  const [width, height] = [image.width * PRINT_SCALE, image.height * PRINT_SCALE];
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  URL.revokeObjectURL(image.src);
  return [canvas.toDataURL(), name.replace(/svg$/, "png")];
}
const SVG = { type: "image/svg+xml" };

/** @param {string} file Such as "map.svg". @returns {Promise<Made>} */
async function figure(file) {
  const [id, format] = file.split(".");
  const shown = charts[id].whole();
  if (!shown) throw new Error("The chart is still loading. Please try again.");
  if (isVeiled(id)) throw new Error("This chart would give the answer away. Answer first.");
  if (id === "map") shown.caption += `<br>This hive: ${charts.timeseries.whole()?.caption}`;
  const holder = document.createElement("div");
  render(holder, [drawSheet(shown, PAGE[id], dark)]);
  const text = new XMLSerializer().serializeToString(holder.children[0]);
  /** @type {Made} */
  const svg = [new Blob([text], SVG), `${shown.figure.layout.meta.stem}.svg`];
  return format === "png" ? rasterized(svg) : svg;
}

/** @param {(file: string) => Promise<Made>} make */
const saving = (make) => (/** @type {string} */ file) => {
  document.body.classList.add("exporting");
  make(file)
    .then(save)
    .catch((error) => showNotice(`The export failed. ${error.message}`))
    .finally(() => document.body.classList.remove("exporting"));
};

export function startExports() {
  registerAction("data", saving(fromServer));
  registerAction("figure", saving(figure));
  registerAction("shade", () =>
    byId("export-dark").setAttribute("aria-pressed", String((dark = !dark))),
  );
}

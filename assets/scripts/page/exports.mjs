// Data and figures, as files.
import { loadPlotly } from "../charts/plotly.mjs";
import { charts } from "../charts/stage.mjs";
import { parameters } from "../config.mjs";
import { exportSize } from "../controls/grid.mjs";
import { request } from "../net/connection.mjs";
import { query } from "../state/state.mjs";
import { actions } from "./buttons.mjs";
import { isDark } from "./look.mjs";
import { notify } from "./messages.mjs";

/** @typedef {[content: Blob | string, name: string]} Made */

/** @type {Record<string, number[]>} */
const PAGE = { map: [860, 760], timeseries: [900, 500], insight: [900, 520] };
const PRINT_SCALE = 3; // over 300 dpi across a page
const LINE = 17; // pixels for a line of the caption

/** @param {Made} made */
function save([content, download]) {
  const href = content instanceof Blob ? URL.createObjectURL(content) : content;
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @param {string} file @returns {Promise<Made>} */
async function fromServer(file) {
  const keys = `${query(parameters)}&n=${exportSize()}${isDark() ? "&dark" : ""}`;
  const { chunks, headers } = await request(`_export/${file}?${keys}`);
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
  const layout = structuredClone(shown.layout);
  if (shown.drawing) {
    const svg = await fromServer(layout.meta.file);
    return format === "png" ? rasterized(svg) : svg;
  }
  let { caption } = layout.meta;
  if (id === "map") caption += `<br>This hive: ${charts.timeseries.whole()?.layout.meta.caption}`;
  const room = LINE * (caption.split("<br>").length + 3);
  layout.margin.t += room;
  layout.showlegend = true; // the page draws its legends itself
  layout.title = { text: caption, font: { size: 12 }, x: 0.015, y: 1 };
  Object.assign(layout.title, { yanchor: "top", pad: { t: LINE + 6 } });
  const [width, height] = PAGE[id];
  const scale = format === "png" ? PRINT_SCALE : 1;
  const options = { format, width, height: height + room, scale };
  const image = await (await loadPlotly()).toImage({ data: shown.data, layout }, options);
  return [image, `${layout.meta.stem}.${format}`];
}

/** @param {(file: string) => Promise<Made>} make */
const saving = (make) => (/** @type {string} */ file) => {
  document.body.classList.add("exporting");
  make(file)
    .then(save)
    .catch((error) => notify(`The export failed. ${error.message}`))
    .finally(() => document.body.classList.remove("exporting"));
};

export function startExports() {
  actions.data = saving(fromServer);
  actions.figure = saving(figure);
}

// What the server tells the page about itself, which holds for as long as the page is open.
// app/views/page_config.py writes it into the HTML, and scripts of every layer read it.

/** @import { Schema } from "./schema.mjs" */

/**
 * @typedef {object} Config
 * @property {string} root The path of the page.
 * @property {string} version An id that changes whenever the server's code or settings do.
 * @property {string} product The product's name and release, for exported files.
 * @property {string} plotly The URL of plotly.js.
 * @property {boolean} hasClasses Whether the server holds live classes.
 * @property {string[]} onDemandFiles The URLs of the scripts and styles that are loaded only when
 *   needed: those of classes, and of the editor.
 * @property {Schema} schema That of a link which defines no model. Read schema.mjs's instead.
 * @property {string[]} lessonKeys The keys that name a screen of a lesson.
 * @property {Record<string, string>} zoomKeys The key that holds each chart's zoom, by its id.
 * @property {Record<string, [light: string, dark: string]>} colours The charts' colours, by name.
 * @property {string[]} readingTabs The tabs that have text and no controls.
 * @property {{rough: number, preview: number, full: number}} sizes Cells along a side of a grid.
 */

/** @type {Config} */
export const config = JSON.parse(document.getElementById("config")?.textContent ?? "");

// The ids of the two charts beside the map, as in app/figures/chart_ids.py.
export const UPPER_CHART_ID = "timeseries";
export const LOWER_CHART_ID = "lower-chart";

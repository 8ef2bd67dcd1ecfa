// What the server tells the page about itself: the state's keys, the sliders and the tabs.
// app/views/page_config.py writes it into the HTML, and scripts of every layer read it.

/**
 * @typedef {object} LongRun A job about one hive, which a tab offers instead of full grids.
 * @property {string} buttonId The button that starts it.
 * @property {string} working The status while it runs.
 * @property {string} invitation The status before it runs. `{name}` stands for a parameter's value.
 */

/**
 * @typedef {object} MapAxis What the map can have on an axis.
 * @property {string} label
 * @property {string[]} parameters Those that the axis sets, all to the same value.
 * @property {boolean} isWhole Whether only whole numbers lie on it.
 * @property {boolean} allowsLog Whether it can have a log scale.
 * @property {Record<string, string>} scales "linear" or "log", for each choice in a link.
 * @property {number | null} standIn The placeholder that a request for a grid must give as the
 *   parameter's value, as its default may break a joint limit with the others.
 */

/**
 * @typedef {object} ModelTab
 * @property {string[]} axes What the menus of its map's axes offer. It may have no such menus.
 * @property {string[]} hiveKeys The keys of the state that the verdict and the charts depend on.
 * @property {string[]} mapKeys The keys that the map's cells depend on, even those on its axes.
 * @property {Record<string, string[]>} chartKeys The keys that choose the figure of each chart
 *   beside the map, by its id.
 * @property {string[]} jobKeys The keys that the full grid or the long run depends on.
 * @property {string[]} firstParameters Those whose controls do not wait behind More settings.
 * @property {string[]} mainParameters The fewer that stay in present mode.
 * @property {LongRun | null} longRun
 * @property {boolean} slowPreviews Whether a new map always starts with a rough grid.
 * @property {string} lowerChartKey The key of the state that picks the lower chart.
 * @property {string[]} layout The variants of the layout that it asks the styles for.
 */

/**
 * @typedef {object} Config
 * @property {string} root The path of the page.
 * @property {string} version An id that changes whenever the server's code or settings do.
 * @property {string} product The product's name and release, for exported files.
 * @property {string} plotly The URL of plotly.js.
 * @property {boolean} hasClasses Whether the server holds live classes.
 * @property {string[]} onDemandFiles The URLs of the scripts and styles that only classes need.
 * @property {Record<string, any>} defaults Every key of the state, with its default.
 * @property {string[]} lessonKeys The keys that name a screen of a lesson.
 * @property {Record<string, string>} zoomKeys The key that holds each chart's zoom, by its id.
 * @property {Record<string, {label: string, stops: number[]}>} sliders By parameter.
 * @property {Record<string, MapAxis>} axes By their names in links.
 * @property {Record<string, [light: string, dark: string]>} colours The charts' colours, by name.
 * @property {string[]} linked The parameters that move together while the switch "linked" is on.
 * @property {Record<string, ModelTab>} modelTabs By the tab's name. It also holds "lessons", as the
 *   list of lessons has the default model's dashboard beside it.
 * @property {string[]} readingTabs The tabs that have text and no controls.
 * @property {{rough: number, preview: number, full: number}} sizes Cells along a side of a grid.
 */

/** @type {Config} */
export const config = JSON.parse(document.getElementById("config")?.textContent ?? "");

// The ids of the two charts beside the map, as in app/figures/chart_ids.py.
export const UPPER_CHART_ID = "timeseries";
export const LOWER_CHART_ID = "lower-chart";

export const parameterNames = Object.keys(config.sliders);

// What the server tells the page about itself. app/views/page.py writes it.

/**
 * @typedef {object} LongRun A background job about one hive, in place of full grids
 * @property {string} buttonId The button that starts it
 * @property {string} working The status while it runs
 * @property {string} invitation The status before it; `{name}` stands for that parameter's value
 */
/**
 * @typedef {object} ModelTab
 * @property {string[]} hiveKeys The keys of the state that the verdict and the charts depend on
 * @property {string[]} mapKeys Likewise for the map
 * @property {string[]} jobKeys Likewise for the background job
 * @property {LongRun | null} longRun
 * @property {boolean} slowPreviews Its previews always start rough
 * @property {string} lowerChartKey The link key that picks the lower chart
 * @property {string[]} layout The variants of the layout that it asks the styles for
 */
/**
 * @typedef {object} Config
 * @property {string} root The path of the page
 * @property {string} version
 * @property {string} plotly The address of plotly.js
 * @property {Record<string, any>} defaults Every key of the state
 * @property {string[]} lessonKeys The keys that name a place in a lesson
 * @property {Record<string, {label: string, stops: number[]}>} sliders
 * @property {Record<string, string[]>} colours Each of the charts' colours, in the light theme and the dark
 * @property {string[]} linked The parameters that move together while `linked` is on
 * @property {Record<string, ModelTab>} modelTabs By tab
 * @property {string[]} readingTabs The tabs to read
 * @property {{rough: number, preview: number, full: number}} sizes Of grids
 */

/** @type {Config} */
export const config = JSON.parse(document.getElementById("config")?.textContent ?? "");
export const parameterNames = Object.keys(config.sliders);

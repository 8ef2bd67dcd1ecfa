// What the server tells the page about itself. app/views/page.py writes it.

/**
 * @typedef {object} Stage
 * @property {string[]} hive The keys that this answer depends on
 * @property {string[]} map
 * @property {string[]} grid Likewise for the background job
 * @property {boolean} runs That job is one hive's run, and not a full grid
 * @property {boolean} costly Its previews always start rough
 * @property {string} view The key of the lower chart
 */
/**
 * @typedef {object} Config
 * @property {string} root The path of the page
 * @property {string} version
 * @property {string} plotly The address of plotly.js
 * @property {Record<string, any>} defaults Every key of the state
 * @property {string[]} place The keys that name a place in a lesson
 * @property {Record<string, {label: string, stops: number[]}>} sliders
 * @property {Record<string, string[]>} colours Each of the charts' colours, in the light theme and the dark
 * @property {string[]} linked The parameters that move together while `linked` is on
 * @property {Record<string, Stage>} stages By tab
 * @property {string[]} pages The tabs to read
 * @property {{rough: number, preview: number, full: number}} sizes Of grids
 */

/** @type {Config} */
export const config = JSON.parse(document.getElementById("config")?.textContent ?? "");
export const parameters = Object.keys(config.sliders);

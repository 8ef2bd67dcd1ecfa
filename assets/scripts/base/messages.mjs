// What the page says about itself: a notice, a warning that it may be out of date, and whether
// it is busy. Any script that can fail or make the user wait reports here.
import { byId, render } from "./dom.mjs";

/** The source of the health check's warning, which outranks all others. */
export const SERVER_HEALTH = Symbol("server health");
/** The source of the warning that the server is still preparing. It explains any other delay. */
export const PREPARATION = Symbol("preparation");

/** The warnings that still apply, by their source and oldest first. @type {Map<symbol, string>} */
const warnings = new Map();
/** The sources that have marked the charts as busy. @type {Set<symbol>} */
const busySources = new Set();

const notice = {
  /**
   * The notice's text. It cannot be read back from the page, which a browser may have translated.
   */
  text: "",
};

/**
 * Shows a notice at the top of the page, and replaces any other.
 * @param {string} text Empty to clear the notice.
 */
export function showNotice(text) {
  notice.text = text;
  render(byId("notice"), text);
  byId("notice-box").classList.toggle("shown", text !== "");
}

/**
 * Adds a line to the notice, so that none is lost unread.
 * @param {string} text
 */
export function addNotice(text) {
  showNotice([notice.text, text].filter(Boolean).join("\n"));
}

/**
 * Changes the notice only if it is the expected one, so that no other is lost unread.
 * @param {{expected: string, text: string}} texts
 */
export function replaceNotice({ expected, text }) {
  if (notice.text === expected) {
    showNotice(text);
  }
}

/**
 * Says why the page may be out of date, until the same source clears its warning.
 * @param {symbol} source
 * @param {string} text
 */
export function setWarning(source, text) {
  warnings.set(source, text);
  renderWarning();
}

/** @param {symbol} source */
export function clearWarning(source) {
  if (warnings.has(source)) {
    warnings.delete(source);
    renderWarning();
  }
}

function renderWarning() {
  const newest = [...warnings.values()].at(-1);
  render(byId("offline"), warnings.get(SERVER_HEALTH) ?? warnings.get(PREPARATION) ?? newest ?? "");
  document.body.classList.toggle("offline", warnings.size > 0);
}

/**
 * Marks the charts as busy, until every source that did so has called `clearBusy`.
 * @param {symbol} source
 */
export function setBusy(source) {
  busySources.add(source);
  renderBusy();
}

/** @param {symbol} source */
export function clearBusy(source) {
  busySources.delete(source);
  renderBusy();
}

function renderBusy() {
  const charts = byId("charts");
  const value = String(busySources.size > 0);
  if (charts.getAttribute("aria-busy") !== value) {
    charts.setAttribute("aria-busy", value);
  }
}

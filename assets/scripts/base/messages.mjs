// What the page says about itself: a notice, a fault that it is retrying, and whether it is busy.
import { byId, render } from "./dom.mjs";

/** @type {Map<unknown, string>} */
const troubles = new Map();
const working = new Set();

/** @param {string} text Empty to clear the notice. */
export function showNotice(text) {
  render(byId("notice"), text);
  byId("notice-box").classList.toggle("shown", Boolean(text));
}

/**
 * Says why the page may be out of date, for as long as any source has a reason.
 * @param {unknown} source @param {string} text Empty once all is well.
 */
export function setWarning(source, text) {
  if (text) troubles.set(source, text);
  else if (!troubles.delete(source)) return;
  render(byId("offline"), troubles.get("server") ?? [...troubles.values()].at(-1) ?? "");
  document.body.classList.toggle("offline", troubles.size > 0);
}

/** @param {unknown} source @param {boolean} busy */
export function setBusy(source, busy) {
  if (busy) working.add(source);
  else working.delete(source);
  const [charts, value] = [byId("charts"), String(working.size > 0)];
  if (charts.getAttribute("aria-busy") !== value) charts.setAttribute("aria-busy", value);
}

// Plotly is most of a first visit. The page works without it meanwhile, and retries its download.
import { config } from "../base/config.mjs";
import { clearBusy, showNotice, setBusy } from "../base/messages.mjs";

const MISSING = "A part of the charts did not arrive, so zooms and exports must wait. Retrying…";
const PATIENCE = 90000; // ms for a download that neither ends nor fails
/** @type {Promise<NonNullable<Window["Plotly"]>> | undefined} */
let loading;

/** @param {number} attempt */
function download(attempt) {
  return new Promise((resolve) => {
    const script = document.createElement("script");
    script.src = config.plotly + (attempt ? `?attempt=${attempt}` : ""); // or it joins a hung one
    script.dataset.retried = ""; // here, and not by boot.js
    script.onload = script.onerror = resolve;
    setTimeout(resolve, PATIENCE * (1 + attempt));
    document.head.append(script);
  });
}

async function load() {
  const busySource = Symbol("download");
  setBusy(busySource);
  for (let attempt = 0; ; attempt++) {
    if (!window.Plotly) await download(attempt);
    if (window.Plotly) {
      if (attempt) showNotice("");
      setTimeout(() => clearBusy(busySource)); // once the charts have begun to draw
      return window.Plotly;
    }
    showNotice(MISSING);
    await new Promise((resolve) => setTimeout(resolve, 1000 * Math.min(1 + attempt, 10)));
  }
}

export const loadPlotly = () => (loading ??= load());

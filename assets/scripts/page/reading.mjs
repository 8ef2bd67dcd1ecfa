// What ordinary callbacks fill in, each only while it shows: the lesson, and the tabs to read.
import { loadPlotly } from "../charts/plotly.mjs";
import { config } from "../base/config.mjs";
import { shrinkTypeToFit } from "../lessons/focus.mjs";
import { DashCallback } from "../net/callback.mjs";
import { openChannel } from "../net/channel.mjs";
import { stateQuery, isTabOpen } from "../state/state.mjs";
import { queryAll } from "../base/dom.mjs";
import { isDark } from "../state/theme.mjs";

const PAGE_PATIENCE = 10000; // ms; the Paper tab is over a megabyte

/** @param {() => unknown} act */
const onceDrawn = (act) => () => requestAnimationFrame(() => setTimeout(act));

export function startReadingTabs() {
  const lesson = new DashCallback("lesson");
  let lessonsSeen = 0;
  openChannel({
    nextRequest: () => (isTabOpen("lessons") ? { query: stateQuery(config.lessonKeys) } : null),
    send: (request) => lesson.call(request),
    // The link that had the focus is gone.
    receive: onceDrawn(() => {
      shrinkTypeToFit();
      if (lessonsSeen++) queryAll("#lesson h2, #answer").at(-1)?.focus();
    }),
  });
  for (const name of config.readingTabs) {
    const callback = new DashCallback(name, { timeoutMs: PAGE_PATIENCE });
    openChannel({
      nextRequest: () => (isTabOpen(name) ? { dark: isDark() } : null),
      // dcc.Graph uses our copy of Plotly if it is there, and would otherwise fetch its own.
      send: (ask) => loadPlotly().then(() => callback.call(ask)),
      // Each equation has a spoken label, so the typesetter's unnamed tab stops are in the way.
      receive: onceDrawn(() => queryAll("[role=math] > *").forEach((part) => (part.inert = true))),
      onSlow: () => {}, // the tab says so itself
    });
  }
}

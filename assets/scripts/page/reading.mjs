// Loads each reading tab when it is opened, and again when the theme changes. A Dash callback
// of the tab's name fills it in. main.mjs starts this.
import { config } from "../base/config.mjs";
import { afterNextPaint } from "../base/dom.mjs";
import { loadPlotly } from "../charts/plotly.mjs";
import { DashCallback } from "../net/callback.mjs";
import { openChannel } from "../net/channel.mjs";
import { isTabOpen } from "../state/state.mjs";
import { isDark } from "../state/theme.mjs";
import { showContents, startContents } from "./contents.mjs";
import { typesetEquations } from "./equations.mjs";

/** How long to wait for a tab's content. One with many figures is over a megabyte. */
const TIMEOUT_MS = 10000;

export function startReadingTabs() {
  startContents();
  for (const tab of config.readingTabs) {
    const callback = new DashCallback(tab, { timeoutMs: TIMEOUT_MS });
    openChannel({
      nextRequest: () => (isTabOpen(tab) ? { dark: isDark() } : null),
      async send(request) {
        // dcc.Graph uses our copy of Plotly if it is there, and would otherwise fetch its own.
        await loadPlotly();
        return callback.call(request);
      },
      receive() {
        afterNextPaint(typesetEquations);
        afterNextPaint(showContents);
      },
      onLate() {
        // No warning is needed, as the tab itself says that it is being prepared.
      },
    });
  }
}

// The header: its height, which the styles need to keep a lesson's bar on the screen, and the Menu
// and About buttons, behind which a phone keeps what does not fit its row.
import { config } from "../base/config.mjs";
import { byId, closestTarget, queryAll } from "../base/dom.mjs";
import { onStateChange, state } from "../state/state.mjs";

export function startHeader() {
  const [header] = queryAll("header");
  const observer = new ResizeObserver(() => {
    document.documentElement.style.setProperty("--header", `${header.offsetHeight}px`);
  });
  observer.observe(header);
  startMenu();
  startAbout();
}

/** About opens the first reading tab. While any is open, the row of them shows under it. */
function startAbout() {
  const button = byId("about");
  const isReading = () => config.readingTabs.includes(state.tab);
  button.addEventListener("click", () => {
    if (!isReading()) {
      queryAll("#about-tabs button")[0].click();
    }
  });
  onStateChange((changes) => {
    if ("tab" in changes) {
      button.setAttribute("aria-expanded", String(isReading()));
    }
  });
}

function startMenu() {
  const button = byId("header-menu");
  const isOpen = () => button.getAttribute("aria-expanded") === "true";
  const setOpen = (/** @type {boolean} */ open) =>
    button.setAttribute("aria-expanded", String(open));

  addEventListener("click", (event) => {
    if (closestTarget(event, "#header-menu")) {
      setOpen(!isOpen());
    } else if (!closestTarget(event, "#export")) {
      setOpen(false);
    }
  });
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && isOpen()) {
      setOpen(false);
      button.focus();
    }
  });
}

// The header: its height, which the styles need to keep a lesson's bar on the screen, and the Menu
// button, behind which a phone keeps what does not fit its row.
import { byId, closestTarget, queryAll } from "../base/dom.mjs";

export function startHeader() {
  const [header] = queryAll("header");
  const observer = new ResizeObserver(() => {
    document.documentElement.style.setProperty("--header", `${header.offsetHeight}px`);
  });
  observer.observe(header);
  startMenu();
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

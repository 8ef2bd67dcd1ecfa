// The Menu button, behind which a phone's header keeps what does not fit its row.
import { byId, closestTarget } from "../base/dom.mjs";

export function startHeaderMenu() {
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

// Buttons and menus, and the parts that show for some choices only (app/views/parts.py).
import { config } from "../base/config.mjs";
import { openLink, addHistoryEntry } from "../state/address.mjs";
import { afterEdits } from "../state/edits.mjs";
import { changeState, onStateChange, setParameter, state } from "../state/state.mjs";
import { queryAll, byId, closestTarget } from "../base/dom.mjs";
import { isDark, toggleTheme } from "../state/theme.mjs";
import { showNotice } from "../base/messages.mjs";

const POPUPS = "details.menu[open], details.help[open]";

/**
 * By the data-action of a button. Each gets its data-value.
 * @type {Record<string, (value: string) => unknown>}
 */
export const actions = { theme: toggleTheme, dismiss: () => showNotice("") };

/** @param {string} key */
function toggle(key) {
  const on = state[key] === "0";
  changeState({ [key]: on ? "1" : "0" });
  if (key === "linked" && on) setParameter(config.linked[0], state[config.linked[0]]);
}

/** @param {HTMLElement} popup */
function close(popup) {
  if (popup.contains(document.activeElement)) popup.querySelector("summary")?.focus();
  popup.removeAttribute("open");
}

/** @param {MouseEvent} event */
function clicked(event) {
  const button = closestTarget(event, "button");
  for (const popup of queryAll(POPUPS))
    if (button || popup !== closestTarget(event, POPUPS)) close(popup);

  const link = closestTarget(event, "a[href^='?']");
  if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    openLink(link.getAttribute("href") ?? "");
    if (link.matches(".tile")) scrollTo(0, 0);
  }

  const { action, key, value = "", switch: flag } = button?.dataset ?? {};
  if (action) afterEdits(() => actions[action](value));
  if (key === "tab" && value !== state.tab) afterEdits(addHistoryEntry);
  if (key) afterEdits(() => changeState({ [key]: value }));
  if (flag) afterEdits(() => toggle(flag));
}

/** @param {string} condition Such as "tab=explore|lessons". */
function holds(condition) {
  const [key, values] = condition.split("=");
  return values.split("|").includes(state[key]);
}

let shown = "";

function showChoices() {
  const choices = String([isDark(), Object.values(state).filter((v) => typeof v === "string")]);
  if (choices === shown) return; // only numbers moved
  shown = choices;
  Object.assign(document.documentElement.dataset, {
    tab: state.tab,
    layout: config.modelTabs[state.model]?.layout.join(" ") ?? "",
    present: state.present,
  });
  byId("theme").setAttribute("aria-pressed", String(isDark()));
  for (const part of queryAll("[data-when]"))
    part.hidden = !part.dataset.when?.split(" ").every(holds);
  for (const button of queryAll("[data-key]")) {
    const { key = "", value } = button.dataset;
    const mark = key === "tab" ? "aria-current" : "aria-pressed";
    button.setAttribute(mark, String(state[key] === value));
  }
  for (const button of queryAll("[data-switch]")) {
    button.setAttribute("aria-pressed", String(holds(`${button.dataset.switch}=1`)));
  }
}

export function startButtons() {
  onStateChange(showChoices);
  addEventListener("click", clicked);
  addEventListener("focusin", (event) => {
    for (const popup of queryAll(POPUPS)) if (popup !== closestTarget(event, POPUPS)) close(popup);
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || queryAll("dialog[open]").length) return;
    if (queryAll(POPUPS).length) queryAll(POPUPS).forEach(close);
    else if (state.present === "1") toggle("present");
  });
}

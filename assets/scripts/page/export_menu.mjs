// Keeps the Export menu to what is on the screen. Each row says what it needs, as
// app/views/export_menu.py explains. exports.mjs starts this.
import { byId, queryAll, render } from "../base/dom.mjs";
import { jobTools } from "../controls/jobs.mjs";
import { isVeiled } from "../lessons/arrangement.mjs";
import { currentStepDisplay } from "../lessons/step.mjs";
import { hiveNoun, onStateChange } from "../state/state.mjs";
import { dataShape } from "./offer.mjs";
import { listTilesInMenu, shownTiles } from "./tiles.mjs";

/** @import { Dashboard } from "../charts/dashboard.mjs" */

/** @param {Dashboard} dashboard */
export function startExportMenu(dashboard) {
  const menu = /** @type {HTMLDetailsElement} */ (byId("export"));
  const update = () => {
    // Asking what is on the screen lays the page out, which is too slow for each move of a drag.
    if (menu.open) {
      showRows(dashboard);
      showGridSize();
    }
  };
  onStateChange(update);
  jobTools.onChange(update);
  addEventListener("resize", update);
  // A reading tab's figures, a lesson's charts or a long run may arrive while the menu is open.
  const observer = new MutationObserver(update);
  menu.addEventListener("toggle", () => {
    if (menu.open) {
      update();
      observer.observe(queryAll("main")[0], { childList: true, subtree: true });
    } else {
      observer.disconnect();
    }
  });
}

/** @param {Dashboard} dashboard */
function showRows(dashboard) {
  listTilesInMenu();
  const isPictureCard = currentStepDisplay()?.kind === "card"; // It shows no hive and no model.
  for (const row of queryAll(".export-row")) {
    const needs = row.dataset.needs?.split(" ").filter(Boolean) ?? [];
    row.hidden = isPictureCard || !needs.every((part) => isOnScreen(part, dashboard));
  }
  for (const section of queryAll(".export-section")) {
    section.hidden = false; // Otherwise it would hide its own rows from the check.
    const rows = Array.from(section.querySelectorAll(".export-row"));
    section.hidden = rows.every((row) => row.closest("[hidden]"));
  }
}

function showGridSize() {
  const advice = jobTools.finishedGrid() ? "" : " Full resolution gives more.";
  for (const note of queryAll(".export-grid-size")) {
    render(note, `${dataShape()} ${hiveNoun()}s.${advice}`);
  }
}

/**
 * @param {string} part A chart's id, "run" or "tiles".
 * @param {Dashboard} dashboard
 */
function isOnScreen(part, dashboard) {
  if (part === "run") {
    return dashboard.hasRun;
  }
  if (part === "tiles") {
    return shownTiles().length > 0;
  }
  if (byId(`${part}-frame`).classList.contains("text")) {
    return false; // Typeset text is no figure.
  }
  return byId(`${part}-card`).getClientRects().length > 0 && !isVeiled(part);
}

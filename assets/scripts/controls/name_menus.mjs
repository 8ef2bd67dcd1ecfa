// Fills in the cards' titles that are menus of the names in a model's definition, such as the
// quantity that colours the map. `name_menu_title` in app/views/parts.py lays them out.

import { queryAll, render } from "../base/dom.mjs";
import { currentModelTab, onStateChange, state } from "../state/state.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */

/** What each menu was last drawn for, by its key. @type {Map<string, [object, string]>} */
const drawn = new Map();

export function startNameMenus() {
  onStateChange(() => {
    for (const [key, choices] of Object.entries(currentModelTab()?.nameMenus ?? {})) {
      const [drawnChoices, drawnName] = drawn.get(key) ?? [];
      if (choices !== drawnChoices || state[key] !== drawnName) {
        drawn.set(key, [choices, state[key]]);
        drawMenu(key, choices);
      }
    }
  });
}

/**
 * Shows the default if the definition lacks the chosen name, as the server does.
 * @param {string} key
 * @param {[name: string, label: string][]} choices
 */
function drawMenu(key, choices) {
  const [chosenName, title] = choices.find(([name]) => name === state[key]) ?? choices[0];
  /** @type {VirtualNode[]} */
  const buttons = choices.map(([name, label]) => [
    "button",
    { "data-key": key, "data-value": name, "aria-pressed": String(name === chosenName) },
    label,
  ]);
  render(queryAll(`[data-names-of=${key}]`)[0], buttons);
  for (const element of queryAll(`[data-title-of=${key}]`)) {
    render(element, title);
  }
}

// Builds the parameters' controls in their groups, from the schema, and again when that changes.
// parameters.mjs starts it, and lessons/sliders.mjs picks the controls that are in sight.
import { arrangeChildren, byId, createElement, endDrags, render } from "../base/dom.mjs";
import { parameterKeys, schema } from "../base/schema.mjs";
import { onFreshStart } from "../state/edits.mjs";
import {
  currentModelTab,
  hasAllLinked,
  isSwitchOn,
  onStateChange,
  state,
} from "../state/state.mjs";
import { ParameterControl } from "./parameter_control.mjs";

/** @import { ControlGroup } from "../base/schema.mjs" */
/** @typedef {{section: HTMLElement, heading: HTMLElement}} GroupElements */

const built = {
  /** @type {Map<string, ParameterControl>} */
  controlsByKey: new Map(),
  /** @type {Map<string, GroupElements>} */
  groupsByTitle: new Map(),
  /** The part of the schema, and the model, that they were last built for. */
  parameters: {},
  model: "",
};

const hint = createElement("p", { id: "hint", className: "hint" });
const linkedSwitch = createElement("button", { className: "switch" });
linkedSwitch.dataset.switch = "linked";

export function startControlGroups() {
  build();
  onStateChange(() => {
    if (schema.parameters !== built.parameters || state.model !== built.model) {
      build();
    }
    for (const control of built.controlsByKey.values()) {
      control.showValue();
    }
  });
  onFreshStart(() => {
    endDrags();
    for (const control of built.controlsByKey.values()) {
      control.discardTyping();
    }
  });
}

/** @param {string} key */
export function focusControl(key) {
  built.controlsByKey.get(key)?.focus();
}

/** @param {string} text The open tab's hint, which may be empty. */
export function showHint(text) {
  render(hint, text);
}

function build() {
  const hadFocus = byId("knobs").contains(document.activeElement);
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  updateControls();
  updateGroups();
  built.parameters = schema.parameters;
  built.model = state.model;

  // The focus is lost only if its control has gone, or has moved to another group.
  if (hadFocus && document.activeElement !== focused) {
    const successor = focused.isConnected ? focused : byId("more-settings");
    successor.focus({ preventScroll: true });
  }
}

/** Removes, adds and updates controls. Those of other tabs stay in the page, but are hidden. */
function updateControls() {
  const keys = keysWithDistinctNames();
  for (const [key, control] of built.controlsByKey) {
    if (!keys.includes(key)) {
      built.controlsByKey.delete(key);
      control.element.remove();
    } else if (schema.parameters !== built.parameters) {
      control.followSchema();
    }
  }
  const shownKeys = currentModelTab()?.controls ?? [];
  for (const key of keys) {
    const control = built.controlsByKey.get(key) ?? new ParameterControl(key);
    control.element.hidden = !shownKeys.includes(key);
    built.controlsByKey.set(key, control);
  }
}

/** Returns one parameter for each name, as ids are made of names. The open tab's come first. */
function keysWithDistinctNames() {
  /** @type {Map<string, string>} */
  const keysByName = new Map();
  for (const key of [...(currentModelTab()?.controls ?? []), ...parameterKeys()]) {
    const { name } = schema.parameters[key];
    if (!keysByName.has(name)) {
      keysByName.set(name, key);
    }
  }
  return [...keysByName.values()];
}

function updateGroups() {
  const oldGroups = built.groupsByTitle;
  built.groupsByTitle = new Map();
  for (const group of schema.groups) {
    const elements = oldGroups.get(group.title) ?? createGroup(group.title);
    built.groupsByTitle.set(group.title, elements);
    fillGroup(elements, group);
  }
  for (const [title, { section }] of oldGroups) {
    if (!built.groupsByTitle.has(title)) {
      section.remove();
    }
  }
  const sections = [...built.groupsByTitle.values()].map(({ section }) => section);
  arrangeChildren(byId("knobs"), sections, { before: byId("more-settings") });
}

/**
 * @param {string} title
 * @returns {GroupElements}
 */
function createGroup(title) {
  return {
    section: createElement("section"),
    heading: createElement("h2", { textContent: title }),
  };
}

/**
 * @param {GroupElements} elements
 * @param {ControlGroup} group
 */
function fillGroup({ section, heading }, { title, isMain, keys, switchLabel }) {
  const controls = keys.flatMap((key) => built.controlsByKey.get(key)?.element ?? []);
  const children = [heading, ...controls];
  if (switchLabel) {
    render(linkedSwitch, switchLabel);
    linkedSwitch.hidden = !hasAllLinked();
    linkedSwitch.setAttribute("aria-pressed", String(isSwitchOn("linked")));
    children.push(linkedSwitch);
  }
  if (title === currentModelTab()?.hintGroup) {
    children.push(hint);
  } else if (hint.parentElement === section) {
    hint.remove();
  }
  section.className = isMain ? "main-group" : "other-group";
  section.hidden = controls.every((control) => control.hidden);
  arrangeChildren(section, children, { before: null });
}

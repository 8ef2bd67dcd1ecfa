// Decides which parameters' controls are visible: a tab's first few, all of them, a lesson step's
// own, or none while a prediction is open.
import { byId, queryAll } from "../base/dom.mjs";
import { parameterKeys, schema } from "../base/schema.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { onLinkOrPreset, startingValues } from "../state/edits.mjs";
import { valueAfterGlide } from "../state/glide.mjs";
import {
  currentModelTab,
  hasAllLinked,
  isSwitchOn,
  onStateChange,
  state,
} from "../state/state.mjs";
import { currentStepDisplay, isFocused, isPredicting } from "./step.mjs";

/** With more sliders than this, a phone draws them lower and narrower. */
const MAX_ROOMY_SLIDERS = 2;

const shown = {
  /** Whether More settings is on. */
  hasMore: false,
  /**
   * The parameters that have left their starting values, as no change may be hidden. One that
   * returns stays until the next link, preset or tab, so that it never vanishes during a drag.
   * @type {Set<string>}
   */
  changed: new Set(),
  /** What is visible, as JSON, so that an equal choice is not applied again. */
  applied: "",
};

export function startControlVisibility() {
  registerAction("more-settings", () => {
    shown.hasMore = !shown.hasMore;
    byId("more-settings").setAttribute("aria-pressed", String(shown.hasMore));
    showControls();
  });
  onStateChange((changes) => {
    if ("tab" in changes) {
      shown.changed.clear();
    }
    showControls();
  });
  onLinkOrPreset(() => {
    shown.changed.clear();
    showControls();
  });
}

function noteChangedParameters() {
  const start = startingValues();
  for (const name of parameterKeys()) {
    if (valueAfterGlide(name) !== start[name]) {
      shown.changed.add(name);
    }
  }
}

function showControls() {
  noteChangedParameters();
  const showsAll = shown.hasMore && !isFocused() && !isPredicting() && !isSwitchOn("present");
  const mustUnlink = goalMovesOneOfLinked();
  const isOneForLinked = isSwitchOn("linked") && hasAllLinked() && !showsAll && !mustUnlink;
  const names = showsAll ? parameterKeys() : withLinked(chosenParameters(), { isOneForLinked });
  // Another tab or definition may have brought new controls.
  const controlsId = [state.model, schema.checksums];
  const description = JSON.stringify([names, showsAll, isOneForLinked, mustUnlink, controlsId]);
  if (description === shown.applied) {
    return;
  }
  shown.applied = description;

  document.documentElement.toggleAttribute("data-more", showsAll);
  document.documentElement.toggleAttribute("data-one-for-linked", isOneForLinked);
  document.documentElement.toggleAttribute("data-must-unlink", mustUnlink);
  const count = new Set(names).size;
  document.documentElement.style.setProperty("--sliders", String(count));
  document.documentElement.toggleAttribute("data-many-sliders", count > MAX_ROOMY_SLIDERS);
  for (const control of queryAll("[data-control]")) {
    control.classList.toggle("in-sight", names.includes(control.dataset.control ?? ""));
  }
}

/** Returns whether the open goal lets only one of the linked parameters move. */
function goalMovesOneOfLinked() {
  const stepDisplay = currentStepDisplay();
  if (stepDisplay?.kind !== "goal") {
    return false;
  }
  return schema.linked.filter((name) => stepDisplay.controls.includes(name)).length === 1;
}

/** Returns the parameters whose controls are visible while More settings is off. */
function chosenParameters() {
  const modelTab = currentModelTab();
  if (!modelTab) {
    return [];
  }
  const stepDisplay = currentStepDisplay();
  const changed = [...shown.changed].filter((key) => key in schema.parameters);
  if (!stepDisplay) {
    // A projector's one row has no room for more, whatever has changed.
    const isPresenting = isSwitchOn("present");
    return isPresenting ? modelTab.mainParameters : [...modelTab.firstParameters, ...changed];
  }
  if (isPredicting()) {
    return changed;
  }
  const stepsOwn = [...stepDisplay.controls, ...changed];
  if (isFocused() && stepDisplay.editorLine > 0) {
    // The step is about a line, and not about a slider, unless the new text brings one.
    const added = modelTab.controls.filter((key) => !stepDisplay.parameters.includes(key));
    return [...stepsOwn, ...added];
  }
  if (isFocused() && stepDisplay.controls.length > 0) {
    return stepsOwn;
  }
  const hasRoom = !isFocused() && !isSwitchOn("present");
  return [...(hasRoom ? modelTab.firstParameters : modelTab.mainParameters), ...stepsOwn];
}

/**
 * Returns the names with each linked parameter replaced by the first of them, if one control stands
 * for them all.
 * @param {string[]} names
 * @param {{isOneForLinked: boolean}} options
 */
function withLinked(names, { isOneForLinked }) {
  const [leader] = schema.linked;
  if (!isOneForLinked) {
    return names;
  }
  return names.map((name) => (schema.linked.includes(name) ? leader : name));
}

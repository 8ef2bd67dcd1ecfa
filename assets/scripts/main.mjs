// The page's entry, which app/server/index.py loads. It starts each part of the page.
// The folders beside it are layers, and eslint.config.mjs lists them in order.
// docs/architecture.md says what each holds.
import { config } from "./base/config.mjs";
import { byId, loadFiles, waitForElement } from "./base/dom.mjs";
import { clearBusy, setBusy } from "./base/messages.mjs";
import { schema } from "./base/schema.mjs";
import { Dashboard } from "./charts/dashboard.mjs";
import { startRefresh } from "./charts/refresh.mjs";
import { startReveals } from "./charts/reveal.mjs";
import { registerAction, startButtons } from "./controls/buttons.mjs";
import { startJobTools } from "./controls/jobs.mjs";
import { startNameMenus } from "./controls/name_menus.mjs";
import { startParameters } from "./controls/parameters.mjs";
import { startArrangement } from "./lessons/arrangement.mjs";
import { startLessonBar } from "./lessons/bar.mjs";
import { startClicker } from "./lessons/clicker.mjs";
import { startOverflow } from "./lessons/overflow.mjs";
import { startLessonPanel } from "./lessons/panel.mjs";
import { startControlVisibility } from "./lessons/sliders.mjs";
import { ignoreStrayPresses } from "./lessons/stray_presses.mjs";
import { checkServer } from "./net/connection.mjs";
import { isSectionHash } from "./page/contents.mjs";
import { startEnlarging } from "./page/enlarge.mjs";
import { startExports } from "./page/exports.mjs";
import { startHeader } from "./page/header.mjs";
import { watchPreparation } from "./page/preparation.mjs";
import { startPrint } from "./page/print.mjs";
import { startReadingTabs } from "./page/reading.mjs";
import { startShare } from "./page/share.mjs";
import { startAddress } from "./state/address.mjs";
import { afterEdits, startEdits } from "./state/edits.mjs";
import { onStateChange, state, stateQuery } from "./state/state.mjs";
import { startTheme } from "./state/theme.mjs";

/** Matches a link into a live class, by the link keys of app/classroom/page_hooks.py. */
const CLASS_LINK_PATTERN = /[?&;](class|teach)=/i;

const classroom = {
  /**
   * The import of classroom/entry.mjs, once it has begun.
   * @type {ReturnType<typeof importClassroom> | null}
   */
  loading: null,
};

const { dataset } = document.documentElement; // boot.js follows the start by `data-start`.

dataset.start = "begun";
startTheme();
waitForElement("charts").then(startParts); // They all need the layout, which Dash draws.

async function startParts() {
  checkServer();
  startEdits();
  startButtons();
  ignoreStrayPresses();
  startParameters();
  startNameMenus();
  startControlVisibility();
  startArrangement();
  startEnlarging();

  const dashboard = new Dashboard();
  startRefresh(dashboard);
  startJobTools();
  startLessonPanel();
  startLessonBar();
  startOverflow();
  startReveals(dashboard.player);
  startClicker();
  startHeader();
  startReadingTabs();
  startShare();
  startExports(dashboard);
  startPrint(dashboard);
  offerClasses(dashboard);
  loadEditorWhenNeeded(dashboard);

  let link = location.search + (isSectionHash(location.hash) ? "" : location.hash);
  if (CLASS_LINK_PATTERN.test(link)) {
    const { enterFromLink } = await loadClassroom();
    link = enterFromLink(link, dashboard);
  }
  startAddress(link); // This opens it, so every part that follows the state must have started.
  watchPreparation();
  afterEdits(() => {
    dataset.start = "done";
  });
}

/**
 * Connects the controls that start a live class and join one.
 * @param {Dashboard} dashboard
 */
function offerClasses(dashboard) {
  registerAction("start-class", async () => {
    const { startClass } = await loadClassroom();
    startClass(dashboard);
  });
  registerAction("join-class", async () => {
    const { enterTypedCode } = await loadClassroom();
    enterTypedCode(dashboard);
  });
  document.getElementById("class-code-field")?.addEventListener("keydown", (event) => {
    if (event.key === "Enter") {
      byId("join-class").click();
    }
  });
}

/**
 * Loads the scripts and styles of live classes, once. A page outside a class needs none of them.
 */
function loadClassroom() {
  classroom.loading ??= importClassroom();
  return classroom.loading;
}

function importClassroom() {
  return importFolder("classroom", () => import("./classroom/entry.mjs"));
}

/**
 * Loads the editor once its tab is open, or the state has a text for it to look after.
 * @param {Dashboard} dashboard
 */
function loadEditorWhenNeeded(dashboard) {
  const busySource = Symbol("the editor's download");
  let hasBegun = false;
  onStateChange(async () => {
    if (hasBegun || !isEditorNeeded()) {
      return;
    }
    hasBegun = true;
    setBusy(busySource);
    const { startEditor } = await importFolder("editor", () => import("./editor/editor.mjs"));
    startEditor(dashboard);
    clearBusy(busySource);
  });
}

function isEditorNeeded() {
  return Object.entries(schema.modelTabs).some(
    ([tab, { editor }]) =>
      editor && (tab === state.model || stateQuery([editor.key, editor.draftKey]) !== ""),
  );
}

/**
 * Fetches a folder's scripts and styles all at once, and then imports its entry.
 * @template Module
 * @param {string} folder
 * @param {() => Promise<Module>} importEntry
 */
async function importFolder(folder, importEntry) {
  await loadFiles(config.onDemandFiles.filter((url) => url.split("/").at(-2) === folder));
  try {
    return await importEntry();
  } catch (error) {
    dispatchEvent(new Event("incomplete")); // A browser never tries a module twice.
    throw error;
  }
}

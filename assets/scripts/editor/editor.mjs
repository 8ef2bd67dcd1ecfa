// The editor of a model's definition. main.mjs loads this folder when a tab first needs it.
//
// Each keystroke goes into the state at once, as the *draft*, so the address holds it. After a
// pause the draft is sent to the server. If it can be read, it becomes the definition, and the
// charts follow. If not, it stays a draft, and the charts stay as they were.

import { byId, createElement } from "../base/dom.mjs";
import { clearBusy, setBusy, showNotice } from "../base/messages.mjs";
import { schema } from "../base/schema.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { currentStepDisplay, isFocused, isPredicting, onNewScreen } from "../lessons/step.mjs";
import { addHistoryEntry } from "../state/address.mjs";
import { sendEdit, startingValues } from "../state/edits.mjs";
import { changeState, onStateChange, state } from "../state/state.mjs";
import { readTextFile, saveTextFile } from "./files.mjs";
import { GalleryDialog } from "./gallery.mjs";
import { EditorPanel } from "./panel.mjs";
import {
  forgetTypedText,
  keepEarlierText,
  lastTypedText,
  noteTypedText,
  textTypedBeforeReload,
} from "./saved_texts.mjs";
import { TextBox } from "./text_box.mjs";

/** @import { EditorSchema } from "../base/schema.mjs" */
/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { Remark } from "../state/edits.mjs" */

/** How long typing must pause before the text is read. */
const DEBOUNCE_MS = 80;
const BUSY_SOURCE = Symbol("typing");
/** The most that a text may take in a link. Any 8,000 characters of ASCII fit. */
const MAX_ENCODED_LENGTH = 24500;

/** @type {Remark} */
const TOO_LONG_FOR_A_LINK = {
  message:
    "The text is too long for a link. Shorten its comments, or save it for the command line.",
  line: 0,
  column: 0,
  fix: null,
};

/** @param {Dashboard} dashboard */
export function startEditor(dashboard) {
  const [tab] = Object.entries(schema.modelTabs).find(([, { editor }]) => editor) ?? [""];
  const editor = new Editor(tab, dashboard);
  const gallery = new GalleryDialog({ onChoice: (text) => editor.openText(text) });
  const fileInput = createElement("input", { id: "text-file", type: "file", hidden: true });
  byId("editor").append(fileInput);

  registerAction("open-gallery", () => gallery.open(editor.text));
  registerAction("save-text", () => saveTextFile(editor.text));
  registerAction("open-text", () => fileInput.click());
  registerAction("apply-fix", () => editor.applyFix());
  registerAction("restore-text", () => editor.restoreReplacedText());
  fileInput.addEventListener("change", async () => {
    const [file] = fileInput.files ?? [];
    try {
      editor.openText(await readTextFile(file), { isUsers: true });
    } catch (error) {
      showNotice(/** @type {Error} */ (error).message);
    }
    fileInput.value = ""; // The same file may be opened again.
  });
}

/** Keeps the text box and the state in step, and shows what the server says of the text. */
class Editor {
  #tab;
  #dashboard;
  #box = new TextBox({ onInput: () => this.#handleTyping() });
  #panel;

  /** The state's text as the box last had it. Any other has come from a link. */
  #syncedText = "";
  /** Whether the text is the user's own work, and so must be kept if something replaces it. */
  #isUsers = false;
  /** Her text that was last replaced, until she types again. @type {string | null} */
  #replacedText = null;
  /** The last text that could not be read. @type {{text: string, fault: Remark} | null} */
  #refused = null;
  /** Whether the text is too long for the address. The state then has the last that fitted. */
  #isTooLong = false;
  #isReading = false;
  /** @type {number | undefined} */
  #debounceTimer;

  /**
   * @param {string} tab
   * @param {Dashboard} dashboard
   */
  constructor(tab, dashboard) {
    this.#tab = tab;
    this.#dashboard = dashboard;
    this.#panel = new EditorPanel(this.#schema, this.#box);
    const earlier = { lastTyped: lastTypedText(), beforeReload: textTypedBeforeReload() };
    onStateChange(() => this.#followState());
    dashboard.addEventListener("hive", () => this.#showStatus());
    onNewScreen(() => this.#scrollToStepsLine());
    this.#followState();
    this.#scrollToStepsLine();
    this.#recover(earlier);
  }

  /**
   * Takes back the text that a reload interrupted. One that another link has replaced is listed.
   * @param {{lastTyped?: string, beforeReload?: string}} texts
   */
  #recover({ lastTyped, beforeReload }) {
    if (lastTyped === undefined || lastTyped === this.text) {
      return;
    }
    if (beforeReload === undefined) {
      keepEarlierText(lastTyped);
    } else {
      this.#box.replaceText(beforeReload);
      this.#handleTyping();
    }
  }

  get text() {
    return this.#box.text;
  }

  /**
   * Replaces the text with an example or a file. Back, undo and a button each return to the old.
   * @param {string} text
   * @param {{isUsers?: boolean}} options
   */
  openText(text, { isUsers = false } = {}) {
    addHistoryEntry();
    this.#replaceText(text);
    this.#isUsers = isUsers;
    this.#storeDraft();
    this.#readDraft();
  }

  restoreReplacedText() {
    const text = this.#replacedText;
    if (text !== null) {
      this.openText(text, { isUsers: true });
      this.#box.textArea.focus({ preventScroll: true }); // The button has gone.
    }
  }

  /** Writes the line that the remark's button offers. */
  applyFix() {
    const remark = this.#fault ?? this.#remarkOnRun;
    if (remark?.fix) {
      this.#box.textArea.focus({ preventScroll: true }); // The button is about to go.
      this.#box.insertLine(remark.fix.text, { above: remark.line });
      this.#refused = null;
      this.#handleTyping();
    }
  }

  /** @returns {EditorSchema} */
  get #schema() {
    return /** @type {EditorSchema} */ (schema.modelTabs[this.#tab].editor);
  }

  /** @returns {string | null} */
  get #draft() {
    return state[this.#schema.draftKey];
  }

  #handleTyping() {
    this.#isUsers = true;
    this.#replacedText = null;
    clearTimeout(this.#debounceTimer);
    this.#debounceTimer = setTimeout(() => this.#endPause(), DEBOUNCE_MS);
    setBusy(BUSY_SOURCE);
    this.#storeDraft();
  }

  #endPause() {
    this.#debounceTimer = undefined;
    this.#readDraft();
    clearBusy(BUSY_SOURCE);
  }

  #storeDraft() {
    const { text } = this;
    this.#isTooLong = new URLSearchParams({ text }).toString().length > MAX_ENCODED_LENGTH;
    if (this.#isUsers) {
      noteTypedText(text, { fitsInAddress: !this.#isTooLong });
    }
    if (this.#isTooLong) {
      this.#showStatus();
      return;
    }
    this.#syncedText = text;
    changeState({ [this.#schema.draftKey]: text });
  }

  /** Sends the draft, unless one is on its way. So a slow network gets only the latest. */
  #readDraft() {
    const text = this.#draft;
    const mustWait = this.#isReading || this.#debounceTimer !== undefined;
    if (text === null || mustWait || state.model !== this.#tab || text === this.#refused?.text) {
      return;
    }
    this.#isReading = true;
    sendEdit({ definition: text }, ({ fault }) => {
      this.#isReading = false;
      this.#refused = fault ? { text, fault } : null;
      this.#showStatus();
      if (fault && document.activeElement !== this.#box.textArea) {
        this.#box.scrollToLine(fault.line);
      }
      this.#readDraft();
    });
  }

  #followState() {
    const stepDisplay = currentStepDisplay();
    const isInSight = stepDisplay?.hasEditor || !(isFocused() || isPredicting());
    byId("editor").hidden = state.model !== this.#tab || !isInSight;

    const { key, isExample } = this.#schema;
    const text = this.#draft ?? state[key];
    if (text !== this.#syncedText) {
      this.#syncedText = text;
      this.#replaceText(text);
      this.#isUsers = this.#draft !== null || !(isExample || text === startingValues()[key]);
      if (this.#isUsers) {
        noteTypedText(text, { fitsInAddress: true });
      }
    }
    this.#showStatus();
    this.#readDraft();
  }

  #scrollToStepsLine() {
    this.#box.scrollToLine(currentStepDisplay()?.editorLine ?? 0);
  }

  /** @param {string} text */
  #replaceText(text) {
    if (text === this.text) {
      return;
    }
    if (this.#isUsers && this.text.trim() !== "") {
      this.#replacedText = this.text;
      keepEarlierText(this.text);
    } else if (this.#replacedText === text) {
      this.#replacedText = null;
    }
    this.#refused = null;
    this.#isTooLong = false;
    forgetTypedText();
    this.#box.replaceText(text);
  }

  /** Why the text cannot be read. It stays until the next answer, so it does not flicker. */
  get #fault() {
    if (this.#isTooLong) {
      return TOO_LONG_FOR_A_LINK;
    }
    return this.#draft === null ? null : (this.#refused?.fault ?? null);
  }

  /** What the server says of the run on show, if that is of the text in the box. */
  get #remarkOnRun() {
    const isCurrent = this.#dashboard.hiveState[this.#schema.key] === this.#syncedText;
    return isCurrent ? this.#dashboard.remark : null;
  }

  #showStatus() {
    const fault = this.#fault;
    const remark = fault ?? this.#remarkOnRun;
    this.#box.markFault(remark);
    this.#panel.show({
      message: remark?.message ?? "",
      isFault: Boolean(fault ?? remark?.line),
      isOutdated: fault !== null && state.model === this.#tab,
      offer: this.#offerFor(remark?.fix?.label),
    });
  }

  /** @param {string | undefined} fixLabel */
  #offerFor(fixLabel) {
    if (fixLabel) {
      return { label: fixLabel, action: "apply-fix" };
    }
    const canRestore = this.#replacedText !== null && !currentStepDisplay();
    return canRestore ? { label: "Back to your text", action: "restore-text" } : null;
  }
}

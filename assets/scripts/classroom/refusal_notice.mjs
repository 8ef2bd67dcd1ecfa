// Tells a student why her votes were not counted. Any screen that opens clears the page's notice,
// and a vote is often refused just as the class moves on, so this shows the words again there.
import { showNotice } from "../base/messages.mjs";
import { showNumberProblem } from "../lessons/number_field.mjs";
import { editsApplied } from "../state/edits.mjs";
import { state } from "../state/state.mjs";

/** For this long after a refusal first shows, a screen that the teacher opens does not hide it. */
const READING_MS = 10000;

export class RefusalNotice {
  /** @type {{fingerprint: string, reason: string, shownAt: number}[]} */
  #refusals = [];

  /**
   * Shows a refusal, and resolves once it is on the page.
   * @param {{fingerprint: string, reason: string}} refusal
   */
  async add(refusal) {
    await editsApplied();
    this.#refusals.push({ ...refusal, shownAt: performance.now() });
    this.#show();
  }

  /** Shows the recent refusals again, on the screen that is being opened. */
  async keepOnNextScreen() {
    const askedAt = performance.now();
    await editsApplied();
    this.#refusals = this.#refusals.filter(({ shownAt }) => askedAt - shownAt < READING_MS);
    this.#show();
  }

  /** Takes the refusals away. Call it when she votes again, which they would seem to be about. */
  clear() {
    if (this.#refusals.splice(0).length > 0) {
      showNotice("");
    }
  }

  #show() {
    const reasons = new Set();
    for (const { fingerprint, reason } of this.#refusals) {
      const isUnderField =
        fingerprint === state.stepDisplay?.fingerprint && showNumberProblem(reason);
      if (!isUnderField) {
        reasons.add(reason);
      }
    }
    if (reasons.size > 0) {
      showNotice([...reasons].join("\n"));
    }
  }
}

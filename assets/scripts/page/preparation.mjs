// Shows a warning when the user opens what a newly started server is still preparing
// (app/server/preparation.py, and the staged start in docs/runtime.md). The channels retry by
// themselves, so this only explains the wait.
import { PREPARATION, clearWarning, setWarning } from "../base/messages.mjs";
import { sleep } from "../base/utilities.mjs";
import { decodeText, fetchFromServer } from "../net/connection.mjs";
import { isLessonAwaited } from "../state/edits.mjs";
import { isTabOpen } from "../state/state.mjs";

const WARNING =
  "The server has just started, and is still preparing this part. It will appear by itself.";
const POLL_INTERVAL_MS = 500;

export async function watchPreparation() {
  let tabs = await fetchWaitingTabs();
  while (tabs.length > 0) {
    if (tabs.some((tab) => isTabOpen(tab)) || isLessonAwaited()) {
      setWarning(PREPARATION, WARNING);
    } else {
      clearWarning(PREPARATION);
    }
    await sleep(POLL_INTERVAL_MS);
    tabs = await fetchWaitingTabs();
  }
  clearWarning(PREPARATION);
}

/** @returns {Promise<string[]>} */
async function fetchWaitingTabs() {
  try {
    const { chunks } = await fetchFromServer("_preparing");
    return JSON.parse(decodeText(chunks));
  } catch {
    return []; // The usual warnings about a slow or absent server then apply.
  }
}

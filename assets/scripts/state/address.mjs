// The address mirrors the state.
import { config } from "../base/config.mjs";
import { showNotice } from "../base/messages.mjs";
import { base, sendEdit, unsentFields } from "./edits.mjs";
import { finishGlide } from "./glide.mjs";
import { onStateChange, stateQuery, isTabOpen, state } from "./state.mjs";

const WRITE_AFTER = 200; // ms; browsers limit how often the address may change
const STARTED_AFTER = 20000; // ms without a reload, after which boot.js need not back off
let timer = 0;

/** @param {string[]} without @param {string[]} more */
export function pageLink(without = [], more = []) {
  const left = [...config.lessonKeys, ...without];
  const keys = Object.keys(config.defaults).filter((key) => !left.includes(key));
  const inLesson = isTabOpen("lessons") && state.lesson;
  const parts = inLesson
    ? [stateQuery(config.lessonKeys), stateQuery(keys, base)]
    : [stateQuery(keys)];
  const search = [...parts, ...more].filter(Boolean).join("&");
  return location.origin + location.pathname + (search && `?${search}`);
}

/** @param {string[]} more */
function writeAddress(more = []) {
  clearTimeout(timer);
  if (state.tab) history.replaceState(history.state, "", pageLink([], more));
}

/** Keeps the present state for the Back button. */
export function addHistoryEntry() {
  finishGlide();
  writeAddress();
  history.pushState(null, "");
}

/** @param {string} search */
export function openLink(search) {
  addHistoryEntry();
  const sameLesson = new URLSearchParams(search).get("lesson") === state.lesson;
  sendEdit({ link: search, kept: stateQuery(["present", "pin", ...(sameLesson ? ["all"] : [])]) });
}

export function startAddress() {
  const { notice, tries } = history.state ?? {}; // left by boot.js
  history.replaceState({ tries }, "");
  setTimeout(() => history.replaceState(null, ""), STARTED_AFTER);
  sendEdit({ link: location.search + location.hash }, () => notice && showNotice(notice));

  onStateChange(() => {
    clearTimeout(timer);
    timer = setTimeout(writeAddress, WRITE_AFTER);
  });
  addEventListener("leaving", () => writeAddress(unsentFields()));
  addEventListener("popstate", () => {
    clearTimeout(timer);
    sendEdit({ link: location.search, kept: `present=${state.present ?? 0}` });
  });
}

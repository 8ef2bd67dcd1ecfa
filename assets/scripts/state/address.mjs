// The address mirrors the state.
import { config } from "../base/config.mjs";
import { showNotice } from "../base/messages.mjs";
import { base, edit, unsent } from "./edits.mjs";
import { arrive } from "./glide.mjs";
import { onChange, query, showing, state } from "./state.mjs";

const WRITE_AFTER = 200; // ms; browsers limit how often the address may change
const STARTED_AFTER = 20000; // ms without a reload, after which boot.js need not back off
let timer = 0;

/** @param {string[]} without @param {string[]} more */
export function link(without = [], more = []) {
  const left = [...config.lessonKeys, ...without];
  const keys = Object.keys(config.defaults).filter((key) => !left.includes(key));
  const inLesson = showing("lessons") && state.lesson;
  const parts = inLesson ? [query(config.lessonKeys), query(keys, base)] : [query(keys)];
  const search = [...parts, ...more].filter(Boolean).join("&");
  return location.origin + location.pathname + (search && `?${search}`);
}

/** @param {string[]} more */
function writeAddress(more = []) {
  clearTimeout(timer);
  if (state.tab) history.replaceState(history.state, "", link([], more));
}

/** Keeps the present state for the Back button. */
export function remember() {
  arrive();
  writeAddress();
  history.pushState(null, "");
}

/** @param {string} search */
export function open(search) {
  remember();
  const sameLesson = new URLSearchParams(search).get("lesson") === state.lesson;
  edit({ link: search, kept: query(["present", "pin", ...(sameLesson ? ["all"] : [])]) });
}

export function startAddress() {
  const { notice, tries } = history.state ?? {}; // left by boot.js
  history.replaceState({ tries }, "");
  setTimeout(() => history.replaceState(null, ""), STARTED_AFTER);
  edit({ link: location.search + location.hash }, () => notice && showNotice(notice));

  onChange(() => {
    clearTimeout(timer);
    timer = setTimeout(writeAddress, WRITE_AFTER);
  });
  addEventListener("leaving", () => writeAddress(unsent()));
  addEventListener("popstate", () => {
    clearTimeout(timer);
    edit({ link: location.search, kept: `present=${state.present ?? 0}` });
  });
}

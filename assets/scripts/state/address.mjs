// Keeps the browser's address bar and the page state in sync, in both directions. Buttons use it to
// open links and to make the Back button work, and the Share dialog to write a link.
import { config } from "../base/config.mjs";
import { showNotice } from "../base/messages.mjs";
import { belongsToDefinition, definitionKeys, draftKeys, schema } from "../base/schema.mjs";
import { unavailableAxisKeys } from "./axes.mjs";
import { sendEdit, startingValues, unsentFields } from "./edits.mjs";
import { finishGlide } from "./glide.mjs";
import { pushEntry, replaceEntry, writeDelayMs } from "./history.mjs";
import {
  currentModelTab,
  isStateLoaded,
  isTabOpen,
  joinQueries,
  onStateChange,
  state,
  stateQuery,
} from "./state.mjs";

/**
 * What the page shares in place of a link to its present state.
 * @typedef {{link: string, title: string}} Invitation
 */

/** How long the page must run without a reload for boot.js to reset its backoff. */
const RESET_BACKOFF_AFTER_MS = 20000;

/** The host names that mean this computer, and so lead nowhere from anyone else's. */
const LOCAL_HOST = /^((.+\.)?localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/;

const addressBar = {
  /** The debounce timer that writes the latest state to the address bar. */
  writeTimer: 0,
  /** A query that the address bar holds besides the state. */
  extraQuery: "",
};

const sharing = {
  /** @type {Invitation | null} */
  invitation: null,
};

/**
 * Opens the page's first link, and from then on keeps the address bar and the state in sync.
 * @param {string} firstLink What the page opens on.
 */
export function startAddress(firstLink) {
  openFirstLink(firstLink);
  onStateChange(writeAddressSoon);
  addEventListener("leaving", provideReloadLink);
  addEventListener("popstate", () => {
    clearTimeout(addressBar.writeTimer);
    sendEdit({ link: location.search, kept: `present=${state.present ?? 0}` });
  });
}

/**
 * Returns the full link to the present state.
 * @param {{omittedKeys?: string[], extraQueries?: string[]}} options
 */
export function pageLink({ omittedKeys = [], extraQueries = [] }) {
  const leftOut = [...config.lessonKeys, ...omittedKeys, ...unavailableAxisKeys()];
  // Texts come last, so that a link which is cut short still opens the right tab.
  const textKeys = [...definitionKeys(), ...draftKeys()];
  const otherKeys = Object.keys(schema.defaults).filter((key) => !textKeys.includes(key));
  const keys = [...otherKeys, ...textKeys].filter((key) => !leftOut.includes(key));
  // A lesson's link leaves out what its step sets anyway.
  const isInLesson = isTabOpen("lessons") && state.lesson;
  const queries = isInLesson
    ? [stateQuery(config.lessonKeys), stateQuery(keys, startingValues())]
    : [stateQuery(keys)];
  const query = joinQueries([...queries, ...extraQueries]);
  const page = location.origin + location.pathname;
  return query ? `${page}?${withEscapedMarks(query)}` : page;
}

/**
 * Returns the link to hand to somebody else. It has a definition only if one is on show.
 * @param {string[]} omittedKeys
 */
export function sharedLink(omittedKeys) {
  const hasDefinition = Boolean(currentModelTab()?.definitionKey);
  const unusedKeys = hasDefinition ? [] : Object.keys(schema.defaults).filter(belongsToDefinition);
  return pageLink({ omittedKeys: [...omittedKeys, ...unusedKeys] });
}

/**
 * Escapes what a chat program would read as emphasis, and a last character that would pass for the
 * punctuation of a sentence around the link.
 * @param {string} query
 */
function withEscapedMarks(query) {
  const marks = /\*|\b_|_\b|[.:]$/g;
  return query.replace(marks, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Returns whether the page's links work on this computer only. */
export function isAddressLocal() {
  return LOCAL_HOST.test(location.hostname);
}

/**
 * Keeps a query in the address bar, so that a reload finds it. No shared link has it.
 * @param {string} query Empty to remove it.
 */
export function keepInAddress(query) {
  addressBar.extraQuery = query;
  writeAddress();
}

/**
 * Makes the page share an invitation instead of a link to its present state.
 * @param {Invitation | null} invitation Null to share the present state again.
 */
export function setInvitation(invitation) {
  sharing.invitation = invitation;
}

export function currentInvitation() {
  return sharing.invitation;
}

/** Returns the link for an audience. In a lesson, that is the open step before anyone answers. */
export function linkForAudience() {
  if (sharing.invitation) {
    return sharing.invitation.link;
  }
  if (isTabOpen("lessons") && state.lesson) {
    return `${location.origin}${location.pathname}?${stateQuery(["lesson", "step"])}`;
  }
  return sharedLink(["present"]); // They need their controls.
}

/** Adds a history entry, so that the Back button returns to the present state. */
export function addHistoryEntry() {
  finishGlide();
  writeAddress();
  pushEntry();
}

/**
 * Follows a link within the page, without a reload.
 * @param {string} search Such as "?k=500".
 */
export function openLink(search) {
  addHistoryEntry();
  sendEdit(linkEdit(search));
}

/**
 * Returns the edit that opens a link within the page, and keeps the user's own choices.
 * @param {string} search
 */
export function linkEdit(search) {
  const keptKeys = ["present", "pin"];
  const link = new URLSearchParams(search);
  if (link.get("lesson") === state.lesson) {
    keptKeys.push("all"); // "Show everything" lasts until the lesson ends.
  }
  // An answer leaves a chart as large as the user has made it, unless it has another to unveil.
  const keepsSize = leadsToOpenStep(link) && state.stepDisplay.hidden.length === 0;
  const size = keepsSize ? stateQuery(["large"], startingValues()) : "";
  return { link: search, kept: joinQueries([stateQuery(keptKeys), size]) };
}

/** @param {URLSearchParams} link */
function leadsToOpenStep(link) {
  const isInStep = isTabOpen("lessons") && Boolean(state.stepDisplay);
  return isInStep && link.get("lesson") === state.lesson && link.get("step") === state.step;
}

/** @param {string} link */
function openFirstLink(link) {
  const { notice, tries } = history.state ?? {}; // boot.js leaves these when it reloads the page.
  replaceEntry({ tries });
  setTimeout(() => replaceEntry(null), RESET_BACKOFF_AFTER_MS);
  sendEdit({ link }, () => {
    if (notice) {
      showNotice(notice);
    }
  });
}

function writeAddressSoon() {
  clearTimeout(addressBar.writeTimer);
  addressBar.writeTimer = setTimeout(writeAddress, writeDelayMs());
}

/** Writes the present state to the address bar. If the browser refuses, it tries again later. */
function writeAddress() {
  clearTimeout(addressBar.writeTimer);
  if (!isStateLoaded()) {
    return;
  }
  const link = pageLink({ extraQueries: [addressBar.extraQuery] });
  const isWritten = link === location.href || replaceEntry(history.state, link);
  if (!isWritten) {
    writeAddressSoon();
  }
}

/**
 * Gives boot.js the link at which to reload the page, as the address bar may lag behind the state.
 * @param {Event} event
 */
function provideReloadLink(event) {
  finishGlide();
  clearTimeout(addressBar.writeTimer);
  if (isStateLoaded()) {
    const extraQueries = [...unsentFields(), addressBar.extraQuery];
    /** @type {CustomEvent} */ (event).detail.link = pageLink({ extraQueries });
  }
}

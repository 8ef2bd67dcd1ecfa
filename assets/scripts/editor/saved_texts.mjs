// What the editor keeps of the user's texts besides the address: those that something else has
// replaced, and her last keystrokes. They last as long as the browser's tab. Where storage is
// blocked or full, they last until a reload.

const EARLIER_KEY = "beehive-earlier-texts";
const TYPED_KEY = "beehive-typed-text";
const ANY_ADDRESS = "*";
const MAX_EARLIER_TEXTS = 20;

const saved = {
  /** Newest first. @type {string[]} */
  earlierTexts: textsIn(read(EARLIER_KEY)),
};

/** Returns the user's texts that have been replaced, newest first. */
export function earlierTexts() {
  return saved.earlierTexts;
}

/** @param {string} text One of the user's own, which is about to be replaced. */
export function keepEarlierText(text) {
  const others = saved.earlierTexts.filter((other) => other !== text);
  saved.earlierTexts = [text, ...others].slice(0, MAX_EARLIER_TEXTS);
  write(EARLIER_KEY, saved.earlierTexts);
}

/**
 * Records the text at once, as the address follows only after a pause.
 * @param {string} text
 * @param {{fitsInAddress: boolean}} options
 */
export function noteTypedText(text, { fitsInAddress }) {
  write(TYPED_KEY, [fitsInAddress ? location.href : ANY_ADDRESS, text]);
}

/** Forgets that text, as something has replaced it. */
export function forgetTypedText() {
  write(TYPED_KEY, null);
}

/**
 * Returns the text that was typed last, even on an earlier page of this browser's tab.
 * @returns {string | undefined}
 */
export function lastTypedText() {
  return textsIn(read(TYPED_KEY))[1];
}

/** Returns the text that was typed before a reload, if the address did not have it. */
export function textTypedBeforeReload() {
  const [address, text] = textsIn(read(TYPED_KEY));
  const [load] = /** @type {PerformanceNavigationTiming[]} */ (
    performance.getEntriesByType("navigation")
  );
  return load?.type === "reload" && [load.name, ANY_ADDRESS].includes(address) ? text : undefined;
}

/**
 * @param {unknown} value
 * @returns {string[]}
 */
function textsIn(value) {
  return Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
}

/** @param {string} key */
function read(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? "null");
  } catch {
    return null; // Storage is blocked, or damaged.
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 */
function write(key, value) {
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
  } catch {
    // Storage is blocked, or full.
  }
}

// Writes to the browser's history for address.mjs, through a sliding-window rate limiter. Safari
// throws at any write after the 100th in 30 seconds. Nothing here throws, whatever limit a browser
// has.

/** The span of time over which Safari counts writes. */
const WINDOW_MS = 30000;
/** Further writes in a window are dropped. The rest of Safari's 100 are for boot.js's reload. */
const MAX_WRITES = 90;
/**
 * After this many writes in a window, the address is debounced by the slow delay. That allows only
 * 30 more, so the address never reaches `MAX_WRITES` by itself, and new entries still get through.
 */
const MAX_QUICK_WRITES = 40;
const QUICK_DEBOUNCE_MS = 200;
const SLOW_DEBOUNCE_MS = 1000;

const writes = {
  /** When each recent one was tried, oldest first. @type {number[]} */
  times: [],
  /** Whether the browser threw at the last one. */
  wasRefused: false,
};

/**
 * Texts that are copied into every history entry, by name. They survive a reload even where the
 * browser blocks storage.
 * @type {Record<string, string | undefined>}
 */
const persisted = { ...history.state?.lasting };

/**
 * Returns the text that `persistText` stored under a name, before or since the last reload.
 * @param {string} name
 */
export function persistedText(name) {
  return persisted[name];
}

/**
 * Stores a text in the present history entry, and in all that are written later.
 * @param {string} name
 * @param {string} text
 */
export function persistText(name, text) {
  persisted[name] = text;
  replaceEntry(history.state);
}

/** Returns the debounce delay: how long the state should rest before the address is written. */
export function writeDelayMs() {
  const mayBeQuick = countRecentWrites() < MAX_QUICK_WRITES && !writes.wasRefused;
  return mayBeQuick ? QUICK_DEBOUNCE_MS : SLOW_DEBOUNCE_MS;
}

/**
 * Changes the present entry, and returns whether that worked.
 * @param {object | null} data
 * @param {string} [link] Without one, the address stays.
 */
export function replaceEntry(data, link) {
  return tryToWrite(() => history.replaceState({ ...data, lasting: persisted }, "", link));
}

/** Adds an entry with the present address. If that fails, Back merely has one stop less. */
export function pushEntry() {
  tryToWrite(() => history.pushState({ lasting: persisted }, ""));
}

/**
 * Makes a write if the rate limit allows it, and returns whether the browser accepted it.
 * @param {() => void} write
 */
function tryToWrite(write) {
  if (countRecentWrites() >= MAX_WRITES) {
    return false;
  }
  writes.times.push(performance.now());
  try {
    write();
    writes.wasRefused = false;
  } catch {
    writes.wasRefused = true;
  }
  return !writes.wasRefused;
}

function countRecentWrites() {
  const windowStart = performance.now() - WINDOW_MS;
  writes.times = writes.times.filter((time) => time > windowStart);
  return writes.times.length;
}

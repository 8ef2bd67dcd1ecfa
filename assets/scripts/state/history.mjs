// Writes to the browser's history for address.mjs, within Safari's limit: it throws at any write
// after the 100th in 30 seconds. Nothing here throws, whatever limit a browser has.

const WINDOW_MS = 30000;
const MAX_WRITES = 90; // This leaves boot.js room for the write before a reload.
// Past so many writes the address follows more slowly, and so never uses them all up by itself.
const MAX_QUICK_WRITES = 40;
const QUICK_DELAY_MS = 200;
const SLOW_DELAY_MS = 1000;

const writes = {
  /** When each recent one was tried, oldest first. @type {number[]} */
  times: [],
  /** Whether the browser threw at the last one. */
  wasRefused: false,
};

/**
 * Texts that every entry holds, and that so outlast a reload where storage is blocked.
 * @type {Record<string, string | undefined>}
 */
const lasting = { ...history.state?.lasting };

/** @param {string} name */
export function lastingText(name) {
  return lasting[name];
}

/**
 * @param {string} name
 * @param {string} text
 */
export function keepLastingText(name, text) {
  lasting[name] = text;
  replaceEntry(history.state);
}

/** Returns how long the state should rest before the address is written. */
export function writeDelayMs() {
  const hasRoom = countRecentWrites() < MAX_QUICK_WRITES && !writes.wasRefused;
  return hasRoom ? QUICK_DELAY_MS : SLOW_DELAY_MS;
}

/**
 * Changes the present entry, and returns whether that worked.
 * @param {object | null} data
 * @param {string} [link] Without one, the address stays.
 */
export function replaceEntry(data, link) {
  return tryToWrite(() => history.replaceState({ ...data, lasting }, "", link));
}

/** Adds an entry with the present address. If that fails, Back merely has one stop less. */
export function pushEntry() {
  tryToWrite(() => history.pushState({ lasting }, ""));
}

/** @param {() => void} write */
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

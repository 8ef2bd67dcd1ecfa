// The browser's key: a random secret by which a class knows its teacher and each student. It must
// stay the same across reloads and tabs, or a teacher would lose her class, and a student
// could vote twice.
import { decodeText, fetchFromServer } from "../net/connection.mjs";
import { keepLastingText, lastingText } from "../state/history.mjs";

const STORAGE_KEY = "beehive-class-key";
const KEY_BYTES = 16; // As in app/classroom/codes.py.
const VALID_KEY = /^[0-9a-f]{32}$/;

/** @returns {Promise<string>} */
export async function browserKey() {
  try {
    return keyFromStorage();
  } catch {
    return keyWithoutStorage();
  }
}

/** Throws where storage is blocked, as it often is in a course page's frame. */
function keyFromStorage() {
  const stored = localStorage.getItem(STORAGE_KEY) ?? "";
  if (VALID_KEY.test(stored)) {
    return stored;
  }
  const bytes = crypto.getRandomValues(new Uint8Array(KEY_BYTES));
  const key = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  localStorage.setItem(STORAGE_KEY, key);
  return key;
}

/**
 * The browser's cache keeps the server's key for other tabs, and for a reload of the course page.
 * The history keeps it for this tab, even if the cache does not.
 */
async function keyWithoutStorage() {
  const kept = lastingText(STORAGE_KEY);
  if (kept) {
    return kept;
  }
  const { chunks } = await fetchFromServer("_class/key");
  const key = decodeText(chunks);
  keepLastingText(STORAGE_KEY, key);
  return key;
}

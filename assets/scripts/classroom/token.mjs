// The browser's token: a random secret by which a class knows its teacher and each student. It must
// stay the same across reloads and tabs, or a teacher would lose her class, and a student could
// vote twice. In storage and on the wire, a token is called "key".
import { decodeText, fetchFromServer } from "../net/connection.mjs";
import { persistText, persistedText } from "../state/history.mjs";

const STORAGE_KEY = "beehive-class-key";
/** The length of a token, as in app/classroom/codes.py. */
const TOKEN_BYTES = 16;
const VALID_TOKEN = /^[0-9a-f]{32}$/;

/**
 * Returns this browser's token, and creates one at the first call.
 * @returns {Promise<string>}
 */
export async function browserToken() {
  try {
    return tokenFromStorage();
  } catch {
    return tokenWithoutStorage();
  }
}

/**
 * Returns the token in local storage, after storing a new one if there is none. It throws where
 * the user has blocked storage. A course page's frame has storage, but not the same as a tab's, and
 * so it has another token.
 */
function tokenFromStorage() {
  const stored = localStorage.getItem(STORAGE_KEY) ?? "";
  if (VALID_TOKEN.test(stored)) {
    return stored;
  }
  const bytes = crypto.getRandomValues(new Uint8Array(TOKEN_BYTES));
  const token = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  localStorage.setItem(STORAGE_KEY, token);
  return token;
}

/**
 * Returns a token that the server has made. The HTTP cache keeps it for other tabs, and for a
 * reload of the course page. The history state keeps it for this tab, even if the cache does not.
 */
async function tokenWithoutStorage() {
  const kept = persistedText(STORAGE_KEY);
  if (kept) {
    return kept;
  }
  const { chunks } = await fetchFromServer("_class/key");
  const token = decodeText(chunks);
  persistText(STORAGE_KEY, token);
  return token;
}

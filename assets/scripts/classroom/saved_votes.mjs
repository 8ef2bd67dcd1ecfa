// Keeps a student's votes in her browser until the server has answered them, so that neither a
// reload nor a closed tab loses one. docs/formats.md describes what is stored.
import { persistText, persistedText } from "../state/history.mjs";

/**
 * @typedef {object} SavedVote
 * @property {string} code The class's.
 * @property {number} serial It is also about the time of her tap, in milliseconds.
 * @property {string} route
 * @property {{fingerprint: string, choice: number | string} & Record<string, any>} body
 */

/** Each vote has a key of its own in local storage, so no tab overwrites another's. */
const KEY_PREFIX = "beehive-vote-1-";
/** Where local storage is blocked or full, the tab's history holds a list under this name. */
const HISTORY_KEY = "beehive-votes-1";
/** After this long, the vote of a class that she has not opened again is deleted. */
const KEPT_MS = 24 * 3600 * 1000;

/** The saved votes of one class. */
export class SavedVotes {
  #code;

  /** @param {string} code */
  constructor(code) {
    this.#code = code;
    for (const vote of allVotes()) {
      if (vote.code !== code && Date.now() - vote.serial > KEPT_MS) {
        this.remove(vote);
      }
    }
  }

  /** Returns them in the order in which she cast them. */
  list() {
    const votes = allVotes().filter((vote) => vote.code === this.#code);
    return votes.sort((first, second) => first.serial - second.serial);
  }

  /** @param {SavedVote} vote */
  add(vote) {
    try {
      localStorage.setItem(KEY_PREFIX + vote.serial, JSON.stringify(vote));
    } catch {
      persistText(HISTORY_KEY, JSON.stringify([...votesInHistory(), vote]));
    }
  }

  /** @param {SavedVote} vote */
  remove({ serial }) {
    const inHistory = votesInHistory();
    if (inHistory.some((vote) => vote.serial === serial)) {
      persistText(HISTORY_KEY, JSON.stringify(inHistory.filter((vote) => vote.serial !== serial)));
    }
    try {
      localStorage.removeItem(KEY_PREFIX + serial);
    } catch {
      // Storage is blocked, so the vote is not there.
    }
  }
}

function allVotes() {
  return [...votesInStorage(), ...votesInHistory()];
}

/** @returns {SavedVote[]} */
function votesInStorage() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(KEY_PREFIX));
    return keys.map((key) => readVote(localStorage.getItem(key))).filter((vote) => vote !== null);
  } catch {
    return []; // Storage is blocked.
  }
}

/** @returns {SavedVote[]} */
function votesInHistory() {
  return JSON.parse(persistedText(HISTORY_KEY) ?? "[]");
}

/**
 * Returns the vote in a stored text, or null if that is damaged.
 * @param {string | null} text
 * @returns {SavedVote | null}
 */
function readVote(text) {
  try {
    const vote = JSON.parse(text ?? "");
    return Number.isSafeInteger(vote.serial) && vote.route && vote.body.fingerprint ? vote : null;
  } catch {
    return null;
  }
}

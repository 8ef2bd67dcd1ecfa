import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";

import { importFresh } from "../support/modules.mjs";

const CODE = "BCDFGH";
const DAY_MS = 24 * 3600 * 1000;

/** Its items are its own properties, as those of a real one are. */
class FakeStorage {
  getItem(key) {
    return this[key] ?? null;
  }

  setItem(key, value) {
    this[key] = value;
  }

  removeItem(key) {
    delete this[key];
  }
}

class FullStorage extends FakeStorage {
  setItem() {
    throw new DOMException("", "QuotaExceededError");
  }
}

function installStorage(getStorage) {
  Object.defineProperty(globalThis, "localStorage", { get: getStorage, configurable: true });
}

async function openPage(code = CODE) {
  const { SavedVotes } = await importFresh("classroom/saved_votes.mjs");
  return new SavedVotes(code);
}

function voteAt(serial, code = CODE) {
  return { code, serial, route: "vote", body: { fingerprint: "ab12", round: 1, choice: 2 } };
}

let storage;

beforeEach(() => {
  storage = new FakeStorage();
  installStorage(() => storage);
  globalThis.history = {
    state: null,
    replaceState(state) {
      this.state = structuredClone(state);
    },
  };
});

const STORAGES = {
  working: () => storage,
  full: () => new FullStorage(),
  blocked() {
    throw new DOMException("", "SecurityError");
  },
};

for (const [condition, getStorage] of Object.entries(STORAGES)) {
  test(`with ${condition} storage, votes outlast a reload until they are removed`, async () => {
    installStorage(getStorage);
    const page = await openPage();
    for (const serial of [10, 9, 11]) {
      page.add(voteAt(serial));
    }
    page.remove(voteAt(11));
    assert.deepEqual((await openPage()).list(), [voteAt(9), voteAt(10)]);
  });
}

test("two tabs keep each other's votes", async () => {
  const [first, second] = await Promise.all([openPage(), openPage()]);
  first.add(voteAt(1));
  second.add(voteAt(2));
  assert.deepEqual(first.list(), [voteAt(1), voteAt(2)]);
});

test("another class's votes are not listed, and are deleted after a day", async () => {
  const recent = voteAt(Date.now() - DAY_MS / 2, "JKMNPQ");
  const other = await openPage("JKMNPQ");
  other.add(recent);
  other.add(voteAt(Date.now() - 2 * DAY_MS, "JKMNPQ"));
  assert.deepEqual((await openPage()).list(), []);
  assert.deepEqual(other.list(), [recent]);
});

test("a damaged vote takes no other with it", async () => {
  for (const [index, text] of ["{", "null", `{"code": "${CODE}", "serial": 5}`].entries()) {
    storage.setItem(`beehive-vote-1-${index}`, text);
  }
  storage.setItem("beehive-vote-1-7", JSON.stringify(voteAt(7)));
  assert.deepEqual((await openPage()).list(), [voteAt(7)]);
});

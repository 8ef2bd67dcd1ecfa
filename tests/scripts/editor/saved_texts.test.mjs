import assert from "node:assert/strict";
import { beforeEach, mock, test } from "node:test";

import { importFresh } from "../support/modules.mjs";

const ADDRESS = "https://beehive.example/?tab=equations";

function installStorage(storage) {
  Object.defineProperty(globalThis, "sessionStorage", { value: storage, configurable: true });
}

/** Returns the module as a new page has it. */
function load({ type = "reload", name = ADDRESS } = {}) {
  mock.method(performance, "getEntriesByType", () => [{ type, name }]);
  return importFresh("editor/saved_texts.mjs");
}

beforeEach(() => {
  const items = new Map();
  installStorage({
    getItem: (key) => items.get(key),
    setItem: (key, text) => items.set(key, text),
  });
  globalThis.location = { href: ADDRESS };
});

test("the last 20 texts outlast a reload, newest first and each once", async () => {
  const { keepEarlierText } = await load();
  for (let number = 0; number < 25; number++) {
    keepEarlierText(`text ${number}`);
  }
  keepEarlierText("text 20");
  const texts = (await load()).earlierTexts();
  assert.equal(texts.length, 20);
  assert.deepEqual(texts.slice(0, 3), ["text 20", "text 24", "text 23"]);
});

test("typed text comes back only to a reload of the address that lacked it", async () => {
  (await load()).noteTypedText("typed", { fitsInAddress: true });
  assert.equal((await load()).textTypedBeforeReload(), "typed");
  assert.equal((await load({ type: "navigate" })).textTypedBeforeReload(), undefined);
  assert.equal((await load({ name: `${ADDRESS}&eq=1` })).textTypedBeforeReload(), undefined);
  (await load()).noteTypedText("long", { fitsInAddress: false });
  assert.equal((await load({ name: `${ADDRESS}&k=1` })).textTypedBeforeReload(), "long");
  (await load()).forgetTypedText();
  assert.equal((await load()).textTypedBeforeReload(), undefined);
});

for (const [fault, getItem] of Object.entries({
  blocked: () => assert.fail("Storage is blocked."),
  damaged: () => '{"not": "a list"',
})) {
  test(`with ${fault} storage, texts are kept until a reload`, async () => {
    installStorage({ getItem, setItem: () => assert.fail("Storage is full.") });
    const { earlierTexts, keepEarlierText, textTypedBeforeReload } = await load();
    keepEarlierText("mine");
    assert.deepEqual(earlierTexts(), ["mine"]);
    assert.equal(textTypedBeforeReload(), undefined);
  });
}

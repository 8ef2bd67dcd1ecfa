import assert from "node:assert/strict";
import { beforeEach, mock, test } from "node:test";

import { stopClock } from "../support/clock.mjs";
import { importFresh } from "../support/modules.mjs";

/** Like Safari's history, it throws at each write past a limit in 30 seconds. */
class SafariHistory {
  entries = [{ state: null, link: "?" }];
  maxWrites = 100;
  refusals = 0;
  #writeTimes = [];

  get state() {
    return this.entries.at(-1).state;
  }

  get link() {
    return this.entries.at(-1).link;
  }

  pushState(state, _, link = this.link) {
    this.#countWrite();
    this.entries.push({ state: structuredClone(state), link });
  }

  replaceState(state, _, link = this.link) {
    this.#countWrite();
    this.entries[this.entries.length - 1] = { state: structuredClone(state), link };
  }

  #countWrite() {
    const recent = this.#writeTimes.filter((time) => performance.now() - time < 30000);
    if (recent.length >= this.maxWrites) {
      this.refusals += 1;
      throw new DOMException("Too many writes", "SecurityError");
    }
    this.#writeTimes.push(performance.now());
  }
}

let safari;
let writer;

beforeEach(async () => {
  stopClock();
  safari = new SafariHistory();
  globalThis.history = safari;
  writer = await importFresh("state/history.mjs");
});

/** Writes the address as often as its debounce delay allows, and asserts that each write works. */
function keepChangingAddress(durationMs) {
  const endMs = performance.now() + durationMs;
  while (performance.now() < endMs) {
    mock.timers.tick(writer.writeDelayMs());
    assert.ok(writer.replaceEntry(null, `?time=${performance.now()}`));
  }
}

test("replacing an entry changes its data, and its address if one is given", () => {
  assert.ok(writer.replaceEntry({ tries: 1 }, "?k=5"));
  assert.ok(writer.replaceEntry({ tries: 2 }));
  assert.equal(safari.entries.length, 1);
  assert.equal(safari.link, "?k=5");
  assert.equal(safari.state.tries, 2);
});

test("a new entry starts at the present address, and leaves the old one for Back", () => {
  writer.replaceEntry(null, "?k=5");
  writer.pushEntry();
  assert.equal(safari.link, "?k=5");
  writer.replaceEntry(null, "?k=6");
  assert.deepEqual(
    safari.entries.map((entry) => entry.link),
    ["?k=5", "?k=6"],
  );
});

test("minutes of quick changes lose no write, and leave room for new entries", () => {
  for (let round = 1; round <= 40; round++) {
    keepChangingAddress(3000);
    writer.pushEntry();
    assert.equal(safari.entries.length, round + 1);
  }
  assert.equal(safari.refusals, 0);
});

test("the address follows quickly at first, slowly after many writes, and quickly after a rest", () => {
  keepChangingAddress(4000);
  assert.ok(writer.writeDelayMs() <= 300);
  keepChangingAddress(10000);
  assert.ok(writer.writeDelayMs() > 300 && writer.writeDelayMs() <= 2000);
  mock.timers.tick(30000);
  assert.ok(writer.writeDelayMs() <= 300);
});

test("a flood of writes never reaches Safari's limit, and leaves one for a reload", () => {
  for (let count = 0; count < 1000; count++) {
    writer.pushEntry();
    writer.replaceEntry(null, `?count=${count}`);
    mock.timers.tick(100);
  }
  assert.equal(safari.refusals, 0);
  assert.doesNotThrow(() => safari.replaceState(null, "", "?reload"));
});

test("a write that is dropped says so, and retries do not put off the next that works", () => {
  for (let count = 0; count < 120; count++) {
    writer.pushEntry();
  }
  for (let count = 0; count < 299; count++) {
    mock.timers.tick(100);
    assert.equal(writer.replaceEntry(null, "?tab=seasons"), false);
  }
  mock.timers.tick(200);
  assert.ok(writer.replaceEntry(null, "?tab=seasons"));
  assert.equal(safari.link, "?tab=seasons");
});

test("a browser with a lower limit causes no error, and is retried slowly until it accepts", () => {
  const quickDelayMs = writer.writeDelayMs();
  safari.maxWrites = 0;
  writer.pushEntry();
  assert.equal(writer.replaceEntry(null, "?k=5"), false);
  assert.ok(writer.writeDelayMs() > quickDelayMs);

  safari.maxWrites = 100;
  assert.ok(writer.replaceEntry(null, "?k=5"));
  assert.equal(writer.writeDelayMs(), quickDelayMs);
});

test("a lasting text survives a reload, whatever was written since", async () => {
  async function tokenAfterReload() {
    const reloaded = await importFresh("state/history.mjs");
    return reloaded.persistedText("token");
  }

  assert.equal(await tokenAfterReload(), undefined);
  writer.replaceEntry({ tries: 1 });
  writer.persistText("token", "secret");
  assert.equal(safari.state.tries, 1);
  assert.equal(await tokenAfterReload(), "secret");
  writer.pushEntry();
  assert.equal(await tokenAfterReload(), "secret");
  writer.replaceEntry(null, "?k=5");
  assert.equal(await tokenAfterReload(), "secret");
});

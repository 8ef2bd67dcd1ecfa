import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";

import { advance, observe, stopClock } from "../support/clock.mjs";
import { importFresh } from "../support/modules.mjs";
import { installNetwork } from "../support/network.mjs";
import { installPage } from "../support/page.mjs";

let network;
let scripts;
/** What was written to Dash's stores. */
let writes;

beforeEach(async () => {
  stopClock();
  installPage();
  network = installNetwork();
  writes = [];
  globalThis.dash_clientside = { set_props: (store, { data }) => writes.push({ store, data }) };
  scripts = await importFresh("net/callback.mjs", "net/connection.mjs");
});

/** Answers a write to the store "edit-request", as app/views/bridge.py does. */
function answer(write, reply) {
  const detail = { serial: write.data.serial, ...reply };
  globalThis.dispatchEvent(new CustomEvent("edit-reply", { detail }));
}

/** Makes a call that gets no reply, and returns how long it waits. */
async function timeToFail(callback) {
  const startMs = performance.now();
  const outcome = observe(callback.call({}));
  while (!outcome.error && performance.now() - startMs < 10000) {
    await advance(1);
  }
  return performance.now() - startMs;
}

test("a call writes its request to one store, and returns the value from the other", async () => {
  const reply = new scripts.DashCallback("edit").call({ link: "?k=5" });
  assert.equal(writes[0].store, "edit-request");
  assert.equal(writes[0].data.link, "?k=5");
  answer(writes[0], { value: { k: 5 } });
  assert.deepEqual(await reply, { k: 5 });
});

test("the late reply to an earlier call is not taken for the retry's", async () => {
  const callback = new scripts.DashCallback("edit", { timeoutMs: 10 });
  await timeToFail(callback);
  const retry = callback.call({});
  answer(writes[0], { value: "old" });
  answer(writes[1], { value: "new" });
  assert.equal(await retry, "new");
});

test("a busy server is told from other failures", async () => {
  const reply = new scripts.DashCallback("edit").call({});
  answer(writes[0], { isBusy: true });
  await assert.rejects(reply, scripts.BusyError);
});

test("a call that gets no reply fails within a few seconds", async () => {
  const waitMs = await timeToFail(new scripts.DashCallback("edit"));
  assert.ok(waitMs >= 2000 && waitMs <= 5000, `${waitMs} ms`);
});

test("each timeout doubles the next up to a cap, and a reply resets it", async () => {
  const callback = new scripts.DashCallback("edit", { timeoutMs: 10 });
  const waits = [];
  for (let count = 0; count < 8; count++) {
    waits.push(await timeToFail(callback));
  }
  assert.deepEqual(waits, [10, 20, 40, 80, 160, 320, 320, 320]);

  const reply = callback.call({});
  answer(writes.at(-1), { value: 1 });
  await reply;
  assert.equal(await timeToFail(callback), 10);
});

test("a slow call checks the server, and fails early if that has gone", async () => {
  network.onHealthCheck = (request) => request.drop();
  const outcome = observe(new scripts.DashCallback("edit", { timeoutMs: 60000 }).call({}));
  await advance(500);
  assert.equal(network.healthChecks.length, 0);
  await advance(1500);
  assert.match(outcome.error.message, /connection was lost/);
});

test("an answered call leaves no timer behind", async () => {
  const callback = new scripts.DashCallback("edit", { timeoutMs: 10 });
  const reply = callback.call({});
  answer(writes[0], { value: 1 });
  await reply;
  await advance(2000);
  assert.equal(network.healthChecks.length, 0);
  assert.equal(await timeToFail(callback), 10);
});

test("a store's listener gets its data until the signal aborts", () => {
  const received = [];
  const controller = new AbortController();
  scripts.onStoreChange("progress", (data) => received.push(data), controller.signal);
  globalThis.dispatchEvent(new CustomEvent("progress", { detail: 1 }));
  controller.abort();
  globalThis.dispatchEvent(new CustomEvent("progress", { detail: 2 }));
  assert.deepEqual(received, [1]);
});

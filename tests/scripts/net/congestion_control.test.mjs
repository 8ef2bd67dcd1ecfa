import assert from "node:assert/strict";
import { test } from "node:test";

import { CongestionControl } from "../../../assets/scripts/net/congestion_control.mjs";

const ONE_AT_A_TIME = { concurrencyWindow: 1, pacingIntervalMs: 0 };

/** Records replies. Unless one says otherwise, it is from an idle server over a slow network. */
function after(replies, control = new CongestionControl()) {
  for (const reply of replies) {
    control.recordReply({ roundTripMs: 100, serverMs: 3, concurrencyWindow: 6, ...reply });
  }
  return control;
}

function repeat(count, reply = {}) {
  return Array(count).fill(reply);
}

function roundTrips(...times) {
  return times.map((roundTripMs) => ({ roundTripMs }));
}

function windowAfter(replies) {
  return after(replies).limits(1).concurrencyWindow;
}

test("the window is one until a reply has come", () => {
  assert.deepEqual(after([]).limits(1), ONE_AT_A_TIME);
});

test("one reply over a slow network opens the window", () => {
  assert.equal(windowAfter(roundTrips(100)), 6);
});

test("the window opens from the round-trip time that the docs state", () => {
  assert.deepEqual(after(roundTrips(39, 39, 39)).limits(1), ONE_AT_A_TIME);
  assert.equal(windowAfter(roundTrips(40, 40, 40)), 6);
});

test("slow drawing is not taken for a slow network", () => {
  assert.equal(windowAfter(roundTrips(25, 60, 30, 55, 70)), 1);
});

test("cached replies are not taken for a fast network, even if one is slow", () => {
  assert.equal(windowAfter(roundTrips(105, 110, 2, 3, 2, 25, 120)), 6);
});

test("a cached reply does not bring back the server's load of the past", () => {
  assert.equal(windowAfter([{}, { roundTripMs: 10, concurrencyWindow: 1 }]), 6);
});

test("the window closes when the network becomes fast", () => {
  assert.equal(windowAfter([...repeat(5), ...roundTrips(20, 20)]), 1);
});

test("the window closes from the server's share of the wait that the docs state", () => {
  assert.equal(windowAfter(repeat(5, { serverMs: 39 })), 6);
  assert.deepEqual(after(repeat(5, { serverMs: 40 })).limits(1), ONE_AT_A_TIME);
});

test("the server is the bottleneck only if it was slow in most of the last five replies", () => {
  const slow = { serverMs: 90 };
  assert.equal(windowAfter([{}, {}, slow, {}, slow]), 6);
  assert.equal(windowAfter([slow, slow, {}, slow, {}]), 1);
});

test("a tie between slow and quick replies counts against overlap", () => {
  assert.equal(windowAfter([{ serverMs: 90 }, {}]), 1);
});

test("the narrowest window of the last five replies applies", () => {
  const narrow = { concurrencyWindow: 2 };
  assert.equal(windowAfter([{}, narrow]), 2);
  assert.equal(windowAfter([narrow, ...repeat(4)]), 2);
  assert.equal(windowAfter([narrow, ...repeat(5)]), 6);
});

test("active channels share the browser's connections, whatever the server allows", () => {
  const control = after([{ concurrencyWindow: 50 }]);
  const windows = [1, 2, 3, 4].map((channels) => control.limits(channels).concurrencyWindow);
  assert.deepEqual(windows, [6, 3, 2, 1]);
});

test("a channel keeps one request when there are more channels than connections", () => {
  assert.equal(after([{}]).limits(7).concurrencyWindow, 1);
});

test("a busy server closes the window until it replies again", () => {
  const control = after(repeat(5));
  control.recordBusy();
  assert.deepEqual(control.limits(1), ONE_AT_A_TIME);
  assert.equal(after([{}], control).limits(1).concurrencyWindow, 6);
});

test("pacing spreads a window over most of a round trip, and leaves time for late timers", () => {
  for (const roundTripMs of [50, 300, 2000]) {
    for (const concurrencyWindow of [2, 4, 6]) {
      const { pacingIntervalMs } = after([{ roundTripMs, concurrencyWindow }]).limits(1);
      const share = (pacingIntervalMs * concurrencyWindow) / roundTripMs;
      assert.ok(share > 0.6 && share < 0.95, `a window takes ${share} of a round trip`);
    }
  }
});

test("replies that were held up, and one lucky reply, do not change the pacing", () => {
  const steady = after(roundTrips(200, 200, 200)).limits(1);
  assert.deepEqual(after(roundTrips(1000, 50, 200, 3000, 900)).limits(1), steady);
});

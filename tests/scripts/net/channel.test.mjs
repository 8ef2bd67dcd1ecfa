// These run a channel with the real connection.mjs and congestion control, over a fake `fetch`.
import assert from "node:assert/strict";
import { beforeEach, describe, mock, test } from "node:test";

import { advance, stopClock } from "../support/clock.mjs";
import { importFresh } from "../support/modules.mjs";
import { NETWORK_FAULTS, installNetwork, intervalsBetween } from "../support/network.mjs";
import { seededRandom } from "../support/numbers.mjs";
import { installPage } from "../support/page.mjs";

let page;
let network;
let scripts;

beforeEach(async () => {
  stopClock();
  mock.method(Math, "random", () => 0.5); // This takes the jitter out of retries.
  page = installPage();
  network = installNetwork();
  scripts = await importFresh("net/channel.mjs", "net/connection.mjs");
});

/** Opens a channel whose client asks about a slider's value, and lists the replies it gets. */
function openSlider(hooks = {}) {
  const slider = {
    value: null,
    shown: [],
    moveTo(value) {
      slider.value = value;
      scripts.syncChannels();
    },
  };
  slider.channel = scripts.openChannel({
    nextRequest: () => (slider.value === null ? null : { value: slider.value }),
    send: ({ value }, options) => scripts.fetchLive("hive", `value=${value}`, options),
    receive: (reply) => slider.shown.push(reply),
    ...hooks,
  });
  return slider;
}

function valueOf(request) {
  return Number(request.address.split("value=")[1]);
}

function requestedValues() {
  return network.requests.map(valueOf);
}

function requestFor(value) {
  return network.requests.findLast((request) => valueOf(request) === value);
}

/** Replies as our server does, with the value that was asked about. */
function echo(request, { serverMs = 1, concurrencyWindow = 4 } = {}) {
  const headers = {
    "Server-Timing": `beehive;dur=${serverMs}`,
    "Beehive-Allowance": String(concurrencyWindow),
  };
  request.reply(String(valueOf(request)), { headers });
}

function echoAfter(delayMs, load) {
  return (request) => setTimeout(() => echo(request, load), delayMs);
}

function replyBusy(request) {
  request.reply("Busy.", { status: 503 });
}

function assertAtRestOn(slider, value) {
  assert.equal(slider.shown.at(-1), value);
  assert.equal(page.warning, "");
  assert.equal(page.isBusy, false);
}

describe("one request at a time", () => {
  test("changes during a request are coalesced into one for the last value", async () => {
    network.onRequest = echoAfter(100);
    const slider = openSlider();
    for (const value of [1, 2, 3, 4]) {
      slider.moveTo(value);
    }
    assert.deepEqual(requestedValues(), [1]);
    await advance(150);
    assert.ok(page.isBusy);
    await advance(3000);
    assert.deepEqual(slider.shown, [1, 4]);
    assertAtRestOn(slider, 4);
  });

  test("nothing is sent for a client that needs nothing, or has its reply", async () => {
    network.onRequest = echo;
    const slider = openSlider();
    for (const value of [null, 1, 1, null, 1]) {
      slider.moveTo(value);
      await advance();
    }
    assert.deepEqual(requestedValues(), [1]);
    assertAtRestOn(slider, 1);
  });

  test("a client that has thrown its reply away gets it again", async () => {
    network.onRequest = echo;
    const slider = openSlider();
    slider.moveTo(1);
    await advance();
    slider.channel.forgetReply();
    slider.moveTo(1);
    await advance();
    assert.deepEqual(slider.shown, [1, 1]);
  });

  test("a client may change the state as it receives a reply", async () => {
    network.onRequest = echo;
    const slider = openSlider({ receive: (reply) => slider.moveTo(Math.min(reply + 1, 3)) });
    slider.moveTo(1);
    await advance();
    assert.deepEqual(requestedValues(), [1, 2, 3]);
  });

  test("a slow channel holds up no other, and keeps the page busy", async () => {
    const slow = openSlider();
    const quick = openSlider();
    slow.moveTo(1);
    quick.moveTo(2);
    echo(requestFor(2));
    await advance();
    assert.deepEqual(quick.shown, [2]);
    assert.ok(page.isBusy);
  });

  test("an obsolete request is aborted, with no warning and no retry", async () => {
    const slider = openSlider({ replaces: (next, pending) => next?.value !== pending.value });
    slider.moveTo(1);
    slider.moveTo(1);
    assert.ok(!requestFor(1).isAborted);
    slider.moveTo(2);
    assert.ok(requestFor(1).isAborted);
    await advance();
    assert.equal(page.warning, "");
    slider.moveTo(null);
    await advance(3000);
    assert.ok(requestFor(2).isAborted);
    assert.deepEqual(requestedValues(), [1, 2]);
    assertAtRestOn(slider, undefined);
  });
});

describe("failures", () => {
  for (const [name, fault] of Object.entries(NETWORK_FAULTS)) {
    for (const isHealthy of [true, false]) {
      const extent = isHealthy ? "one route" : "every route";
      test(`${name} on ${extent} is announced and retried, and is no refusal`, async () => {
        const onRefusal = mock.fn();
        const slider = openSlider({ onRefusal });
        network.onRequest = fault;
        network.onHealthCheck = isHealthy ? network.onHealthCheck : fault;
        slider.moveTo(1);
        await advance(100);
        assert.match(page.warning, /not answering.*out of date\. Retrying/);

        network.onRequest = echo;
        network.onHealthCheck = (request) => request.reply("ok");
        await advance(1500);
        assertAtRestOn(slider, 1);
        assert.equal(onRefusal.mock.callCount(), 0);
      });
    }
  }

  test("our server's own error is not called silence", async () => {
    network.onRequest = (request) => request.reply("Oops.", { status: 500 });
    openSlider().moveTo(1);
    await advance();
    assert.match(page.warning, /The server reports an error/);
  });

  test("our server's refusal is final, and goes to the client", async () => {
    network.onRequest = (request) => request.reply("Too many bees.", { status: 400 });
    const refusals = [];
    const slider = openSlider({ onRefusal: (...values) => refusals.push(values) });
    slider.moveTo(1);
    await advance(3000);
    assert.deepEqual(refusals, [[{ value: 1 }, "Too many bees."]]);
    assertAtRestOn(slider, undefined);
  });

  test("a refusal is retried if the client cannot handle one", async () => {
    network.onRequest = (request) => request.reply("No.", { status: 400 });
    openSlider().moveTo(1);
    await advance(1000);
    assert.deepEqual(requestedValues(), [1, 1]);
  });

  test("retries back off exponentially up to a cap, and a reply resets that", async () => {
    const slider = openSlider();
    network.onRequest = (request) => request.drop();
    slider.moveTo(1);
    await advance(12000);
    assert.deepEqual(intervalsBetween(network.requests), [500, 1000, 2000, 4000, 4000]);

    network.onRequest = echo;
    await advance(4000);
    network.requests.length = 0;
    network.onRequest = (request) => request.drop();
    slider.moveTo(2);
    await advance(600);
    assert.deepEqual(intervalsBetween(network.requests), [500]);
  });

  test("a drag does not cut the back-off short, and the retry has its last value", async () => {
    const slider = openSlider();
    slider.moveTo(1);
    requestFor(1).drop();
    await advance(100);
    slider.moveTo(2);
    slider.moveTo(3);
    await advance(500);
    assert.deepEqual(requestedValues(), [1, 3]);
  });

  test("the pages of a class do not all retry at once", async () => {
    mock.method(Math, "random", seededRandom(2024));
    for (let value = 0; value < 30; value++) {
      openSlider().moveTo(value);
    }
    network.requests.splice(0).forEach((request) => request.drop());
    await advance(1000);
    const times = network.requests.map((request) => request.sentMs);
    assert.equal(times.length, 30);
    assert.ok(Math.min(...times) >= 200 && Math.max(...times) <= 800);
    assert.ok(Math.max(...times) - Math.min(...times) > 300);
  });

  test("a busy server is asked again at a steady rate, with no alarm at first", async () => {
    network.onRequest = replyBusy;
    openSlider().moveTo(1);
    await advance(1500);
    const intervals = new Set(intervalsBetween(network.requests));
    assert.ok(network.requests.length >= 3);
    assert.equal(intervals.size, 1);
    assert.ok(Math.min(...intervals) >= 100);
    assert.equal(page.warning, "");
    assert.equal(network.healthChecks.length, 0);
    await advance(1500);
    assert.match(page.warning, /slow to answer/);
  });

  test("nothing is sent during an outage, and the last value is sent after it", async () => {
    const slider = openSlider();
    network.onHealthCheck = (request) => request.drop();
    slider.moveTo(1);
    requestFor(1).drop();
    await advance(3000);
    slider.moveTo(2);
    assert.deepEqual(requestedValues(), [1]);

    network.onRequest = echo;
    network.onHealthCheck = (request) => request.reply("ok");
    await advance(1500);
    assertAtRestOn(slider, 2);
  });

  test("the warning goes once the client no longer needs the reply", async () => {
    network.onRequest = (request) => request.drop();
    const slider = openSlider();
    slider.moveTo(1);
    await advance(100);
    slider.moveTo(null);
    await advance(3000);
    assertAtRestOn(slider, undefined);
  });
});

describe("late replies", () => {
  test("a late reply is announced until it comes, each time", async () => {
    const slider = openSlider();
    for (const value of [1, 2]) {
      slider.moveTo(value);
      await advance(1000);
      assert.equal(page.warning, "");
      await advance(2000);
      assert.match(page.warning, /slow to answer/);
      echo(requestFor(value));
      await advance();
      assertAtRestOn(slider, value);
    }
  });

  test("a long drag whose replies keep coming is not late", async () => {
    network.onRequest = echoAfter(100);
    const slider = openSlider();
    for (let value = 1; value <= 100; value++) {
      slider.moveTo(value);
      await advance(30);
      assert.equal(page.warning, "");
    }
  });

  test("a client can announce it in its own way", async () => {
    let isLate = false;
    const slider = openSlider({
      onLate(value) {
        isLate = value;
      },
    });
    slider.moveTo(1);
    await advance(3000);
    assert.ok(isLate);
    assert.equal(page.warning, "");
    echo(requestFor(1));
    await advance();
    assert.ok(!isLate);
  });
});

describe("overlapping requests", () => {
  const ROUND_TRIP_MS = 200;

  /** Opens a slider whose channel has learnt from one reply that the network is slow. */
  async function openOnSlowNetwork({ load, ...hooks } = {}) {
    const slider = openSlider({ mayOverlap: () => true, ...hooks });
    slider.moveTo(0);
    await advance(ROUND_TRIP_MS);
    echo(network.requests.pop(), load);
    await advance();
    return slider;
  }

  /** Moves through some values, slowly enough that pacing holds none of them back. */
  async function stepThrough(slider, values) {
    for (const value of values) {
      slider.moveTo(value);
      await advance(ROUND_TRIP_MS / 2);
    }
  }

  /** Drags from 1 to a last value, a step each frame, and returns the most requests in flight. */
  async function drag(sliders, lastValue) {
    let mostInFlight = 0;
    for (let value = 1; value <= lastValue; value++) {
      sliders.forEach((slider) => slider.moveTo(value));
      const inFlight = network.requests.filter((request) => !request.hasEnded);
      mostInFlight = Math.max(mostInFlight, inFlight.length);
      await advance(16);
    }
    return mostInFlight;
  }

  test("a drag fills the server's window with evenly paced requests", async () => {
    const slider = await openOnSlowNetwork();
    openSlider(); // An idle channel takes no share of the connections.
    network.onRequest = echoAfter(ROUND_TRIP_MS);
    assert.equal(await drag([slider], 60), 4);
    const intervals = intervalsBetween(network.requests);
    assert.ok(Math.min(...intervals) >= ROUND_TRIP_MS / 6, `${intervals}`);
    assert.ok(Math.max(...intervals) <= ROUND_TRIP_MS / 2, `${intervals}`);
    await advance(500);
    assertAtRestOn(slider, 60);
  });

  test("two channels in a drag share the browser's six connections", async () => {
    const load = { concurrencyWindow: 6 };
    const sliders = [await openOnSlowNetwork({ load }), await openOnSlowNetwork({ load })];
    network.onRequest = echoAfter(ROUND_TRIP_MS, load);
    assert.equal(await drag(sliders, 60), 6);
  });

  const reasonsToTakeTurns = {
    "the server causes most of the wait": { load: { serverMs: 0.9 * ROUND_TRIP_MS } },
    "the server allows only one": { load: { concurrencyWindow: 1 } },
    "the client forbids overlap": { mayOverlap: () => false },
    "the client says nothing of overlap": { mayOverlap: undefined },
  };
  for (const [reason, options] of Object.entries(reasonsToTakeTurns)) {
    test(`requests take turns if ${reason}`, async () => {
      const slider = await openOnSlowNetwork(options);
      network.onRequest = echoAfter(ROUND_TRIP_MS, options.load);
      assert.equal(await drag([slider], 40), 1);
      await advance(500);
      assertAtRestOn(slider, 40);
    });
  }

  test("requests take turns on a fast network, however long the page has been open", async () => {
    await advance(1000);
    network.onRequest = echoAfter(30);
    assert.equal(await drag([openSlider({ mayOverlap: () => true })], 40), 1);
  });

  test("requests take turns after the server has answered busy", async () => {
    const slider = await openOnSlowNetwork();
    await stepThrough(slider, [1, 2]);
    replyBusy(requestFor(1));
    await advance();
    await stepThrough(slider, [3, 4]);
    assert.deepEqual(requestedValues(), [1, 2]);
  });

  test("the client is asked whether the next request may overlap the latest", async () => {
    const mayOverlap = (next, latest) => next.value === latest.value + 1;
    await stepThrough(await openOnSlowNetwork({ mayOverlap }), [1, 2, 3, 5]);
    assert.deepEqual(requestedValues(), [1, 2, 3]);
  });

  test("a value that pacing holds back is sent once, without waiting for a reply", async () => {
    const slider = await openOnSlowNetwork();
    for (const value of [1, 2, 3]) {
      slider.moveTo(value);
    }
    assert.deepEqual(requestedValues(), [1]);
    await advance(ROUND_TRIP_MS);
    assert.deepEqual(requestedValues(), [1, 3]);
  });

  test("an overtaken reply is ignored, and an overtaken failure too", async () => {
    const slider = await openOnSlowNetwork();
    await stepThrough(slider, [1, 2, 3]);
    echo(requestFor(3));
    await advance();
    echo(requestFor(1));
    requestFor(2).drop();
    await advance();
    assert.deepEqual(slider.shown, [0, 3]);
    assertAtRestOn(slider, 3);
  });

  test("an overtaken refusal does not reach the client", async () => {
    const onRefusal = mock.fn();
    const slider = await openOnSlowNetwork({ onRefusal });
    await stepThrough(slider, [1, 2]);
    echo(requestFor(2));
    await advance();
    requestFor(1).reply("No.", { status: 400 });
    await advance();
    assert.equal(onRefusal.mock.callCount(), 0);
  });

  test("a request that never returns holds up no drag, and soon frees its connection", async () => {
    const slider = await openOnSlowNetwork();
    await stepThrough(slider, [1, 2]);
    echo(requestFor(2));
    await advance(100);
    assertAtRestOn(slider, 2);
    assert.ok(!requestFor(1).isAborted, "it may be about to end, and keep its connection open");
    await advance(1000);
    assert.ok(requestFor(1).isAborted);
    assert.ok(!requestFor(2).isAborted);
  });

  test("a return to the value on show is not undone by a late reply", async () => {
    const slider = await openOnSlowNetwork();
    await stepThrough(slider, [1, 0]);
    echo(requestFor(1));
    await advance();
    echo(requestFor(0));
    await advance();
    assert.deepEqual(slider.shown, [0, 1, 0]);
    assertAtRestOn(slider, 0);
  });

  test("a failure needs no warning or retry while a newer request is in flight", async () => {
    const slider = await openOnSlowNetwork({ load: { concurrencyWindow: 2 } });
    await stepThrough(slider, [1, 2, 3]);
    requestFor(1).drop();
    await advance();
    assert.equal(page.warning, "");
    assert.deepEqual(requestedValues(), [1, 2, 3]);
  });

  test("a failed last value is retried without waiting for a lost request", async () => {
    const slider = await openOnSlowNetwork({ mayOverlap: () => network.requests.length < 2 });
    await stepThrough(slider, [1, 2]);
    network.onRequest = echo;
    requestFor(2).drop();
    await advance(1000);
    assertAtRestOn(slider, 2);
  });

  test("a return to the value on show is sent again if its request fails", async () => {
    const slider = await openOnSlowNetwork();
    await stepThrough(slider, [1, 2]);
    echo(requestFor(1));
    await stepThrough(slider, [1]);
    network.onRequest = echo;
    requestFor(1).drop();
    await advance(1000);
    assert.deepEqual(requestedValues(), [1, 2, 1, 1]);
    assertAtRestOn(slider, 1);
  });

  test("a late last reply is announced, though an earlier one has come", async () => {
    const slider = await openOnSlowNetwork();
    await stepThrough(slider, [1, 2]);
    echo(requestFor(1));
    await advance(3000);
    assert.match(page.warning, /slow to answer/);
  });

  for (const seed of [1111, 2222, 3333, 4444, 5555]) {
    test(`jitter and lost requests never show an older reply (seed ${seed})`, async () => {
      const random = seededRandom(seed);
      const slider = await openOnSlowNetwork();
      const delivered = [];
      function deliverOrLose(request) {
        const chance = random();
        if (chance < 0.08) {
          request.drop();
        } else if (chance < 0.12) {
          replyBusy(request);
        } else {
          delivered.push(valueOf(request));
          echo(request);
        }
      }
      network.onRequest = (request) => setTimeout(deliverOrLose, random(100, 700), request);
      await drag([slider], 300);
      await advance(5000);

      const ascending = (values) => values.toSorted((first, second) => first - second);
      assert.notDeepEqual(delivered, ascending(delivered), "no reply was overtaken");
      assert.deepEqual(slider.shown, ascending(slider.shown));
      assertAtRestOn(slider, 300);
    });
  }
});

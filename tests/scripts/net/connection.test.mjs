import assert from "node:assert/strict";
import { beforeEach, describe, mock, test } from "node:test";

import { advance, observe, stopClock } from "../support/clock.mjs";
import { importFresh } from "../support/modules.mjs";
import { NETWORK_FAULTS, installNetwork, intervalsBetween } from "../support/network.mjs";
import { installPage } from "../support/page.mjs";

let page;
let network;
let connection;

beforeEach(async () => {
  stopClock();
  page = installPage();
  network = installNetwork();
  connection = await importFresh("net/connection.mjs");
});

function listenTo(target, eventName) {
  const listener = mock.fn();
  target.addEventListener(eventName, listener);
  return listener.mock;
}

/** A plain Error means that our server was not reached. Its subclasses are that server's answers. */
function isNoReply(error) {
  return error?.constructor === Error && error.message === "The server is not answering.";
}

describe("fetchFromServer", () => {
  test("gets a path under the page's root, and returns the body and the headers", async () => {
    network.onRequest = (request) => request.reply("text", { headers: { Name: "value" } });
    const { chunks, headers } = await connection.fetchFromServer("file?a=1");
    assert.equal(network.requests[0].address, "/prefix/file?a=1");
    assert.equal(network.requests[0].options.method, undefined);
    assert.equal(connection.decodeText(chunks), "text");
    assert.equal(headers.get("Name"), "value");
  });

  test("posts a body as JSON", async () => {
    network.onRequest = (request) => request.reply("");
    await connection.fetchFromServer("vote", { body: { choice: 2 } });
    const { method, headers, body } = network.requests[0].options;
    assert.equal(method, "POST");
    assert.equal(headers["Content-Type"], "application/json");
    assert.deepEqual(JSON.parse(body), { choice: 2 });
  });

  const errorsByStatus = [
    [400, "RefusalError"],
    [404, "RefusalError"],
    [500, "ServerError"],
    [503, "BusyError"],
    [507, "ServerError"],
  ];
  for (const [status, errorName] of errorsByStatus) {
    test(`throws a ${errorName} with our server's words for its ${status}`, async () => {
      network.onRequest = (request) => request.reply("The reason.\n", { status });
      const error = await connection.fetchFromServer("file").catch((thrown) => thrown);
      assert.equal(error.constructor, connection[errorName]);
      assert.equal(error.message, "The reason.");
    });
  }

  test("tells the status of a refusal", async () => {
    network.onRequest = (request) => request.reply("Gone.", { status: 410 });
    await assert.rejects(connection.fetchFromServer("file"), { status: 410 });
  });

  for (const [name, fault] of Object.entries(NETWORK_FAULTS)) {
    test(`takes ${name} for no reply, and not for an update`, async () => {
      const updates = listenTo(globalThis, "updated");
      network.onRequest = fault;
      await assert.rejects(connection.fetchFromServer("file"), isNoReply);
      assert.equal(updates.callCount(), 0);
    });
  }

  for (const status of [200, 404]) {
    test(`announces an update, and does not use the new version's ${status}`, async () => {
      const updates = listenTo(globalThis, "updated");
      const headers = { "Beehive-Version": "v2" };
      network.onRequest = (request) => request.reply("{}", { status, headers });
      await assert.rejects(connection.fetchFromServer("file"), isNoReply);
      assert.equal(updates.callCount(), 1);
    });
  }

  test("waits long for a silent server, but not for ever", async () => {
    const outcome = observe(connection.fetchFromServer("file"));
    await advance(15000);
    assert.deepEqual(outcome, {});
    await advance(10000);
    assert.ok(isNoReply(outcome.error));
  });

  test("lets a slow download take many times its idle timeout", async () => {
    const outcome = observe(connection.fetchFromServer("file", { idleTimeoutMs: 100 }));
    const [request] = network.requests;
    request.startReply();
    for (const byte of new TextEncoder().encode("ε → 🐝")) {
      await advance(90);
      request.sendBytes(Uint8Array.of(byte));
    }
    request.endReply();
    await advance(200);
    assert.equal(connection.decodeText(outcome.value.chunks), "ε → 🐝");
    assert.ok(!request.isAborted);
  });

  test("gives up on a download that stalls halfway", async () => {
    const outcome = observe(connection.fetchFromServer("file", { idleTimeoutMs: 100 }));
    network.requests[0].startReply();
    network.requests[0].sendBytes(Uint8Array.of(65));
    await advance(100);
    assert.ok(isNoReply(outcome.error));
  });

  test("aborts the request when its caller does", async () => {
    const controller = new AbortController();
    const outcome = observe(connection.fetchFromServer("file", { signal: controller.signal }));
    controller.abort();
    await advance();
    assert.ok(network.requests[0].isAborted);
    assert.ok(isNoReply(outcome.error));
  });
});

describe("fetchLive", () => {
  async function loadsReportedFor(headers) {
    const loads = [];
    network.onRequest = (request) => request.reply('{"bees": 3}', { headers });
    const options = { onServerLoad: (load) => loads.push(load) };
    assert.deepEqual(await connection.fetchLive("hive", "k=5", options), { bees: 3 });
    return loads;
  }

  test("has the version in its address, so that no cache outlives an update", async () => {
    await loadsReportedFor({});
    assert.equal(network.requests[0].address, "/prefix/_live/v1/hive?k=5");
  });

  test("reports our server's load, and not a proxy's timing", async () => {
    const headers = { "Server-Timing": "cdn;dur=80, beehive;dur=2.5", "Beehive-Allowance": "4" };
    assert.deepEqual(await loadsReportedFor(headers), [{ serverMs: 2.5, concurrencyWindow: 4 }]);
  });

  test("reports no load if a proxy has dropped either header", async () => {
    assert.deepEqual(await loadsReportedFor({ "Server-Timing": "beehive;dur=2.5" }), []);
    assert.deepEqual(await loadsReportedFor({ "Beehive-Allowance": "4" }), []);
  });
});

describe("fetchBlocking", () => {
  /** Installs an XMLHttpRequest that gets this reply, and returns the mock of its `open`. */
  function replyWith({ status = 200, responseText = "", version = "v1", send = () => {} }) {
    const open = mock.fn();
    const getResponseHeader = (name) => (name === "Beehive-Version" ? version : null);
    globalThis.XMLHttpRequest = function () {
      return { status, responseText, open, send, getResponseHeader };
    };
    return open.mock;
  }

  test("returns the JSON of a synchronous request", () => {
    const open = replyWith({ responseText: "[1]" });
    assert.deepEqual(connection.fetchBlocking("sheet"), [1]);
    const address = "https://beehive.example/prefix/sheet";
    assert.deepEqual(open.calls[0].arguments, ["GET", address, false]);
  });

  test("tells our server's refusal from a proxy's page and from a lost connection", () => {
    const fetchSheet = () => connection.fetchBlocking("sheet");
    replyWith({ status: 404 });
    assert.throws(fetchSheet, connection.RefusalError);
    replyWith({ status: 404, version: null });
    assert.throws(fetchSheet, isNoReply);
    replyWith({ send: () => assert.fail("The network is down.") });
    assert.throws(fetchSheet, isNoReply);
  });
});

describe("checkServer", () => {
  test("announces an outage and the recovery, once each", async () => {
    const changes = listenTo(connection.server, "change");
    await connection.checkServer();
    assert.equal(changes.callCount(), 0);

    network.onHealthCheck = (request) => request.drop();
    await advance(8000);
    assert.equal(connection.server.isOnline, false);
    assert.match(page.warning, /not answering/);
    assert.equal(changes.callCount(), 1);

    network.onHealthCheck = (request) => request.reply("ok");
    await advance(1500);
    assert.equal(connection.server.isOnline, true);
    assert.equal(page.warning, "");
    assert.equal(changes.callCount(), 2);
  });

  test("takes a server that hangs for offline, sooner than a request would", async () => {
    network.onHealthCheck = () => {};
    connection.checkServer();
    await advance(15000);
    assert.equal(connection.server.isOnline, false);
  });

  test("leaves one slow series of checks, however many were asked for at once", async () => {
    await Promise.all([connection.checkServer(), connection.checkServer()]);
    await advance(16000);
    const intervals = intervalsBetween(network.healthChecks.slice(1));
    assert.ok(intervals.length >= 2);
    assert.ok(Math.min(...intervals) >= 3000, `${intervals}`);
  });

  test("counts the interval from the check that ended last", async () => {
    network.onHealthCheck = () => {};
    connection.checkServer();
    connection.checkServer();
    for (const check of [...network.healthChecks]) {
      check.reply("ok");
      await advance(3000);
    }
    assert.equal(network.healthChecks.length, 2);
  });

  test("starts no scheduled check while one is under way", async () => {
    await connection.checkServer();
    network.onHealthCheck = () => {};
    connection.checkServer();
    await advance(8000);
    assert.equal(network.healthChecks.length, 2);
  });
});

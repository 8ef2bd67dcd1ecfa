// Stands in for `fetch`. A test decides when and how each request is answered.
import { CONFIG } from "./page.mjs";

/** What a proxy, a Wi-Fi login or a broken network may do with a request. */
export const NETWORK_FAULTS = {
  "a login page": (request) => request.replyAsProxy(200),
  "a proxy's 404": (request) => request.replyAsProxy(404),
  "a proxy's 500": (request) => request.replyAsProxy(500),
  "a proxy's 503": (request) => request.replyAsProxy(503),
  "a dropped connection": (request) => request.drop(),
};

class FakeRequest {
  sentMs = performance.now();
  isAborted = false;
  /** Whether it has ended in any way, and so holds no connection. */
  hasEnded = false;
  #response = Promise.withResolvers();
  #body;
  #stream = new ReadableStream({
    start: (controller) => {
      this.#body = controller;
    },
  });

  constructor(address, options) {
    this.address = address;
    this.options = options;
    options.signal.addEventListener("abort", () => {
      this.isAborted = true;
      this.drop();
    });
  }

  get response() {
    return this.#response.promise;
  }

  /** Sends the status and the headers. Unless those say otherwise, they are our own server's. */
  startReply({ status = 200, headers = {} } = {}) {
    const allHeaders = new Map(Object.entries({ "Beehive-Version": CONFIG.version, ...headers }));
    this.#response.resolve({ status, headers: allHeaders, body: this.#stream });
  }

  sendBytes(bytes) {
    this.#body.enqueue(bytes);
  }

  endReply() {
    this.hasEnded = true;
    this.#body.close();
  }

  /** Sends a whole reply, unless the request has ended. */
  reply(text, options) {
    if (!this.hasEnded) {
      this.startReply(options);
      this.sendBytes(new TextEncoder().encode(text));
      this.endReply();
    }
  }

  replyAsProxy(status) {
    this.reply("<h1>Not ours</h1>", { status, headers: { "Beehive-Version": null } });
  }

  drop() {
    this.hasEnded = true;
    const error = new TypeError("Failed to fetch");
    this.#response.reject(error);
    this.#body.error(error);
  }
}

/** Installs a `fetch` whose health checks succeed, and whose other requests wait for the test. */
export function installNetwork() {
  const network = {
    requests: [],
    healthChecks: [],
    onRequest() {},
    onHealthCheck: (request) => request.reply("ok"),
  };
  globalThis.fetch = (address, options) => {
    const request = new FakeRequest(address, options);
    if (address === `${CONFIG.root}healthz`) {
      network.healthChecks.push(request);
      network.onHealthCheck(request);
    } else {
      network.requests.push(request);
      network.onRequest(request);
    }
    return request.response;
  };
  return network;
}

/** Returns the time between each request and the next. */
export function intervalsBetween(requests) {
  return requests.slice(1).map((request, index) => request.sentMs - requests[index].sentMs);
}

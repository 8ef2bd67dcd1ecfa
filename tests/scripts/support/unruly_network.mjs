// Carries the pages' requests to a real server, but delays, repeats, reorders and drops them.
import { request as httpRequest } from "node:http";
import { text as readText } from "node:stream/consumers";

import { installNetwork } from "./network.mjs";

export class UnrulyNetwork {
  /** What the pages have sent and the server may still get, even if a page has given it up. */
  underWay = [];
  #port;
  #random;
  #onDelivered;

  /** `onDelivered` hears of everything that the server gets, and of its reply. */
  constructor({ port, random, onDelivered }) {
    this.#port = port;
    this.#random = random;
    this.#onDelivered = onDelivered;
    installNetwork().onRequest = (request) => {
      const route = request.address.split("/").at(-1);
      this.underWay.push({ request, route, body: JSON.parse(request.options.body) });
    };
  }

  /** Does something to one request, most often to one that its page still awaits. */
  async misbehave() {
    const awaited = this.underWay.filter(({ request }) => !request.hasEnded);
    const message = this.#random.pick(this.#random.chance(0.8) ? awaited : this.underWay);
    if (!message) {
      return;
    }
    const isPoll = message.route === "follow" || message.route === "watch";
    const comesAgain = !isPoll && this.#random.chance(0.4);
    if (!comesAgain) {
      this.underWay.splice(this.underWay.indexOf(message), 1);
    }
    if (this.#random.chance(0.8)) {
      await this.#deliver(message, { losesReply: this.#random.chance(0.2) });
    } else {
      message.request.drop();
    }
  }

  /** Delivers all that is under way, in a random order. */
  async deliverAll() {
    const messages = this.underWay.splice(0);
    while (messages.length > 0) {
      const message = this.#random.pick(messages);
      messages.splice(messages.indexOf(message), 1);
      await this.#deliver(message, { losesReply: false });
    }
  }

  async #deliver(message, { losesReply }) {
    const { status, text } = await this.#post(message);
    if (status !== 200 && status !== 409) {
      throw new Error(`The server answered ${message.route} with ${status}: ${text}`);
    }
    this.#onDelivered(message, status === 200 ? JSON.parse(text) : null);
    if (!losesReply) {
      message.request.reply(text, { status });
    }
  }

  #post({ route, body }) {
    const address = `http://127.0.0.1:${this.#port}/_class/${route}`;
    const options = { method: "POST", headers: { "Content-Type": "application/json" } };
    return new Promise((resolve, reject) => {
      const request = httpRequest(address, options, async (response) => {
        resolve({ status: response.statusCode, text: await readText(response) });
      });
      request.on("error", reject);
      request.end(JSON.stringify(body));
    });
  }
}

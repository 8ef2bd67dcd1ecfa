// A student's votes on their way to the server. Each stays here, and saved, until it is counted or
// she has been told why it is not.
import { countOnFrom, nextSerial } from "./serials.mjs";

/** @import { PollingClient } from "./polling_client.mjs" */
/** @import { SavedVote, SavedVotes } from "./saved_votes.mjs" */

/**
 * @typedef {object} OutboxOptions
 * @property {string} code The class's.
 * @property {PollingClient<any>} client
 * @property {SavedVotes} savedVotes
 * @property {(vote: SavedVote, reason: string) => Promise<void>} onNotCounted It resolves once she
 *   has been told.
 * @property {() => void} onAnswered The server has counted a vote, or refused it.
 */

/** What she is told if her part in the class ends before a vote is answered. */
export const VOTE_IN_DOUBT = "Your last vote was still on its way, and may not have been counted.";

export class VoteOutbox {
  #options;
  /** The votes that the server has yet to answer, oldest first. @type {SavedVote[]} */
  #unanswered = [];

  /**
   * Sends any votes that an earlier page has left. A vote that did arrive is not counted twice.
   * @param {OutboxOptions} options
   */
  constructor(options) {
    this.#options = options;
    for (const vote of options.savedVotes.list()) {
      countOnFrom(vote.serial);
      this.#send(vote);
    }
  }

  get isSending() {
    return this.#unanswered.length > 0;
  }

  /**
   * Returns her latest choice on a question that is still on its way, if there is one.
   * @param {string} fingerprint
   */
  unsentChoice(fingerprint) {
    return this.#unanswered.filter(({ body }) => body.fingerprint === fingerprint).at(-1)?.body
      .choice;
  }

  /**
   * @param {"vote" | "vote-at-own-pace"} route
   * @param {SavedVote["body"]} body
   */
  cast(route, body) {
    const vote = { code: this.#options.code, serial: nextSerial(), route, body };
    this.#options.savedVotes.add(vote);
    this.#send(vote);
  }

  /** Forgets the votes on their way. The caller must tell her. */
  discard() {
    for (const vote of this.#unanswered.splice(0)) {
      this.#options.savedVotes.remove(vote);
    }
  }

  /** @param {SavedVote} vote */
  #send(vote) {
    this.#unanswered.push(vote);
    this.#options.client.send({
      route: vote.route,
      body: vote.body,
      serial: vote.serial,
      onDelivered: (reply) => this.#finish(vote, { reason: reply.notCounted ?? "" }),
      onRefused: (reason) => this.#finish(vote, { reason }),
    });
  }

  /**
   * @param {SavedVote} vote
   * @param {{reason: string}} outcome The reason is empty if the vote has counted.
   */
  async #finish(vote, { reason }) {
    this.#unanswered = this.#unanswered.filter((other) => other !== vote);
    this.#options.onAnswered();
    if (reason) {
      await this.#options.onNotCounted(vote, reason);
    }
    this.#options.savedVotes.remove(vote);
  }
}

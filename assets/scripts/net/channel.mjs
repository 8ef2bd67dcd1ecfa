// A channel keeps one request in flight, and asks about the latest state when it returns.
// So a drag repaints as fast as the network allows, and always ends on its last value.
import { setBusy, setWarning } from "../base/messages.mjs";
import { OFFLINE_WARNING, BusyError, RefusalError, server, checkServer } from "./connection.mjs";

const SLOW_AFTER = 2000; // ms
const SLOW = "The server is slow to answer, so the charts may be out of date. Waiting…";

/**
 * @template Ask
 * @typedef {object} Channel
 * @property {() => Ask | null} nextRequest What the page needs now, if anything
 * @property {(ask: Ask) => Promise<any>} send
 * @property {(reply: any, ask: Ask) => unknown} receive
 * @property {(why: string, ask: Ask) => unknown} [onRefusal] Without it, a refusal is retried too
 * @property {(slow: boolean) => unknown} [onSlow] Says that an answer is late, in its own way
 */

/** @type {(() => unknown)[]} */
const channels = [];

export const syncChannels = () => channels.forEach((next) => next());
server.addEventListener("change", syncChannels);

/** Spread out, so that a class does not come back all at once. @param {number} ms */
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms * (0.5 + Math.random())));

/** @template Ask @param {Channel<Ask>} options */
export function openChannel({ nextRequest: ask, send, receive, onRefusal: refused, onSlow: slow }) {
  const sayLate = slow ?? ((late) => setWarning(ask, late ? SLOW : ""));
  let [answered, busy, failures, lateness] = ["", false, 0, 0];

  function caughtUp() {
    clearTimeout(lateness);
    lateness = failures = 0;
    sayLate(false);
    setWarning(next, "");
  }

  /** @param {Ask} question @returns {Promise<(() => unknown) | undefined>} What to do then. */
  async function attempt(question) {
    try {
      const reply = await send(question);
      return () => receive(reply, question);
    } catch (error) {
      if (error instanceof RefusalError && refused) return () => refused(error.message, question);
      if (error instanceof BusyError) return void (await pause(300));
      setWarning(next, OFFLINE_WARNING);
      checkServer();
      await pause(500 * 2 ** Math.min(failures++, 3));
    }
  }

  async function next() {
    if (busy) return;
    const question = ask();
    const text = JSON.stringify(question);
    const wanted = question !== null && text !== answered;
    setBusy(next, wanted);
    if (!wanted) return caughtUp();
    if (!server.online) return;
    [answered, busy] = ["", true];
    lateness ||= setTimeout(sayLate, SLOW_AFTER, true);
    const then = await attempt(question);
    if (then) {
      answered = text;
      caughtUp();
    }
    try {
      then?.();
    } finally {
      busy = false;
      next();
    }
  }
  channels.push(next);
}

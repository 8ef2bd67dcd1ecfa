// Ordinary Dash callbacks, by way of their stores (app/views/bridge.py).
import { server, checkServer } from "./connection.mjs";

const DOUBT_AFTER = 1000; // ms
let serial = 0;

/** @param {string} store @param {unknown} data */
export const writeStore = (store, data) => window.dash_clientside.set_props(store, { data });

/** @param {string} store @param {(data: any) => unknown} listener @param {AbortSignal} [signal] */
export function onStoreChange(store, listener, signal) {
  addEventListener(store, (event) => listener(/** @type {CustomEvent} */ (event).detail), {
    signal,
  });
}

/**
 * Dash reports no failed request, so silence stands for one. A new request replaces the old, so
 * each silence doubles the patience, and even the slowest network gets its answer through.
 * @param {string} name @param {number} patience In ms
 * @returns {(ask: object) => Promise<any>}
 */
export function dashCallback(name, patience = 3000) {
  let silences = 0;
  return async (ask) => {
    const [own, over] = [String(++serial), new AbortController()];
    /** @type {number[]} */
    const timers = [setTimeout(checkServer, DOUBT_AFTER)];
    try {
      return await new Promise((resolve, reject) => {
        const giveUp = () => (silences++, reject(new Error("No reply came.")));
        timers.push(setTimeout(giveUp, patience * 2 ** Math.min(silences, 5)));
        server.addEventListener("change", reject, over);
        /** @param {{serial: string, value: unknown}} reply */
        const heard = (reply) => reply.serial === own && ((silences = 0), resolve(reply.value));
        onStoreChange(`${name}-reply`, heard, over.signal);
        writeStore(`${name}-request`, { ...ask, serial: own });
      });
    } finally {
      timers.forEach(clearTimeout);
      over.abort();
    }
  };
}

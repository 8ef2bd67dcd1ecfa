// Changes that the server works out (app/views/edits.py): links, typed text, presets and pins.
import { config, parameterNames } from "../base/config.mjs";
import { callback } from "../net/callback.mjs";
import { channel, sync } from "../net/channel.mjs";
import { showNotice } from "../base/messages.mjs";
import { arrive, glide } from "./glide.mjs";
import { change, onChange, modelQuery, state, withLinked } from "./state.mjs";

/** @import { StateValues } from "./state.mjs" */
/**
 * @typedef {{link: string, kept?: string} | {fields: string} | {preset: string} | {pin: true}
 *   | {unpin: string} | {rename: string, name: string}} Edit
 */

const LONGEST = 8000; // characters of a link or a field, well within the server's limit
/** Oldest first. @type {{edit: Edit, then: () => unknown, number: number, since: StateValues}[]} */
const edits = [];
/** @type {(() => unknown)[]} */
const waiting = [];
/** @type {(() => unknown)[]} */
const freshListeners = [];
let count = 0;
let applying = false;

/** What the present lesson step sets, so that its link can leave that out. */
export let base = config.defaults;
/** The last parameters that the server took. Only it knows their joint limits. @type {StateValues} */
let accepted = {};

/** @param {Edit} edit @param {() => unknown} then */
export function edit(edit, then = () => {}) {
  arrive();
  edits.push({ edit, then, number: ++count, since: {} });
  sync();
}

/** A click that ends the typing of a value must act on that value. @param {() => unknown} act */
export const afterEdits = (act) => (edits.length ? waiting.push(act) : act());

/** @param {() => unknown} listener Hears of each new start: a link or a preset. */
export const onFresh = (listener) => freshListeners.push(listener);

/** Text that is still on its way, as a link would hold it. */
export const unsent = () => edits.flatMap(({ edit }) => ("fields" in edit ? edit.fields : []));

/** @param {StateValues} values */
export function accept(values) {
  accepted = Object.fromEntries(parameterNames.map((name) => [name, values[name]]));
}

/** Takes back what the sliders did since. @param {string} why */
export function refuse(why) {
  change(accepted);
  showNotice(why);
}

/** @param {{changes: StateValues, problems: string[], base?: StateValues}} reply */
function finish(reply) {
  const [{ edit, then, since }] = edits.splice(0, 1);
  if (state.tab || reply.problems.length) showNotice(reply.problems.join("\n"));
  base = reply.base ?? base;
  const changes = "fields" in edit ? withLinked(reply.changes) : reply.changes;
  if (Object.keys(changes).length) accept({ ...state, ...changes });
  const answered = changes.guess && state.guess === "" && changes.step === state.step;
  applying = true;
  change({ ...(answered ? glide(changes) : changes), ...since });
  applying = false;
  if ("link" in edit || "preset" in edit) freshListeners.forEach((listener) => listener());
  then();
  while (!edits.length && waiting.length) waiting.shift()?.();
}

// What the user does now outranks the answers to earlier edits.
onChange((changes) => applying || edits.forEach(({ since }) => Object.assign(since, changes)));

channel({
  ask() {
    if (!edits.length) return null;
    const texts = Object.entries(edits[0].edit).map(([k, v]) => [k, String(v).slice(0, LONGEST)]);
    const before = modelQuery(Object.keys(config.defaults));
    return { ...Object.fromEntries(texts), number: edits[0].number, query: before };
  },
  send: callback("edit"),
  receive: finish,
});

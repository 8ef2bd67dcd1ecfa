// Changes that the server works out (app/views/edits.py): links, typed text, presets and pins.
import { config, parameterNames } from "../base/config.mjs";
import { dashCallback } from "../net/callback.mjs";
import { openChannel, syncChannels } from "../net/channel.mjs";
import { showNotice } from "../base/messages.mjs";
import { finishGlide, startGlide } from "./glide.mjs";
import { changeState, onStateChange, modelQuery, state, withLinkedParameters } from "./state.mjs";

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
export function sendEdit(edit, then = () => {}) {
  finishGlide();
  edits.push({ edit, then, number: ++count, since: {} });
  syncChannels();
}

/** A click that ends the typing of a value must act on that value. @param {() => unknown} act */
export const afterEdits = (act) => (edits.length ? waiting.push(act) : act());

/** @param {() => unknown} listener Hears of each new start: a link or a preset. */
export const onFreshStart = (listener) => freshListeners.push(listener);

/** Text that is still on its way, as a link would hold it. */
export const unsentFields = () =>
  edits.flatMap(({ edit }) => ("fields" in edit ? edit.fields : []));

/** @param {StateValues} values */
export function markAccepted(values) {
  accepted = Object.fromEntries(parameterNames.map((name) => [name, values[name]]));
}

/** Takes back what the sliders did since. @param {string} why */
export function revertToAccepted(why) {
  changeState(accepted);
  showNotice(why);
}

/** @param {{changes: StateValues, problems: string[], base?: StateValues}} reply */
function finish(reply) {
  const [{ edit, then, since }] = edits.splice(0, 1);
  if (state.tab || reply.problems.length) showNotice(reply.problems.join("\n"));
  base = reply.base ?? base;
  const changes = "fields" in edit ? withLinkedParameters(reply.changes) : reply.changes;
  if (Object.keys(changes).length) markAccepted({ ...state, ...changes });
  const answered = changes.guess && state.guess === "" && changes.step === state.step;
  applying = true;
  changeState({ ...(answered ? startGlide(changes) : changes), ...since });
  applying = false;
  if ("link" in edit || "preset" in edit) freshListeners.forEach((listener) => listener());
  then();
  while (!edits.length && waiting.length) waiting.shift()?.();
}

// What the user does now outranks the answers to earlier edits.
onStateChange((changes) => applying || edits.forEach(({ since }) => Object.assign(since, changes)));

openChannel({
  nextRequest() {
    if (!edits.length) return null;
    const texts = Object.entries(edits[0].edit).map(([k, v]) => [k, String(v).slice(0, LONGEST)]);
    const before = modelQuery(Object.keys(config.defaults));
    return { ...Object.fromEntries(texts), number: edits[0].number, query: before };
  },
  send: dashCallback("edit"),
  receive: finish,
});

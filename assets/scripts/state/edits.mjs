// An edit is a change of state that only the server can work out: a link, typed text, a definition,
// a preset or a pin. Controls queue edits here, and app/views/edits.py answers them one at a time.
import { config } from "../base/config.mjs";
import { showNotice } from "../base/messages.mjs";
import { belongsToDefinition, draftKeys, parameterKeys, schema } from "../base/schema.mjs";
import { DashCallback } from "../net/callback.mjs";
import { openChannel, syncChannels } from "../net/channel.mjs";
import { finishGlide, startGlide } from "./glide.mjs";
import {
  changeState,
  isAnswered,
  isStateLoaded,
  isTabOpen,
  modelQuery,
  onStateChange,
  replaceSchema,
  state,
  withLinkedParameters,
} from "./state.mjs";

/** @import { Schema } from "../base/schema.mjs" */
/** @import { StateValues } from "./state.mjs" */

/**
 * An edit for the server. `fields` is typed text, as a query. `kept` is a query that overrides the
 * link.
 * @typedef {{link: string, kept?: string} | {fields: string} | {preset: string} | {pin: true}
 *   | {unpin: string} | {rename: string, name: string} | {definition: string}} Edit
 */

/**
 * @typedef {object} Remark A message about a definition, as in app/inputs/definition_faults.py.
 * @property {string} message
 * @property {number} line Counted from 1, or 0 for the whole text.
 * @property {number} column Likewise.
 * @property {{label: string, text: string} | null} fix A line that would mend it.
 */

/**
 * @typedef {object} EditReply
 * @property {StateValues} changes
 * @property {string[]} problems What the server could not use, in words for the user.
 * @property {Remark} [fault] Why a definition cannot be read.
 * @property {StateValues} [base] The state to which a link's keys are applied. It comes for a link,
 *   and for typed text that changes a definition.
 * @property {Schema | null} [schema] It comes with `base`, and is null for the default definitions.
 */

/**
 * @typedef {object} PendingEdit
 * @property {Edit} edit
 * @property {number} number Its serial number, which tells it from an equal edit before it.
 * @property {StateValues} laterChanges What the user has changed since, which overrides the reply.
 * @property {(reply: EditReply) => void} [onApplied]
 * @property {boolean} isImposed Whether someone else has chosen it for the user.
 */

/**
 * The most characters that are sent of a link. That is room for the longest definition and its
 * draft, and within the server's limit.
 */
const MAX_LINK_LENGTH = 60000;
const LINK_TOO_LONG = `Only the first ${MAX_LINK_LENGTH} characters of the link were read. Shorten it.`;
/** The same for any other text. It is more than a definition may have, so the server says that. */
const MAX_TEXT_LENGTH = 8100;

const queue = {
  /** The edits that await a reply, oldest first. @type {PendingEdit[]} */
  pending: [],
  /** The serial number of the newest edit. */
  lastNumber: 0,
  /** Whether the state is being changed by a reply, and not by the user. */
  isApplyingReply: false,
  /** Whether that reply is to a link whose lesson the server does not have. */
  isLessonMissing: false,
  /** The actions that wait until no edit is pending. @type {(() => void)[]} */
  waitingActions: [],
  /** @type {((link: string) => void)[]} */
  linkFollowedListeners: [],
  /** @type {(() => void)[]} */
  freshStartListeners: [],
  /** @type {(() => void)[]} */
  linkOrPresetListeners: [],
  /** @type {(() => void)[]} */
  revealListeners: [],
};

const fromServer = {
  /** The state to which the last link's keys were applied. */
  baseState: schema.defaults,
  /**
   * The last parameters that the server accepted. Only it knows their joint limits.
   * @type {StateValues}
   */
  acceptedParameters: {},
};

export function startEdits() {
  const callback = new DashCallback("edit");
  openChannel({ nextRequest, send: (request) => callback.call(request), receive: applyReply });
  onStateChange(recordUserChanges);
}

/**
 * Queues an edit, and calls `onApplied` once the server's reply has changed the state.
 * @param {Edit} edit
 * @param {(reply: EditReply) => void} [onApplied]
 * @param {{isImposed?: boolean}} [options] An imposed link always makes a fresh start.
 */
export function sendEdit(edit, onApplied, { isImposed = false } = {}) {
  finishGlide();
  queue.lastNumber += 1;
  queue.pending.push({ edit, number: queue.lastNumber, laterChanges: {}, onApplied, isImposed });
  syncChannels();
  if ("link" in edit) {
    for (const listener of queue.linkFollowedListeners) {
      listener(edit.link);
    }
  }
}

/**
 * Runs the action once no edit is pending. A click that ends the typing of a value must act on
 * that value.
 * @param {() => void} action
 */
export function afterEdits(action) {
  if (queue.pending.length > 0) {
    queue.waitingActions.push(action);
  } else {
    action();
  }
}

/**
 * Resolves once no edit is pending.
 * @returns {Promise<void>}
 */
export function editsApplied() {
  return new Promise((resolve) => {
    afterEdits(resolve);
  });
}

/**
 * Calls the listener whenever a link is followed, and so before the server has answered.
 * @param {(link: string) => void} listener
 */
export function onLinkFollowed(listener) {
  queue.linkFollowedListeners.push(listener);
}

/**
 * Calls the listener just before a fresh start: a link that leads to another step of a lesson, or
 * that is imposed. Whatever the user is doing to the hive then is meant for the one that goes.
 * @param {() => void} listener
 */
export function onFreshStart(listener) {
  queue.freshStartListeners.push(listener);
}

/**
 * Calls the listener whenever a link or a preset has been applied.
 * @param {() => void} listener
 */
export function onLinkOrPreset(listener) {
  queue.linkOrPresetListeners.push(listener);
}

/**
 * Calls the listener whenever the open lesson step starts to show its answer.
 * @param {() => void} listener
 */
export function onReveal(listener) {
  queue.revealListeners.push(listener);
}

/** Returns the typed text that the server has yet to read, as queries. */
export function unsentFields() {
  return queue.pending.flatMap(({ edit }) => ("fields" in edit ? [edit.fields] : []));
}

/** Returns whether the server has yet to answer a link to a lesson. */
export function isLessonAwaited() {
  return queue.pending.some(({ edit }) => namesLesson(edit));
}

/**
 * Returns whether the state is changing to the default tab because a link named a lesson that the
 * server lacks. A listener can thus tell that the user did not choose that tab.
 */
export function isFallingBackFromLesson() {
  return queue.isApplyingReply && queue.isLessonMissing;
}

/** @param {Edit} edit */
function namesLesson(edit) {
  return "link" in edit && new URLSearchParams(edit.link).has("lesson");
}

/** Returns what the present lesson step sets, or outside a lesson the defaults. */
export function startingValues() {
  return isTabOpen("lessons") ? fromServer.baseState : schema.defaults;
}

/**
 * Records that the server has accepted the parameters among these values.
 * @param {StateValues} values
 */
export function markAccepted(values) {
  const entries = parameterKeys().map((key) => [key, values[key]]);
  fromServer.acceptedParameters = Object.fromEntries(entries);
}

/**
 * Goes back to the last parameters that the server accepted, and says why.
 * @param {string} reason
 */
export function revertToAccepted(reason) {
  changeState(fromServer.acceptedParameters);
  showNotice(reason);
}

/**
 * Adds the user's changes to each pending edit, so that its reply does not undo them.
 * @param {StateValues} changes
 */
function recordUserChanges(changes) {
  if (queue.isApplyingReply) {
    return;
  }
  for (const pending of queue.pending) {
    Object.assign(pending.laterChanges, changes);
  }
}

/** Returns the oldest pending edit, with the state that it applies to. */
function nextRequest() {
  if (queue.pending.length === 0) {
    return null;
  }
  const { edit, number } = queue.pending[0];
  /** @type {Record<string, string>} */
  const texts = {};
  for (const [key, value] of Object.entries(edit)) {
    texts[key] = String(value).slice(0, key === "link" ? MAX_LINK_LENGTH : MAX_TEXT_LENGTH);
  }
  if ("link" in edit) {
    return { ...texts, number }; // A link says all by itself.
  }
  const keys = Object.keys(schema.defaults).filter((key) => !draftKeys().includes(key));
  return { ...texts, number, query: modelQuery(keys) };
}

/** @param {EditReply} wholeReply */
function applyReply(wholeReply) {
  if (isFreshStart(queue.pending[0], wholeReply)) {
    startAfresh();
  }
  const { edit, laterChanges, onApplied } = /** @type {PendingEdit} */ (queue.pending.shift());
  const reply = "link" in edit ? keepingDefinitions(wholeReply) : wholeReply;
  reportProblems(edit, reply.problems);
  if (reply.base) {
    replaceSchema(reply.schema ?? config.schema);
    fromServer.baseState = reply.base;
  }
  const changes = "fields" in edit ? withLinkedParameters(reply.changes) : reply.changes;
  queue.isLessonMissing = namesLesson(edit) && !changes.lesson;
  applyChanges(changes, laterChanges);

  if ("link" in edit || "preset" in edit) {
    for (const listener of queue.linkOrPresetListeners) {
      listener();
    }
  }
  onApplied?.(reply);
  runWaitingActions();
}

/**
 * Returns the reply to a link, but without its definitions if it leads to a tab that has none. So
 * neither Back nor a lesson about another model takes the user's text away.
 * @param {EditReply} reply
 * @returns {EditReply}
 */
function keepingDefinitions(reply) {
  const { changes, base } = reply;
  const model = changes.stepDisplay?.model ?? changes.tab;
  if (!base || !isStateLoaded() || schema.modelTabs[model]?.definitionKey) {
    return reply;
  }
  const withoutDefinitions = (/** @type {StateValues} */ values) =>
    Object.fromEntries(Object.entries(values).filter(([key]) => !belongsToDefinition(key)));
  return {
    ...reply,
    changes: withoutDefinitions(changes),
    base: { ...schema.defaults, ...withoutDefinitions(base) },
    schema: { ...schema },
  };
}

/**
 * @param {Edit} edit
 * @param {string[]} problems Those that the server has found in it.
 */
function reportProblems(edit, problems) {
  const wasCut = "link" in edit && edit.link.length > MAX_LINK_LENGTH;
  const messages = wasCut ? [LINK_TOO_LONG, ...problems] : problems;
  // The reply to the first link must not clear a notice from the page's start, nor must that to
  // the draft which the link has brought.
  if (messages.length > 0 || (isStateLoaded() && !("definition" in edit))) {
    showNotice(messages.join("\n"));
  }
}

/**
 * Applies a reply's changes to the state. If they reveal a step's answer, the sliders glide.
 * @param {StateValues} changes
 * @param {StateValues} laterChanges
 */
function applyChanges(changes, laterChanges) {
  if (Object.keys(changes).length > 0) {
    markAccepted({ ...state, ...changes });
  }
  const answersLessonStep = isOpenStep(changes) && isAnswered(changes) && !isAnswered(state);
  // A glide that outlived this screen would move the hive of the next.
  const mayGlide = answersLessonStep && queue.pending.length === 0;
  const immediateChanges = mayGlide ? startGlide(changes) : changes;
  queue.isApplyingReply = true;
  changeState({ ...immediateChanges, ...laterChanges });
  queue.isApplyingReply = false;
  if (answersLessonStep) {
    for (const listener of queue.revealListeners) {
      listener();
    }
  }
}

/**
 * Returns whether these values name the open step, or like the state name none.
 * @param {StateValues} values
 */
function isOpenStep({ lesson, step }) {
  return lesson === state.lesson && step === state.step;
}

/**
 * @param {PendingEdit} pending
 * @param {EditReply} reply
 */
function isFreshStart({ edit, isImposed }, { changes }) {
  return isImposed || ("link" in edit && isStateLoaded() && !isOpenStep(changes));
}

/** Drops the parameters that the user has set, or typed, while a link was on its way. */
function startAfresh() {
  queue.pending = queue.pending.filter(({ edit }) => !("fields" in edit));
  for (const { laterChanges } of queue.pending) {
    for (const key of parameterKeys()) {
      delete laterChanges[key];
    }
  }
  for (const listener of queue.freshStartListeners) {
    listener();
  }
}

function runWaitingActions() {
  // An action may send an edit of its own, and the others then wait for that too.
  while (queue.pending.length === 0 && queue.waitingActions.length > 0) {
    const action = queue.waitingActions.shift();
    action?.();
  }
}

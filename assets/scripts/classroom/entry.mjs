// The ways into a class, and out of it. main.mjs loads this folder when the user takes one of them.
// A page is in one class at most, as its teacher (teacher.mjs) or as a student (student.mjs).
import { config } from "../base/config.mjs";
import { byId } from "../base/dom.mjs";
import { showNotice } from "../base/messages.mjs";
import { sleep } from "../base/utilities.mjs";
import { takeOverClicker } from "../lessons/clicker.mjs";
import { adaptSteps } from "../lessons/step.mjs";
import { RefusalError } from "../net/connection.mjs";
import { keepInAddress } from "../state/address.mjs";
import { afterEdits, editsApplied, onLinkFollowed } from "../state/edits.mjs";
import { changeState, onStateChange } from "../state/state.mjs";
import { asBallot } from "./choices.mjs";
import { classQuery, readCodeField } from "./class_links.mjs";
import { NO_GUESS, linkToCurrentScreen } from "./class_screen.mjs";
import { VOTE_IN_DOUBT } from "./outbox.mjs";
import { post } from "./polling_client.mjs";
import { SavedVotes } from "./saved_votes.mjs";
import { StudentPage } from "./student.mjs";
import { TeacherPage } from "./teacher.mjs";
import { browserToken } from "./token.mjs";

/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { StepDisplay } from "../lessons/step.mjs" */
/** @import { Credentials } from "./polling_client.mjs" */

/** @typedef {Credentials & {isTeacher: boolean}} Admission What lets a page into a class. */

/** The keys that a class adds to a link, as in app/classroom/page_hooks.py. */
const LINK_KEYS = ["class", "ticket", "teach"];
const RETRY_MS = 1000;
const TURNED_OFF = "Classes are turned off on this server. You can take the lessons by yourself.";

const membership = {
  /** @type {TeacherPage | StudentPage | null} */
  page: null,
};

const { dataset } = document.documentElement; // The styles select by `classRole`.

onStateChange(() => membership.page?.handleStateChange());
onLinkFollowed((link) => {
  if (membership.page instanceof StudentPage) {
    membership.page.handleLink(link);
  }
});

/**
 * Starts a class on the open screen, with the user as its teacher.
 * @param {Dashboard} dashboard
 */
export function startClass(dashboard) {
  enter(() => requestAdmission("start", { link: linkToCurrentScreen() }), dashboard);
}

/**
 * Enters the class whose code the user has typed, or whose link she has pasted. A teacher who does
 * so for her own class gets it back.
 * @param {Dashboard} dashboard
 */
export function enterTypedCode(dashboard) {
  const field = /** @type {HTMLInputElement} */ (byId("class-code-field"));
  const { code, ticket } = readCodeField(field.value);
  if (code) {
    enter(() => requestAdmission("enter", { code, ticket }), dashboard);
  } else {
    const problem = field.value.trim() ? "That has no class's code in it. " : "";
    showNotice(`${problem}Type the six letters that your teacher's screen shows.`);
    field.focus();
  }
}

/**
 * Enters the class that the page's first link names. Returns the link to open meanwhile.
 * @param {string} link
 * @param {Dashboard} dashboard
 */
export function enterFromLink(link, dashboard) {
  const query = classQuery(link);
  const isTeachersAddress = query.has("teach");
  const code = query.get("teach") ?? query.get("class") ?? "";
  const ticket = query.get("ticket") ?? "";
  // A reload before the server has answered must still find the class.
  keepInAddress(
    String(new URLSearchParams(isTeachersAddress ? { teach: code } : { class: code, ticket })),
  );

  enter(async () => {
    await sleep(0); // The first link is sent once we return, and must be open before the class's.
    await editsApplied();
    if (!config.hasClasses) {
      throw new Error(TURNED_OFF);
    }
    const admission = await requestAdmissionWithRetries("enter", { code, ticket }).catch(
      (error) => {
        throw withWordOfSavedVotes(error, code);
      },
    );
    // The students' link shows even the teacher what a student sees.
    return { ...admission, isTeacher: admission.isTeacher && isTeachersAddress };
  }, dashboard);

  const namesAScreen = [...query.keys()].some((linkKey) => !LINK_KEYS.includes(linkKey));
  return namesAScreen ? link : "?tab=lessons";
}

/**
 * Adds to the refusal of a class's link that a vote is in doubt, if an earlier page has left one.
 * @param {Error} refusal
 * @param {string} code
 */
function withWordOfSavedVotes(refusal, code) {
  const hasSavedVote = new SavedVotes(code.toUpperCase()).list().length > 0;
  return hasSavedVote ? new Error(`${VOTE_IN_DOUBT} ${refusal.message}`) : refusal;
}

/**
 * Waits for the admission, and then turns the page into a teacher's or a student's. If that fails,
 * a notice says why.
 * @param {() => Promise<Admission>} getAdmission
 * @param {Dashboard} dashboard
 */
async function enter(getAdmission, dashboard) {
  if (dataset.classRole) {
    return; // A second press must not start a second class.
  }
  dataset.classRole = "entering";
  adaptSteps(withClosedBallot); // An answer would not reach the class yet.
  let admission;
  try {
    admission = await getAdmission();
  } catch (error) {
    leave(/** @type {Error} */ (error).message);
    return;
  }
  const { isTeacher, ...credentials } = admission;
  const { code, ticket } = credentials;
  const options = { credentials, dashboard, onLeft: leave };
  showNotice("");
  dataset.classRole = isTeacher ? "teacher" : "student";
  keepInAddress(isTeacher ? `teach=${code}` : `class=${code}&ticket=${ticket}`);
  membership.page = isTeacher ? new TeacherPage(options) : new StudentPage(options);
  changeState({});
}

/** @param {StepDisplay} stepDisplay */
function withClosedBallot(stepDisplay) {
  const isPrediction = stepDisplay.kind === "prediction";
  return isPrediction ? asBallot(stepDisplay, { chosen: NO_GUESS, isOpen: false }) : stepDisplay;
}

/**
 * Removes the class's hooks from the page, and shows the reason as a notice.
 * @param {string} reason
 */
function leave(reason) {
  membership.page = null;
  delete dataset.classRole;
  adaptSteps(null);
  takeOverClicker(null);
  keepInAddress("");
  changeState({});
  afterEdits(() => showNotice(reason)); // The opening of a link would clear it.
}

/**
 * Asks the server to start or enter a class, with this browser's token.
 * @param {string} route
 * @param {object} body
 * @returns {Promise<Admission>}
 */
async function requestAdmission(route, body) {
  const token = await browserToken();
  return { ...(await post(route, { ...body, token })), token };
}

/**
 * Requests admission until the server grants or refuses it. A link has no button that the user
 * could press again.
 * @param {string} route
 * @param {object} body
 */
async function requestAdmissionWithRetries(route, body) {
  while (true) {
    try {
      return await requestAdmission(route, body);
    } catch (error) {
      if (error instanceof RefusalError) {
        throw error;
      }
      await sleep(RETRY_MS);
    }
  }
}

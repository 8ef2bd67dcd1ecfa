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
import { afterEdits } from "../state/edits.mjs";
import { changeState, onStateChange } from "../state/state.mjs";
import { browserKey } from "./key.mjs";
import { post } from "./line.mjs";
import { linkToOpenScreen } from "./place.mjs";
import { StudentPage } from "./student.mjs";
import { TeacherPage } from "./teacher.mjs";

/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { Credentials } from "./line.mjs" */

/** @typedef {Credentials & {isTeacher: boolean}} Admission */

const LINK_KEYS = ["class", "ticket", "teach"]; // As in app/classroom/entrances.py.
const RETRY_MS = 1000;
const TURNED_OFF = "Classes are turned off on this server. You can take the lessons by yourself.";

const membership = {
  /** @type {TeacherPage | StudentPage | null} */
  page: null,
};

const { dataset } = document.documentElement; // The styles select by `classRole`.

onStateChange(() => membership.page?.followState());

/** @param {Dashboard} dashboard */
export function startClass(dashboard) {
  enter(() => ask("start", { link: linkToOpenScreen() }), dashboard);
}

/**
 * A teacher who types her own code gets her class back.
 * @param {Dashboard} dashboard
 */
export function enterTypedCode(dashboard) {
  const field = /** @type {HTMLInputElement} */ (byId("class-code-field"));
  const code = field.value.trim();
  if (code) {
    enter(() => ask("enter", { code }), dashboard);
  } else {
    showNotice("Type the six letters that your teacher's screen shows.");
    field.focus();
  }
}

/**
 * Enters the class that the page's first link names. Returns the link to open meanwhile.
 * @param {string} link
 * @param {Dashboard} dashboard
 */
export function enterFromLink(link, dashboard) {
  // Mail programs turn & into &amp;, and all of these keys ignore case.
  const query = new URLSearchParams(link.toLowerCase().replace(/&amp;|#/g, "&"));
  const isTeachersAddress = query.has("teach");
  const code = query.get("teach") ?? query.get("class") ?? "";
  const ticket = query.get("ticket") ?? "";
  // A reload before the server has answered must still find the class.
  keepInAddress(
    String(new URLSearchParams(isTeachersAddress ? { teach: code } : { class: code, ticket })),
  );

  enter(async () => {
    await sleep(0); // The first link is sent once we return, and must be open before the class's.
    await new Promise((resolve) => {
      afterEdits(() => resolve(null));
    });
    if (!config.hasClasses) {
      throw new Error(TURNED_OFF);
    }
    const admission = await askUntilAnswered("enter", { code, ticket });
    // The students' link shows even the teacher what a student sees.
    return { ...admission, isTeacher: admission.isTeacher && isTeachersAddress };
  }, dashboard);

  const namesAScreen = [...query.keys()].some((key) => !LINK_KEYS.includes(key));
  return namesAScreen ? link : "?tab=lessons";
}

/**
 * @param {() => Promise<Admission>} getAdmission
 * @param {Dashboard} dashboard
 */
async function enter(getAdmission, dashboard) {
  if (dataset.classRole) {
    return; // A second press must not start a second class.
  }
  dataset.classRole = "entering";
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

/** @param {string} reason */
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
 * @param {string} route
 * @param {object} body
 * @returns {Promise<Admission>}
 */
async function ask(route, body) {
  const key = await browserKey();
  return { ...(await post(route, { ...body, key })), key };
}

/**
 * Nobody is there to press a button again, so this goes on until the server says yes or no.
 * @param {string} route
 * @param {object} body
 */
async function askUntilAnswered(route, body) {
  while (true) {
    try {
      return await ask(route, body);
    } catch (error) {
      if (error instanceof RefusalError) {
        throw error;
      }
      await sleep(RETRY_MS);
    }
  }
}

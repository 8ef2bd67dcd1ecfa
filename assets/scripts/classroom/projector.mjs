// What a class adds to the teacher's page: its corner, the tally, her buttons and the dots.
// teacher.mjs hands it each snapshot of the class, and handles the buttons' actions.
import { byId, createElement, queryAll, render } from "../base/dom.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { isClickerShortcut } from "../lessons/clicker.mjs";
import { currentStepDisplay } from "../lessons/step.mjs";
import { isFreePlay, isOpenAndUpToDate } from "./class_screen.mjs";
import { cornerNodes, endDialogNodes } from "./corner.mjs";
import { HiveDots } from "./dots.mjs";
import { tallyNodes } from "./tally.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { ClassScreen } from "./class_screen.mjs" */
/** @import { Count } from "./corner.mjs" */
/** @import { StudentHive } from "./dots.mjs" */
/** @import { TeacherVotingRound } from "./tally.mjs" */

/**
 * @typedef {object} TeacherSnapshot The class as its teacher sees it (app/classroom/teacher.py).
 * @property {ClassScreen} screen
 * @property {boolean} isOwnPace
 * @property {number} size How many students are present.
 * @property {StudentHive[]} hives Those on the class's screen, if it is a goal or free play.
 * @property {TeacherVotingRound | null} votingRound Null where the class's step is no prediction.
 */

/** Owns the elements that a class adds to the teacher's page, and draws snapshots in them. */
export class Projector {
  #code;
  /** The students' link. */
  #link;
  #dots;
  #corner = createElement("aside", { id: "class-corner" });
  #tally = createElement("section", { id: "class-tally", className: "card", hidden: true });
  #buttons = createElement("div", { id: "class-buttons" });
  #endDialog = createElement("dialog", { id: "end-class-dialog" });

  /** @param {{code: string, link: string, dashboard: Dashboard}} options */
  constructor({ code, link, dashboard }) {
    this.#code = code;
    this.#link = link;
    this.#dots = new HiveDots(dashboard);
    this.#corner.setAttribute("aria-label", "Class");
    this.#tally.setAttribute("aria-label", "Tally");
    this.#endDialog.setAttribute("aria-labelledby", "end-class-title");
    render(this.#endDialog, endDialogNodes());
    registerAction("class-ask-to-end", () => this.#endDialog.showModal());
    registerAction("class-go-on", () => this.closeDialog());

    queryAll("main")[0].append(this.#corner, this.#endDialog);
    byId("summary").prepend(this.#tally);
    byId("lesson-links").after(this.#buttons);
    addEventListener("keydown", closeShareDialogOnClicker);
    document.getElementById("question")?.focus(); // The button that had the focus has gone.
  }

  /** @param {TeacherSnapshot | null} snapshot */
  show(snapshot) {
    // For a moment after she moves, the snapshot is still of the screen that she has left.
    const snapshotOfScreen = snapshot && isAboutOpenStep(snapshot.screen) ? snapshot : null;
    render(
      this.#corner,
      cornerNodes({
        code: this.#code,
        link: this.#link,
        count: countOf(snapshotOfScreen),
        size: snapshot?.size ?? 0,
        isOwnPace: Boolean(snapshot?.isOwnPace),
      }),
    );
    document.documentElement.toggleAttribute("data-free-play", isFreePlay());
    this.#showTally(snapshotOfScreen?.votingRound ?? null);
    this.#dots.show(snapshotOfScreen?.hives ?? []);
  }

  /** @param {TeacherVotingRound | null} votingRound */
  #showTally(votingRound) {
    const isAnswered = currentStepDisplay()?.kind === "answer";
    const isTallyShown = votingRound !== null && votingRound.tallies.length > 0;
    this.#tally.hidden = !isTallyShown;
    render(this.#tally, isTallyShown ? tallyNodes(votingRound, { isAnswered }) : []);
    render(this.#buttons, buttonNodes({ isTallyShown }));
  }

  closeDialog() {
    this.#endDialog.close();
  }

  remove() {
    document.documentElement.removeAttribute("data-free-play");
    removeEventListener("keydown", closeShareDialogOnClicker);
    this.#dots.remove();
    for (const element of [this.#corner, this.#tally, this.#buttons, this.#endDialog]) {
      element.remove();
    }
  }
}

/**
 * Lets the clicker close the Share dialog, which shows the class's QR code at a large size.
 * @param {KeyboardEvent} event
 */
function closeShareDialogOnClicker(event) {
  if (isClickerShortcut(event)) {
    /** @type {HTMLDialogElement} */ (byId("share")).close();
  }
}

/**
 * Returns whether the class's screen belongs to the step or tab that the page shows. A step's votes
 * and hives stay while its answer is on its way.
 * @param {ClassScreen} screen
 */
function isAboutOpenStep(screen) {
  const fingerprint = currentStepDisplay()?.fingerprint;
  return fingerprint ? fingerprint === screen.fingerprint : isOpenAndUpToDate(screen);
}

/**
 * Returns how many have voted or reached the goal, or null on a screen with neither.
 * @param {TeacherSnapshot | null} snapshot
 * @returns {Count | null}
 */
function countOf(snapshot) {
  if (snapshot?.votingRound) {
    const { voted, outOf, round } = snapshot.votingRound;
    return { done: voted, outOf, verb: round > 1 ? "voted again" : "voted" };
  }
  if (snapshot && currentStepDisplay()?.hasGoal) {
    const done = snapshot.hives.filter((hive) => hive.hasReachedGoal).length;
    return { done, outOf: snapshot.size, verb: "reached the goal" };
  }
  return null;
}

/**
 * Returns the buttons that replace "Show me" in the lesson's bar.
 * @param {{isTallyShown: boolean}} options
 */
function buttonNodes({ isTallyShown }) {
  const stepDisplay = currentStepDisplay();
  /** @type {VirtualNode[]} */
  const nodes = [];
  if (stepDisplay?.kind === "prediction") {
    const action = isTallyShown ? "class-hide-tally" : "class-show-tally";
    const label = isTallyShown ? "Hide tally" : "Show tally";
    nodes.push(["button", { id: "show-tally", "data-action": action }, label]);
  }
  if (stepDisplay?.ways.reveal) {
    nodes.push(["button", { id: "reveal", "data-action": "class-reveal" }, "Reveal"]);
  }
  return nodes;
}

// What a class adds to the teacher's screen: its corner, the tally, her buttons and the dots.
// teacher.mjs hands it the news, and answers the buttons' actions.
import { byId, createElement, queryAll, render } from "../base/dom.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { isClickerKey } from "../lessons/clicker.mjs";
import { currentStepDisplay } from "../lessons/step.mjs";
import { cornerNodes, endDialogNodes } from "./corner.mjs";
import { HiveDots } from "./dots.mjs";
import { isFreePlay, isOpenAndUpToDate } from "./place.mjs";
import { tallyNodes } from "./tally.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { Count } from "./corner.mjs" */
/** @import { StudentHive } from "./dots.mjs" */
/** @import { Place } from "./place.mjs" */
/** @import { TeacherPoll } from "./tally.mjs" */

/**
 * @typedef {object} TeacherNews app/classroom/teacher.py writes it.
 * @property {Place} place
 * @property {boolean} isOwnPace
 * @property {number} size How many students are present.
 * @property {StudentHive[]} hives Those on the class's screen, if it is a goal or free play.
 * @property {TeacherPoll | null} poll Null where the class's step has no choices.
 */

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
    addEventListener("keydown", closeLargeCodeByClicker);
    document.getElementById("question")?.focus(); // The button that had the focus has gone.
  }

  /** @param {TeacherNews | null} news */
  show(news) {
    // For a moment after she moves, the news is still of the screen that she has left.
    const newsOfScreen = news && isAboutOpenStep(news.place) ? news : null;
    render(
      this.#corner,
      cornerNodes({
        code: this.#code,
        link: this.#link,
        count: countOf(newsOfScreen),
        size: news?.size ?? 0,
        isOwnPace: Boolean(news?.isOwnPace),
      }),
    );
    document.documentElement.toggleAttribute("data-free-play", isFreePlay());
    this.#showPoll(newsOfScreen?.poll ?? null);
    this.#dots.show(newsOfScreen?.hives ?? []);
  }

  /** @param {TeacherPoll | null} poll */
  #showPoll(poll) {
    const isAnswered = currentStepDisplay()?.kind === "answer";
    const isTallyShown = poll !== null && poll.tallies.length > 0;
    this.#tally.hidden = !isTallyShown;
    render(this.#tally, isTallyShown ? tallyNodes(poll, { isAnswered }) : []);
    render(this.#buttons, buttonNodes({ isTallyShown }));
  }

  closeDialog() {
    this.#endDialog.close();
  }

  remove() {
    document.documentElement.removeAttribute("data-free-play");
    removeEventListener("keydown", closeLargeCodeByClicker);
    this.#dots.remove();
    for (const element of [this.#corner, this.#tally, this.#buttons, this.#endDialog]) {
      element.remove();
    }
  }
}

/** @param {KeyboardEvent} event */
function closeLargeCodeByClicker(event) {
  if (isClickerKey(event.key)) {
    /** @type {HTMLDialogElement} */ (byId("share")).close();
  }
}

/**
 * A step's votes and hives stay in place while its answer is on its way.
 * @param {Place} place
 */
function isAboutOpenStep(place) {
  const fingerprint = currentStepDisplay()?.fingerprint;
  return fingerprint ? fingerprint === place.fingerprint : isOpenAndUpToDate(place);
}

/**
 * @param {TeacherNews | null} news
 * @returns {Count | null}
 */
function countOf(news) {
  if (news?.poll) {
    const { voted, outOf, round } = news.poll;
    return { done: voted, outOf, verb: round > 1 ? "voted again" : "voted" };
  }
  if (news && currentStepDisplay()?.hasGoal) {
    const done = news.hives.filter((hive) => hive.hasReachedGoal).length;
    return { done, outOf: news.size, verb: "reached the goal" };
  }
  return null;
}

/**
 * Returns the buttons that take the place of "Show me" in the lesson's bar.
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

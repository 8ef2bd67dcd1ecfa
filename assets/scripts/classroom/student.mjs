// A student's page in a class: it follows the teacher, votes, and reports where its hive is.
import { config, parameterNames } from "../base/config.mjs";
import { showNotice } from "../base/messages.mjs";
import { clamp } from "../base/utilities.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { hasReachedGoal } from "../lessons/arrangement.mjs";
import { isGoalMet } from "../lessons/bar.mjs";
import { takeOverClicker } from "../lessons/clicker.mjs";
import { adaptSteps, currentScreen, currentStepDisplay } from "../lessons/step.mjs";
import { afterEdits } from "../state/edits.mjs";
import { changeState, isTabOpen, state } from "../state/state.mjs";
import { asBallot, letterOfChoice } from "./choices.mjs";
import { ClassLine, post } from "./line.mjs";
import {
  NO_GUESS,
  isFreePlay,
  isOpen,
  isOpenAndUpToDate,
  isOpeningPlace,
  openPlace,
} from "./place.mjs";
import { StudentStrip } from "./strip.mjs";

/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { StepDisplay } from "../lessons/step.mjs" */
/** @import { Credentials, Message } from "./line.mjs" */
/** @import { Place } from "./place.mjs" */

/**
 * @typedef {object} StudentNews app/classroom/student.py writes it.
 * @property {Place} place
 * @property {boolean} isOwnPace
 * @property {number} seatsTaken
 * @property {boolean} hasHive Whether the server has a report of her hive.
 * @property {StudentPoll | null} poll Null where the class's step has no choices.
 */

/**
 * @typedef {object} StudentPoll
 * @property {number} round
 * @property {boolean} isClosed
 * @property {number} choice Her vote in this round, or NO_GUESS.
 * @property {number} latestChoice The same, from the last round in which she voted.
 */

const INTERVAL_MS = 1000;
// A moving hive is reported sooner, but in a large class that would crowd out the sliders.
const REPORT_MS_PER_STUDENT = 5;
const SHORTEST_REPORT_MS = 300;
const SENDING = "Sending your vote…";
const NOTHING_TO_DO = "Your teacher leads.";

export class StudentPage {
  #credentials;
  #dashboard;
  #onLeft;
  /** @type {ClassLine<StudentNews>} */
  #line;
  #strip;
  #listeners = new AbortController();
  /** @type {StudentNews | null} */
  #news = null;
  /** The class's place and pace when the page last went by them, as text to compare. */
  #lastLead = "";
  /** The report of her hive that the server has, as text to compare. */
  #deliveredReport = "";
  #lastScreen = currentScreen();
  /** Why a vote was not counted. It waits for the next screen, whose opening clears any notice. */
  #refusalToShow = "";

  /**
   * @param {{credentials: Credentials, dashboard: Dashboard, onLeft: (reason: string) => void}}
   *   options
   */
  constructor({ credentials, dashboard, onLeft }) {
    this.#credentials = credentials;
    this.#dashboard = dashboard;
    this.#onLeft = onLeft;
    this.#strip = new StudentStrip(credentials.code);
    this.#line = new ClassLine({
      credentials,
      intervalMs: INTERVAL_MS,
      nextRequest: () => this.#nextRequest(),
      onNews: (news) => this.#receive(news),
      onShutOut: (reason) => this.#close(`${reason} You can take the lessons by yourself.`),
    });
    adaptSteps((stepDisplay) => this.#adapt(stepDisplay));
    registerAction("class-vote", (choice) => this.#vote(Number(choice)));
    registerAction("class-leave", () => this.#leave());
    // A reply says whether the goal is met. That is shown just after this event.
    dashboard.addEventListener("hive", () => queueMicrotask(() => this.#reportSoon()), {
      signal: this.#listeners.signal,
    });
  }

  /** Call it at every change of the page's state. */
  followState() {
    if (currentScreen() !== this.#lastScreen) {
      this.#lastScreen = currentScreen();
      this.#voteAtOwnPace();
    }
    this.#reportSoon();
    this.#strip.show({ status: this.#status(), isLed: this.#isLed });
    takeOverClicker(this.#isLed ? () => {} : null);
  }

  /** Whether the teacher decides what the page shows. */
  get #isLed() {
    return !this.#news?.isOwnPace;
  }

  /** @param {StudentNews} news */
  #receive(news) {
    const isChanged = JSON.stringify(news) !== JSON.stringify(this.#news);
    const wasSending = this.#strip.status === SENDING; // This also ends if the vote is refused.
    this.#news = news;
    if (!news.hasHive) {
      this.#deliveredReport = "";
    }
    this.#followTeacher(news);
    if (this.#refusalToShow) {
      const reason = this.#refusalToShow;
      this.#refusalToShow = "";
      afterEdits(() => showNotice(reason));
    }
    if (isChanged || wasSending) {
      changeState({});
    }
  }

  /** @param {StudentNews} news */
  #followTeacher({ place, poll, isOwnPace }) {
    // A vote that is still on its way decides which choice a reveal marks.
    if (isOpeningPlace() || this.#line.unsent.length > 0) {
      return;
    }
    const guess = poll?.latestChoice ?? NO_GUESS;
    const lead = JSON.stringify([place, isOwnPace]);
    const change = { isFirst: this.#lastLead === "", isNew: lead !== this.#lastLead };
    this.#lastLead = lead;
    const mustOpen = isOwnPace ? change.isFirst && isListOpen() : mustFollow(place, guess, change);
    if (mustOpen) {
      openPlace(place, { guess });
    }
  }

  /** Returns the class's poll, if it is about the very question that the page shows. */
  #pollOnShow() {
    const news = this.#news;
    return news && isOpenAndUpToDate(news.place) ? news.poll : null;
  }

  /** Returns her choice that is still on its way to the server, if there is one. */
  #unsentChoice() {
    const { fingerprint } = state.stepDisplay;
    const votes = this.#line.unsent.filter(({ body }) => body?.fingerprint === fingerprint);
    return votes.at(-1)?.body?.choice;
  }

  /** @param {StepDisplay} stepDisplay */
  #adapt(stepDisplay) {
    if (!this.#isLed || stepDisplay.kind !== "prediction") {
      return stepDisplay;
    }
    const poll = this.#pollOnShow();
    return asBallot(stepDisplay, {
      chosen: this.#unsentChoice() ?? poll?.choice ?? NO_GUESS,
      isOpen: poll !== null && !poll.isClosed,
    });
  }

  /** @param {number} choice */
  #vote(choice) {
    const poll = this.#pollOnShow();
    if (poll) {
      const { fingerprint } = state.stepDisplay;
      const body = { fingerprint, round: poll.round, choice };
      const onRefused = (/** @type {string} */ reason) => {
        this.#refusalToShow = reason;
      };
      this.#line.send({ route: "vote", body, onRefused });
      changeState({});
    }
  }

  #voteAtOwnPace() {
    const choice = Number(state.guess);
    if (!this.#isLed && choice !== NO_GUESS) {
      const { fingerprint } = state.stepDisplay;
      this.#line.send({
        route: "vote-at-own-pace",
        body: { lesson: state.lesson, fingerprint, choice },
      });
    }
  }

  #status() {
    if (!this.#news) {
      return "Joining…";
    }
    if (!this.#isLed) {
      return "Go on at your own pace.";
    }
    const kind = currentStepDisplay()?.kind;
    if (kind === "prediction") {
      return this.#voteStatus();
    }
    return kind === "goal" || isFreePlay() ? "Your hive is on the class's map." : NOTHING_TO_DO;
  }

  #voteStatus() {
    const poll = this.#pollOnShow();
    if (!poll) {
      return NOTHING_TO_DO;
    }
    if (this.#unsentChoice() !== undefined) {
      return SENDING;
    }
    if (poll.isClosed) {
      return "This vote has closed.";
    }
    if (poll.choice !== NO_GUESS) {
      const letter = letterOfChoice(state.stepDisplay, poll.choice);
      return `You voted ${letter}. You can still change it.`;
    }
    return poll.round > 1 ? "Talk it over, then vote again." : "Tap an answer to vote.";
  }

  /**
   * A hive is sent only when it has changed, so an idle second tab does not pull her dot back.
   * @returns {Message}
   */
  #nextRequest() {
    const hive = this.#undeliveredReport();
    if (!hive) {
      return { route: "follow" };
    }
    const onDelivered = () => {
      this.#deliveredReport = JSON.stringify(hive);
    };
    return { route: "follow", body: { hive }, onDelivered };
  }

  #reportSoon() {
    if (this.#undeliveredReport()) {
      const gapMs = REPORT_MS_PER_STUDENT * (this.#news?.seatsTaken ?? 0);
      this.#line.askWithin(clamp(gapMs, SHORTEST_REPORT_MS, INTERVAL_MS));
    }
  }

  #undeliveredReport() {
    const report = reportOfHive(this.#dashboard);
    return JSON.stringify(report) === this.#deliveredReport ? null : report;
  }

  async #leave() {
    const { code } = this.#credentials;
    await this.#close(`You have left the class. To return, type ${code} under Lessons.`);
    // If this is lost, the class counts her for a while longer, as it would a sleeping phone.
    await post("leave", this.#credentials).catch(() => {});
  }

  /**
   * Resolves once no request is in flight, which would seat her again.
   * @param {string} reason
   */
  #close(reason) {
    this.#listeners.abort();
    this.#strip.remove();
    this.#onLeft(reason);
    return this.#line.close();
  }
}

/**
 * Returns whether a page that the teacher leads must open the class's place.
 * @param {Place} place
 * @param {number} guess The choice that a revealed answer must mark.
 * @param {{isFirst: boolean, isNew: boolean}} change Whether this is the page's first news, and
 *   whether the teacher has moved or called the class back since the last.
 */
function mustFollow(place, guess, { isFirst, isNew }) {
  const hasWrongMark = place.isRevealed && state.guess !== String(guess);
  if (!isOpen(place) || hasWrongMark) {
    return isNew || !place.isMissing; // A lesson that is missing is tried only once.
  }
  if (!isNew) {
    return false;
  }
  if (place.lesson) {
    return !isOpenAndUpToDate(place);
  }
  return !isFirst; // In free play she gets the teacher's new hive, but a reload keeps her own.
}

/** A latecomer lands on this list, and starts from the class's place even at her own pace. */
function isListOpen() {
  return isTabOpen("lessons") && !state.lesson;
}

/**
 * Returns `HiveReport` of app/classroom/seats.py, or null if there is nothing to report.
 * @param {Dashboard} dashboard
 */
function reportOfHive(dashboard) {
  const stepDisplay = currentStepDisplay();
  const isOnGoal = stepDisplay?.kind === "goal";
  if (!isOnGoal && !isFreePlay()) {
    return null;
  }
  // Until this screen's first reply, the end point is still that of the screen before.
  const { model, stepDisplay: requestedStep } = dashboard.hiveState;
  const isOtherStep = isOnGoal && requestedStep?.fingerprint !== stepDisplay.fingerprint;
  if (model !== state.model || isOtherStep) {
    return null;
  }
  const changedNames = parameterNames.filter((name) => state[name] !== config.defaults[name]);
  const values = Object.fromEntries(changedNames.map((name) => [name, state[name]]));
  return {
    screen: isOnGoal ? stepDisplay.fingerprint : state.tab,
    values: { ...values, ...dashboard.endPoint },
    isAtGoal: isOnGoal && isGoalMet(),
    hasReachedGoal: isOnGoal && hasReachedGoal(),
  };
}

// A student's page in a class: it follows the teacher, votes, and reports where its hive is.
import { clamp } from "../base/utilities.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { takeOverClicker } from "../lessons/clicker.mjs";
import { submitNumber } from "../lessons/number_field.mjs";
import { adaptSteps, currentStepDisplay, isPredicting } from "../lessons/step.mjs";
import { afterEdits } from "../state/edits.mjs";
import { persistText, persistedText } from "../state/history.mjs";
import { changeState, isTabOpen, state } from "../state/state.mjs";
import { asBallot, asNumberBallot, letterOfChoice } from "./choices.mjs";
import {
  NO_GUESS,
  isFreePlay,
  isOpen,
  isOpenAndUpToDate,
  isOpeningClassScreen,
  markedVote,
  openClassScreen,
  voteInLink,
} from "./class_screen.mjs";
import { reportOfHive } from "./hive_report.mjs";
import { VOTE_IN_DOUBT, VoteOutbox } from "./outbox.mjs";
import { PollingClient, post } from "./polling_client.mjs";
import { RefusalNotice } from "./refusal_notice.mjs";
import { SavedVotes } from "./saved_votes.mjs";
import { StudentStrip } from "./strip.mjs";

/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { StepDisplay } from "../lessons/step.mjs" */
/** @import { ClassScreen, Vote } from "./class_screen.mjs" */
/** @import { Credentials, Message } from "./polling_client.mjs" */
/** @import { SavedVote } from "./saved_votes.mjs" */

/**
 * @typedef {object} StudentSnapshot The class as a student sees it (app/classroom/student.py).
 * @property {ClassScreen} screen
 * @property {boolean} isOwnPace
 * @property {number} seatsTaken How many students the class has.
 * @property {boolean} hasHive Whether the server has a report of her hive.
 * @property {StudentVotingRound | null} votingRound Null where the class's step is no prediction.
 */

/**
 * @typedef {object} StudentVotingRound
 * @property {number} round
 * @property {boolean} isClosed Whether it is closed to her, as it also is once she has answered at
 *   her own pace.
 * @property {Vote} choice Her vote in this round, or NO_GUESS.
 * @property {Vote} latestChoice The same, from the last round in which she voted.
 */

const POLL_INTERVAL_MS = 1000;
/**
 * A hive that has moved is reported before the next poll is due, after this delay for each student.
 * It grows with the class, as the reports would otherwise crowd out the sliders' requests.
 */
const REPORT_DELAY_PER_STUDENT_MS = 5;
const MIN_REPORT_DELAY_MS = 300;
/** The name under which the history keeps `handedOutAt` of the last hive that she was handed. */
const HANDOUT_KEY = "beehive-handout";
const NOTHING_TO_DO = "Your teacher leads.";

/** Keeps a student's page on the class's screen, and sends her votes and her hive. */
export class StudentPage {
  #credentials;
  #dashboard;
  #onLeft;
  /** @type {PollingClient<StudentSnapshot>} */
  #client;
  #outbox;
  #refusalNotice = new RefusalNotice();
  #strip;
  #listeners = new AbortController();
  /** @type {StudentSnapshot | null} */
  #snapshot = null;
  /** The class's screen and pace when the page last followed them, as JSON. */
  #lastFollowed = "";
  /** The report of her hive that the server has, as JSON. */
  #deliveredReport = "";

  /**
   * @param {{credentials: Credentials, dashboard: Dashboard, onLeft: (reason: string) => void}}
   *   options
   */
  constructor({ credentials, dashboard, onLeft }) {
    this.#credentials = credentials;
    this.#dashboard = dashboard;
    this.#onLeft = onLeft;
    this.#strip = new StudentStrip(credentials.code);
    this.#client = new PollingClient({
      credentials,
      intervalMs: POLL_INTERVAL_MS,
      nextRequest: () => this.#nextRequest(),
      onSnapshot: (snapshot) => this.#receive(snapshot),
      onAccessDenied: (reason) => this.#close(`${reason} You can take the lessons by yourself.`),
    });
    this.#outbox = new VoteOutbox({
      code: credentials.code,
      client: this.#client,
      savedVotes: new SavedVotes(credentials.code),
      onNotCounted: ({ body }, reason) => {
        this.#client.pollWithin(0); // The class has probably moved on.
        return this.#refusalNotice.add({ fingerprint: body.fingerprint, reason });
      },
      onAnswered: () => queueMicrotask(() => changeState({})), // That is after the reply's snapshot.
    });
    adaptSteps((stepDisplay) => this.#adapt(stepDisplay));
    registerAction("class-vote", (choice) => this.#vote(Number(choice)), { isImmediate: true });
    registerAction("class-vote-number", () => submitNumber((text) => this.#vote(text)), {
      isImmediate: true,
    });
    registerAction("class-leave", () => this.#leave());
    // A reply says whether the goal is met. That is shown just after this event.
    dashboard.addEventListener("hive", () => queueMicrotask(() => this.#reportSoon()), {
      signal: this.#listeners.signal,
    });
  }

  /**
   * Updates the strip, and sends any report that is now due. Call it at every change of the page's
   * state.
   */
  handleStateChange() {
    this.#reportSoon();
    this.#strip.show({ status: this.#status(), isTeacherPaced: this.#isTeacherPaced });
    takeOverClicker(this.#isTeacherPaced ? () => {} : null);
  }

  /**
   * Casts the answer in a link as her vote, if she goes at her own pace. Call it as the link is
   * followed: by the time that the answer opens, the teacher may have called the class back.
   * @param {string} link
   */
  handleLink(link) {
    const choice = isPredicting() ? voteInLink(link) : NO_GUESS;
    if (!this.#isTeacherPaced && choice !== NO_GUESS) {
      const { fingerprint } = state.stepDisplay;
      this.#cast("vote-at-own-pace", { lesson: state.lesson, fingerprint, choice });
    }
  }

  /** Whether the teacher decides what the page shows. */
  get #isTeacherPaced() {
    return !this.#snapshot?.isOwnPace;
  }

  /** @param {StudentSnapshot} snapshot */
  #receive(snapshot) {
    const isChanged = JSON.stringify(snapshot) !== JSON.stringify(this.#snapshot);
    this.#snapshot = snapshot;
    if (!snapshot.hasHive) {
      this.#deliveredReport = "";
    }
    this.#followTeacher(snapshot);
    if (isChanged) {
      changeState({});
    }
  }

  /**
   * Opens the class's screen, if the page must follow the teacher there.
   * @param {StudentSnapshot} snapshot
   */
  #followTeacher({ screen, votingRound, isOwnPace }) {
    // A vote that is still on its way decides which choice a reveal marks.
    if (isOpeningClassScreen() || this.#outbox.isSending) {
      return;
    }
    const guess = votingRound?.latestChoice ?? NO_GUESS;
    const followed = JSON.stringify([screen, isOwnPace]);
    const change = { isFirst: this.#lastFollowed === "", isNew: followed !== this.#lastFollowed };
    this.#lastFollowed = followed;
    const mustOpen = isOwnPace ? change.isFirst && isListOpen() : mustFollow(screen, guess, change);
    if (mustOpen) {
      openClassScreen(screen, { guess });
      this.#refusalNotice.keepOnNextScreen();
    }
    if (change.isNew && !screen.lesson && !isOwnPace) {
      afterEdits(() => persistText(HANDOUT_KEY, String(screen.handedOutAt)));
    }
  }

  /** Returns the class's voting round, if it is about the very question that the page shows. */
  #currentVotingRound() {
    const snapshot = this.#snapshot;
    return snapshot && isOpenAndUpToDate(snapshot.screen) ? snapshot.votingRound : null;
  }

  /**
   * Turns a prediction's choices into a ballot, while the teacher sets the pace. At her own pace
   * they stay links, but while a choice is on its way, they are a closed ballot that marks it.
   * @param {StepDisplay} stepDisplay
   */
  #adapt(stepDisplay) {
    if (stepDisplay.kind !== "prediction") {
      return stepDisplay;
    }
    const unsentChoice = this.#outbox.unsentChoice(stepDisplay.fingerprint);
    if (!this.#isTeacherPaced) {
      return unsentChoice === undefined
        ? stepDisplay
        : asBallot(stepDisplay, { chosen: unsentChoice, isOpen: false });
    }
    const votingRound = this.#currentVotingRound();
    const isVoting = votingRound !== null && !votingRound.isClosed;
    if (stepDisplay.asksForNumber) {
      return asNumberBallot(stepDisplay, { isOpen: isVoting });
    }
    const chosen = unsentChoice ?? votingRound?.choice ?? NO_GUESS;
    return asBallot(stepDisplay, { chosen, isOpen: isVoting });
  }

  /** @param {Vote} choice */
  #vote(choice) {
    const votingRound = this.#currentVotingRound();
    if (votingRound) {
      const { fingerprint } = state.stepDisplay;
      this.#cast("vote", { fingerprint, round: votingRound.round, choice });
    }
  }

  /**
   * @param {"vote" | "vote-at-own-pace"} route
   * @param {SavedVote["body"]} body
   */
  #cast(route, body) {
    this.#refusalNotice.clear();
    this.#outbox.cast(route, body);
    changeState({});
  }

  #status() {
    if (this.#outbox.isSending) {
      return "Sending your vote…";
    }
    if (!this.#snapshot) {
      return "Joining…";
    }
    if (!this.#isTeacherPaced) {
      return "Go on at your own pace.";
    }
    const kind = currentStepDisplay()?.kind;
    if (kind === "prediction") {
      return this.#voteStatus();
    }
    return kind === "goal" || isFreePlay() ? "Your hive is on the class's map." : NOTHING_TO_DO;
  }

  #voteStatus() {
    const votingRound = this.#currentVotingRound();
    if (!votingRound) {
      return NOTHING_TO_DO;
    }
    const { choice, round, isClosed } = votingRound;
    if (choice !== NO_GUESS) {
      const name = typeof choice === "string" ? choice : letterOfChoice(state.stepDisplay, choice);
      return `You voted ${name}. ${isClosed ? "That is final." : "You can still change it."}`;
    }
    if (isClosed) {
      return "This vote has closed.";
    }
    if (round > 1) {
      return "Talk it over, then vote again.";
    }
    return state.stepDisplay.asksForNumber ? "Type a number to vote." : "Tap an answer to vote.";
  }

  /**
   * Returns the next poll. It carries her hive only when that has changed, so that an idle second
   * tab does not pull her dot back.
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
      const delayMs = REPORT_DELAY_PER_STUDENT_MS * (this.#snapshot?.seatsTaken ?? 0);
      this.#client.pollWithin(clamp(delayMs, MIN_REPORT_DELAY_MS, POLL_INTERVAL_MS));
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
   * Takes the class off the page. It resolves once no request is in flight, as a late one would add
   * her to the class again.
   * @param {string} reason
   */
  #close(reason) {
    this.#listeners.abort();
    this.#strip.remove();
    this.#onLeft(this.#outbox.isSending ? `${VOTE_IN_DOUBT} ${reason}` : reason);
    this.#outbox.discard();
    return this.#client.close();
  }
}

/**
 * Returns whether a page that the teacher leads must open the class's screen.
 * @param {ClassScreen} screen
 * @param {Vote} guess The vote that a revealed answer must mark.
 * @param {{isFirst: boolean, isNew: boolean}} change Whether this is the page's first snapshot,
 *   and whether the teacher has moved or called the class back since the last.
 */
function mustFollow(screen, guess, { isFirst, isNew }) {
  const hasWrongMark = screen.isRevealed && markedVote() !== guess;
  if (!isOpen(screen) || hasWrongMark) {
    return isNew || !screen.isMissing; // A lesson that is missing is tried only once.
  }
  if (!isNew) {
    return false;
  }
  if (screen.lesson) {
    return !isOpenAndUpToDate(screen);
  }
  // In free play she gets the teacher's new hive. A reload keeps her own, unless she has missed one.
  const lastHandout = persistedText(HANDOUT_KEY);
  return !isFirst || (lastHandout !== undefined && lastHandout !== String(screen.handedOutAt));
}

/**
 * Returns whether the list of lessons is open. A latecomer lands there, and starts from the class's
 * screen even at her own pace.
 */
function isListOpen() {
  return isTabOpen("lessons") && !state.lesson;
}

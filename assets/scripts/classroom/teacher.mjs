// A teacher's page in a class: wherever she goes the class follows, and her screen shows the room.
import { config } from "../base/config.mjs";
import { saveFile } from "../base/dom.mjs";
import { replaceNotice, showNotice } from "../base/messages.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { followLinkOf, takeOverClicker } from "../lessons/clicker.mjs";
import { adaptSteps, currentScreen, currentStepDisplay, isPredicting } from "../lessons/step.mjs";
import { openLink, setInvitation } from "../state/address.mjs";
import { afterEdits, isFallingBackFromLesson } from "../state/edits.mjs";
import { isTabOpen, state } from "../state/state.mjs";
import { withPlainChoices } from "./choices.mjs";
import { prepareClassMap, restoreUsualMap, withMapFirst } from "./class_map.mjs";
import { ClassLine, post, postForBytes } from "./line.mjs";
import {
  NO_GUESS,
  isFreePlay,
  isOpenAndUpToDate,
  isOpeningPlace,
  linkToOpenScreen,
  openPlace,
} from "./place.mjs";
import { Projector } from "./projector.mjs";

/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { Press } from "../lessons/clicker.mjs" */
/** @import { StepDisplay } from "../lessons/step.mjs" */
/** @import { Credentials, Message } from "./line.mjs" */
/** @import { Place } from "./place.mjs" */
/** @import { TeacherNews } from "./projector.mjs" */

const INTERVAL_MS = 400;
const LESSON_MISSING =
  "This step is no longer in the lesson's file, or the file has a mistake. " +
  "All lessons lists any mistakes. The class waits here.";

export class TeacherPage {
  #credentials;
  #onLeft;
  /** @type {ClassLine<TeacherNews>} */
  #line;
  #projector;
  /** @type {TeacherNews | null} */
  #news = null;
  /** The class's place when the page last looked, as text to compare. */
  #knownPlace = "";
  /** The screen that the page showed at the last change of state. */
  #lastScreen = screenName();

  /**
   * @param {{credentials: Credentials, dashboard: Dashboard, onLeft: (reason: string) => void}}
   *   options
   */
  constructor({ credentials, dashboard, onLeft }) {
    this.#credentials = credentials;
    this.#onLeft = onLeft;
    const { code, ticket } = credentials;
    const link = `${location.origin}${config.root}?class=${code}&ticket=${ticket}`;
    this.#projector = new Projector({ code, link, dashboard });
    this.#line = new ClassLine({
      credentials,
      intervalMs: INTERVAL_MS,
      nextRequest: () => ({ route: "watch" }),
      onNews: (news, message) => this.#receive(news, message),
      onShutOut: (reason) => this.#close(reason),
    });
    setInvitation({ link, title: `Scan, or type ${code} under Lessons` });
    adaptSteps(adaptForProjector);
    takeOverClicker((press) => this.#whenUpToDate(() => this.#handlePress(press)));
    this.#registerActions();
    queueMicrotask(prepareClassMap);
  }

  /** Call it at every change of the page's state. */
  followState() {
    if (screenName() !== this.#lastScreen) {
      this.#lastScreen = screenName();
      if (!isOpeningPlace() && !isFallingBackFromLesson()) {
        this.#takeClassHere();
      }
      queueMicrotask(prepareClassMap); // The state must not change while its listeners are called.
    }
    this.#projector.show(this.#news);
  }

  #registerActions() {
    /** @type {Record<string, () => void>} */
    const actions = {
      "class-reveal": reveal,
      "class-show-tally": () => this.#sendAboutPoll("show-tally", { isShown: true }),
      "class-hide-tally": () => this.#sendAboutPoll("show-tally", { isShown: false }),
      "class-vote-again": () => this.#sendAboutPoll("vote-again"),
      "class-own-pace": () => this.#line.send({ route: "set-pace", body: { isOwnPace: true } }),
      "class-call-back": () => this.#callBack(),
      "class-free-play": () => this.#startFreePlay(),
      "class-download": () => this.#download(),
      "class-end": () => this.#end(),
    };
    for (const [name, action] of Object.entries(actions)) {
      registerAction(name, action);
    }
  }

  /**
   * @param {TeacherNews} news
   * @param {Message} message
   */
  #receive(news, message) {
    if (news.place.isMissing && !this.#news?.place.isMissing) {
      showNotice(LESSON_MISSING);
    } else if (!news.place.isMissing) {
      replaceNotice({ expected: LESSON_MISSING, text: "" });
    }
    this.#news = news;
    if (message.route === "go") {
      this.#knownPlace = JSON.stringify(news.place);
    } else if (this.#line.unsent.length === 0 && !isOpeningPlace()) {
      this.#followClass(news.place);
    }
    this.#projector.show(news);
  }

  /**
   * The class can be elsewhere after a reload, after an edit to its lesson's file, or because
   * another tab of hers has moved it.
   * @param {Place} place
   */
  #followClass(place) {
    const isNew = JSON.stringify(place) !== this.#knownPlace;
    this.#knownPlace = JSON.stringify(place);
    if (isNew && !isOpenAndUpToDate(place)) {
      openPlace(place, { guess: NO_GUESS });
    }
  }

  /** The list of lessons and the reading tabs leave the class where it is. */
  #takeClassHere() {
    const link = linkToOpenScreen();
    if (link) {
      this.#line.send({ route: "go", body: { link } });
    }
  }

  /** Everyone starts from the default hive, under the model of the open lesson or tab. */
  #startFreePlay() {
    const tab = currentStepDisplay()?.model ?? (isFreePlay() ? state.tab : config.defaults.tab);
    openLink(`?tab=${tab}`);
    afterEdits(() => this.#callBack());
  }

  #callBack() {
    this.#takeClassHere(); // In free play, this hands out her hive as it is now.
    this.#line.send({ route: "set-pace", body: { isOwnPace: false } });
  }

  /**
   * @param {string} route
   * @param {object} [details]
   */
  #sendAboutPoll(route, details) {
    const news = this.#news;
    if (news?.poll) {
      const body = { fingerprint: news.place.fingerprint, round: news.poll.round, ...details };
      this.#line.send({ route, body });
    }
  }

  /**
   * On a slow network, a second press must go on from what the first has done.
   * @param {() => void} action
   */
  #whenUpToDate(action) {
    this.#line.afterSent(() =>
      afterEdits(() => {
        if (this.#line.unsent.length > 0) {
          this.#whenUpToDate(action);
        } else {
          action();
        }
      }),
    );
  }

  /**
   * Forward shows the tally before the answer, and back from the tally starts another vote. Letters
   * do nothing: the class has chosen, and many clickers send B to blank the screen.
   * @param {Press} press
   */
  #handlePress(press) {
    if (press !== "forward" && press !== "back") {
      return;
    }
    const poll = isPredicting() ? this.#news?.poll : null;
    if (poll && press === "forward" && poll.tallies.length === 0) {
      this.#sendAboutPoll("show-tally", { isShown: true });
    } else if (poll && press === "back" && poll.tallies.length > 0 && !poll.isClosed) {
      this.#sendAboutPoll("vote-again");
    } else {
      followLinkOf(press);
    }
  }

  async #download() {
    try {
      const chunks = await postForBytes("tallies", this.#credentials);
      const name = `beehive-class-${this.#credentials.code}.csv`;
      saveFile(name, new Blob(/** @type {BlobPart[]} */ (chunks), { type: "text/csv" }));
    } catch (error) {
      this.#projector.closeDialog();
      showNotice(`The tallies did not come. ${/** @type {Error} */ (error).message}`);
    }
  }

  async #end() {
    this.#projector.closeDialog();
    try {
      await post("end", this.#credentials);
    } catch (error) {
      showNotice(`The class could not be ended. ${/** @type {Error} */ (error).message}`);
      return;
    }
    this.#close("The class has ended, and its votes are deleted.");
  }

  /** @param {string} reason */
  #close(reason) {
    this.#line.close();
    this.#projector.remove();
    setInvitation(null);
    this.#onLeft(reason);
    restoreUsualMap();
  }
}

/** Returns a text that changes when she goes somewhere else, and not when she moves a slider. */
function screenName() {
  return isTabOpen("lessons") ? currentScreen() : state.tab;
}

function reveal() {
  const link = currentStepDisplay()?.ways.reveal;
  if (link) {
    openLink(link);
  }
}

/** @param {StepDisplay} stepDisplay */
function adaptForProjector(stepDisplay) {
  if (stepDisplay.hasGoal) {
    return withMapFirst(stepDisplay);
  }
  return stepDisplay.kind === "prediction" ? withPlainChoices(stepDisplay) : stepDisplay;
}

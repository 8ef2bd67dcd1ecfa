// A teacher's page in a class: wherever she goes the class follows, and the page shows how the
// students vote and where their hives are.
import { config } from "../base/config.mjs";
import { saveFile } from "../base/dom.mjs";
import { replaceNotice, showNotice } from "../base/messages.mjs";
import { definitionKeys, schema } from "../base/schema.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { followClickerLink, takeOverClicker } from "../lessons/clicker.mjs";
import { adaptSteps, currentScreenId, currentStepDisplay, isPredicting } from "../lessons/step.mjs";
import { openLink, setInvitation } from "../state/address.mjs";
import { afterEdits, isFallingBackFromLesson } from "../state/edits.mjs";
import { isTabOpen, joinQueries, state, stateQuery } from "../state/state.mjs";
import { withPlainChoices } from "./choices.mjs";
import { prepareClassMap, restoreUsualMap, withMapFirst } from "./class_map.mjs";
import {
  NO_GUESS,
  isFreePlay,
  isOpenAndUpToDate,
  isOpeningClassScreen,
  linkToCurrentScreen,
  openClassScreen,
} from "./class_screen.mjs";
import { PollingClient, post, postForBytes } from "./polling_client.mjs";
import { Projector } from "./projector.mjs";

/** @import { Dashboard } from "../charts/dashboard.mjs" */
/** @import { ClickerCommand } from "../lessons/clicker.mjs" */
/** @import { StepDisplay } from "../lessons/step.mjs" */
/** @import { ClassScreen } from "./class_screen.mjs" */
/** @import { Credentials, Delivery } from "./polling_client.mjs" */
/** @import { TeacherSnapshot } from "./projector.mjs" */

const POLL_INTERVAL_MS = 400;
const LESSON_MISSING =
  "This step is no longer in the lesson's file, or the file has a mistake. " +
  "All lessons lists any mistakes. The class waits here.";

/** Takes the class to each screen that the teacher opens, and sends her commands to it. */
export class TeacherPage {
  #credentials;
  #onLeft;
  /** @type {PollingClient<TeacherSnapshot>} */
  #client;
  #projector;
  /** @type {TeacherSnapshot | null} */
  #snapshot = null;
  /** The class's screen when the page last looked, as JSON. */
  #knownClassScreen = "";
  /** The id of the screen that the page showed at the last change of state. */
  #lastScreenId = screenOrTabId();
  /** The id of the screen that she has shared, or is about to. Opening it moves no student. */
  #sharedScreenId = linkToCurrentScreen() ? screenOrTabId() : "";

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
    this.#client = new PollingClient({
      credentials,
      intervalMs: POLL_INTERVAL_MS,
      nextRequest: () => ({ route: "watch" }),
      onSnapshot: (snapshot, delivery) => this.#receive(snapshot, delivery),
      onAccessDenied: (reason) => this.#close(reason),
    });
    setInvitation({ link, title: `Scan, or type ${code} under Lessons` });
    adaptSteps(adaptForProjector);
    takeOverClicker((command) => this.#whenUpToDate(() => this.#handleClickerCommand(command)));
    this.#registerActions();
    queueMicrotask(prepareClassMap);
  }

  /**
   * Takes the class along if she has opened another screen, and redraws its corner and tally. Call
   * it at every change of the page's state.
   */
  handleStateChange() {
    if (screenOrTabId() !== this.#lastScreenId) {
      this.#lastScreenId = screenOrTabId();
      // A return from a reading tab leaves the class as it is, with each student's own hive.
      const isReturn = screenOrTabId() === this.#sharedScreenId;
      if (isOpeningClassScreen()) {
        this.#sharedScreenId = screenOrTabId();
      } else if (!isReturn && !isFallingBackFromLesson()) {
        this.#takeClassHere();
      }
      queueMicrotask(prepareClassMap); // The state must not change while its listeners are called.
    }
    this.#projector.show(this.#snapshot);
  }

  #registerActions() {
    /** @type {Record<string, () => void>} */
    const actions = {
      "class-reveal": reveal,
      "class-show-tally": () => this.#sendAboutVotingRound("show-tally", { isShown: true }),
      "class-hide-tally": () => this.#sendAboutVotingRound("show-tally", { isShown: false }),
      "class-vote-again": () => this.#sendAboutVotingRound("vote-again"),
      "class-own-pace": () => this.#client.send({ route: "set-pace", body: { isOwnPace: true } }),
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
   * @param {TeacherSnapshot} snapshot
   * @param {Delivery} delivery
   */
  #receive(snapshot, { route, isSuperseded }) {
    if (snapshot.screen.isMissing && !this.#snapshot?.screen.isMissing) {
      showNotice(LESSON_MISSING);
    } else if (!snapshot.screen.isMissing) {
      replaceNotice({ expected: LESSON_MISSING, text: "" });
    }
    this.#snapshot = snapshot;
    if (route === "go") {
      // If another tab of hers has overtaken this one, the next snapshot brings this one along.
      this.#knownClassScreen = isSuperseded ? "" : JSON.stringify(snapshot.screen);
    } else if (this.#client.unsent.length === 0 && !isOpeningClassScreen()) {
      this.#followClass(snapshot.screen);
    }
    this.#projector.show(snapshot);
  }

  /**
   * Opens the class's screen if that has changed without this page. That happens after a reload,
   * after an edit to the lesson's file, or when another tab of hers moves the class.
   * @param {ClassScreen} screen
   */
  #followClass(screen) {
    const isNew = JSON.stringify(screen) !== this.#knownClassScreen;
    this.#knownClassScreen = JSON.stringify(screen);
    if (isNew && !isOpenAndUpToDate(screen)) {
      openClassScreen(screen, { guess: NO_GUESS });
    }
  }

  /**
   * Moves the class to the page's own screen. The list of lessons and the reading tabs leave the
   * class where it is.
   */
  #takeClassHere() {
    const link = linkToCurrentScreen();
    if (link) {
      this.#sharedScreenId = screenOrTabId();
      this.#client.send({ route: "go", body: { link } });
    }
  }

  /**
   * Opens a model's tab, and brings the class there. Everyone starts from the default hive, under
   * the model of the open lesson or tab.
   */
  #startFreePlay() {
    const tab = currentStepDisplay()?.model ?? (isFreePlay() ? state.tab : schema.defaults.tab);
    // The call-back hands out the hive. If the change of screen did too, a quick student would lose
    // what she had done between the two.
    this.#sharedScreenId = tab;
    openLink(`?${joinQueries([`tab=${tab}`, stateQuery(definitionKeys())])}`);
    afterEdits(() => this.#callBack());
  }

  /** Ends the students' own pace, and brings them to her screen. */
  #callBack() {
    this.#takeClassHere(); // In free play, this hands out her hive as it is now.
    this.#client.send({ route: "set-pace", body: { isOwnPace: false } });
  }

  /**
   * Sends a command about the open voting round, if there is one.
   * @param {string} route
   * @param {object} [details]
   */
  #sendAboutVotingRound(route, details) {
    const snapshot = this.#snapshot;
    if (snapshot?.votingRound) {
      const { screen, votingRound } = snapshot;
      const body = { fingerprint: screen.fingerprint, round: votingRound.round, ...details };
      this.#client.send({ route, body });
    }
  }

  /**
   * Runs the action once no message and no edit is pending. On a slow network, a second press must
   * go on from what the first has done.
   * @param {() => void} action
   */
  #whenUpToDate(action) {
    this.#client.afterSent(() =>
      afterEdits(() => {
        if (this.#client.unsent.length > 0) {
          this.#whenUpToDate(action);
        } else {
          action();
        }
      }),
    );
  }

  /**
   * Handles the clicker. Forward shows the tally before the answer, and back from the tally starts
   * another round. Letters do nothing: the class has chosen, and many clickers send B to blank the
   * projector.
   * @param {ClickerCommand} command
   */
  #handleClickerCommand(command) {
    if (command !== "forward" && command !== "back") {
      return;
    }
    const votingRound = isPredicting() ? this.#snapshot?.votingRound : null;
    if (votingRound && command === "forward" && votingRound.tallies.length === 0) {
      this.#sendAboutVotingRound("show-tally", { isShown: true });
    } else if (
      votingRound &&
      command === "back" &&
      votingRound.tallies.length > 0 &&
      !votingRound.isClosed
    ) {
      this.#sendAboutVotingRound("vote-again");
    } else {
      followClickerLink(command);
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
    this.#client.close();
    this.#projector.remove();
    setInvitation(null);
    this.#onLeft(reason);
    restoreUsualMap();
  }
}

/** Returns an id that changes when she goes somewhere else, and not when she moves a slider. */
function screenOrTabId() {
  return isTabOpen("lessons") ? currentScreenId() : state.tab;
}

function reveal() {
  const link = currentStepDisplay()?.ways.reveal;
  if (link) {
    openLink(link);
  }
}

/**
 * Returns a step as the teacher shows it: a goal with its map first, and choices without links.
 * @param {StepDisplay} stepDisplay
 */
function adaptForProjector(stepDisplay) {
  if (stepDisplay.hasGoal) {
    return withMapFirst(stepDisplay);
  }
  return stepDisplay.kind === "prediction" ? withPlainChoices(stepDisplay) : stepDisplay;
}

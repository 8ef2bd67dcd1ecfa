// Plays a random class on the page's own polling client and outbox, for
// tests/app/classroom/test_random_classes.py. It returns what the members did and were told.
import { mock } from "node:test";

import { advance, stopClock } from "./clock.mjs";
import { importFresh } from "./modules.mjs";
import { seededRandom } from "./numbers.mjs";
import { installPage } from "./page.mjs";
import { UnrulyNetwork } from "./unruly_network.mjs";

const POLL_INTERVAL_MS = 1000;
/** It is time enough for a page to give a request up, and to send it again. */
const RETRY_MS = 7000;

function randomChoices(seed) {
  const nextNumber = seededRandom(seed);
  return {
    chance: (probability) => nextNumber() < probability,
    pick: (items) => items[Math.floor(nextNumber() * items.length)],
  };
}

async function letPass(milliseconds) {
  mock.timers.tick(milliseconds);
  await advance();
}

class Browser {
  snapshot = null;
  client = null;

  constructor({ key, code, ticket }) {
    this.credentials = { token: key, code, ticket };
  }

  /** Opens a new page in place of the last, and returns its scripts. */
  async open(pollRoute) {
    this.client?.close();
    this.snapshot = null;
    const scripts = await importFresh("classroom/polling_client.mjs", "classroom/outbox.mjs");
    this.client = new scripts.PollingClient({
      credentials: this.credentials,
      intervalMs: POLL_INTERVAL_MS,
      nextRequest: () => ({ route: pollRoute }),
      onSnapshot: (snapshot) => {
        this.snapshot = snapshot;
      },
    });
    return scripts;
  }
}

class Student extends Browser {
  /** In her order. Each has its vote, and gets `wasTold`: "counted" or "not counted". */
  taps = [];
  #outbox;

  async reload() {
    const { VoteOutbox } = await this.open("follow");
    const tapOf = (serial) => this.taps.find(({ vote }) => vote.serial === serial);
    this.#outbox = new VoteOutbox({
      code: this.credentials.code,
      client: this.client,
      savedVotes: {
        list: () => this.taps.filter((tap) => !tap.wasTold).map((tap) => tap.vote),
        add: (vote) => this.taps.push({ vote }),
        remove({ serial }) {
          tapOf(serial).wasTold ??= "counted"; // "Sending" has ended, and no refusal has shown.
        },
      },
      async onNotCounted({ serial }) {
        tapOf(serial).wasTold = "not counted";
      },
      onAnswered() {},
    });
  }

  /** Taps what her page would offer, going by the last that it has heard. */
  act({ questions, random }) {
    const { isOwnPace, screen, votingRound } = this.snapshot ?? {};
    if (isOwnPace) {
      const { lesson, fingerprint, choices } = random.pick(questions);
      this.#outbox.cast("vote-at-own-pace", { lesson, fingerprint, choice: random.pick(choices) });
    } else if (votingRound && !votingRound.isClosed && !screen.isRevealed) {
      const { fingerprint, choices } = questions.find(({ link }) => link === screen.link);
      const choice = random.pick(choices);
      this.#outbox.cast("vote", { fingerprint, round: votingRound.round, choice });
    }
  }
}

class Teacher extends Browser {
  /** The server's latest reply to a request of hers, which her page may not have had. */
  latestReply = null;
  #commandCount = 0;

  reload() {
    return this.open("watch");
  }

  act({ questions, random, network }) {
    const { link } = random.pick(questions);
    const commands = [
      ["go", { link }],
      ["go", { link }],
      ["go", { link: `${link}&guess=0` }],
      ["set-pace", { isOwnPace: true }],
      ["set-pace", { isOwnPace: false }],
    ];
    if (this.#isClassScreenSettled(network)) {
      const { place, poll } = this.latestReply;
      const voteAgain = ["vote-again", { fingerprint: place.fingerprint, round: poll.round }];
      commands.push(voteAgain, voteAgain, voteAgain);
    }
    const [route, body] = random.pick(commands);
    this.#commandCount += 1;
    // The server ignores `order`. It lets the test judge the serials without relying on them.
    this.client.send({ route, body: { ...body, order: this.#commandCount } });
  }

  /** Only the class's own question may start a new round, as the replies tell of no other. */
  #isClassScreenSettled(network) {
    const lastSerial = this.latestReply?.lastSerial;
    const mayMove = network.underWay.some(
      ({ route, body }) => route === "go" && body.serial > lastSerial,
    );
    return this.latestReply !== null && !mayMove && this.client.unsent.length === 0;
  }
}

/** Returns each student's taps, and each command that the server got, with its reply. */
export async function playClass({ seed, port, turns, questions, ...members }) {
  stopClock();
  installPage();
  const random = randomChoices(seed);
  const teacher = new Teacher(members.teacher);
  const students = members.students.map((credentials) => new Student(credentials));
  const browsers = [teacher, ...students];
  const commands = [];
  const currentRounds = new Map();

  function onDelivered({ route, body }, reply) {
    if (body.key === teacher.credentials.token) {
      teacher.latestReply = reply;
      currentRounds.set(reply.place.fingerprint, reply.poll.round);
      if (route !== "watch") {
        commands.push({ route, body, reply });
      }
    } else if (route !== "follow") {
      const { taps } = students.find(({ credentials }) => credentials.token === body.key);
      const tap = taps.find(({ vote }) => vote.serial === body.serial);
      // A tap at her own pace is for the round that is open when it first arrives.
      tap.round ??= body.round ?? currentRounds.get(body.fingerprint) ?? 1;
    }
  }

  const network = new UnrulyNetwork({ port, random, onDelivered });
  for (const browser of browsers) {
    await browser.reload();
  }
  for (let turn = 0; turn < turns; turn++) {
    await letPass(random.pick([10, 50, 200, 1000]));
    const browser = random.pick(browsers);
    if (random.chance(0.03)) {
      await browser.reload();
    } else if (random.chance(browser === teacher ? 0.2 : 0.4)) {
      browser.act({ questions, random, network });
    }
    await network.misbehave();
  }

  do {
    await letPass(RETRY_MS);
    await network.deliverAll();
  } while (browsers.some(({ client }) => client.unsent.length > 0));
  await advance();
  return { taps: students.map((student) => student.taps), commands };
}

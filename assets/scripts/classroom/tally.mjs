// The tally above the teacher's chart: a bar for each choice, and beside it the round before.
// A numeric question gets a number line in their place.
import { numberLineNode } from "./number_line.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { NumberLine } from "./number_line.mjs" */

/**
 * @typedef {object} TeacherVotingRound
 * @property {number} round
 * @property {boolean} isClosed
 * @property {number} voted In this round.
 * @property {number} outOf Those who are present, and any who voted and then went.
 * @property {TallyChoice[]} choices In the order of their letters.
 * @property {Tally[]} tallies The last two at most. There is none while the tally is hidden.
 * @property {NumberLine | null} numberLine Of those tallies, if the question is numeric.
 */

/** @typedef {{letter: string, text: VirtualNode[], isRight: boolean}} TallyChoice */
/** @typedef {{round: number, counts: number[]}} Tally */

const ROUND_NAMES = ["First vote", "Second vote", "Third vote"];
/**
 * Up to this many choices get two lines of text each, and more get one. Longer text is cut short,
 * so that the chart keeps its height.
 */
const MOST_CHOICES_OF_TWO_LINES = 4;
/** @type {VirtualNode} */
const VOTE_AGAIN = [
  "button",
  { id: "vote-again", "data-action": "class-vote-again" },
  "Discuss and vote again",
];

/**
 * @param {TeacherVotingRound} votingRound
 * @param {{isAnswered: boolean}} options The right choice is marked only once the answer shows.
 * @returns {VirtualNode[]}
 */
export function tallyNodes(votingRound, { isAnswered }) {
  if (votingRound.numberLine) {
    const line = numberLineNode(votingRound.numberLine, { roundNames: roundNames(votingRound) });
    return isAnswered ? [line] : [line, VOTE_AGAIN];
  }
  /** @type {VirtualNode[]} */
  const rows = votingRound.choices.map((choice, index) => {
    const isMarked = isAnswered && choice.isRight;
    const bars = votingRound.tallies.map((tally) => barCell(tally, index));
    return ["tr", { class: isMarked ? "right" : "" }, [nameCell(choice, { isMarked }), ...bars]];
  });
  const linesPerChoice = votingRound.choices.length <= MOST_CHOICES_OF_TWO_LINES ? 2 : 1;
  return [
    [
      "table",
      { class: isAnswered ? "answered" : "", style: `--lines:${linesPerChoice}` },
      [
        ["thead", {}, [headRow(votingRound, { isAnswered })]],
        ["tbody", {}, rows],
      ],
    ],
  ];
}

/**
 * @param {TeacherVotingRound} votingRound
 * @param {{isAnswered: boolean}} options
 * @returns {VirtualNode}
 */
function headRow(votingRound, { isAnswered }) {
  /** @type {VirtualNode[]} */
  const headings = roundNames(votingRound).map((name) => ["th", { scope: "col" }, name]);
  return ["tr", {}, [["td", {}, isAnswered ? [] : [VOTE_AGAIN]], ...headings]];
}

/**
 * Names each round whose tally shows.
 * @param {TeacherVotingRound} votingRound
 */
function roundNames(votingRound) {
  return votingRound.tallies.map(({ round }) =>
    votingRound.round === 1 ? "Votes" : (ROUND_NAMES[round - 1] ?? `Vote ${round}`),
  );
}

/**
 * @param {TallyChoice} choice
 * @param {{isMarked: boolean}} options
 * @returns {VirtualNode}
 */
function nameCell({ letter, text }, { isMarked }) {
  /** @type {VirtualNode[]} */
  const parts = [
    ["b", { class: "letter" }, letter],
    ["span", { class: "text" }, text],
  ];
  if (isMarked) {
    parts.push(["b", { class: "mark", role: "img", "aria-label": "right" }, "✓"]);
  }
  return ["th", { scope: "row" }, [["div", {}, parts]]];
}

/**
 * Returns the table cell with one choice's bar and count. A bar is a share of its own round's
 * votes, so two rounds compare even if fewer voted in one.
 * @param {Tally} tally
 * @param {number} index The choice's position in the list.
 * @returns {VirtualNode}
 */
function barCell({ counts }, index) {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const share = total > 0 ? counts[index] / total : 0;
  /** @type {VirtualNode[]} */
  const parts = [
    ["span", { class: "bar", style: `--share:${share.toFixed(3)}` }],
    ["b", { class: "votes" }, String(counts[index])],
  ];
  return ["td", {}, [["div", {}, parts]]];
}

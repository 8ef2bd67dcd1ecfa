// The tally of a numeric question: the class's answers, stacked on a number line.
// app/classroom/number_line.py lays it out. Each `at` is 0 at the left end, and 1 at the right.

/** @import { VirtualNode } from "../base/dom.mjs" */

/**
 * @typedef {object} NumberLine
 * @property {{at: number, label: string}[]} ticks
 * @property {RoundOnLine[]} rounds One for each tally on show.
 * @property {{at: number, band: number[], label: string} | null} answer Null until the reveal.
 */

/**
 * @typedef {object} RoundOnLine
 * @property {Stack[]} stacks
 * @property {number} below How many answers lie beyond the left end.
 * @property {number} above The same for the right end.
 * @property {number} count All of its answers.
 * @property {number} right How many of them are right, or 0 until the reveal.
 * @property {string} median
 */

/** @typedef {{at: number, count: number, right: number, label: string}} Stack */

/** A stack has a dot for each answer, unless one has more than this. Then its round has bars. */
const MOST_DOTS = 5;

/**
 * @param {NumberLine} line
 * @param {{roundNames: string[]}} options A name for each of the line's rounds.
 * @returns {VirtualNode}
 */
export function numberLineNode(line, { roundNames }) {
  const rows = line.rounds.map((round, index) =>
    roundNode(round, { name: roundNames[index], answer: line.answer }),
  );
  /** @type {VirtualNode[]} */
  const ticks = line.ticks.map(({ at, label }) => ["span", { style: `--at:${at}` }, label]);
  return [
    "div",
    {
      class: line.answer ? "number-line answered" : "number-line",
      style: `--rounds:${rows.length}`,
    },
    [...rows, ["div", { class: "ticks", "aria-hidden": "true" }, ticks], ...answerNodes(line)],
  ];
}

/**
 * @param {RoundOnLine} round
 * @param {{name: string, answer: NumberLine["answer"]}} options
 * @returns {VirtualNode}
 */
function roundNode(round, { name, answer }) {
  let result = round.count > 0 ? `median ${round.median}` : "none yet";
  /** @type {VirtualNode[]} */
  const marks = round.stacks.map(stackNode);
  if (answer) {
    result = `${round.right} of ${round.count} right`;
    const [start, end] = answer.band;
    marks.push(["span", { class: "band", style: `--at:${answer.at};--width:${end - start}` }]);
  }
  /** @type {VirtualNode[]} */
  const caption = [
    ["span", {}, `${name}: `],
    ["b", {}, result],
  ];
  // Each round has its own scale, so two compare even if fewer voted in one.
  const tallest = Math.max(MOST_DOTS, ...round.stacks.map(({ count }) => count));
  return [
    "div",
    { class: tallest > MOST_DOTS ? "round bars" : "round dots", style: `--tallest:${tallest}` },
    [
      ["p", { class: "caption" }, caption],
      outliersNode(round.below, { direction: "lower" }),
      ["div", { class: "line" }, marks],
      outliersNode(round.above, { direction: "higher" }),
    ],
  ];
}

/**
 * @param {Stack} stack
 * @returns {VirtualNode}
 */
function stackNode({ at, count, right, label }) {
  const attributes = {
    class: "stack",
    style: `--at:${at};--count:${count};--right:${right}`,
    role: "img",
    "aria-label": `${count} near ${label}`,
    title: `Near ${label}`,
  };
  return ["span", attributes, [["b", { class: "votes" }, String(count)]]];
}

/**
 * Returns the count of the answers beyond one end of the line.
 * @param {number} count
 * @param {{direction: string}} options
 * @returns {VirtualNode}
 */
function outliersNode(count, { direction }) {
  /** @type {VirtualNode[]} */
  const content = [
    ["b", {}, String(count)],
    ["span", {}, ` far ${direction}`],
  ];
  return ["p", { class: `outliers ${direction}` }, count > 0 ? content : []];
}

/**
 * @param {NumberLine} line
 * @returns {VirtualNode[]}
 */
function answerNodes({ answer }) {
  if (!answer) {
    return [];
  }
  /** @type {VirtualNode} */
  const label = ["b", { style: `--at:${answer.at}` }, `✓ ${answer.label}`];
  return [["p", { class: "right-value" }, [label]]];
}

// Draws a lesson's worksheet for print.mjs, from what app/views/lessons/worksheet.py sends.
import { unpackFigure } from "../drawing/figure.mjs";
import { drawSheet } from "../drawing/sheet.mjs";
import { fetchBlocking } from "../net/connection.mjs";
import { isAddressLocal } from "../state/address.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Figure } from "../drawing/figure.mjs" */

/**
 * @typedef {object} Question
 * @property {VirtualNode[]} text With its choices and its starting settings.
 * @property {Figure} chart
 * @property {VirtualNode} code The QR code that opens this step.
 * @property {VirtualNode[]} blanks The lines to write on.
 */

/** @typedef {{heading: VirtualNode[], questions: Question[], answers: VirtualNode[]}} Worksheet */

const CHART_SIZE = { width: 520, height: 280 };
const LOCAL_WARNING =
  "These codes work on the printing computer only. For a class, print from its network address.";

/**
 * Fetches a lesson's worksheet and draws it, or else a sentence on why it did not arrive.
 * @param {string} lesson Its name in links.
 * @returns {VirtualNode[]}
 */
export function drawWorksheet(lesson) {
  const query = new URLSearchParams({ lesson, page: location.origin + location.pathname });
  /** @type {Worksheet} */
  let worksheet;
  try {
    worksheet = fetchBlocking(`_worksheet?${query}`);
  } catch (error) {
    const reason = /** @type {Error} */ (error).message;
    return [["p", {}, `The worksheet did not arrive. ${reason} Please print again.`]];
  }
  /** @type {VirtualNode} */
  const questions = ["ol", {}, worksheet.questions.map(drawQuestion)];
  /** @type {VirtualNode} */
  const warning = ["p", { class: "hint" }, isAddressLocal() ? LOCAL_WARNING : ""];
  return [
    ["section", { class: "worksheet" }, [...worksheet.heading, warning, questions]],
    ["section", { class: "answers" }, worksheet.answers],
  ];
}

/**
 * @param {Question} question
 * @returns {VirtualNode}
 */
function drawQuestion({ text, chart, code, blanks }) {
  unpackFigure(chart);
  const { legend, name } = chart.layout.meta;
  const sheet = drawSheet({ figure: chart, legend, caption: name }, { size: CHART_SIZE });
  /** @type {VirtualNode[]} */
  const parts = [
    ["div", { class: "words" }, text],
    ["div", { class: "starting-chart" }, [sheet]],
    ["div", { class: "blanks" }, blanks],
    code,
  ];
  return ["li", {}, [["div", {}, parts]]];
}

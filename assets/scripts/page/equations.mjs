// Typesets the equations of a reading tab, for reading.mjs. app/views/description.py sends each as
// TeX in an attribute, and has Dash download MathJax. Dash's Markdown could do both, but its bundle
// has a regular expression with a lookbehind, which Safari cannot parse before 16.4.
import { queryAll } from "../base/dom.mjs";
import { sleep } from "../base/utilities.mjs";

/** How often to check for MathJax, as Dash does not say when it has arrived. */
const POLL_INTERVAL_MS = 100;

export async function typesetEquations() {
  while (untypesetEquations().length > 0 && !window.MathJax?.typeset) {
    await sleep(POLL_INTERVAL_MS);
  }
  for (const equation of untypesetEquations()) {
    equation.textContent = `\\[${equation.dataset.tex}\\]`;
    window.MathJax?.typeset?.([equation]);
  }
  // Each equation has a spoken label, so the typesetter's unnamed tab stops are only in the way.
  for (const part of queryAll("[role=math] > *")) {
    part.setAttribute("inert", ""); // Safari 15.4 ignores it, and keeps the tab stop.
  }
}

function untypesetEquations() {
  return queryAll("[data-tex]:empty");
}

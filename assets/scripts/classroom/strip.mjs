// The status strip on a student's page. It names her class, says what to do, and lets her leave.
import { byId, createElement, queryAll, render } from "../base/dom.mjs";
import { currentStepDisplay } from "../lessons/step.mjs";

export class StudentStrip {
  #code;
  #element = createElement("div", { id: "class-strip" });

  /** @param {string} code */
  constructor(code) {
    this.#code = code;
  }

  /**
   * Draws the strip. While the teacher sets the pace, the styles also hide the page's links.
   * @param {{status: string, isTeacherPaced: boolean}} content
   */
  show({ status, isTeacherPaced }) {
    document.documentElement.toggleAttribute("data-led", isTeacherPaced);
    // In a lesson a phone hides most of its header, and outside one it has no bar.
    const parent = currentStepDisplay() ? byId("lesson-bar") : queryAll("header")[0];
    if (this.#element.parentElement !== parent) {
      parent.append(this.#element);
    }
    render(this.#element, [
      ["span", { class: "class-name notranslate" }, `Class ${this.#code}`],
      ["span", { id: "class-status", role: "status" }, status],
      ["button", { id: "leave-class", "data-action": "class-leave" }, "Leave"],
    ]);
  }

  remove() {
    this.#element.remove();
    document.documentElement.removeAttribute("data-led");
  }
}

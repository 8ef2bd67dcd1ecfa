// The button on each chart's card, which enlarges the chart to fill the stage and shrinks it again.
// lessons/arrangement.mjs decides what then shows, and styles/enlarged.css lays it out.
import { byId } from "../base/dom.mjs";
import { schema } from "../base/schema.mjs";
import { registerAction } from "../controls/buttons.mjs";
import { CARDS, largeCard } from "../lessons/arrangement.mjs";
import { changeState } from "../state/state.mjs";

export function startEnlarging() {
  registerAction("enlarge", (card) => (card === largeCard() ? shrink(card) : enlarge(card)));
  // A link or a lesson can enlarge a chart too.
  const observer = new MutationObserver(nameButtons);
  observer.observe(document.documentElement, { attributeFilter: ["data-large"] });
  nameButtons();
}

/** @param {string} card */
function enlarge(card) {
  changeState({ large: card });
  scrollTo(0, 0); // On a small screen, the card has come from further down the page.
}

/** @param {string} card */
function shrink(card) {
  const element = byId(`${card}-card`);
  const hadFocus = element.contains(document.activeElement);
  changeState({ large: schema.defaults.large });
  if (!element.hidden) {
    element.scrollIntoView({ block: "nearest" });
  } else if (hadFocus) {
    // A projector or a lesson on a phone may have no room for this card beside the others.
    const button = document.querySelector(".foremost .enlarge");
    /** @type {HTMLElement | null} */ (button)?.focus();
  }
}

function nameButtons() {
  for (const card of CARDS) {
    const button = byId(`enlarge-${card}`);
    const name = card === largeCard() ? "Shrink this chart" : "Enlarge this chart";
    button.setAttribute("aria-label", name);
    button.title = name;
  }
}

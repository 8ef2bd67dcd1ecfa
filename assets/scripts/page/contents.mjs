// The Model tab's list of contents, which app/views/description.py writes. The address belongs to
// the page's state, so its links scroll the page and leave the address as it is.
import { closestTarget, queryAll } from "../base/dom.mjs";
import { opensElsewhere } from "../controls/buttons.mjs";
import { addHistoryEntry } from "../state/address.mjs";
import { isTabOpen } from "../state/state.mjs";

const LINKS = "#contents a";
/** A section is being read once its heading is above this share of the window's height. */
const READING_LINE = 0.25;

const opening = {
  /** The hash of the section at which the page was opened, until the page has scrolled there. */
  hash: isSectionHash(location.hash) ? location.hash : "",
};

/**
 * Returns whether an address's hash names a section. Any other is read as a part of the link.
 * @param {string} hash
 */
export function isSectionHash(hash) {
  return /^#section-[\w-]+$/.test(hash);
}

export function startContents() {
  addEventListener("click", followLink);
  addEventListener("scroll", markCurrentSection, { passive: true });
}

/** Call it whenever a reading tab's content has arrived. */
export function showContents() {
  goToSection(opening.hash);
  opening.hash = "";
  markCurrentSection();
}

/** @param {MouseEvent} event */
function followLink(event) {
  const link = closestTarget(event, LINKS);
  if (link && !opensElsewhere(event)) {
    event.preventDefault();
    addHistoryEntry(); // Back then returns to the place that the reader has left.
    goToSection(link.getAttribute("href"));
  }
}

/** @param {string | null} hash */
function goToSection(hash) {
  const heading = headingOf(hash);
  heading?.scrollIntoView();
  heading?.focus({ preventScroll: true });
}

/** @param {string | null} hash */
function headingOf(hash) {
  return hash ? document.getElementById(hash.slice(1)) : null;
}

function markCurrentSection() {
  if (!isTabOpen("model")) {
    return;
  }
  const links = queryAll(LINKS);
  // The last section may be too short ever to reach the line.
  const isAtEnd = scrollY + innerHeight >= document.documentElement.scrollHeight - 1;
  const line = isAtEnd ? innerHeight : READING_LINE * innerHeight;
  const current = links.findLast((link) => {
    const heading = headingOf(link.getAttribute("href"));
    return heading !== null && heading.getBoundingClientRect().top < line;
  });
  for (const link of links) {
    if (link === current) {
      link.setAttribute("aria-current", "location");
    } else {
      link.removeAttribute("aria-current");
    }
  }
}

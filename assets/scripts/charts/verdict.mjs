// Shows the verdict, and the small picture of the hive beside it, for dashboard.mjs.
import { config } from "../base/config.mjs";
import { byId, render } from "../base/dom.mjs";
import { drawThumbnail, filledCells } from "../drawing/thumbnail.mjs";
import { isMoving } from "../state/motion.mjs";
import { isDark } from "../state/theme.mjs";

/** @import { Shares } from "../drawing/thumbnail.mjs" */

/** The most characters of a verdict at its full size. The styles make a longer one smaller. */
const LONG_VERDICT_LENGTH = 85;

const shown = {
  /** What the picture shows, as JSON. Most steps of a drag leave it as it is. */
  picture: "",
};

/**
 * @param {string} text
 * @param {Shares | null} shares Null for a model that has no hive to picture.
 */
export function showVerdict(text, shares) {
  const verdict = byId("verdict");
  render(verdict, text);
  verdict.classList.toggle("long", text.length > LONG_VERDICT_LENGTH);

  byId("summary").classList.toggle("has-picture", shares !== null);
  letBeesHover();
  const cells = shares && filledCells(shares);
  const picture = JSON.stringify([cells, isDark()]);
  if (picture !== shown.picture) {
    shown.picture = picture;
    render(byId("hive-picture"), cells ? drawThumbnail(cells, themeColours()) : []);
  }
}

/** Lets the bees hover, unless a control is moving. Their animation would slow the drag. */
export function letBeesHover() {
  byId("hive-picture").classList.toggle("hovering", !isMoving());
}

function themeColours() {
  const entries = Object.entries(config.colours);
  return Object.fromEntries(
    entries.map(([name, [light, dark]]) => [name, isDark() ? dark : light]),
  );
}

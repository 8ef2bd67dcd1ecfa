// When a lesson step shows its answer beside the pictured hive, this plays that hive from its
// first day. Its end alone would show that it has died, but not why.
import { LOWER_CHART_ID } from "../base/config.mjs";
import { byId } from "../base/dom.mjs";
import { onNewScreen } from "../lessons/step.mjs";
import { onReveal } from "../state/edits.mjs";
import { isMoving, onRest, reducedMotion } from "../state/motion.mjs";

/** @import { Player } from "../controls/player.mjs" */

/** How long the hive takes to play, from its first day to its end. */
const PLAY_SECONDS = 6;

const reveal = {
  /** Whether the player stands at the start until the sliders have ended their glide. */
  isWaiting: false,
};

/** @param {Player} player */
export function startReveals(player) {
  function playIfWaiting() {
    if (reveal.isWaiting) {
      reveal.isWaiting = false;
      player.play(PLAY_SECONDS);
    }
  }

  onNewScreen(() => {
    reveal.isWaiting = false;
    player.skipToEnd(); // A step's words are about how its hive turns out.
  });
  onReveal(() => {
    const card = byId(`${LOWER_CHART_ID}-card`);
    const isPictureOnShow = !card.hidden && card.querySelector("#player") !== null;
    if (!isPictureOnShow || reducedMotion.matches) {
      return;
    }
    player.rewind();
    reveal.isWaiting = true;
    if (!isMoving()) {
      playIfWaiting();
    }
  });
  onRest(playIfWaiting);
}

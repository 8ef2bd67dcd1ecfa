// Play, pause and the time scrubber, for whichever chart has a clock.
import { byId, render } from "../base/dom.mjs";
import { reducedMotion } from "../state/motion.mjs";
import { Slider } from "./slider.mjs";

/** @typedef {{end: number, unit: string, card: string, seconds?: number, phases?: string[]}} Clock */

const STOPS = 200;
const CALM_SECONDS = 1; // under reduced motion, play shows still pictures for this long
/** @type {Clock | undefined} */
let clock;
let [share, frame] = [1, 0];
/** @param {string} tag @param {string} id */
const part = (tag, id) => Object.assign(document.createElement(tag), { id });
const player = part("div", "player");
const [button, track, moment] = [
  part("button", "play"),
  part("div", "scrubber"),
  part("span", "moment"),
];
/** @type {(share: number) => void} */
let show = () => {};

/** Infinite at the scrubber's far end, which stands for how things turn out. */
export const time = () => (clock && share < 1 ? share * clock.end : Infinity);

function pause() {
  cancelAnimationFrame(frame);
  frame = 0;
  render(button, "Play");
}

export function play() {
  pause();
  const [from, start] = [share < 1 ? share : 0, performance.now()];
  const tick = () => {
    const passed = (performance.now() - start) / 1e3;
    const played = reducedMotion.matches ? passed - (passed % CALM_SECONDS) : passed;
    const next = Math.min(from + played / (clock?.seconds ?? 8), 1);
    frame = requestAnimationFrame(tick);
    if (next !== share) show(next);
    if (next === 1) pause();
  };
  render(button, "Pause");
  tick();
}

function caption() {
  const digits = { maximumFractionDigits: (clock?.end ?? 0) < 20 ? 1 : 0 };
  const phase = clock?.phases?.[Math.floor((time() % 1) * clock.phases.length)];
  const count = phase
    ? `${Math.floor(time()) + 1}, ${phase}`
    : time().toLocaleString("en-US", digits);
  const now = `${clock?.unit} ${count}`;
  render(moment, share < 1 ? now : "In the end");
}

/** @param {Clock | undefined} next */
export function setClock(next) {
  const other = next?.unit !== clock?.unit;
  clock = next;
  if (other) {
    if (next) byId(`${next.card}-player`).append(player);
    else player.remove();
    pause();
    show(1);
  }
  caption();
}

/** @param {() => unknown} timeChanged */
export function startPlayer(timeChanged) {
  const stops = Array.from({ length: STOPS + 1 }, (_, i) => (100 * i) / STOPS);
  const scrubbed = (/** @type {number} */ percent) => (pause(), show(percent / 100));
  const slider = new Slider(track, {
    label: "Time, in percent",
    stops,
    defaultValue: 100,
    onSlide: scrubbed,
  });
  show = (next) => {
    share = next;
    slider.show(Math.round(share * STOPS) / (STOPS / 100));
    caption();
    timeChanged();
  };
  slider.show(100);
  track.className = "slider";
  button.addEventListener("click", () => (frame ? pause() : play()));
  player.append(button, track, moment);
}

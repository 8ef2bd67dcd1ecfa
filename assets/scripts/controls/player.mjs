// The Play button and the time slider, which charts/dashboard.mjs puts under whichever chart has
// a clock.
import { byId, createElement, render } from "../base/dom.mjs";
import { reducedMotion } from "../state/motion.mjs";
import { describeTime, describeTimeExactly, timeAt } from "./clock.mjs";
import { Slider } from "./slider.mjs";

/** @import { Clock } from "../drawing/figure.mjs" */

const STOPS_PER_PERCENT = 2;
const STEP_COUNT = 100 * STOPS_PER_PERCENT;
const DEFAULT_PLAY_SECONDS = 8;

/** Holds the time that the charts show, and lets the user play it or set it. */
export class Player {
  /** @type {Clock | undefined} */
  #clock;
  /** How far the clock has run, from 0 to 1. */
  #progress = 1;
  /** The animation frame that is due, while it plays. @type {number | null} */
  #nextFrame = null;
  #element = createElement("div", { id: "player" });
  #button = createElement("button", { id: "play" });
  #caption = createElement("span", { id: "moment" });
  #slider;
  #onTimeChange;

  /** @param {{onTimeChange: () => void}} options */
  constructor({ onTimeChange }) {
    this.#onTimeChange = onTimeChange;
    const track = createElement("div", { id: "scrubber", className: "slider" });
    this.#slider = new Slider(track, {
      label: "Time, in percent",
      stops: Array.from({ length: STEP_COUNT + 1 }, (_, step) => step / STOPS_PER_PERCENT),
      defaultValue: 100,
      onSlide: (percent) => {
        this.#pause();
        this.#setProgress(percent / 100);
      },
    });
    this.#slider.show(100);
    this.#button.addEventListener("click", () => this.#togglePlay());
    this.#element.append(this.#button, track, this.#caption);
  }

  /** The time to show. It is infinite at the slider's far end, for how things turn out. */
  get time() {
    return this.#clock && this.#progress < 1 ? timeAt(this.#progress, this.#clock) : Infinity;
  }

  /** That time in exact words, or "" without a clock. */
  get timeInWords() {
    return this.#clock ? describeTimeExactly(this.time, this.#clock) : "";
  }

  /**
   * Sets the clock, and moves the player under its chart. A clock with the same unit as the last
   * keeps its progress, so that a drag does not stop it.
   * @param {Clock | undefined} clock Without one, the player leaves the page.
   */
  setClock(clock) {
    const hasSameUnit = clock?.unit === this.#clock?.unit;
    this.#clock = clock;
    if (hasSameUnit) {
      this.#showCaption();
      return;
    }
    if (clock) {
      byId(`${clock.card}-player`).append(this.#element);
    } else {
      this.#element.remove();
    }
    this.skipToEnd();
  }

  /** Stops at the start of the clock. */
  rewind() {
    this.#pause();
    this.#setProgress(0);
  }

  /** Stops at the end of the clock, which shows how things turn out. */
  skipToEnd() {
    this.#pause();
    this.#setProgress(1);
  }

  /**
   * Plays on from the present time, or from the start if the clock has run out.
   * @param {number} [seconds] How long the whole clock takes, if not its usual time.
   */
  play(seconds) {
    this.#pause();
    const startProgress = this.#progress < 1 ? this.#progress : 0;
    const startMs = performance.now();
    const advance = () => {
      const elapsedSeconds = (performance.now() - startMs) / 1000;
      // Under reduced motion it shows one still picture a second.
      const playedSeconds = reducedMotion.matches ? Math.floor(elapsedSeconds) : elapsedSeconds;
      const totalSeconds = seconds ?? this.#clock?.seconds ?? DEFAULT_PLAY_SECONDS;
      const progress = Math.min(startProgress + playedSeconds / totalSeconds, 1);
      this.#nextFrame = requestAnimationFrame(advance);
      if (progress !== this.#progress) {
        this.#setProgress(progress);
      }
      if (progress === 1) {
        this.#pause();
      }
    };
    render(this.#button, "Pause");
    advance();
  }

  #pause() {
    if (this.#nextFrame !== null) {
      cancelAnimationFrame(this.#nextFrame);
      this.#nextFrame = null;
    }
    render(this.#button, "Play");
  }

  #togglePlay() {
    if (this.#nextFrame === null) {
      this.play();
    } else {
      this.#pause();
    }
  }

  /** @param {number} progress */
  #setProgress(progress) {
    this.#progress = progress;
    this.#slider.show(Math.round(progress * STEP_COUNT) / STOPS_PER_PERCENT);
    this.#showCaption();
    this.#onTimeChange();
  }

  #showCaption() {
    if (this.#clock && this.#progress < 1) {
      render(this.#caption, describeTime(this.time, this.#clock));
    } else {
      render(this.#caption, "In the end");
    }
  }
}

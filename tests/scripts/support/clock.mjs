// A clock for `setTimeout` and `performance.now` that moves only when a test says so.
import { mock } from "node:test";
import { setImmediate } from "node:timers/promises";

/** Stops the clock at zero, and drops the timers and mocks of any earlier test. */
export function stopClock() {
  mock.reset();
  mock.timers.enable({ apis: ["setTimeout", "Date"] });
  performance.now = () => Date.now();
}

/** Lets time pass, and runs the promise callbacks that each timer leads to before the next timer. */
export async function advance(milliseconds = 0) {
  await setImmediate();
  for (let elapsed = 0; elapsed < milliseconds; elapsed++) {
    mock.timers.tick(1);
    await setImmediate();
  }
}

/** Returns an object that gets the promise's `value` or `error`, so that a test need not await it. */
export function observe(promise) {
  const outcome = {};
  promise.then(
    (value) => Object.assign(outcome, { value }),
    (error) => Object.assign(outcome, { error }),
  );
  return outcome;
}

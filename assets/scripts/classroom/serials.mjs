// Numbers the requests to a class, so that the server can tell the later of two, however they arrive
// (app/classroom/ordering.py). A serial is the time in milliseconds wherever it can be, so the order
// also holds across reloads and tabs.

const serials = {
  /** The highest that this page has used, or heard of. */
  last: 0,
};

export function nextSerial() {
  serials.last = Math.max(serials.last + 1, Date.now());
  return serials.last;
}

/**
 * Makes later serials higher than one that this browser has used. Its clock may have gone back.
 * @param {number} serial
 */
export function countOnFrom(serial) {
  serials.last = Math.max(serials.last, serial);
}

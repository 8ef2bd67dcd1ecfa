// A native range input over a list of stops. Keys and screen readers are the browser's business.
// Pointers are ours: natively a thumb jumps to centre itself, and a scrolling finger moves it.

const FINGER = 22; // px on either side of the thumb's centre

/**
 * @param {HTMLElement} holder
 * @param {{label: string, stops: number[]}} slider
 * @param {number} home The default, which a pointer can reach at any width
 * @param {(value: number) => unknown} slid
 * @returns {(value: number) => void} Shows a value, which may lie between or beyond the stops.
 */
export function slider(holder, { label, stops }, home, slid) {
  const last = stops.length - 1;
  const input = Object.assign(document.createElement("input"), { type: "range", max: last });
  input.setAttribute("role", "slider"); // for checks that select it by this attribute
  input.setAttribute("aria-label", label);
  holder.append(input);
  let shown = NaN;

  /** @param {number} value */
  function nearest(value) {
    const above = stops.findIndex((stop) => stop >= value);
    if (above <= 0) return above ? last : 0;
    return value - stops[above - 1] < stops[above] - value ? above - 1 : above;
  }

  /** @param {PointerEvent} down */
  function grab(down) {
    const { left, width } = input.getBoundingClientRect();
    const thumb = parseFloat(getComputedStyle(input).fontSize); // it is 1em wide
    const pitch = (width - thumb) / last;
    const away = down.clientX - (left + thumb / 2 + input.valueAsNumber * pitch);
    const touch = down.pointerType === "touch";
    const onThumb = Math.abs(away) <= (touch ? FINGER : thumb / 2);
    if (down.button || (touch && !onThumb)) return;

    // With more stops than pixels, every second or fourth keeps the values round.
    const [stride, origin] = [2 ** Math.ceil(Math.log2(Math.max(1 / pitch, 1))), nearest(home)];
    /** @param {PointerEvent} event */
    const stopAt = ({ clientX }) => {
      const place = (clientX - (onThumb ? away : 0) - left - thumb / 2) / pitch;
      const index = origin + stride * Math.round((place - origin) / stride);
      return stops[Math.min(Math.max(index, 0), last)];
    };
    const [before, over] = [shown, new AbortController()];
    let reached = onThumb ? stopAt(down) : NaN;
    /** @param {PointerEvent} event */
    const move = (event) => stopAt(event) !== reached && slid((reached = stopAt(event)));

    holder.setPointerCapture(down.pointerId);
    holder.addEventListener("pointermove", move, over);
    holder.addEventListener("pointercancel", () => shown !== before && slid(before), over);
    holder.addEventListener("lostpointercapture", () => over.abort(), over);
    input.focus({ preventScroll: true });
    move(down);
  }

  holder.addEventListener("pointerdown", grab);
  holder.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("input", () => slid(stops[input.valueAsNumber]));

  return (value) => {
    if (value === shown) return;
    shown = value;
    input.valueAsNumber = nearest(value);
    input.setAttribute("aria-valuetext", String(value));
    input.style.setProperty("--share", String(input.valueAsNumber / last));
  };
}

// Small figures in the form that the server sends.

export const FONT_SIZE = 12;
const MARGIN_PX = 50;

/** Returns a figure whose axes run from 0 to 1, unless `layout` says otherwise. */
export function figureOf(data, layout = {}) {
  const margin = { l: MARGIN_PX, r: MARGIN_PX, t: MARGIN_PX, b: MARGIN_PX };
  return { data, layout: { margin, xaxis: axisOf(), yaxis: axisOf(), ...layout } };
}

export function axisOf(settings = {}) {
  return { range: [0, 1], tickfont: { size: FONT_SIZE }, ...settings };
}

/** Returns the size of a figure whose plot has this size. */
export function sizeForPlot(width, height = width) {
  return { width: width + 2 * MARGIN_PX, height: height + 2 * MARGIN_PX };
}

/** Returns a trace of one plain marker. */
export function markerAt(x, y, marker = {}) {
  return { mode: "markers", x: [x], y: [y], marker: { size: 20, ...marker } };
}

/** Returns a trace of one number on a disc with a radius of 10 pixels. */
export function pinAt(x, y, text = "1") {
  return {
    name: `Pin ${text}`,
    mode: "markers+text",
    x: [x],
    y: [y],
    text: [text],
    textfont: { size: FONT_SIZE },
    marker: { size: 18, color: "green", line: { width: 2, color: "black" } },
  };
}

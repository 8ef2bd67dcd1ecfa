// A frame of comb that fills with bees from the bottom up.

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @typedef {{x: number, y: number, width: number, height: number}} Box */

const ROOT3 = Math.sqrt(3);

/** @param {number} x @param {number} y @param {number} r */
function hexagon(x, y, r) {
  const [w, h] = [((ROOT3 / 2) * r).toFixed(1), (r / 2).toFixed(1)];
  return `M${x.toFixed(1)},${(y - r).toFixed(1)}l${w},${h}v${2 * Number(h)}l-${w},${h}l-${w},-${h}v-${2 * Number(h)}z`;
}

/** @param {number} x @param {number} y @param {number} across @param {number} up Both radii */
export function ovalPath(x, y, across, up) {
  const [a, b] = [across.toFixed(1), up.toFixed(1)];
  return `M${(x - across).toFixed(1)},${y.toFixed(1)}a${a},${b} 0 0 1 ${2 * Number(a)},0a${a},${b} 0 0 1 -${2 * Number(a)},0`;
}

/** @param {Box} box @param {number} count */
function lattice(box, count) {
  const rim = Math.min(box.width, box.height) / 32;
  const shapes = Array.from({ length: 40 }, (_, i) => {
    const [columns, rows] = [i + 4, Math.ceil(count / (i + 4))];
    const across = (box.width - 2 * rim) / (ROOT3 * (columns + 0.5));
    return { columns, rows, r: Math.min(across, (box.height - 2 * rim) / (1.5 * rows + 0.5)) };
  });
  const { columns, rows, r } = shapes.reduce((best, each) => (each.r > best.r ? each : best));
  const [width, height] = [ROOT3 * r * (columns + 0.5), r * (1.5 * rows + 0.5)];
  const [left, foot] = [box.x + (box.width - width) / 2, box.y + (box.height + height) / 2];
  const cells = Array.from({ length: columns * rows }, (_, i) => {
    const row = Math.floor(i / columns);
    const x = left + ROOT3 * r * ((i % columns) + 0.5 + (row % 2) / 2);
    const y = foot - r * (1 + 1.5 * row);
    const wings = [-1, 1].map((side) =>
      ovalPath(x + side * 0.33 * r, y - 0.12 * r, 0.3 * r, 0.17 * r),
    );
    const body =
      ovalPath(x, y + 0.12 * r, 0.21 * r, 0.38 * r) + ovalPath(x, y - 0.38 * r, 0.15 * r, 0.15 * r);
    return { x, y, wall: hexagon(x, y, 0.92 * r), wings: wings.join(""), body };
  });
  const frame = {
    x: left - rim,
    y: foot - height - rim,
    width: width + 2 * rim,
    height: height + 2 * rim,
  };
  /** The height that so many cells reach. @param {number} filled */
  const level = (filled) => foot - r * (0.25 + (1.5 * filled) / columns);
  return { cells, r, frame, rim, level, empty: cells.map(({ wall }) => wall).join("") };
}

/** @type {{key: string, made: ReturnType<typeof lattice>} | undefined} */
let last;

/**
 * @param {Box} box @param {number} count Of cells, at least
 * @param {[cells: number, colour: string][]} castes @param {Record<string, string>} colours
 */
export function drawComb(box, count, castes, colours) {
  const key = String([...Object.values(box), count]);
  if (last?.key !== key) last = { key, made: lattice(box, count) };
  const { cells, r, frame, rim, level, empty } = last.made;
  /** @type {VirtualNode[]} */
  const nodes = [
    ["rect", { ...frame, rx: rim, fill: colours.wood }],
    ["path", { d: empty, fill: colours.wax }],
  ];
  let first = 0;
  for (const [filled, fill] of castes) {
    const full = cells.slice(first, first + Math.floor(filled));
    const [next, share] = [cells[first + full.length], filled % 1];
    const started = next && share > 0.002;
    const part = started ? hexagon(next.x, next.y, 0.92 * r * Math.sqrt(share)) : "";
    nodes.push(
      ["path", { d: full.map(({ wall }) => wall).join("") + part, fill, class: "caste" }],
      ["path", { d: full.map(({ wings }) => wings).join(""), fill: "#fff", "fill-opacity": 0.75 }],
      ["path", { d: full.map(({ body }) => body).join(""), fill: "#2b2112" }],
    );
    first += full.length + Number(started);
  }
  return { nodes, frame, level };
}

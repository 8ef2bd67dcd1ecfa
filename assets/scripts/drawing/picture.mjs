// The pictured hive, from the numbers of app/figures/picture.py.
import { drawComb, ovalPath } from "./comb.mjs";
import { drawLabel } from "./traces.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/**
 * @typedef {{t: Float32Array} & Record<string, Float32Array>} Course
 * @typedef {object} Picture
 * @property {Course} course
 * @property {Course | null} earlier
 * @property {number} cells
 * @property {number} scale Bees to a cell
 * @property {number} k
 * @property {number[]} shares Of the energy: to the workers, the queen and the drones
 * @property {Record<string, string>} colours
 * @property {string} font
 */

const BLACK = "#2b2112";
/** @param {number} count */
const whole = (count) => Math.round(count).toLocaleString("en-US");

/** @param {Course} course @param {string} name @param {number} time */
function valueAt(course, name, time) {
  const { t, [name]: values } = course;
  const i = t.findIndex((each) => each > time);
  if (i <= 0) return values[i ? t.length - 1 : 0];
  return values[i - 1] + ((time - t[i - 1]) / (t[i] - t[i - 1])) * (values[i] - values[i - 1]);
}

/** 100 units across. @param {string} fill @param {number} long @param {number} stout @returns {VirtualNode[]} */
function bee(fill, long, stout) {
  const edge = { stroke: BLACK, "stroke-width": 2.5 };
  const bands = [-0.5, 0, 0.5].map(
    (at) =>
      `M${at * long - 8},${8 - stout * Math.sqrt(1 - at * at)}v${2 * stout * Math.sqrt(1 - at * at)}`,
  );
  return [
    [
      "path",
      { d: ovalPath(-8, -22, 11, 20) + ovalPath(10, -20, 10, 17), fill: "#e6f3fb", ...edge },
    ],
    ["path", { d: ovalPath(-8, 8, long, stout), fill, ...edge }],
    ["path", { d: bands.join(""), stroke: BLACK, "stroke-width": 7 }],
    ["circle", { cx: long, cy: 6, r: 14, fill: BLACK, stroke: fill, "stroke-width": 2 }],
    ["circle", { cx: long + 4, cy: 3, r: 3.5, fill: "#fff" }],
  ];
}

/** @param {Record<string, string>} colours @returns {VirtualNode[][]} */
function icons({ workers, queen, drones }) {
  const petals = [0, 1, 2, 3, 4, 5].map((i) =>
    ovalPath(24 * Math.sin(1.047 * i), 24 * Math.cos(1.047 * i), 15, 15),
  );
  const crown = "M25,-8l-3,-20l9,9l6,-14l6,14l9,-9l-3,20z";
  return [
    [
      ["path", { d: petals.join(""), fill: "#9d8df1" }],
      ["circle", { r: 14, fill: "#ffd23f" }],
    ],
    bee(workers, 28, 18),
    [
      ...bee(queen, 37, 17),
      ["path", { d: crown, fill: "#ffd23f", stroke: BLACK, "stroke-width": 2 }],
    ],
    bee(drones, 30, 23),
  ];
}

/**
 * Along x, as thick as its share. Its beads drift with the time.
 * @param {number} length @param {number} thick @param {string} fill @param {number} drift @returns {VirtualNode[]}
 */
function stream(length, thick, fill, drift) {
  const [half, head] = [thick / 2, Math.min(thick / 2 + 4, length / 2)];
  const d = `M0,${-half}H${length - head}v-3L${length},0L${length - head},${half + 3}v-3H0z`;
  const beads = {
    "stroke-dasharray": "0 11",
    "stroke-dashoffset": -drift,
    "stroke-linecap": "round",
  };
  return [
    ["path", { d: thick ? d : "", fill }],
    [
      "path",
      {
        d: `M3,0H${length - head}`,
        stroke: "#fff",
        "stroke-width": Math.min(thick / 2, 5),
        ...beads,
      },
    ],
  ];
}

/** @param {Picture} picture @param {number} time @param {number} width @param {number} height @returns {VirtualNode[]} */
export function drawPicture(
  { course, earlier, cells, scale, k, shares, colours, font },
  time,
  width,
  height,
) {
  const upright = width > 1.5 * height; // the bees then stand beside the comb, and not above it
  const size = Math.round(Math.min(Math.max(Math.min(width / 37, height / 17), 11), 26));
  const [ink, muted] = [colours.ink, colours.muted].map((color) => ({ size, color }));
  const [workers, drones] = ["workers", "drones"].map((name) => valueAt(course, name, time));
  const [forage, laying] = ["forage", "laying"].map((name) =>
    name in course ? valueAt(course, name, time) : 1,
  );
  const queen = laying > 0.5;
  const pitch = upright ? height / 3.55 : width / 4;
  const icon = upright ? pitch * 0.55 : Math.min(pitch * 0.55, height / 6);
  const [left, top] = upright ? [icon + 11.6 * size, 0] : [0, icon + 3 * size];

  const names = [
    upright ? "Flowers" : "Energy",
    `${whole(workers)} workers`,
    queen ? "The queen" : "No queen",
    `${whole(drones)} drones`,
  ];
  const chain = icons(colours).flatMap((parts, i) => {
    const [x, y] = upright
      ? [icon / 2 + 2, icon / 2 + i * pitch]
      : [(i + 0.5) * pitch, icon / 2 + size];
    const bold = { ...ink, weight: 600 };
    /** @type {VirtualNode[]} */
    const nodes = [
      [
        "g",
        {
          transform: `translate(${x},${y}) scale(${(icon / 100) * (i ? 1 : Math.min(0.3 + 0.7 * forage, 1.15))})`,
          opacity: i === 2 && !queen ? 0.2 : 1,
        },
        parts,
      ],
      upright
        ? drawLabel(names[i], { x: icon + size, y: y + size / 2, font: bold, anchor: "start" })
        : drawLabel(names[i], { x: x, y: y + icon / 2 + size, font: bold }),
    ];
    if (i === 3) return nodes;
    const share = workers < 0.5 ? 0 : shares[i];
    const thick =
      share &&
      forage &&
      Math.max(Math.min(forage, 1) * share * Math.min(icon * 0.45, pitch * 0.3), 1.5);
    const drift = Number.isFinite(time) ? (performance.now() / 30) % 11 : 0;
    const fill = [colours.workers, colours.queen, colours.drones][i];
    const transform = `translate(${x},${y}) rotate(${upright ? 90 : 0}) translate(${icon * 0.52})`;
    const percent = `${Number((100 * share).toPrecision(share < 0.1 ? 1 : 3))}%`;
    nodes.push(
      ["g", { transform }, stream(pitch - icon * 1.02, thick, fill, drift)],
      upright
        ? drawLabel(`${percent} of the energy`, {
            x: icon + size,
            y: y + pitch / 2 + size / 2,
            font: muted,
            anchor: "start",
          })
        : drawLabel(percent, { x: x + pitch / 2, y: y - icon * 0.3 - 4, font: muted }),
    );
    return nodes;
  });

  const box = {
    x: left,
    y: top,
    width: width - left - 4 * size,
    height: height - top - 1.5 * size,
  };
  const { nodes, frame, level } = drawComb(
    box,
    cells,
    [
      [workers / scale, colours.workers],
      [drones / scale, colours.drones],
    ],
    colours,
  );
  /** @param {number} bees @param {string} words @param {string} dashes @param {number} nudge @returns {VirtualNode[]} */
  function mark(bees, words, dashes, nudge = 0) {
    const d = `M${frame.x},${level(bees / scale)}h${frame.width + 3}`;
    return [
      ["path", { d, stroke: colours.paper, "stroke-width": 4.5, "stroke-opacity": 0.8 }],
      ["path", { d, stroke: colours.ink, "stroke-width": 2, "stroke-dasharray": dashes }],
      drawLabel(words, {
        x: frame.x + frame.width + 5,
        y: level(bees / scale) + 0.35 * size + nudge,
        font: ink,
        anchor: "start",
      }),
    ];
  }
  const was = earlier ? valueAt(earlier, "workers", time) + valueAt(earlier, "drones", time) : 0;
  const apart = level(was / scale) - level(k / scale);
  const clear = Math.abs(apart) < size ? Math.sign(apart || 1) * size - apart : 0;
  const legend = `One cell is ${whole(scale)} bee${scale > 1 ? "s" : ""}. Crowding begins at <i>k</i>.`;
  const parts = [
    ...chain,
    ...nodes,
    ...mark(k, "<i>k</i>", "none"),
    drawLabel(legend, {
      x: frame.x + frame.width / 2,
      y: frame.y + frame.height + 1.2 * size,
      font: muted,
    }),
    ...(earlier ? mark(was, "before", "5 4", clear) : []),
  ];
  return [["svg", { width, height, "font-family": font }, parts]];
}

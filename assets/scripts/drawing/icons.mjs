// The artwork of the flower and the bees, for picture.mjs and thumbnail.mjs.
import { BEE_BLACK, ovalPath } from "./comb.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */

/** The size at which an icon's shapes are drawn, around the origin. */
export const ICON_UNITS = 100;
const GOLD = "#ffd23f";
const WING_BLUE = "#e6f3fb";
const PETAL_VIOLET = "#9d8df1";

/**
 * Returns the shapes of one bee of each caste.
 * @param {Record<string, string>} colours By caste.
 */
export function drawCastes(colours) {
  const queen = drawBee({ colour: colours.queen, halfLength: 37, halfWidth: 17 });
  return {
    worker: drawBee({ colour: colours.workers, halfLength: 28, halfWidth: 18 }),
    queen: [...queen, drawCrown()],
    drone: drawBee({ colour: colours.drones, halfLength: 30, halfWidth: 23 }),
  };
}

/** @returns {VirtualNode[]} */
export function drawFlower() {
  const sixthOfTurn = 1.047;
  const petals = Array.from({ length: 6 }, (_, index) => {
    const angle = sixthOfTurn * index;
    return ovalPath({ x: 24 * Math.sin(angle), y: 24 * Math.cos(angle), rx: 15, ry: 15 });
  });
  return [
    ["path", { d: petals.join(""), fill: PETAL_VIOLET }],
    ["circle", { r: 14, fill: GOLD }],
  ];
}

/**
 * @param {{colour: string, halfLength: number, halfWidth: number}} build
 * @returns {VirtualNode[]}
 */
function drawBee({ colour, halfLength, halfWidth }) {
  const body = { x: -8, y: 8, rx: halfLength, ry: halfWidth };
  const backWing = ovalPath({ x: -8, y: -22, rx: 11, ry: 20 });
  const frontWing = ovalPath({ x: 10, y: -20, rx: 10, ry: 17 });
  const stripes = [-0.5, 0, 0.5].map((position) => {
    // A stripe ends at the body's outline.
    const halfHeight = halfWidth * Math.sqrt(1 - position * position);
    return `M${body.x + position * halfLength},${body.y - halfHeight}v${2 * halfHeight}`;
  });
  const outline = { stroke: BEE_BLACK, "stroke-width": 2.5 };
  const head = { cx: halfLength, cy: 6, r: 14, fill: BEE_BLACK, stroke: colour, "stroke-width": 2 };
  const eye = { cx: halfLength + 4, cy: 3, r: 3.5, fill: "#fff" };
  return [
    ["path", { d: backWing + frontWing, fill: WING_BLUE, ...outline }],
    ["path", { d: ovalPath(body), fill: colour, ...outline }],
    ["path", { d: stripes.join(""), stroke: BEE_BLACK, "stroke-width": 7 }],
    ["circle", head],
    ["circle", eye],
  ];
}

/** @returns {VirtualNode} */
function drawCrown() {
  const path = "M25,-8l-3,-20l9,9l6,-14l6,14l9,-9l-3,20z";
  return ["path", { d: path, fill: GOLD, stroke: BEE_BLACK, "stroke-width": 2 }];
}

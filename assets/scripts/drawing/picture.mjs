// Draws the picture of a hive at one time: the chain along which energy flows from the flowers to
// the drones, and a comb that holds the bees. The server sends only its numbers. charts/chart.mjs
// redraws it in every frame of the player, and sheet.mjs draws it for files.
import { clamp } from "../base/utilities.mjs";
import { combFor } from "./comb.mjs";
import { ICON_UNITS, drawCastes, drawFlower } from "./icons.mjs";
import { BASELINE_DROP, drawLabel } from "./traces.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */
/** @import { Box } from "./comb.mjs" */
/** @import { Point, Size } from "./figure.mjs" */
/** @import { Font } from "./traces.mjs" */

/**
 * @typedef {object} Trajectory A hive over time.
 * @property {Float32Array} t The times.
 * @property {Float32Array} workers
 * @property {Float32Array} drones
 * @property {Float32Array} [forage] What the flowers give, where 1 is usual.
 * @property {Float32Array} [laying] 1 while the hive has a laying queen, and otherwise 0.
 */

/**
 * @typedef {object} Picture
 * @property {Trajectory} history This hive.
 * @property {Trajectory | null} earlier The hive that a lesson step compares it with.
 * @property {number} minCellCount The least number of cells in the comb.
 * @property {number} beesPerCell
 * @property {number} k The number of bees at which crowding begins.
 * @property {number[]} shares Of the energy: what reaches the workers, the queen and the drones.
 * @property {{workers: number, queen: number}} passedOn The two altruisms.
 * @property {Record<string, string>} colours
 * @property {string} font
 * @property {number} minFontSize
 * @property {number} maxFontSize
 * @property {number} [labelSpacing] The least distance between two levels' labels, in font sizes.
 * @property {boolean} [hasShortLabels] Whether a label replaces the comb's sentence.
 */

/**
 * @typedef {{workers: number, drones: number, forage: number, hasQueen: boolean}} Hive At one time.
 */

/**
 * @typedef {object} Layout
 * @property {boolean} isVertical Whether the chain runs down beside the comb, and not along above
 *   it.
 * @property {number} fontSize
 * @property {number} iconSize
 * @property {number} iconSpacing
 * @property {Box} combBox
 * @property {{plain: Font, bold: Font, muted: Font}} fonts
 */

/** @typedef {{name: string, shapes: VirtualNode[], scale: number, opacity: number}} Icon */

const ABSENT_OPACITY = 0.2;

const MIN_ARROW_THICKNESS_PX = 1.5;
const BARB_PX = 3;
const BEAD_SPACING_PX = 11;
const BEAD_MS_PER_PX = 30;

/**
 * @param {Picture} picture
 * @param {number} time
 * @param {Size} size
 * @returns {VirtualNode[]}
 */
export function drawPicture(picture, time, size) {
  const layout = chooseLayout(size, picture);
  const hive = hiveAt(picture.history, time);
  const parts = [
    ...drawChain(picture, hive, time, layout),
    ...drawComb(picture, hive, time, layout),
  ];
  return [["svg", { width: size.width, height: size.height, "font-family": picture.font }, parts]];
}

/**
 * Returns the sizes and positions of the picture's parts. The factors here were chosen by eye.
 * @param {Size} size
 * @param {Picture} picture
 * @returns {Layout}
 */
function chooseLayout({ width, height }, { colours, minFontSize, maxFontSize }) {
  const isVertical = width > 1.5 * height;
  const fontSize = Math.round(clamp(Math.min(width / 37, height / 17), minFontSize, maxFontSize));
  const iconSpacing = isVertical ? height / 3.6 : width / 4;
  const maxIconSize = isVertical ? Infinity : height / 6;
  const iconSize = Math.min(iconSpacing * 0.55, maxIconSize);

  // The comb leaves room for the chain, for the labels to its right, and for the caption below.
  const chainWidth = isVertical ? iconSize + 10.8 * fontSize : 0;
  const chainHeight = isVertical ? 0 : iconSize + 3.7 * fontSize;
  const combBox = {
    x: chainWidth,
    y: chainHeight,
    width: width - chainWidth - 5 * fontSize,
    height: height - chainHeight - 1.5 * fontSize,
  };
  const plain = { size: fontSize, color: colours.ink };
  const fonts = {
    plain,
    bold: { ...plain, weight: 600 },
    muted: { ...plain, color: colours.muted },
  };
  return { isVertical, fontSize, iconSize, iconSpacing, combBox, fonts };
}

/**
 * @param {Trajectory} trajectory
 * @param {number} time
 * @returns {Hive}
 */
function hiveAt({ t: times, workers, drones, forage, laying }, time) {
  return {
    workers: interpolate(times, workers, time),
    drones: interpolate(times, drones, time),
    forage: forage ? interpolate(times, forage, time) : 1,
    hasQueen: laying ? interpolate(times, laying, time) > 0.5 : true,
  };
}

/**
 * @param {Float32Array} times
 * @param {Float32Array} values
 * @param {number} time
 */
function interpolate(times, values, time) {
  const after = times.findIndex((candidate) => candidate > time);
  if (after === -1) {
    return values[times.length - 1];
  }
  if (after === 0) {
    return values[0];
  }
  const before = after - 1;
  const share = (time - times[before]) / (times[after] - times[before]);
  return values[before] + share * (values[after] - values[before]);
}

/** @param {number} count */
function formatCount(count) {
  return Math.round(count).toLocaleString("en-US");
}

/**
 * @param {number} count
 * @param {string} noun In the singular.
 */
function countOf(count, noun) {
  return Math.round(count) === 1 ? `1 ${noun}` : `${formatCount(count)} ${noun}s`;
}

/** @param {number} share */
function percent(share) {
  return `${Number((100 * share).toPrecision(4))}%`;
}

// The chain: four icons, with an arrow of energy from each to the next.

/**
 * @param {Picture} picture
 * @param {Hive} hive
 * @param {number} time
 * @param {Layout} layout
 */
function drawChain({ colours, shares, passedOn }, hive, time, layout) {
  const arrowLabels = layout.isVertical
    ? ["energy", `pass on ${percent(passedOn.workers)}`, `passes on ${percent(passedOn.queen)}`]
    : ["energy", percent(passedOn.workers), percent(passedOn.queen)];
  const arrowColours = [colours.workers, colours.queen, colours.drones];
  const hasWorkers = Math.round(hive.workers) > 0;
  // The beads drift at a steady speed on the screen, and stand still once the time has run out.
  const drift = Number.isFinite(time) ? (performance.now() / BEAD_MS_PER_PX) % BEAD_SPACING_PX : 0;

  const nodes = [];
  for (const [index, icon] of makeIcons(hive, colours).entries()) {
    const centre = iconCentre(index, layout);
    nodes.push(...drawIcon(icon, centre, layout));
    if (index < arrowColours.length) {
      const share = hasWorkers ? shares[index] : 0;
      const thickness = arrowThickness(share, hive.forage, layout);
      nodes.push(
        drawArrow({ thickness, colour: arrowColours[index], drift }, centre, layout),
        drawArrowLabel(arrowLabels[index], centre, layout),
      );
    }
  }
  return nodes;
}

/**
 * @param {Hive} hive
 * @param {Picture["colours"]} colours
 * @returns {Icon[]}
 */
function makeIcons(hive, colours) {
  const flowerScale = Math.min(0.3 + 0.7 * hive.forage, 1.15); // It shows even without forage.
  const { worker, queen, drone } = drawCastes(colours);
  return [
    { name: "Flowers", shapes: drawFlower(), scale: flowerScale, opacity: 1 },
    { name: countOf(hive.workers, "worker"), shapes: worker, scale: 1, opacity: 1 },
    {
      name: hive.hasQueen ? "The queen" : "No queen",
      shapes: queen,
      scale: 1,
      opacity: hive.hasQueen ? 1 : ABSENT_OPACITY,
    },
    { name: countOf(hive.drones, "drone"), shapes: drone, scale: 1, opacity: 1 },
  ];
}

/**
 * @param {number} index
 * @param {Layout} layout
 * @returns {Point}
 */
function iconCentre(index, { isVertical, iconSize, iconSpacing, fontSize }) {
  if (isVertical) {
    return { x: iconSize / 2 + 2, y: iconSize / 2 + index * iconSpacing };
  }
  return { x: (index + 0.5) * iconSpacing, y: iconSize / 2 + fontSize };
}

/**
 * @param {Icon} icon
 * @param {Point} centre
 * @param {Layout} layout
 * @returns {VirtualNode[]}
 */
function drawIcon({ name, shapes, scale, opacity }, { x, y }, layout) {
  const { iconSize, fontSize } = layout;
  const font = layout.fonts.bold;
  const transform = `translate(${x},${y}) scale(${(iconSize / ICON_UNITS) * scale})`;
  /** @type {VirtualNode} */
  const icon = ["g", { transform, opacity }, shapes];
  if (layout.isVertical) {
    const beside = { x: iconSize + fontSize, y: y + fontSize / 2 };
    return [icon, drawLabel(name, { ...beside, font, anchor: "start" })];
  }
  // Side by side, the names fit only with a word on each line.
  const top = y + iconSize / 2;
  const lines = name
    .split(" ")
    .map((word, line) =>
      drawLabel(`${word} `, { x, y: top + (0.8 + 1.1 * line) * fontSize, font }),
    );
  return [icon, ...lines];
}

/**
 * @param {number} share
 * @param {number} forage
 * @param {Layout} layout
 */
function arrowThickness(share, forage, { iconSize, iconSpacing }) {
  if (share === 0 || forage === 0) {
    return 0;
  }
  const fullThickness = Math.min(iconSize * 0.45, iconSpacing * 0.3);
  return Math.max(Math.min(forage, 1) * share * fullThickness, MIN_ARROW_THICKNESS_PX);
}

/**
 * Draws an arrow with beads along it, from the icon at `start` to the next.
 * @param {{thickness: number, colour: string, drift: number}} arrow
 * @param {Point} start
 * @param {Layout} layout
 * @returns {VirtualNode}
 */
function drawArrow({ thickness, colour, drift }, start, { isVertical, iconSize, iconSpacing }) {
  // It is drawn along x and then turned. It keeps a little clear of both icons.
  const angle = isVertical ? 90 : 0;
  const offset = iconSize * 0.52;
  const length = iconSpacing - iconSize * 1.02;
  const transform = `translate(${start.x},${start.y}) rotate(${angle}) translate(${offset})`;

  const half = thickness / 2;
  const neck = length - Math.min(half + 4, length / 2);
  const head = `v-${BARB_PX}L${length},0L${neck},${half + BARB_PX}v-${BARB_PX}`;
  const outline = thickness > 0 ? `M0,${-half}H${neck}${head}H0z` : "";
  // A bead is a dash of no length, with round ends.
  const beads = {
    d: `M3,0H${neck}`,
    stroke: "#fff",
    "stroke-width": Math.min(half, 5),
    "stroke-dasharray": `0 ${BEAD_SPACING_PX}`,
    "stroke-dashoffset": -drift,
    "stroke-linecap": "round",
  };
  /** @type {VirtualNode[]} */
  const parts = [
    ["path", { d: outline, fill: colour }],
    ["path", beads],
  ];
  return ["g", { transform }, parts];
}

/**
 * Labels the arrow that leaves the icon at `start`.
 * @param {string} text
 * @param {Point} start
 * @param {Layout} layout
 */
function drawArrowLabel(text, start, layout) {
  const { iconSize, iconSpacing, fontSize } = layout;
  const font = layout.fonts.muted;
  if (layout.isVertical) {
    const x = iconSize + fontSize;
    const y = start.y + iconSpacing / 2 + fontSize / 2;
    return drawLabel(text, { x, y, font, anchor: "start" });
  }
  const aboveArrow = start.y - iconSize * 0.3 - 4;
  return drawLabel(text, { x: start.x + iconSpacing / 2, y: aboveArrow, font });
}

// The comb, with a line across it at k, and another at the size of the earlier hive.

/**
 * @param {Picture} picture
 * @param {Hive} hive
 * @param {number} time
 * @param {Layout} layout
 */
function drawComb(picture, hive, time, layout) {
  const { colours, beesPerCell } = picture;
  const comb = combFor(layout.combBox, picture.minCellCount);
  const castes = [
    { cellCount: hive.workers / beesPerCell, colour: colours.workers },
    { cellCount: hive.drones / beesPerCell, colour: colours.drones },
  ];
  const style = { frame: comb.frame, colours, font: layout.fonts.plain };
  const crowdingY = comb.levelOf(picture.k / beesPerCell);
  const nodes = [
    ...comb.draw(castes, colours),
    drawCombCaption(picture, comb.frame, layout.fonts.muted),
  ];
  // The comb of a small hive has no room for either level.
  if (crowdingY >= comb.frame.y) {
    nodes.push(
      ...drawLevel({ text: "crowded", y: crowdingY, labelY: crowdingY, dashes: "none" }, style),
    );
  }
  if (picture.earlier) {
    const { workers, drones } = hiveAt(picture.earlier, time);
    const y = comb.levelOf((workers + drones) / beesPerCell);
    const labelY = keepClearOf(y, crowdingY, (picture.labelSpacing ?? 1) * layout.fontSize);
    if (y >= comb.frame.y) {
      nodes.push(...drawLevel({ text: "before", y, labelY, dashes: "5 4" }, style));
    }
  }
  return nodes;
}

/**
 * Returns the nearest y at this distance from the other.
 * @param {number} y
 * @param {number} otherY
 * @param {number} distance
 */
function keepClearOf(y, otherY, distance) {
  return y < otherY ? Math.min(y, otherY - distance) : Math.max(y, otherY + distance);
}

/**
 * Draws a labelled line across the comb. A halo lets it show over any cell.
 * @param {{text: string, y: number, labelY: number, dashes: string}} level
 * @param {{frame: Box, colours: Picture["colours"], font: Font}} style
 * @returns {VirtualNode[]}
 */
function drawLevel({ text, y, labelY, dashes }, { frame, colours, font }) {
  const path = `M${frame.x},${y}h${frame.width + 3}`;
  const labelX = frame.x + frame.width + 5;
  return [
    ["path", { d: path, stroke: colours.background, "stroke-width": 4.5, "stroke-opacity": 0.8 }],
    ["path", { d: path, stroke: colours.ink, "stroke-width": 2, "stroke-dasharray": dashes }],
    drawLabel(text, { x: labelX, y: labelY + BASELINE_DROP * font.size, font, anchor: "start" }),
  ];
}

/**
 * @param {Picture} picture
 * @param {Box} frame
 * @param {Font} font
 */
function drawCombCaption({ beesPerCell, hasShortLabels }, frame, font) {
  const bees = countOf(beesPerCell, "bee");
  const text = hasShortLabels ? `${bees} per cell` : `One cell is ${bees}`;
  const x = frame.x + frame.width / 2;
  const y = frame.y + frame.height + 1.2 * font.size;
  return drawLabel(text, { x, y, font });
}

// The class's corner of the teacher's page: how to join, how many have done what, and her menu.
import { config } from "../base/config.mjs";
import { CELL_WIDTH } from "../drawing/comb.mjs";
import { qrCodeUrl } from "../page/share.mjs";
import { isAddressLocal } from "../state/address.mjs";
import { ROW_SPACING, hexagonPoints } from "./hexagon.mjs";

/** @import { VirtualNode } from "../base/dom.mjs" */

/** @typedef {{done: number, outOf: number, verb: string}} Count Such as 41 of 58 "voted". */

const MIN_COLUMNS = 6;
/** The comb's number of columns, divided by its number of rows. */
const COMB_ASPECT_RATIO = 1.5;
/** The radius of a cell, where the cells' centres are 1 apart. It leaves a wall between them. */
const CELL_RADIUS = 0.88 / CELL_WIDTH;

/**
 * Returns the content of the corner. Without a count, it says how many are present.
 * @param {{code: string, link: string, count: Count | null, size: number, isOwnPace: boolean}}
 *   content
 * @returns {VirtualNode[]}
 */
export function cornerNodes({ code, link, count, size, isOwnPace }) {
  return [
    ["div", { class: "invitation" }, invitationNodes({ code, link })],
    count ? countNode(count) : sizeNode(size),
    combNode(count ?? { done: size, outOf: size }),
    ["div", { class: "class-tools" }, toolNodes({ isOwnPace })],
  ];
}

/** @returns {VirtualNode[]} */
export function endDialogNodes() {
  const buttons = [
    button("Go on teaching", { action: "class-go-on", id: "keep-class" }),
    button("Download the tallies", { action: "class-download", id: "download-before-end" }),
    button("End the class", { action: "class-end", id: "confirm-end-class" }),
  ];
  return [
    ["h2", { id: "end-class-title" }, "End the class?"],
    ["p", {}, "Its code stops working, and its votes are deleted for good."],
    ["div", { class: "toolbar" }, buttons],
  ];
}

/**
 * @param {{code: string, link: string}} invitation
 * @returns {VirtualNode[]}
 */
function invitationNodes({ code, link }) {
  const address = `${location.host}${config.root}`.replace(/\/$/, "");
  /** The pieces between which a long address may wrap. @type {VirtualNode[]} */
  const addressParts = address.split(/(?=[.:/])/).map((part) => ["span", {}, part]);
  const advice = isAddressLocal()
    ? "This works on this computer only: "
    : "Scan, or type it under Lessons at ";
  /** @type {VirtualNode} */
  const image = ["img", { src: qrCodeUrl(link), alt: "QR code of the class. Enlarge it" }];
  return [
    ["button", { id: "class-qr", "data-action": "share" }, [image]],
    ["p", { id: "class-code", class: "notranslate" }, code],
    [
      "p",
      { class: "how-to-join" },
      [
        ["span", {}, advice],
        [
          "a",
          { id: "class-link", href: link, target: "_blank", "aria-label": address },
          addressParts,
        ],
      ],
    ],
  ];
}

/**
 * @param {Count} count
 * @returns {VirtualNode}
 */
function countNode({ done, outOf, verb }) {
  return [
    "p",
    { id: "class-count", class: "count" },
    [
      ["b", {}, String(done)],
      ["span", {}, ` of ${outOf} `],
      ["span", { class: "verb" }, verb],
    ],
  ];
}

/**
 * @param {number} size
 * @returns {VirtualNode}
 */
function sizeNode(size) {
  return [
    "p",
    { id: "class-size", class: "count" },
    [
      ["b", {}, String(size)],
      ["span", {}, " "],
      ["span", { class: "verb" }, size === 1 ? "student is here" : "students are here"],
    ],
  ];
}

/**
 * Returns a comb with a cell for each student. They fill in order, so none tells who it is.
 * @param {{done: number, outOf: number}} count
 * @returns {VirtualNode}
 */
function combNode({ done, outOf }) {
  const columns = Math.max(MIN_COLUMNS, Math.ceil(Math.sqrt(outOf * COMB_ASPECT_RATIO)));
  const rows = Math.ceil(outOf / columns);
  /** @type {VirtualNode[]} */
  const cells = Array.from({ length: outOf }, (_, index) => {
    const row = Math.floor(index / columns);
    const x = (index % columns) + (row % 2 === 0 ? 0.5 : 1);
    const y = row * ROW_SPACING + 0.6;
    const points = hexagonPoints({ x, y, radius: CELL_RADIUS });
    return ["polygon", { points, class: index < done ? "filled" : "" }];
  });
  const attributes = {
    class: "comb",
    viewBox: `0 0 ${columns + 0.5} ${rows * ROW_SPACING + 0.4}`,
    preserveAspectRatio: "xMidYMin",
    "aria-hidden": "true",
  };
  return ["svg", attributes, cells];
}

/**
 * @param {{isOwnPace: boolean}} options
 * @returns {VirtualNode[]}
 */
function toolNodes({ isOwnPace }) {
  const items = [
    button("Free play", { action: "class-free-play", id: "free-play" }),
    button("Download the tallies", { action: "class-download", id: "download-tallies" }),
    button("End the class", { action: "class-ask-to-end", id: "end-class" }),
  ];
  const paceButton = isOwnPace
    ? button("Call back", { action: "class-call-back", id: "call-back" })
    : button("Own pace", { action: "class-own-pace", id: "own-pace" });
  return [
    paceButton,
    [
      "details",
      { id: "class-menu", class: "menu" },
      [
        ["summary", {}, "Class"],
        ["div", { class: "popup" }, items],
      ],
    ],
  ];
}

/**
 * @param {string} label
 * @param {{action: string, id: string}} names
 * @returns {VirtualNode}
 */
function button(label, { action, id }) {
  return ["button", { id, "data-action": action }, label];
}

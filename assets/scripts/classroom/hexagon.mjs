// The shape that stands for one student, on the map and in the corner: a cell of a comb.
import { CELL_WIDTH, ROW_HEIGHT } from "../drawing/comb.mjs";

/** The distance between two rows of a comb whose cells are 1 apart. */
export const ROW_SPACING = ROW_HEIGHT / CELL_WIDTH;

/**
 * Returns the `points` of an SVG polygon: a hexagon that stands on a corner. The paths of comb.mjs
 * are rounded to a tenth, which is too coarse for a shape that is then scaled up.
 * @param {{x: number, y: number, radius: number}} cell
 */
export function hexagonPoints({ x, y, radius }) {
  const corners = Array.from({ length: 6 }, (_, corner) => {
    const angle = (corner * Math.PI) / 3;
    const cornerX = x + radius * Math.sin(angle);
    const cornerY = y + radius * Math.cos(angle);
    return `${cornerX.toFixed(2)},${cornerY.toFixed(2)}`;
  });
  return corners.join(" ");
}

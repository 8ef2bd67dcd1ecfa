// The shape that stands for one student, on the map and in the corner: a cell of a comb.

/** The distance between the middles of two cells that touch, if their radius is 1. */
export const CELL_WIDTH = Math.sqrt(3);
/** The height of a row of cells, as a share of that distance. */
export const ROW_HEIGHT = Math.sqrt(3) / 2;

/**
 * Returns the `points` of an SVG polygon: a hexagon that stands on a corner.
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

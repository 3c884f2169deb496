// Lays out a treemap. The number of tiles depends on the area, and not on the number of modules.
'use strict';

/** @typedef {import('./tree.js').Part} Part */
/** @typedef {{ x: number, y: number, width: number, height: number }} Box */
/** @typedef {Box & { part: Part, depth: number, isOpen: boolean }} Tile An open one shows its children. */

const HEADER = 20;
const PADDING = 2;
const LEAST_TILE_AREA = 500;
const LEAST_BUNCH_AREA = 4000;

/**
 * Gathers the children that would be too small to point at into bunches.
 * @param {Part} parent
 * @param {number} scale Square pixels for each byte.
 * @returns {Part[]}
 */
function visibleChildren(parent, scale) {
  /** @type {Part[]} */
  const runs = [];
  for (const child of parent.children.filter(({ size }) => size > 0)) {
    const last = runs.at(-1);
    if (last && last.children[0].size * scale < LEAST_TILE_AREA && last.size * scale < LEAST_BUNCH_AREA) {
      last.children.push(child);
      last.size += child.size;
    } else {
      runs.push({ kind: 'bunch', name: '', size: child.size, children: [child], parent, owner: parent.owner });
    }
  }
  return runs.map((run) =>
    run.children.length === 1 ? run.children[0] : { ...run, name: `${run.children.length} smaller` },
  );
}

/**
 * The squarified layout: fills a strip along the shorter side for as long as that makes its boxes more square.
 * @param {number[]} areas
 * @param {Box} box
 * @returns {Box[]}
 */
function squarify(areas, { x, y, width, height }) {
  const boxes = [];
  while (boxes.length < areas.length) {
    const side = Math.min(width, height);
    const strip = [];
    let [total, least, most, bestRatio] = [0, Infinity, 0, Infinity];
    for (const area of areas.slice(boxes.length)) {
      [least, most] = [Math.min(least, area), Math.max(most, area)];
      const square = ((total + area) / side) ** 2;
      const ratio = Math.max(most / square, square / least);
      if (ratio > bestRatio) break;
      [total, bestRatio] = [total + area, ratio];
      strip.push(area);
    }
    const thickness = total / side;
    const isColumn = width >= height;
    let offset = 0;
    for (const length of strip.map((area) => area / thickness)) {
      boxes.push(
        isColumn
          ? { x, y: y + offset, width: thickness, height: length }
          : { x: x + offset, y, width: length, height: thickness },
      );
      offset += length;
    }
    if (isColumn) [x, width] = [x + thickness, width - thickness];
    else [y, height] = [y + thickness, height - thickness];
  }
  return boxes;
}

/** @param {Box} box */
function snapToPixels({ x, y, width, height }) {
  const [left, top] = [Math.round(x), Math.round(y)];
  return { x: left, y: top, width: Math.round(x + width) - left, height: Math.round(y + height) - top };
}

/**
 * @param {Part} parent
 * @param {Box} box
 * @returns {Tile[]} Each comes before those that lie on it.
 */
function layOut(parent, box, depth = 0) {
  const scale = (box.width * box.height) / parent.children.reduce((sum, { size }) => sum + size, 0);
  const parts = visibleChildren(parent, scale);
  const areas = parts.map(({ size }) => size * scale);
  return squarify(areas, box).flatMap((exact, index) => {
    const [part, { x, y, width, height }] = [parts[index], snapToPixels(exact)];
    const isOpen = part.kind !== 'bunch' && part.children.length > 0 && width >= 70 && height >= 60;
    const tile = { part, depth, isOpen, x, y, width, height };
    const inside = { x: x + PADDING, y: y + HEADER, width: width - 2 * PADDING, height: height - HEADER - PADDING };
    return isOpen ? [tile, ...layOut(part, inside, depth + 1)] : [tile];
  });
}

module.exports = { layOut };

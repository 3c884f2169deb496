// Draws the tiles, and moves the focus among them.
'use strict';

const { formatSize } = require('../../words.js');
const { printable } = require('../prose.js');
const { element } = require('./dom.js');
const { layOut } = require('./layout.js');
const { trailTo } = require('./tree.js');

/** @typedef {import('./tree.js').Part} Part */
/** @typedef {import('./layout.js').Tile & { button: HTMLButtonElement }} Drawn */

/** @type {Record<string, [number, number] | undefined>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * The parts with all that holds them.
 * @param {Part[]} parts
 */
function withAncestors(parts) {
  return new Set(parts.flatMap(trailTo));
}

/**
 * How far `to` lies from `from` in a direction. Going sideways costs more.
 * @param {Drawn} from
 * @param {Drawn} to
 * @param {[number, number]} direction
 */
function travel(from, to, [dx, dy]) {
  /** @type {('x' | 'y' | 'width' | 'height')[]} */
  const [start, length, across] = dx ? ['x', 'width', 'y'] : ['y', 'height', 'x'];
  const gap = dx + dy > 0 ? to[start] - from[start] - from[length] : from[start] - to[start] - to[length];
  return gap < -1 || to === from ? Infinity : gap + Math.abs(to[across] - from[across]) / 2;
}

class Treemap {
  /** @type {Drawn[]} */
  #tiles = [];

  /**
   * @param {HTMLElement} container
   * @param {object} hooks
   * @param {(made: HTMLElement, part: Part) => void} hooks.paint
   * @param {(part: Part) => void} hooks.onOpen
   * @param {(part: Part | undefined) => void} hooks.onPoint
   */
  constructor(container, { paint, onOpen, onPoint }) {
    this.container = container;
    this.paint = paint;
    container.addEventListener('click', ({ target }) => {
      const tile = this.#tileOf(target);
      if (tile) onOpen(tile.part);
    });
    for (const type of ['pointerover', 'pointerleave', 'focusin']) {
      container.addEventListener(type, ({ target }) => onPoint(this.#tileOf(target)?.part));
    }
    container.addEventListener('keydown', (event) => this.#move(event));
  }

  /** @param {EventTarget | null} target */
  #tileOf(target) {
    const button = target instanceof Element && target.closest('.tile');
    return this.#tiles.find((tile) => tile.button === button);
  }

  /** @param {KeyboardEvent} event */
  #move(event) {
    const [from, direction] = [this.#tileOf(event.target), DIRECTIONS[event.key]];
    if (!from || !direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    const [nearest] = this.#tiles
      .filter(({ depth }) => depth === from.depth)
      .map((tile) => ({ tile, distance: travel(from, tile, direction) }))
      .filter(({ distance }) => distance < Infinity)
      .sort((a, b) => a.distance - b.distance);
    if (nearest) this.#makeTabStop(nearest.tile).focus();
  }

  /** @param {Drawn} chosen */
  #makeTabStop(chosen) {
    for (const tile of this.#tiles) tile.button.tabIndex = tile === chosen ? 0 : -1;
    return chosen.button;
  }

  /** @param {import('./layout.js').Tile} tile */
  #createButton({ part, isOpen, depth, x, y, width, height }) {
    const size = formatSize(part.size);
    const className = `tile ${part.kind}${isOpen ? ' open' : ''}`;
    const button = element('button', { className, ariaLabel: printable(`${part.name}, ${size}`) });
    if (width >= 36 && height >= 19) button.append(element('span', { className: 'name' }, part.name));
    if (isOpen ? width >= 150 : width >= 56 && height >= 36)
      button.append(element('span', { className: 'size' }, size));
    button.style.cssText = `left:${x}px;top:${y}px;width:${width}px;height:${height}px;--depth:${Math.min(depth, 4)}`;
    this.paint(button, part);
    return button;
  }

  /**
   * @param {Part} view
   * @param {Part} origin The tile that is or holds this gets the focus, if the map has it.
   */
  draw(view, origin) {
    const hadFocus = this.container.contains(document.activeElement);
    const { clientWidth: width, clientHeight: height } = this.container;
    const tiles = layOut(view, { x: 0, y: 0, width, height }).filter((tile) => tile.width > 0 && tile.height > 0);
    this.#tiles = tiles.map((tile) => ({ ...tile, button: this.#createButton(tile) }));
    this.container.replaceChildren(...this.#tiles.map(({ button }) => button));
    if (tiles.length === 0) return;
    const trail = withAncestors([origin]);
    const stop = this.#makeTabStop(this.#tiles.find(({ part }) => trail.has(part)) ?? this.#tiles[0]);
    if (hadFocus) stop.focus({ preventScroll: true });
  }

  /**
   * @param {Part} selected
   * @param {Part[] | undefined} matches Of a search.
   */
  mark(selected, matches) {
    const found = withAncestors(matches ?? []);
    const wholes = new Set(matches?.filter(({ children }) => children.length > 0));
    const trail = withAncestors([selected]);
    for (const { part, button, isOpen } of this.#tiles) {
      /** @param {Set<Part>} parts */
      const isIn = (parts) => (part.kind === 'bunch' ? part.children : [part]).some((member) => parts.has(member));
      const isFound = isIn(found) || trailTo(part).some((holder) => wholes.has(holder));
      button.classList.toggle('dimmed', Boolean(matches) && !isFound);
      button.classList.toggle('selected', part === selected || (!isOpen && isIn(trail)));
    }
  }
}

module.exports = { Treemap };

// What the side panel can show: an explanation, search results, duplicates and cycles.
'use strict';

const { countOf, formatSize } = require('../../words.js');
const { describeChain, describeCopies, explainGroup, explainModule } = require('../explanation.js');
const { listOf, printable, say } = require('../prose.js');
const { element } = require('./dom.js');
const { modulesIn, shortPath } = require('./tree.js');

/** @typedef {import('./tree.js').Part} Part */
/** @typedef {import('../prose.js').Span} Span */
/** @typedef {import('../prose.js').Explanation} Explanation */

const PAGE_LENGTH = 50;

/**
 * A list that grows when asked to.
 * @template T
 * @param {T[]} things
 * @param {(thing: T) => HTMLElement} render
 */
function longList(things, render) {
  const list = element('ul', { className: 'rows' });
  const more = element('button', { className: 'more' });
  const extend = () => {
    const shown = list.children.length;
    list.append(...things.slice(shown, shown + PAGE_LENGTH).map((thing) => element('li', {}, render(thing))));
    more.textContent = `Show more (${things.length - list.children.length} left)`;
    more.hidden = list.children.length === things.length;
    return list.children[shown];
  };
  more.onclick = () => /** @type {HTMLElement | null} */ (extend().querySelector('a, button'))?.focus();
  extend();
  return element('div', {}, list, more);
}

/**
 * @param {number} size
 * @param {number} whole
 */
function formatShare(size, whole) {
  const percent = (100 * size) / (whole || 1);
  return percent > 0 && percent < 0.1 ? 'under 0.1%' : `${percent.toFixed(1)}%`;
}

class Views {
  /**
   * @param {import('./catalogue.js').Catalogue} catalogue
   * @param {object} hooks
   * @param {(made: HTMLElement, part: Part) => void} hooks.paint
   * @param {(part: Part) => void} hooks.onReveal
   */
  constructor(catalogue, { paint, onReveal }) {
    this.catalogue = catalogue;
    this.graph = catalogue.graph;
    this.paint = paint;
    this.onReveal = onReveal;
  }

  /** @param {Span} span */
  #span(span) {
    if (typeof span === 'string') return span;
    if ('code' in span) return element('code', {}, span.code);
    const { module, line } = span;
    /** @param {Event} event */
    const onclick = (event) => {
      event.preventDefault();
      this.onReveal(this.catalogue.modules[module]);
    };
    const text = shortPath(this.graph, module) + (line ? `:${line}` : '');
    return element('a', { href: '#', title: printable(this.graph.paths[module]), onclick }, text);
  }

  /** @param {Span[]} spans */
  #line(spans) {
    return element('p', {}, ...spans.map((span) => this.#span(span)));
  }

  /** @param {import('../prose.js').Section} section */
  #section({ heading, items, isChain }) {
    const rows = items.map(({ text, excerpt, isAdvice }) => {
      const quoted = excerpt ? [element('pre', {}, excerpt)] : [];
      return element('li', { className: isAdvice ? 'advice' : '' }, this.#line(text), ...quoted);
    });
    return element('section', {}, element('h3', {}, heading), element(isChain ? 'ol' : 'ul', {}, ...rows));
  }

  /**
   * @param {Part[]} parts The largest first.
   * @param {(part: Part) => string} nameOf
   */
  #rows(parts, nameOf) {
    return longList(parts, (part) => {
      const row = element(
        'button',
        { className: 'row', onclick: () => this.onReveal(part) },
        element('span', { className: 'name' }, nameOf(part)),
        element('span', { className: 'size' }, part.parent ? formatSize(part.size) : 'no output'),
      );
      row.style.setProperty('--share', `${(100 * part.size) / (parts[0].size || 1)}%`);
      this.paint(row, part);
      return row;
    });
  }

  /**
   * @param {Part} part
   * @returns {Explanation}
   */
  #explain(part) {
    const { kind, module, owner } = part;
    if (module !== undefined) return explainModule(this.graph, module, { listsCopies: true });
    if (kind === 'package' && owner) return explainGroup(this.graph, owner.modules, { owner, listsLargest: false });
    if (kind === 'folder') return explainGroup(this.graph, modulesIn(part), { listsLargest: false });
    if (kind === 'runtime') {
      return { summary: [say`The code that the bundler adds to join, load and run the modules.`], sections: [] };
    }
    if (kind !== 'file') return { summary: [say`Choose a tile to see why it is in the bundle.`], sections: [] };
    const modules = modulesIn(part);
    const items = describeChain(this.graph, this.graph.chainTo(modules));
    return {
      summary: [say`An output file, made from ${countOf(modules.length, 'module')}.`],
      sections: items.length > 0 ? [{ heading: 'Shortest import chain', items, isChain: true }] : [],
    };
  }

  /**
   * @param {Part} part
   * @param {Part} root
   */
  details(part, root) {
    const { summary, sections } = this.#explain(part);
    const share = part.parent ? `, ${formatShare(part.size, root.size)} of all output` : '';
    const packages = part === root ? this.catalogue.drawn.filter(({ kind }) => kind === 'package') : [];
    /** @type {(heading: string, parts: Part[]) => HTMLElement[]} */
    const listed = (heading, parts) =>
      parts.length > 0
        ? [
            element(
              'section',
              {},
              element('h3', {}, heading),
              this.#rows(parts, ({ name }) => name),
            ),
          ]
        : [];
    return [
      element('h2', {}, this.catalogue.fullName(part)),
      ...(part.size > 0 ? [element('p', { className: 'muted' }, formatSize(part.size) + share)] : []),
      ...summary.map((line) => this.#line(line)),
      ...sections.map((section) => this.#section(section)),
      ...listed('Contents', part.children),
      ...listed('Packages', packages),
    ];
  }

  /** @param {Part[]} parts */
  matches(parts) {
    if (parts.length === 0) return [this.#line(say`No module, package or file has that in its name.`)];
    const size = this.graph.sizeOf([...new Set(parts.flatMap(modulesIn))]);
    return [
      element('p', { className: 'muted' }, `Their modules make ${formatSize(size)}.`),
      this.#rows(parts, (part) => this.catalogue.fullName(part)),
    ];
  }

  /** @param {import('../packages.js').Package[][]} duplicates */
  duplicates(duplicates) {
    if (duplicates.length === 0) return [this.#line(say`No package is bundled more than once.`)];
    const list = longList(duplicates, (copies) => {
      const heading = `${copies[0].name} is bundled ${copies.length} times`;
      const section = this.#section({ heading, items: describeCopies(this.graph, copies) });
      const parts = copies.map((copy) => this.catalogue.partOfPackage(copy)).sort((a, b) => b.size - a.size);
      section.firstElementChild?.after(this.#rows(parts, ({ name }) => name));
      return section;
    });
    return [list];
  }

  cycles() {
    const { graph } = this;
    if (graph.cycles.length === 0) return [this.#line(say`No modules import one another in a cycle.`)];
    // The project's own are those that can be mended.
    const isForeign = (/** @type {number[]} */ cycle) => Number(cycle.every((module) => graph.packageOf[module]));
    const cycles = graph.cycles.toSorted((a, b) => isForeign(a) - isForeign(b) || b.length - a.length);
    const list = longList(cycles, (cycle) => {
      const loop = graph.loopThrough(cycle, cycle[0]);
      const homes = new Set(cycle.map((module) => graph.packageOf[module]?.name ?? 'the project'));
      const heading = `${countOf(cycle.length, 'module')} in ${listOf([...homes], 2).join('')}`;
      const section = this.#section({ heading, items: describeChain(graph, loop), isChain: true });
      if (loop.length === cycle.length) return section;
      const parts = cycle.map((module) => this.catalogue.modules[module]).sort((a, b) => b.size - a.size);
      const members = this.#rows(parts, (part) => this.catalogue.fullName(part));
      section.append(element('details', {}, element('summary', {}, `All ${cycle.length} modules`), members));
      return section;
    });
    const note = 'In a cycle, one module runs before another that it imports, and may read its exports too early.';
    return [element('p', { className: 'muted' }, note), list];
  }
}

module.exports = { Views };

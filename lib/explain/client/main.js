// Holds what is zoomed, selected and searched for, and keeps the page in step with that.
'use strict';

const { countOf, formatSize } = require('../../words.js');
const { Graph } = require('../graph.js');
const { printable } = require('../prose.js');
const { Catalogue } = require('./catalogue.js');
const { byId, element } = require('./dom.js');
const { buildTree, modulesIn, trailTo } = require('./tree.js');
const { Treemap } = require('./treemap.js');
const { Views } = require('./views.js');

/** @typedef {import('./tree.js').Part} Part */
/** @typedef {'Details' | 'Matches' | 'Duplicates' | 'Cycles'} Tab */

const PROJECT_HUE = 255;
const PACKAGE_HUES = [155, 65, 320, 195, 30, 120, 295, 90, 355, 175];

const graph = new Graph(JSON.parse(byId('reasons').textContent ?? ''));
const root = buildTree(graph);
const catalogue = new Catalogue(graph, root);
const duplicates = graph.duplicates();
const duplicated = new Set(duplicates.flat());
const packageNames = [...new Set(catalogue.drawn.flatMap(({ owner }) => owner?.name ?? []))];
const hues = new Map(packageNames.map((name, rank) => [name, PACKAGE_HUES[rank % PACKAGE_HUES.length]]));

const search = /** @type {HTMLInputElement} */ (byId('search'));
const treemap = new Treemap(byId('map'), { paint, onOpen: open, onPoint: showPointed });
const views = new Views(catalogue, { paint, onReveal: reveal });

let view = root;
let selected = root;
/** @type {Part[] | undefined} */
let matches;
/** The browser's history holds indexes into this. */
const visits = [{ view, selected }];

/**
 * The project has one colour, each package another, and what is neither has none.
 * @param {HTMLElement} made
 * @param {Part} part
 */
function paint(made, { kind, owner, parent }) {
  const isNeutral = kind === 'file' || kind === 'runtime' || (kind === 'bunch' && !owner && parent?.kind !== 'folder');
  made.style.setProperty('--hue', String(owner ? hues.get(owner.name) : PROJECT_HUE));
  made.classList.toggle('neutral', isNeutral);
  made.classList.toggle('duplicate', kind === 'package' && owner !== undefined && duplicated.has(owner));
}

/** @param {Part | undefined} part */
function showPointed(part) {
  const names = part ? trailTo(part).slice(1) : [];
  const text = part ? `${formatSize(part.size)} · ${names.map(({ name }) => name).join(' › ')}` : '';
  byId('pointed').textContent = printable(text);
}

/** @param {Tab} current */
function showTab(current) {
  /** @type {Record<Tab, { count?: number, render: () => HTMLElement[] }>} */
  const tabs = {
    Details: { render: () => views.details(selected, root) },
    Matches: { count: matches?.length, render: () => views.matches(matches ?? []) },
    Duplicates: { count: duplicates.length, render: () => views.duplicates(duplicates) },
    Cycles: { count: graph.cycles.length, render: () => views.cycles() },
  };
  const names = /** @type {Tab[]} */ (Object.keys(tabs)).filter((name) => matches || name !== 'Matches');
  const buttons = names.map((name, index) => {
    const { count } = tabs[name];
    const badge =
      count === undefined ? [] : [' ', element('span', { className: count ? 'count some' : 'count' }, `${count}`)];
    /** @param {KeyboardEvent} event */
    const onkeydown = ({ key }) => {
      const step = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
      if (step !== 0) showTab(names[(index + step + names.length) % names.length]);
    };
    const properties = { role: 'tab', ariaSelected: String(name === current), onclick: () => showTab(name), onkeydown };
    return element('button', properties, name, ...badge);
  });
  replaceKeepingFocus(byId('tabs'), buttons, buttons[names.indexOf(current)]);
  const panel = Object.assign(byId('panel'), { ariaLabel: current, scrollTop: 0 });
  replaceKeepingFocus(panel, tabs[current].render(), panel);
}

/**
 * @param {HTMLElement} container
 * @param {HTMLElement[]} children
 * @param {HTMLElement} heir Gets the focus if one of the old children had it.
 */
function replaceKeepingFocus(container, children, heir) {
  const hadFocus = container.contains(document.activeElement);
  container.replaceChildren(...children);
  if (hadFocus) heir.focus();
}

/** @param {Part} origin What was in view before. */
function drawMap(origin) {
  const crumbs = trailTo(view).map((part) =>
    element('button', { onclick: () => open(part), ariaCurrent: part === view ? 'location' : null }, part.name),
  );
  replaceKeepingFocus(byId('trail'), crumbs, crumbs[crumbs.length - 1]);
  treemap.draw(view, origin);
  treemap.mark(selected, matches);
}

/** @param {(typeof visits)[number]} visit */
function show(visit) {
  const origin = view;
  ({ view, selected } = visit);
  if (view === origin) treemap.mark(selected, matches);
  else drawMap(origin);
  showTab('Details');
}

/** @param {(typeof visits)[number]} visit */
function go(visit) {
  if (visit.view !== view || visit.selected !== selected) history.pushState(visits.push(visit) - 1, '');
  show(visit);
}

/**
 * Selects a part that is on the screen, and zooms into it if it has children.
 * @param {Part} part
 */
function open(part) {
  go({ view: part.children.length > 0 ? part : view, selected: part });
}

/**
 * Like `open`, for a part that may be anywhere.
 * @param {Part} part
 */
function reveal(part) {
  go({ view: part.children.length > 0 ? part : (part.parent ?? view), selected: part });
}

function runSearch() {
  const query = search.value.trim();
  matches = query === '' ? undefined : catalogue.search(query);
  treemap.mark(selected, matches);
  showTab(matches ? 'Matches' : 'Details');
}

search.addEventListener('input', runSearch);
search.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && matches?.length) reveal(matches[0]);
  if (event.key !== 'ArrowDown' || !matches) return;
  event.preventDefault();
  showTab('Matches');
  byId('panel').querySelector('button')?.focus();
});
addEventListener('keydown', (event) => {
  if (event.target === search || event.ctrlKey || event.metaKey) return;
  if (event.key === '/') {
    event.preventDefault();
    search.focus();
    search.select();
  } else if ((event.key === 'Escape' || event.key === 'Backspace') && view.parent) {
    open(view.parent);
  }
});
// After a reload, the history names visits that are gone.
addEventListener('popstate', ({ state }) => show(visits[state] ?? visits[0]));

byId('totals').textContent = [
  `${formatSize(root.size)} in ${countOf(graph.files.length, 'file')}`,
  countOf(modulesIn(root).length, 'module'),
  countOf(packageNames.length, 'package'),
].join(' · ');
drawMap(root);
showTab('Details');
new ResizeObserver(() => drawMap(selected)).observe(byId('map'));

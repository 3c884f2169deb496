// `entry: './index.html'`: puts each page's scripts and stylesheets in its place in the config.
'use strict';

const path = require('node:path');
const { isPlainObject } = require('../config.js');
const { assign, dependOn } = require('../draft.js');
const { BundleError } = require('../errors.js');
const { contextOf, isInside, relativeName, requestFor } = require('../paths.js');
const { perform } = require('../steps.js');
const { sourcesOf } = require('./document.js');
const { Page } = require('./page.js');
const { emitPages } = require('./rewrite.js');

/** @typedef {import('./page.js').Run} Run */

/**
 * An entry that a page turns into, and the tags that it takes the place of.
 * @typedef {{ name: string, files: string[], hasCode: boolean, scripts?: Run, styles?: Run }} PageEntry
 * @typedef {{ page: Page, fileName: string, entries: PageEntry[] }} Plan
 */

/**
 * @param {unknown} request
 * @returns {request is string}
 */
const isPage = (request) => typeof request === 'string' && /\.html?$/i.test(request) && !/^[^./\\].*!|^!/.test(request);

/** @param {import('../builder.js').Draft} draft */
function adaptPages(draft) {
  const context = contextOf(draft.config);
  const { entry } = draft.config;
  const described = Object.entries(isPlainObject(entry) ? entry : { main: entry }).map(([name, value]) => {
    const { import: requests, ...rest } = isPlainObject(value) ? value : { import: value };
    const pages = [requests]
      .flat()
      .filter(isPage)
      .map((request) => path.resolve(context, request));
    return { name, value, rest, pages, others: [requests].flat().filter((request) => !isPage(request)) };
  });
  const files = described.flatMap(({ pages }) => pages);
  if (files.length === 0) return;
  dependOn(draft, files);

  const root = commonFolder(files);
  const read = readPages(files, [root, context], sourcesOf(draft.config.virtual, context));
  const names = new Set(described.filter(({ pages }) => pages.length < 2).map(({ name }) => name));
  /** @type {Plan[]} */
  const plans = [];
  /** @type {Record<string, unknown>} */
  const entries = (draft.config.entry = {});
  for (const { name, value, rest, pages, others } of described) {
    if (pages.length === 0) entries[name] = value;
    for (const file of new Set(pages)) {
      const page = read[files.indexOf(file)];
      const fileName = relativeName(root, file);
      const mainName = pages.length === 1 ? name : claim(names, fileName.replace(/\.\w+$/, ''));
      const plan = { page, fileName, entries: entriesOf(page, mainName, names, others.length > 0) };
      for (const [index, { name, files }] of plan.entries.entries()) {
        const requests = files.map((source) => requestFor(context, source));
        entries[name] = index === 0 ? { ...rest, import: [...others, ...requests] } : requests;
      }
      assign(draft, 'virtual', page.virtual);
      dependOn(draft, page.decidingFiles());
      plans.push(plan);
    }
  }
  draft.plugins.push({
    name: 'rsbundle:pages',
    /** @type {(options: unknown, bundle: Record<string, any>) => unknown} */
    generateBundle(_, bundle) {
      return perform(emitPages(plans, draft, this, bundle), draft.occasion.isSync);
    },
  });
}

/**
 * @param {string[]} files
 * @param {string[]} roots
 * @param {import('./document.js').Sources} sources
 */
function readPages(files, roots, sources) {
  try {
    const absent = files.filter((file) => !sources.has(file));
    if (absent.length === 0) return files.map((file) => new Page(file, roots, sources));
    throw new BundleError(
      absent.map((file) => ({ code: 'UNRESOLVED_ENTRY', message: 'This page does not exist', file })),
    );
  } catch (/** @type {any} */ error) {
    throw Object.assign(error, { watchFiles: files });
  }
}

/**
 * Pages keep their places relative to each other, so that the links between them hold.
 * @param {string[]} files
 */
function commonFolder(files) {
  let folder = path.dirname(files[0]);
  while (folder !== path.dirname(folder) && !files.every((file) => isInside(folder, file)))
    folder = path.dirname(folder);
  return folder;
}

/**
 * @param {Set<string>} taken
 * @param {string} wanted
 */
function claim(taken, wanted) {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}-${count}`;
  taken.add(name);
  return name;
}

/**
 * The first is the page's main entry. It has the last stylesheets too, so that the CSS of its scripts follows them all.
 * @param {Page} page
 * @param {string} name
 * @param {Set<string>} names
 * @param {boolean} hasOtherModules
 * @returns {PageEntry[]}
 */
function entriesOf(page, name, names, hasOtherModules) {
  const { runs } = page;
  const scripts = runs.find(({ kind }) => kind === 'deferred') ?? runs.findLast(({ kind }) => kind === 'script');
  const styles = runs.findLast(({ kind }) => kind === 'styles');
  const files = [...(styles?.files ?? []), ...(scripts?.files ?? [])];
  if (files.length === 0) {
    // A build needs an entry.
    files.push(`${page.file}.js`);
    page.virtual[files[0]] = '';
  }
  const others = runs
    .filter((run) => run !== scripts && run !== styles)
    .map((run) => {
      const hasCode = run.kind === 'deferred' || run.kind === 'script';
      return { name: claim(names, name), files: run.files, hasCode, [hasCode ? 'scripts' : 'styles']: run };
    });
  return [{ name, files, hasCode: Boolean(scripts) || hasOtherModules, scripts, styles }, ...others];
}

module.exports = { adaptPages };

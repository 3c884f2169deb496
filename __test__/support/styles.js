'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { after, before } = require('node:test');
const { bundle } = require('../..');
const { launch, open, serve } = require('./browser.js');
const { project, writeFiles } = require('./project.js');

/** Builds for the web into `dist/`, with the first file as the entry. */
async function buildSite(t, files, config = {}) {
  const dir = project(t, files);
  const output = { path: path.join(dir, 'dist'), ...config.output };
  const result = await bundle({ context: dir, entry: `./${Object.keys(files)[0]}`, ...config, output });
  return { dir, result };
}

function textOf({ files }, name) {
  const file = files.find(({ fileName }) => fileName === name);
  assert.ok(file, `${name} is not among ${files.map(({ fileName }) => fileName)}`);
  return file.code ?? Buffer.from(file.source).toString();
}

const namesOf = ({ files }, pattern = /./) =>
  files.map(({ fileName }) => fileName).filter((name) => pattern.test(name));

/** Starts Chromium for the enclosing suite, and returns a function that builds a site and opens its first entry. */
function useSites() {
  let browser;
  before(async () => (browser = await launch()));
  after(() => browser?.close());

  return async function visit(t, files, config = {}, { body = '', intercept } = {}) {
    const { dir, result } = await buildSite(t, files, config);
    const [{ css, imports, fileName }] = result.files;
    const links = css.map((name) => `<link rel="stylesheet" href="dist/${name}">`).join('');
    const type = config.output?.format === 'esm' ? 'module' : 'text/javascript';
    const scripts = [...imports, fileName]
      .map((name) => `<script type="${type}" src="dist/${name}"></script>`)
      .join('');
    writeFiles(dir, { 'index.html': `<!doctype html><link rel="icon" href="data:,">${links}<body>${body}${scripts}` });
    const { origin, requests } = await serve(t, dir, intercept);
    const { page, linesUntil } = await open(t, browser, `${origin}/index.html`);
    /** The computed value of a property, for a new element with these classes. */
    const styleOf = (classes, property) =>
      page.evaluate(
        ([className, name]) => {
          const element = Object.assign(globalThis.document.createElement('div'), { className });
          globalThis.document.body.append(element);
          return globalThis.getComputedStyle(element).getPropertyValue(name);
        },
        [classes, property],
      );
    return { dir, result, origin, requests, page, linesUntil, styleOf };
  };
}

module.exports = { buildSite, namesOf, textOf, useSites };

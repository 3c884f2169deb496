// Hot module replacement, in Chromium.
'use strict';

const assert = require('node:assert/strict');
const { after, before, describe, test } = require('node:test');
const { HtmlWebpackPlugin } = require('..');
const { launch, serve, skip } = require('./support/browser.js');
const { openServed, servedProject } = require('./support/serve.js');

describe('hot updates', { skip }, () => {
  let browser;
  before(async () => (browser = await launch()));
  after(() => browser.close());

  /** `updates(files, lines)` saves the files, and expects those lines without a reload. `reloads` expects one. */
  async function open(t, files, first, config, options) {
    const site = await servedProject(t, files, config, options);
    assert.ifError(site.builds[0].error);
    const tab = await openServed(t, browser, site.url);
    assert.deepEqual(await tab.lines(first.length), first);
    const expecting = (more) => async (changed, lines) => {
      const loads = tab.loads();
      assert.ifError((await site.edit(changed)).error);
      assert.deepEqual(await tab.lines(lines.length), lines);
      assert.equal(tab.loads(), loads + more, 'page loads');
    };
    return { ...site, ...tab, updates: expecting(0), reloads: expecting(1) };
  }
  const value = (text) => `export default ${JSON.stringify(text)};`;

  for (const hot of ['module.hot', 'import.meta.hot']) {
    test(`${hot}: a module accepts itself, and keeps data through dispose`, async (t) => {
      const source = (word) => `
        export {};
        const count = ${hot}.data?.count ?? 0;
        log("${word} " + count);
        ${hot}.dispose((data) => { data.count = count + 1; log("dispose ${word}"); });
        ${hot}.accept();`;
      const files = { 'index.js': 'import "./a.js"; log("index");', 'a.js': source('one') };
      const { updates } = await open(t, files, ['one 0', 'index']);
      await updates({ 'a.js': source('two') }, ['dispose one', 'two 1']);
      await updates({ 'a.js': source('three') }, ['dispose two', 'three 2']);
    });

    test(`${hot}: an update rises to the importer that accepts it`, async (t) => {
      const files = {
        'index.js': `import a from "./a.js"; import b from "./b.js"; log("index");
          ${hot}.accept(["./a.js", "./b.js"], () => log(a + " " + b));`,
        'a.js': 'import leaf from "./leaf.js"; log("a"); export default leaf;',
        'b.js': value('b1'),
        'leaf.js': value('leaf1'),
      };
      const { updates } = await open(t, files, ['a', 'index']);
      await updates({ 'leaf.js': value('leaf2') }, ['a', 'leaf2 b1']);
      await updates({ 'b.js': value('b2') }, ['leaf2 b2']);
    });

    test(`${hot}: invalidate passes an update on, up to a reload`, async (t) => {
      const source = (word) =>
        `export default "${word}"; ${hot}.accept(); globalThis.give = () => ${hot}.invalidate();`;
      const files = {
        'index.js': `import a from "./a.js"; log("index"); ${hot}.accept("./a.js", () => log(a));
          globalThis.giveUp = () => ${hot}.invalidate();`,
        'a.js': source('one'),
      };
      const { page, updates, lines, loads } = await open(t, files, ['index']);
      await updates({ 'a.js': `${source('two')} if (document.readyState === "complete") give();` }, ['two']);
      await page.evaluate('give()');
      assert.deepEqual(await lines(1), ['two']);
      await page.evaluate('giveUp()');
      assert.deepEqual([await lines(1), loads()], [['index'], 2]);
    });
  }

  test('import.meta.hot gives callbacks the new modules, and prunes', async (t) => {
    const own = (word) => `${value(word)} import.meta.hot.accept((next) => log("${word} to " + next.default));`;
    const files = {
      'index.js': 'import "./a.js"; import "./b.js"; import.meta.hot.accept("./b.js", (b) => log(b.default));',
      'a.js': own('one'),
      'b.js': `import "./c.js"; ${value('b1')}`,
      'c.js': 'import.meta.hot.prune(() => log("pruned"));',
    };
    const { updates } = await open(t, files, []);
    await updates({ 'a.js': own('two') }, ['one to two']);
    await updates({ 'b.js': value('b2') }, ['pruned', 'b2']);
  });

  test('listeners hear the start and the end of an update', async (t) => {
    const files = {
      'index.js': `import "./a.js"; import.meta.hot.accept("./a.js");
        import.meta.hot.on("vite:afterUpdate", ({ updates }) => log(updates[0].path));
        import.meta.hot.on("vite:beforeUpdate", log); import.meta.hot.off("vite:beforeUpdate", log);
        import.meta.webpackHot.addStatusHandler((status) => log(status));`,
      'a.js': 'log("first");',
    };
    const { updates } = await open(t, files, ['first']);
    await updates({ 'a.js': 'log("a");' }, ['apply', 'a', './a.js', 'idle']);
  });

  test('CommonJS and JSON', async (t) => {
    const files = {
      'index.js': 'require("./a.js"); require("./esm.js"); module.hot.accept("./a.js", () => log(require("./a.js")));',
      'a.js': 'module.exports = require("./data.json").word;',
      'data.json': { word: 'one' },
      'esm.js': 'import { word } from "./b.cjs"; import.meta.hot.accept("./b.cjs", () => log(word));',
      'b.cjs': 'exports.word = "b1";',
    };
    const { updates } = await open(t, files, []);
    await updates({ 'data.json': { word: 'two' } }, ['two']);
    await updates({ 'b.cjs': 'exports.word = "b2";' }, ['b2']);
  });

  test('an update holds only the changed factories, and those that are new', async (t) => {
    const accepting = (code) => `import "./same.js"; ${code}; import.meta.hot.accept();`;
    const files = { 'index.js': 'import "./a.js"; "INDEX".at();', 'a.js': accepting(''), 'same.js': '"SAME".at();' };
    const { updates, messages } = await open(
      t,
      { ...files, 'new.js': value('NEW'), 'old.cjs': 'exports.x = "OLD";' },
      [],
    );
    await updates({ 'a.js': accepting('log("TWO")') }, ['TWO']);
    await updates({ 'a.js': accepting('import word from "./new.js"; log(word)') }, ['NEW']);
    await updates({ 'a.js': accepting('import { x } from "./old.cjs"; log(x)') }, ['OLD']);
    const sent = messages.flatMap(({ update }) => update?.code.match(/"(INDEX|SAME|TWO|NEW|OLD)"/g).join() ?? []);
    assert.deepEqual(sent, ['"TWO"', '"NEW"', '"OLD"']);
  });

  const setups = {
    plain: {},
    ES5: { target: ['web', 'es5'] },
    'ES modules': { output: { format: 'esm' } },
    'shared chunks': { optimization: { runtimeChunk: 'single', splitChunks: { chunks: 'all' } } },
    'eval maps': { devtool: 'eval-source-map' },
    'source maps': { devtool: 'source-map', output: { filename: '[name].[contenthash].js', publicPath: '/' } },
  };
  for (const [name, config] of Object.entries(setups)) {
    test(`lazy chunks, loaded or not, and new ones: ${name}`, async (t) => {
      const lazy = (word) => `import "pkg"; log("${word}"); import.meta.hot.accept();`;
      const index = 'import "pkg"; import("./a.js"); globalThis.load = () => import("./b.js");';
      const files = {
        'index.js': index,
        'a.js': lazy('a1'),
        'b.js': lazy('b1'),
        'c.js': lazy('c1'),
        'node_modules/pkg/index.js': '',
      };
      const { page, updates, lines } = await open(t, files, ['a1'], { ...config, plugins: [new HtmlWebpackPlugin()] });
      await updates({ 'a.js': lazy('a2') }, ['a2']);
      await updates({ 'b.js': lazy('b2') }, []);
      await page.evaluate('load()');
      assert.deepEqual(await lines(1), ['b2']);
      await updates({ 'b.js': `${lazy('b3')} import("./c.js");` }, ['b3', 'c1']);
      await updates({ 'c.js': lazy('c2') }, ['c2']);
    });
  }

  test('two entries on a page share a connection', async (t) => {
    const own = (word) => `log("${word}"); import.meta.hot.accept();`;
    const config = { entry: { a: './a.js', b: ['./index.js', './b.js'] }, plugins: [new HtmlWebpackPlugin()] };
    const { updates, messages } = await open(t, { 'a.js': own('a1'), 'b.js': own('b1') }, ['a1', 'b1'], config);
    await updates({ 'b.js': own('b2') }, ['b2']);
    await updates({ 'a.js': own('a2') }, ['a2']);
    assert.equal(messages.filter(({ update }) => update).length, 2);
  });

  test('a page from another server gets updates', async (t) => {
    const site = await servedProject(t, { 'index.js': 'log("one"); module.hot.accept();' });
    site.write({ 'backend/page.html': `<script src="${site.url}main.js"></script>` });
    const { origin } = await serve(t, site.dir);
    const { lines, loads } = await openServed(t, browser, `${origin}/backend/page.html`);
    site.write({ 'index.js': 'log("two"); module.hot.accept();' });
    assert.deepEqual([await lines(2), loads()], [['one', 'two'], 1]);
  });

  test('a policy that forbids eval makes an update a reload', async (t) => {
    const devServer = { headers: { 'Content-Security-Policy': "script-src 'self'; style-src 'self'" } };
    const { reloads } = await open(t, { 'index.js': 'log("one"); module.hot.accept();' }, ['one'], { devServer });
    await reloads({ 'index.js': 'log("two"); module.hot.accept();' }, ['two']);
  });

  test('updates apply in order, though one has to wait', async (t) => {
    const source = (word, wait) => `await ${wait}; log("${word}"); import.meta.hot.accept();`;
    const { page, edit, lines } = await open(t, { 'index.js': 'import "./a.js";', 'a.js': source('one', 0) }, ['one']);
    await edit({ 'a.js': source('two', 'new Promise((resolve) => (globalThis.go = resolve))') });
    await edit({ 'a.js': source('three', 0) });
    await page.waitForFunction('globalThis.go && (go(), true)');
    assert.deepEqual(await lines(2), ['two', 'three']);
  });

  test('reloads when nothing accepts, a module declines, an update throws, or a worker changes', async (t) => {
    const files = {
      'index.js': `import a from "./a.js"; import "./b.js"; import "./c.js"; module.hot.accept(["./b.js", "./c.js"]);
        new Worker(new URL("./worker.js", import.meta.url)).onmessage = ({ data }) => log(a + " " + data);`,
      'a.js': value('a1'),
      'b.js': 'module.hot.decline();',
      'c.js': '',
      'worker.js': 'postMessage("w1");',
    };
    const { reloads } = await open(t, files, ['a1 w1']);
    await reloads({ 'a.js': value('a2') }, ['a2 w1']);
    await reloads({ 'b.js': 'exports.b = 2;' }, ['a2 w1']);
    await reloads({ 'c.js': 'if (document.readyState === "complete") throw new Error("late");' }, ['a2 w1']);
    await reloads({ 'worker.js': 'postMessage("w2");' }, ['a2 w2']);
  });

  test("hot: 'only' does not reload, and goes on updating", async (t) => {
    const own = (word) => `log("${word}"); import.meta.hot.accept();`;
    const files = { 'index.js': 'import "./a.js"; import "./b.js";', 'a.js': value('a1'), 'b.js': own('b1') };
    const { updates } = await open(t, files, ['b1'], { devServer: { hot: 'only' } });
    await updates({ 'a.js': value('a2') }, []);
    await updates({ 'b.js': own('b2') }, ['b2']);
  });

  test('a fix after an error is an update too', async (t) => {
    const own = (word) => `log("${word}"); import.meta.hot.accept();`;
    const files = { 'index.js': 'import "./a.js"; import "./b.js";', 'a.js': own('a1'), 'b.js': own('b1') };
    const { page, edit, updates } = await open(t, files, ['a1', 'b1']);
    await edit({ 'a.js': '(' });
    await edit({ 'b.js': own('b2') });
    await page.locator('#rsbundle-overlay').waitFor();
    await updates({ 'a.js': own('a1') }, ['b2']);
    await page.locator('#rsbundle-overlay').waitFor({ state: 'detached' });
  });

  test('an injected stylesheet is swapped, and goes with its import', async (t) => {
    const files = {
      'index.js': 'import "./a.css"; import.meta.hot.accept();',
      'a.css': 'body { color: rgb(1, 0, 0) }',
    };
    const config = { module: { rules: [{ test: /\.css$/, use: ['style-loader', 'css-loader'] }] } };
    const { page, edit, loads } = await open(t, files, [], config);
    await edit({ 'a.css': 'body { color: rgb(2, 0, 0) }' });
    await page.waitForFunction('getComputedStyle(document.body).color === "rgb(2, 0, 0)"');
    assert.equal(await page.locator('style').count(), 1);
    await edit({ 'index.js': 'import.meta.hot.accept();' });
    await page.locator('style').waitFor({ state: 'detached' });
    assert.equal(loads(), 1);
  });

  test('a lazy module comes to need a stylesheet that only another had', async (t) => {
    const page = 'export {}; log(getComputedStyle(document.body).color); import.meta.hot.accept();';
    const files = {
      'index.js': 'import("./a.js"); globalThis.load = () => import("./b.js");',
      'a.js': page,
      'b.js': 'import "./shared.css";',
      'shared.css': 'body { color: rgb(1, 0, 0) }',
    };
    const { updates } = await open(t, files, ['rgb(0, 0, 0)']);
    await updates({ 'a.js': `import "./shared.css"; ${page}` }, ['rgb(1, 0, 0)']);
  });

  test('a lazy module comes to need a chunk that only others shared', async (t) => {
    const files = {
      'index.js': 'import("./a.js"); globalThis.load = () => [import("./b.js"), import("./c.js")];',
      'a.js': 'export {}; log("alone"); import.meta.hot.accept();',
      'b.js': 'export * from "./shared.js";',
      'c.js': 'export * from "./shared.js";',
      'shared.js': 'export const word = "shared";',
    };
    const { updates } = await open(t, files, ['alone']);
    await updates({ 'a.js': 'import { word } from "./shared.js"; log(word); import.meta.hot.accept();' }, ['shared']);
  });

  test('React components keep their state, unless their hooks change', async (t) => {
    const counter = (label, more = '') => `
      import { useState } from "react";
      import { useWord } from "./word.js";
      import styles from "./a.module.css";
      export const STEP = 1;
      export default function Counter() {
        const [count, setCount] = useState(0);${more}
        return <button className={styles.a} onClick={() => setCount(count + 1)}>${label} {useWord()} {count}</button>;
      }`;
    const word = (text) => `import { useId } from "react"; export function useWord() { useId(); return "${text}"; }`;
    const files = {
      'index.html': '<div id="root"></div><script type="module" src="./main.jsx"></script>',
      'main.jsx': `import { createRoot } from "react-dom/client"; import Counter from "./Counter.tsx";
        createRoot(document.getElementById("root")).render(<Counter />);`,
      'Counter.tsx': counter('one'),
      'word.js': word('x'),
      'a.module.css': '.a { color: rgb(1, 0, 0) }',
    };
    const { page, edit, loads } = await open(t, files, [], { entry: './index.html' }, { packages: true });
    const shows = (name) => page.getByRole('button', { name, exact: true });
    await shows('one x 0').click();
    await edit({ 'Counter.tsx': counter('two') });
    await shows('two x 1').click();
    await edit({ 'word.js': word('y') });
    await shows('two y 2').waitFor();
    await edit({ 'a.module.css': '.a { color: rgb(2, 0, 0) } .b { top: 0 }' });
    await page.waitForFunction('getComputedStyle(document.querySelector("button")).color === "rgb(2, 0, 0)"');
    await edit({ 'Counter.tsx': counter('<') });
    await page.locator('#rsbundle-overlay').waitFor();
    await edit({ 'Counter.tsx': counter('three') });
    await shows('three y 2').click();
    await edit({ 'Counter.tsx': counter('four', 'useState(1);') });
    await shows('four y 0').waitFor();
    await edit({ 'Counter.tsx': counter('five', 'useState(1); throw new Error("render");') });
    await page.locator('button').waitFor({ state: 'detached' });
    await edit({ 'Counter.tsx': counter('six', 'useState(1);') });
    await shows('six y 0').waitFor();
    assert.equal(loads(), 1);
  });
});

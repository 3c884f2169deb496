'use strict';

const assert = require('node:assert/strict');
const { execFile, execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { promisify } = require('node:util');
const { bundle } = require('..');
const { isolatedBundler } = require('./support/isolated');
const { assertMentions, failure, onlyError } = require('./support/outcome');
const { buildAndRun, project, runNode, writeFiles } = require('./support/project');

const product = JSON.stringify(path.resolve(__dirname, '..'));
const posix = { skip: process.platform === 'win32' && 'Windows has no ulimit, mkfifo or permission bits' };
/** Permissions do not bind root. */
const nobody = process.getuid?.() === 0 ? { user: 65534 } : {};

/** Every file under `dir`, with its text. */
function contents(dir) {
  const names = fs.readdirSync(dir, { recursive: true }).filter((name) => fs.statSync(path.join(dir, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(dir, name), 'utf8')]));
}

function assertBlames({ errors }, ...words) {
  assert.ok(errors, 'the build succeeded');
  assert.notEqual(errors[0].code, 'INTERNAL_ERROR');
  assertMentions({ ...errors[0], message: `${errors[0].file}: ${errors[0].message}` }, ...words);
}

/** Runs `limited.cjs` under the shell's `ulimit`, and resolves to the JSON that it prints. */
async function runLimited(cwd, limit) {
  const args = ['-c', `ulimit ${limit} && exec "$0" limited.cjs`, process.execPath];
  return JSON.parse((await promisify(execFile)('sh', args, { cwd, timeout: 120_000, maxBuffer: 1 << 26 })).stdout);
}

/** One of each kind of input, all of which the output depends on. */
const everyInput = {
  'index.html': '<link rel="stylesheet" href="./page.css"><script type="module" src="./entry.ts"></script>',
  'page.css': '@import "./more.css"; a { background: url(./dot.png) }',
  'more.css': 'b { color: red }',
  'dot.png': 'png',
  'entry.ts': `
    import data from './data.json';
    import { kind } from './esm/kind.js';
    import { element } from './jsx/view.jsx';
    import { name } from 'pkg';
    console.log(data, kind, element, name, require.context('./pages').keys());`,
  'data.json': '[1]',
  'esm/package.json': { type: 'module' },
  'esm/kind.js': `import legacy from './legacy.cjs'; export const kind = typeof legacy;`,
  'esm/legacy.cjs': 'exports.__esModule = true; exports.default = 1;',
  'jsx/tsconfig.json': { extends: './base.json' },
  'jsx/base.json': { compilerOptions: { jsx: 'react', jsxFactory: 'String' } },
  'jsx/view.jsx': 'export const element = <p />;',
  'node_modules/pkg/package.json': { main: 'right.js' },
  'node_modules/pkg/right.js': `export const name = 'right';`,
  'node_modules/pkg/index.js': `export const name = 'wrong';`,
  'pages/one.js': 'export default 1;',
};
const inputs = Object.keys(everyInput).filter((name) => !/pkg\/index|pages/.test(name));

test('a named pipe in the place of any input is an error that names it, and blocks nothing', posix, async (t) => {
  const build = isolatedBundler(t, { patience: 30_000 });
  // Without its `main`, a package falls back on its index, in Node too.
  for (const name of inputs.filter((input) => !input.endsWith('right.js'))) {
    await t.test(name, async () => {
      const dir = project(t, everyInput);
      fs.rmSync(path.join(dir, name));
      execFileSync('mkfifo', [path.join(dir, name)]);
      const outcome = await build({ context: dir, entry: './index.html' });
      assertBlames(outcome, path.basename(name));
      assert.doesNotMatch(outcome.errors[0].hint ?? '', /Did you mean/);
    });
  }
});

test('a named pipe is not opened for a loader, a template, a copy or a context either', posix, async (t) => {
  const dir = project(t, {
    'entry.js': `console.log(require.context('./static').keys());`,
    'static/a.js': '',
    'loader.cjs': 'module.exports = (text) => text;',
    'limited.cjs': `
      const { bundle } = require(${product});
      const need = require('node:module').createRequire(${product} + '/');
      const [Copy, Html] = [need('copy-webpack-plugin'), need('html-webpack-plugin')];
      const pipe = __dirname + '/static/pipe.js';
      const configs = [
        { entry: './entry.js' },
        { entry: './entry.js', plugins: [new Copy({ patterns: ['static'] })] },
        { entry: './entry.js', plugins: [new Copy({ patterns: [pipe] })] },
        { entry: './entry.js', plugins: [new Html({ template: pipe })] },
        { entry: './loader.cjs!' + pipe },
        { entry: pipe, resolveId: (id) => id },
        { entry: pipe, resolveId: (id) => id, module: { rules: [{ loader: './loader.cjs' }] } },
        { entry: './entry.js', plugins: [{ name: 'loads', async buildStart() { await this.load({ id: pipe }); } }] },
      ];
      const outcome = (config) => bundle(config).then((result) => JSON.stringify(result.files), (error) => error.message);
      Promise.all(configs.map(outcome)).then((all) => console.log(JSON.stringify(all)));`,
  });
  execFileSync('mkfifo', [path.join(dir, 'static/pipe.js')]);
  const [context, copy, ...refusals] = JSON.parse(await runNode(['limited.cjs'], { cwd: dir }));
  for (const files of [context, copy])
    assert.deepEqual([files.includes('a.js'), files.includes('pipe')], [true, false]);
  for (const message of refusals) assert.match(message, /^(?!\[{)[^]*pipe\.js/);
});

test('an input that may not be read is an error that says so', posix, async (t) => {
  const build = isolatedBundler(t, nobody);
  const dir = project(t, everyInput);
  fs.chmodSync(dir, 0o755);
  const config = { context: dir, entry: './index.html' };
  assert.equal((await build(config)).errors, undefined);
  for (const name of [...inputs, 'pages', 'esm']) {
    await t.test(name, async () => {
      fs.chmodSync(path.join(dir, name), 0);
      const outcome = await build(config);
      fs.chmodSync(path.join(dir, name), 0o755);
      assertBlames(outcome, path.basename(name), 'denied');
    });
  }
});

test('a read-only output folder is reported, and no file in or beside it changes', posix, async (t) => {
  const before = { 'main.js': 'old', 'chunks/old.js': 'old' };
  const dir = project(t, { 'src/index.js': `import('./lazy.js');`, 'src/lazy.js': 'console.log(1);' });
  const dist = path.join(dir, 'dist');
  writeFiles(dist, before);
  [dir, dist].forEach((folder) => fs.chmodSync(folder, 0o777));
  fs.chmodSync(path.join(dist, 'chunks'), 0o555);
  const output = { path: dist, chunkFilename: 'chunks/[id].js', clean: true };
  const outcome = await isolatedBundler(t, nobody)({ context: dir, output });
  fs.chmodSync(path.join(dist, 'chunks'), 0o755);
  assert.equal(outcome.errors[0].code, 'WRITE_FAILED');
  assertBlames(outcome, 'chunks', 'denied');
  assert.deepEqual(contents(dist), before);
});

test('a disk that fills up part of the way leaves the last output whole', posix, async (t) => {
  const before = { 'main.js': 'old', 'stale.js': 'old' };
  const dir = project(t, {
    'src/index.js': `import('./big.js');`,
    'src/big.js': `console.log('${'x'.repeat(100_000)}');`,
    'limited.cjs': `
      process.on('SIGXFSZ', () => {});
      require(${product}).bundle({ output: { path: __dirname + '/dist', clean: true } })
        .then(() => console.log('{}'), ({ errors }) => console.log(JSON.stringify({ errors })));`,
  });
  writeFiles(path.join(dir, 'dist'), before);
  const outcome = await runLimited(dir, '-f 16');
  assertBlames(outcome, 'dist', 'too large');
  assert.equal(outcome.errors[0].code, 'WRITE_FAILED');
  assert.deepEqual(contents(path.join(dir, 'dist')), before);
});

test('a thousand files build and are written with few open at once', posix, async (t) => {
  const names = Array.from({ length: 1000 }, (_, index) => `m${index}.js`);
  const dir = project(t, {
    ...Object.fromEntries(names.map((name) => [`src/${name}`, 'export default 1;'])),
    'src/index.js': `
      Promise.all([${names.map((name, index) => `${index % 8 ? 'require' : 'import'}('./${name}')`)}])
        .then((all) => console.log(all.reduce((sum, one) => sum + one.default, 0)));`,
    'limited.cjs': `
      process.env.RSBUNDLE_THREADS = '4';
      require(${product}).bundle({ target: 'node', output: { path: __dirname + '/dist' } })
        .then(({ files }) => console.log(files.length));`,
  });
  assert.equal(await runLimited(dir, '-n 48'), 126);
  assert.equal(await runNode(['dist/main.js'], { cwd: dir }), '1000\n');
});

test('a file that cannot be opened for want of descriptors is not taken to be absent', posix, async (t) => {
  const dir = project(t, {
    ...everyInput,
    // Descriptors run out when one module is loaded, and come back at the next question. Sources come from memory.
    'limited.cjs': `
      const fs = require('node:fs');
      const { bundle } = require(${product});
      const sources = new Map(${JSON.stringify(Object.entries(everyInput))}.map(([name, text]) => [__dirname + '/' + name, text]));
      const held = [];
      const release = () => held.splice(0).forEach((descriptor) => fs.closeSync(descriptor));
      async function outcome(victim) {
        function load(id) {
          try {
            while (id.endsWith(victim)) held.push(fs.openSync(__filename));
          } catch {}
          return sources.get(id);
        }
        const virtual = { './esm.js': "export * from './esm/kind.js'", './pkg.js': "export * from 'pkg'",
          './context.js': "export default require.context('./pages').keys()" };
        const build = (entry) => bundle({ entry, virtual, load, output: { format: 'esm' } })
          .then(({ code }) => ({ code }), ({ errors }) => ({ errors })).finally(release);
        return [await build('./esm.js'), await build('./pkg.js'), await build('./context.js'), await build('./jsx/view.jsx')];
      }
      (async () => {
        const outcomes = [];
        for (const victim of ['none', '/esm.js', '/kind.js', '/pkg.js', '/context.js', '/view.jsx']) outcomes.push(await outcome(victim));
        console.log(JSON.stringify(outcomes));
      })();`,
  });
  const [expected, ...starved] = await runLimited(dir, '-n 128');
  assert.ok(expected.every(({ code }) => code));
  for (const [index, outcome] of starved.flatMap((outcomes) => [...outcomes.entries()])) {
    if (outcome.errors) assertBlames(outcome, 'open files');
    else assert.equal(outcome.code, expected[index].code);
  }
});

test('a link that leads to itself, or nowhere, is an error at the import', async (t) => {
  const dir = project(t, {
    'a.js': `import './self.js';\nimport './ping/x.js';\nimport './dangling.js';\nimport 'pkg';`,
  });
  fs.mkdirSync(path.join(dir, 'node_modules'));
  const links = {
    'self.js': 'self.js',
    ping: 'pong',
    pong: 'ping',
    'dangling.js': 'gone.js',
    'node_modules/pkg': 'pkg',
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(dir, name));
  for (const symlinks of [true, false]) {
    const { errors } = await failure(bundle({ context: dir, entry: './a.js', resolve: { symlinks } }));
    assert.deepEqual(
      errors.map(({ code, line }) => [code, line]),
      [1, 2, 3, 4].map((line) => ['UNRESOLVED_IMPORT', line]),
    );
  }
});

test('a folder that links to itself holds each module once', async (t) => {
  const dir = project(t, {
    'src/index.js': `import './again/again/once.js'; import './once.js';`,
    'src/once.js': `console.log('once');`,
  });
  fs.symlinkSync('.', path.join(dir, 'src/again'), 'dir');
  assert.equal((await buildAndRun(dir)).stdout, 'once\n');
});

test('a walk of folders ends, though links lead back up', async (t) => {
  const build = isolatedBundler(t, { patience: 30_000 });
  const dir = project(t, {
    'pages/a.js': `export default 'page a';`,
    'context.js': `console.log(require.context('./pages').keys());`,
    'template.js': 'import(`./pages/${name}.js`);',
    'glob.js': `console.log(import.meta.glob('./pages/**/*.js'));`,
    'unlinked.js': `import './pages/loop.js';`,
    'pages/loop.js': '',
  });
  for (const name of ['left', 'right']) fs.symlinkSync('.', path.join(dir, 'pages', name), 'dir');
  for (const entry of ['./context.js', './template.js', './glob.js']) {
    const { files, errors } = await build({ context: dir, entry });
    assert.equal(errors, undefined);
    assert.equal(files.filter(({ code }) => code.includes('page a')).length, 1);
  }
});

test('tsconfig files that extend each other are an error', async (t) => {
  const dir = project(t, {
    'src/index.ts': '',
    'tsconfig.json': { extends: './base.json' },
    'base.json': { extends: './tsconfig.json' },
  });
  assertMentions(await onlyError(bundle({ context: dir }), 'INVALID_CONFIG'), 'tsconfig.json');
});

test('a file that goes, or becomes a folder, between being found and being read is reported', async (t) => {
  for (const change of [fs.rmSync, (file) => (fs.rmSync(file), fs.mkdirSync(file))]) {
    const dir = project(t, { 'src/index.js': `import './a.js';`, 'src/a.js': '' });
    const load = { filter: { id: /a\.js$/ }, handler: (file) => void change(file) };
    assertMentions(await onlyError(bundle({ context: dir, load }), 'READ_FAILED'), 'src/a.js');
  }
});

test('a file that changes once it is read is in the code and the map as it was', async (t) => {
  const source = `import './a.js'; console.log('before');`;
  const dir = project(t, { 'src/index.js': source, 'src/a.js': '' });
  const load = { filter: { id: /a\.js$/ }, handler: () => writeFiles(dir, { 'src/index.js': 'after(' }) };
  const { stdout, result } = await buildAndRun(dir, { load, devtool: 'source-map' });
  assert.equal(stdout, 'before\n');
  assert.ok(JSON.parse(result.map).sourcesContent.includes(source));
});

test('a late diagnostic survives a change to the file that it points into', async (t) => {
  const source = `${'// padding\n'.repeat(9)}import { nope } from './a.js'; nope();`;
  for (const change of ['', 'é'.repeat(200), `.${'😀'.repeat(200)}`, undefined]) {
    const dir = project(t, { 'src/index.js': source, 'src/a.js': 'export {};' });
    const entry = path.join(dir, 'src/index.js');
    const handler = () => (change === undefined ? fs.rmSync(entry) : fs.writeFileSync(entry, change));
    const error = await onlyError(
      bundle({ context: dir, load: { filter: { id: /a\.js$/ }, handler } }),
      'MISSING_EXPORT',
    );
    assert.equal(error.file, entry);
  }
});

test('builds that write to one folder at once leave whole files and no drafts', async (t) => {
  const dir = project(t);
  const output = { path: path.join(dir, 'dist') };
  const build = (letter) =>
    bundle({ context: dir, output, virtual: { './src/index.js': `f("${letter.repeat(200_000)}")` } });
  const results = await Promise.all([...'abcdef'].map(build));
  const written = contents(output.path);
  assert.deepEqual(Object.keys(written), ['main.js']);
  assert.ok(results.some(({ code }) => code === written['main.js']));
});

test('a name in the wrong letter case gets a hint that says so, where the disk minds', async (t) => {
  const dir = project(t, {
    'Parts/Button.jsx': '',
    'UI.js': '',
    'Théme.css': '',
    'Logo.PNG': '',
    'node_modules/@scope/pkg/index.js': '',
    'node_modules/@scope/pkg/Deep.js': '',
  });
  const mindsCase = !fs.existsSync(path.join(dir, 'ui.js'));
  const cases = [
    ['a.js', `import './Parts/button.jsx';`, './Parts/Button.jsx'],
    ['a.js', `import './Parts/BUTTON';`, './Parts/Button'],
    ['a.js', `import './parts/Button.jsx';`, './Parts/Button.jsx'],
    ['a.js', `import './parts/button';`, './Parts/Button'],
    ['a.js', `require('./ui');`, './UI'],
    ['a.js', `import './Logo.png';`, './Logo.PNG'],
    ['a.js', `import './THÉME.css';`, './Théme.css'],
    ['a.js', `import '@Scope/pkg';`, '@scope/pkg'],
    ['a.js', `import '@scope/pkg/deep.js';`, '@scope/pkg/Deep.js'],
    ['a.css', `@import './théme.css';`, './Théme.css'],
    ['a.css', `a { background: url(logo.png) }`, 'Logo.PNG'],
    ['a.html', `<script type="module" src="./ui.js"></script>`, 'UI.js'],
    ['a.html', `<img src="logo.png">`, 'Logo.PNG'],
  ];
  for (const [name, source, right] of cases) {
    await t.test(source, async () => {
      const building = bundle({ context: dir, entry: `./${name}`, virtual: { [name]: source } });
      if (mindsCase) assertMentions((await failure(building)).errors[0], right, 'letter case');
      else assert.notEqual((await building).files.length, 0);
    });
  }
});

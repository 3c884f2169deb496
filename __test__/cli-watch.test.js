'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { describe, test } = require('node:test');
const { CLI, cliProject } = require('./support/cli.js');

const READY = /Watching for changes/;
const logging = (text) => ({ 'src/index.js': `console.log(${text});` });
/** On Windows, `kill` ends a process without a signal that it could handle. */
const skip = process.platform === 'win32';

describe('watch', () => {
  for (const [title, args, files] of [
    ['--watch', ['--watch']],
    ['the command', ['watch']],
    ['`watch: true`', [], { 'webpack.config.js': 'module.exports = { watch: true };' }],
  ]) {
    test(`${title} rebuilds, outlasts an error, and ends well at SIGINT`, { skip }, async (t) => {
      const project = cliProject(t, { ...logging('1'), ...files });
      const { child, closed, until } = project.start([CLI, ...args]);
      await until(/main\.js.*Built 1 file.*Watching for changes/s);
      project.write(logging('('));
      await until(/index\.js:1:\d+.*Build failed/s);
      assert.equal(project.run('dist/main.js'), '1');
      project.write(logging('2'));
      await until(/Rebuilt in/);
      assert.equal(project.run('dist/main.js'), '2');
      child.kill('SIGINT');
      assert.equal(await closed, 0);
    });
  }

  test('what it says of the config, it says once', async (t) => {
    const project = cliProject(t, { ...logging('1'), 'webpack.config.js': 'module.exports = { cache: true };' });
    const { until } = project.start([CLI, '--watch']);
    await until(/with 1 warning/);
    project.write(logging('2'));
    assert.doesNotMatch((await until(/Rebuilt.*\n/))[0], /warning/);
  });

  test('a rebuild that is over its budget leaves the last output', async (t) => {
    const config = 'module.exports = { performance: { hints: "error", maxAssetSize: 500 } };';
    const project = cliProject(t, { ...logging('1'), 'webpack.config.js': config });
    const { until } = project.start([CLI, '--watch']);
    await until(READY);
    project.write(logging(`"${'x'.repeat(500)}"`));
    await until(/SIZE_LIMIT.*Build failed/s);
    assert.equal(project.run('dist/main.js'), '1');
    project.write(logging('2'));
    await until(/Rebuilt in/);
    assert.equal(project.run('dist/main.js'), '2');
  });

  test('--no-watch outranks the config', (t) => {
    const project = cliProject(t, { ...logging('1'), 'webpack.config.js': 'module.exports = { watch: true };' });
    assert.doesNotMatch(project.build('--no-watch').stdout, READY);
  });

  test('--watch-options-stdin ends with the input', async (t) => {
    const { child, closed, until } = cliProject(t, logging('1')).start([CLI, '-w', '--watch-options-stdin']);
    await until(READY);
    child.stdin.end();
    assert.equal(await closed, 0);
  });

  for (const [extension, importing, exporting] of [
    ['cjs', 'const word = require("./conf/word.cjs");', 'module.exports ='],
    ['mjs', 'import word from "./conf/word.mjs";', 'export default'],
    ['ts', 'import word from "./conf/word";', 'export default'],
  ]) {
    test(`restarts when a .${extension} config or its import changes, even if broken`, { skip }, async (t) => {
      const config = (suffix) => `${importing} ${exporting} { define: { WORD: JSON.stringify(word + "${suffix}") } };`;
      const word = (text) => ({ [`conf/word.${extension}`]: `${exporting} ${text};` });
      const name = `webpack.config.${extension}`;
      const project = cliProject(t, { ...logging('WORD'), ...word('"a"'), [name]: config('') });
      const { child, closed, until } = project.start([CLI, '--watch']);
      await until(READY);

      project.write(word('"b"'));
      await until(/word\.\w+ changed/).then(() => until(READY));
      assert.equal(project.run('dist/main.js'), 'b');

      project.write(word('('));
      await until(/word\.\w+:1:\d+.*Waiting for the config/s);
      project.write(word('"c"'));
      await until(READY);
      assert.equal(project.run('dist/main.js'), 'c');

      project.write({ 'saving.tmp': config('!') });
      fs.renameSync(path.join(project.root, 'saving.tmp'), path.join(project.root, name));
      await until(READY);
      assert.equal(project.run('dist/main.js'), 'c!');

      project.write(logging('WORD + "?"'));
      await until(/Rebuilt/);
      assert.equal(project.run('dist/main.js'), 'c!?');
      child.kill('SIGINT');
      assert.equal(await closed, 0);
    });
  }

  test('restarts when a config that is extended changes, or its import', async (t) => {
    const base = (expression) => ({
      'conf/base.mjs': `import word from "./word.mjs"; export default { define: { WORD: ${expression} } };`,
    });
    const project = cliProject(t, {
      ...logging('WORD'),
      ...base('word'),
      'conf/word.mjs': 'export default "1";',
      'webpack.config.js': 'module.exports = { extends: "./conf/base.mjs" };',
    });
    const { until } = project.start([CLI, '--watch']);
    await until(READY);
    for (const [files, printed] of [
      [base('word + "0"'), '10'],
      [{ 'conf/word.mjs': 'export default "2";' }, '20'],
    ]) {
      project.write(files);
      await until(/restarts.*Watching for changes/s);
      assert.equal(project.run('dist/main.js'), printed);
    }
  });

  test('restarts in the folder where it began, though the config leaves it', async (t) => {
    const config = (word) => ({
      'app/webpack.config.js': `process.chdir(__dirname); module.exports = { define: { WORD: "${word}" } };`,
    });
    const project = cliProject(t, { 'app/src/index.js': 'console.log(WORD);', ...config(1) });
    const { until } = project.start([CLI, '--watch', '-c', 'app/webpack.config.js']);
    await until(READY);
    project.write(config(2));
    await until(/restarts.*Watching for changes/s);
    assert.equal(project.run('app/dist/main.js'), '2');
  });

  test('polls for the config too, and notices one that is new', async (t) => {
    const project = cliProject(t, logging('typeof WORD'));
    const { until } = project.start([CLI, '--watch', '--watch-options-poll', '50']);
    await until(READY);
    project.write({ 'rsbundle.config.js': 'module.exports = { define: { WORD: 1 } };' });
    await until(READY);
    assert.equal(project.run('dist/main.js'), 'number');
  });

  test('waits for a config that is broken from the start, until its missing import appears', async (t) => {
    const project = cliProject(t, { ...logging('1'), 'webpack.config.js': 'module.exports = require("./base.js");' });
    const { until } = project.start([CLI, '--watch']);
    await until(/Waiting for the config/);
    project.write({ 'base.js': 'module.exports = {};' });
    await until(READY);
    assert.equal(project.run('dist/main.js'), '1');
  });

  test('configs that clean one folder remove only their own stale files', async (t) => {
    const project = cliProject(t, {
      ...logging('1'),
      'webpack.config.js': `module.exports = ["a", "b"].map((name) => ({
        name, output: { clean: true, filename: name + ".[contenthash].js" },
      }));`,
    });
    const { until } = project.start([CLI, '--watch']);
    await until(READY);
    project.write(logging('2'));
    await until(/Rebuilt.*Rebuilt/s);
    assert.deepEqual(
      project.list('dist').map((name) => `${name[0]}${project.run(`dist/${name}`)}`),
      ['a2', 'b2'],
    );
  });
});

describe('serve', () => {
  const SERVING = /Serving at (\S+)\n/;
  const text = async (url, name) => (await fetch(new URL(name, url))).text();

  test('serves a development build from memory, and follows the sources and the config', { skip }, async (t) => {
    const config = (word) => ({
      'webpack.config.js': `module.exports = (env) => ({
        devServer: { port: 1 }, define: { WORD: JSON.stringify("${word} " + env.WEBPACK_SERVE) },
      });`,
    });
    const project = cliProject(t, { ...logging('WORD, "mode " + process.env.NODE_ENV'), ...config('first') });
    const { child, closed, until } = project.start([CLI, 'serve', '--port', '0', '--host', '127.0.0.1', '--no-hot']);
    const [, url] = await until(SERVING);
    assert.match(url, /^http:\/\/127\.0\.0\.1:\d{2,}/);
    assert.match(await text(url, 'main.js'), /first true.*mode.*development/);

    project.write(logging('WORD, "edited"'));
    await until(/Rebuilt/);
    assert.match(await text(url, 'main.js'), /edited/);

    project.write(config('second'));
    const [, nextUrl] = await until(SERVING);
    assert.match(await text(nextUrl, 'main.js'), /second true/);
    assert.ok(!project.list('.').includes('dist'));
    child.kill('SIGINT');
    assert.equal(await closed, 0);
    await assert.rejects(fetch(nextUrl));
  });

  for (const [title, first, second] of [
    ['has a devServer', '', 'devServer: {}'],
    ['does not turn it off', 'devServer: false', ''],
  ]) {
    test(`its flags are for the config that ${title}`, async (t) => {
      const project = cliProject(t, {
        ...logging('1'),
        'webpack.config.js': `module.exports = [
          { output: { filename: "server.js" }, ${first} }, { output: { filename: "page.js" }, ${second} },
        ];`,
      });
      const [, url] = await project.start([CLI, 'serve', '--port', '0']).until(SERVING);
      assert.match(await text(url, 'page.js'), /console\.log\(1\)/);
      assert.deepEqual(project.list('dist'), ['server.js']);
    });
  }

  test('a port that is taken ends the command', async (t) => {
    const taken = net.createServer();
    await new Promise((resolve) => taken.listen(0, '127.0.0.1', resolve));
    t.after(() => taken.close());
    const { port } = taken.address();
    const { status, stderr } = cliProject(t, logging('1')).cli('serve', '--host', '127.0.0.1', '--port', `${port}`);
    assert.equal(status, 1);
    assert.match(stderr, RegExp(`^error: .*${port}`));
    assert.doesNotMatch(stderr, /node:internal/);
  });
});

'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, describe, test } = require('node:test');
const manifest = require('../package.json');

const CLI = path.join(__dirname, '..', manifest.bin.rsbundle);
const ESCAPE = '\x1b[';
const HELLO = { 'src/index.js': 'console.log("hello");' };

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'rsbundle-cli-')));
after(() => fs.rmSync(scratch, { recursive: true, force: true }));

/** Writes the files to a new folder, and returns ways to work in it. */
function createProject(files = {}) {
  const root = fs.mkdtempSync(path.join(scratch, 'project-'));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
  const node = (args, env) =>
    spawnSync(process.execPath, args, {
      cwd: root,
      encoding: 'utf8',
      env: { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, TERM: 'xterm', ...env },
    });
  const succeed = (args) => {
    const outcome = node(args);
    assert.equal(outcome.status, 0, outcome.stderr);
    return outcome;
  };
  return {
    root,
    node,
    cli: (...args) => node([CLI, ...args]),
    build: (...args) => succeed([CLI, ...args]),
    run: (...args) => succeed(args).stdout.trim(),
    read: (name) => fs.readFileSync(path.join(root, name), 'utf8'),
    list: (folder) => fs.readdirSync(path.join(root, folder)).sort(),
  };
}

describe('usage', () => {
  test('--help lists every option and builds nothing', () => {
    const project = createProject(HELLO);
    const { stdout } = project.build('--help');
    for (const option of ['--output', '--mode', '--target', '--format', '--devtool', '--help', '--version']) {
      assert.ok(stdout.includes(option), option);
    }
    assert.equal(project.build('-h').stdout, stdout);
    assert.deepEqual(project.list('.'), ['src']);
  });

  test('--version prints the version of the package', () => {
    for (const flag of ['--version', '-v']) assert.equal(createProject().build(flag).stdout, `${manifest.version}\n`);
  });

  test('--help and --version work where addons cannot be loaded', () => {
    assert.match(createProject().run('--no-addons', CLI, '--help'), /^Usage: rsbundle/);
    assert.equal(createProject().run('--no-addons', CLI, '--version'), manifest.version);
  });

  for (const [args, message] of [
    [['--minfy'], 'Unknown option --minfy.'],
    [['-x'], 'Unknown option -x.'],
    [['--constructor'], 'Unknown option --constructor.'],
    [['-o'], '-o needs a value.'],
    [['--output='], '--output needs a value.'],
    [['--mode', '--format', 'esm'], '--mode needs a value.'],
    [['--help=yes'], '--help takes no value.'],
  ]) {
    test(`refuses ${args.join(' ')}`, () => {
      const project = createProject(HELLO);
      const { status, stdout, stderr } = project.cli(...args);
      assert.equal(status, 2);
      assert.equal(stdout, '');
      assert.equal(stderr, `error: ${message}\nRun "rsbundle --help" to see the options.\n`);
      assert.deepEqual(project.list('.'), ['src']);
    });
  }
});

describe('entries and output', () => {
  test('builds ./src/index into dist by default', () => {
    const project = createProject({
      'src/index.ts': 'import { twice } from "./twice"; console.log(twice(21));',
      'src/twice.ts': 'export const twice = (n: number) => n * 2;',
    });
    project.build();
    assert.deepEqual(project.list('dist'), ['main.js']);
    assert.equal(project.run('dist/main.js'), '42');
  });

  test('an entry is a path, however it is written', () => {
    const project = createProject({ '.app/start.js': 'console.log("started");' });
    const entries = ['.app/start.js', './.app/start.js', '.app/start', path.join(project.root, '.app/start.js')];
    for (const [index, entry] of entries.entries()) {
      project.build(entry, '-o', `out/${index}`);
      assert.equal(project.run(`out/${index}/main.js`), 'started');
    }
  });

  test('several entries run in order, in one file', () => {
    const project = createProject({ 'a.js': 'console.log("a");', 'b.js': 'console.log("b");' });
    project.build('b.js', 'a.js');
    assert.deepEqual(project.list('dist'), ['main.js']);
    assert.equal(project.run('dist/main.js'), 'b\na');
  });

  test('-o FILE.js names the file, and lazy chunks go beside it', () => {
    const project = createProject({
      'src/index.js': 'import("./lazy.js").then((lazy) => console.log(lazy.word));',
      'src/lazy.js': 'export const word = "later";',
    });
    const { stdout } = project.build('-o', 'build/app.js', '--target', 'node');
    assert.equal(project.list('build').length, 2);
    for (const name of project.list('build')) assert.ok(stdout.includes(path.join('build', name)), stdout);
    assert.equal(project.run('build/app.js'), 'later');
  });

  test('a trailing slash makes -o a folder, whatever its name', () => {
    const project = createProject(HELLO);
    project.build('-o', 'chart.js/');
    assert.deepEqual(project.list('chart.js'), ['main.js']);
  });

  test('.mjs and .cjs choose the format, unless --format does', () => {
    const project = createProject({ 'src/index.js': 'export const answer = 42;' });
    project.build('-o', 'lib.mjs');
    assert.equal(project.run('-e', 'import("./lib.mjs").then((lib) => console.log(lib.answer))'), '42');
    project.build('-o', 'lib.cjs');
    assert.equal(project.run('-p', 'require("./lib.cjs").answer'), '42');
    project.build('-o', 'closed.cjs', '--format', 'iife');
    assert.equal(project.run('-p', 'require("./closed.cjs").answer'), 'undefined');
  });
});

describe('options', () => {
  test('--mode sets NODE_ENV, and defaults to production', () => {
    const project = createProject({ 'src/index.js': 'console.log(process.env.NODE_ENV);' });
    project.build();
    assert.equal(project.run('dist/main.js'), 'production');
    project.build('--mode=development');
    assert.equal(project.run('dist/main.js'), 'development');
  });

  test('--target can be repeated', () => {
    const project = createProject({ 'src/index.js': 'console.log(require("path")?.posix.join("a", "b"));' });
    assert.equal(project.cli().status, 1);
    project.build('--target', 'node', '--target', 'es2017');
    assert.ok(!project.read('dist/main.js').includes('?.'));
    assert.equal(project.run('dist/main.js'), 'a/b');
  });

  test('--devtool writes a map, which is listed only by the build that wrote it', () => {
    const project = createProject(HELLO);
    assert.match(project.build('--devtool', 'source-map').stdout, /main\.js\.map +\d+ B/);
    assert.deepEqual(JSON.parse(project.read('dist/main.js.map')).sources, ['../src/index.js']);
    for (const devtool of ['inline-source-map', 'false']) {
      assert.doesNotMatch(project.build('--devtool', devtool).stdout, /\.map/);
    }
  });

  test('a value that is not accepted is named, with those that are', () => {
    const { status, stderr } = createProject(HELLO).cli('--mode', 'fast');
    assert.equal(status, 1);
    for (const word of ['mode', 'fast', 'production']) assert.ok(stderr.includes(word), stderr);
  });
});

describe('reporting', () => {
  test('prints each file with its size in bytes, and the time', () => {
    const project = createProject({ 'src/index.js': 'console.log("héllo ✨");' });
    const { stdout, stderr } = project.build();
    const bytes = Buffer.byteLength(project.read('dist/main.js'));
    assert.equal(stdout.split('\n')[0], `  ${path.join('dist', 'main.js')}  ${bytes} B`);
    assert.match(stdout, /^Built 1 file in [\d.]+ m?s\.$/m);
    assert.equal(stderr, '');
  });

  test('gives larger sizes in kB and MB', () => {
    const logging = (length) => `console.log("${'x'.repeat(length)}");`;
    const project = createProject({ 'medium.js': logging(25_000), 'large.js': logging(2_500_000) });
    assert.match(project.build('medium.js').stdout, / 25\.\d kB$/m);
    assert.match(project.build('large.js').stdout, / 2\.50 MB$/m);
  });

  test('an error shows its position, frame and hint, and nothing is written', () => {
    const project = createProject({
      'src/index.js': '// Greets.\nimport { greting } from "./words.js";\nconsole.log(greting);',
      'src/words.js': 'export const greeting = "hello";',
    });
    const { status, stdout, stderr } = project.cli();
    assert.equal(status, 1);
    assert.equal(stdout, '');
    assert.match(stderr, /^error: /);
    assert.match(stderr, /index\.js:2:\d+/);
    assert.ok(stderr.includes('import { greting } from "./words.js";'), stderr);
    assert.match(stderr, /greeting/);
    assert.match(stderr, /^Build failed with 1 error\.$/m);
    assert.deepEqual(project.list('.'), ['src']);
  });

  test('reports every error', () => {
    const { stderr } = createProject({ 'src/index.js': 'import "./one.js";\nimport "./two.js";' }).cli();
    assert.equal(stderr.match(/^error: /gm).length, 2);
    assert.match(stderr, /^Build failed with 2 errors\.$/m);
  });

  test('a missing entry is named, with no stack trace', () => {
    const { status, stderr } = createProject().cli('nowhere.js');
    assert.equal(status, 1);
    assert.match(stderr, /nowhere\.js/);
    assert.doesNotMatch(stderr, /node:internal|lib[\\/]cli/);
  });

  test('an output folder that cannot be made fails the build', () => {
    const { status, stderr } = createProject({ ...HELLO, dist: 'a file' }).cli();
    assert.equal(status, 1);
    assert.match(stderr, /^error: .*dist/s);
  });

  test('warnings go to stderr and do not fail the build', () => {
    const project = createProject({ 'src/index.js': 'try { require("./gone.js"); } catch { console.log("caught"); }' });
    const { stdout, stderr } = project.build();
    assert.match(stderr, /^warning: .*gone\.js/s);
    assert.match(stdout, /with 1 warning\.$/m);
    assert.equal(project.run('dist/main.js'), 'caught');
  });

  test('colours a stream only if it is a terminal and NO_COLOR is not set', () => {
    const project = createProject({
      'src/index.js': 'try { require("./gone.js"); } catch {}',
      'terminal.js': 'for (const name of process.env.TERMINALS.split(",")) process[name].isTTY = true;',
    });
    const colouredStreams = (env) => {
      const outcome = project.node(['--require', './terminal.js', CLI], env);
      assert.equal(outcome.status, 0, outcome.stderr);
      return ['stdout', 'stderr'].filter((name) => outcome[name].includes(ESCAPE));
    };
    assert.deepEqual(colouredStreams({ TERMINALS: 'stdout' }), ['stdout']);
    assert.deepEqual(colouredStreams({ TERMINALS: 'stderr' }), ['stderr']);
    assert.deepEqual(colouredStreams({ TERMINALS: 'stdout,stderr', NO_COLOR: '1' }), []);
  });
});

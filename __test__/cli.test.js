'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { gzipSync } = require('node:zlib');
const manifest = require('../package.json');
const { CLI, cliProject } = require('./support/cli.js');

const ESCAPE = '\x1b[';
const HELLO = { 'src/index.js': 'console.log("hello");' };
const WARNS = { 'src/index.js': 'try { require("./gone.js"); } catch { console.log("caught"); }' };
const AS_TERMINAL = {
  'terminal.js': 'for (const name of process.env.TERMINALS.split(",")) process[name].isTTY = true;',
};

describe('usage', () => {
  test('--help lists every option and builds nothing', (t) => {
    const project = cliProject(t, HELLO);
    const { stdout } = project.build('--help');
    for (const option of [
      '--config',
      '--env',
      '--watch',
      '--json',
      '--output',
      '--mode',
      '--target',
      '--format',
      '--devtool',
      '--help',
      '--version',
    ]) {
      assert.ok(stdout.includes(option), option);
    }
    assert.equal(project.build('-h').stdout, stdout);
    assert.deepEqual(project.list('.'), ['src']);
  });

  test('--version prints the version of the package', (t) => {
    for (const flag of ['--version', '-v']) assert.equal(cliProject(t).build(flag).stdout, `${manifest.version}\n`);
  });

  test('--help and --version work where addons cannot be loaded', (t) => {
    assert.match(cliProject(t).run('--no-addons', CLI, '--help'), /^Usage: rsbundle/);
    assert.equal(cliProject(t).run('--no-addons', CLI, '--version'), manifest.version);
  });

  for (const [args, message] of [
    [['--minfy'], 'Unknown option --minfy.'],
    [['-x'], 'Unknown option -x.'],
    [['--constructor'], 'Unknown option --constructor.'],
    [['-o'], '-o needs a value.'],
    [['--output='], '--output needs a value.'],
    [['--mode', '--format', 'esm'], '--mode needs a value.'],
    [['--help=yes'], '--help takes no value.'],
    [['--no-mode'], 'Unknown option --no-mode.'],
    [['--port', '80'], '--port is an option of "rsbundle serve".'],
    [['why'], '"rsbundle why" needs a file or a package name.'],
    [['-c', 'gone.js'], 'There is no config file gone.js.'],
    [['--config-name', 'a'], 'No config is named "a". None has a name.'],
  ]) {
    test(`refuses ${args.join(' ')}`, (t) => {
      const project = cliProject(t, HELLO);
      const { status, stdout, stderr } = project.cli(...args);
      assert.equal(status, 2);
      assert.equal(stdout, '');
      assert.equal(stderr, `error: ${message}\nRun "rsbundle --help" to see the options.\n`);
      assert.deepEqual(project.list('.'), ['src']);
    });
  }
});

describe('entries and output', () => {
  test('builds ./src/index into dist by default', (t) => {
    const project = cliProject(t, {
      'src/index.ts': 'import { twice } from "./twice"; console.log(twice(21));',
      'src/twice.ts': 'export const twice = (n: number) => n * 2;',
    });
    project.build();
    assert.deepEqual(project.list('dist'), ['main.js']);
    assert.equal(project.run('dist/main.js'), '42');
  });

  test('an entry is a path, however it is written', (t) => {
    const project = cliProject(t, { '.app/start.js': 'console.log("started");' });
    const entries = ['.app/start.js', './.app/start.js', '.app/start', path.join(project.root, '.app/start.js')];
    for (const [index, entry] of entries.entries()) {
      project.build(entry, '-o', `out/${index}`);
      assert.equal(project.run(`out/${index}/main.js`), 'started');
    }
  });

  test('an entry may be a package, and `--` ends the options', (t) => {
    const project = cliProject(t, {
      'node_modules/fill/index.js': 'console.log("fill");',
      '-a.js': 'console.log("a");',
    });
    project.build('build', 'fill', '--', '-a.js');
    assert.equal(project.run('dist/main.js'), 'fill\na');
  });

  test('several entries run in order, in one file', (t) => {
    const project = cliProject(t, { 'a.js': 'console.log("a");', 'b.js': 'console.log("b");' });
    project.build('b.js', 'a.js');
    assert.deepEqual(project.list('dist'), ['main.js']);
    assert.equal(project.run('dist/main.js'), 'b\na');
  });

  test('-o FILE.js names the file, and lazy chunks go beside it', (t) => {
    const project = cliProject(t, {
      'src/index.js': 'import("./lazy.js").then((lazy) => console.log(lazy.word));',
      'src/lazy.js': 'export const word = "later";',
    });
    const { stdout } = project.build('-o', 'build/app.js', '--target', 'node');
    assert.equal(project.list('build').length, 2);
    for (const name of project.list('build')) assert.ok(stdout.includes(path.join('build', name)), stdout);
    assert.equal(project.run('build/app.js'), 'later');
  });

  test('a trailing slash makes -o a folder, whatever its name', (t) => {
    const project = cliProject(t, HELLO);
    project.build('-o', 'chart.js/');
    assert.deepEqual(project.list('chart.js'), ['main.js']);
  });

  test('.mjs and .cjs choose the format, unless --format does', (t) => {
    const project = cliProject(t, { 'src/index.js': 'export const answer = 42;' });
    project.build('-o', 'lib.mjs');
    assert.equal(project.run('-e', 'import("./lib.mjs").then((lib) => console.log(lib.answer))'), '42');
    project.build('-o', 'lib.cjs');
    assert.equal(project.run('-p', 'require("./lib.cjs").answer'), '42');
    project.build('-o', 'closed.cjs', '--format', 'iife');
    assert.equal(project.run('-p', 'require("./closed.cjs").answer'), 'undefined');
  });
});

describe('options', () => {
  test('--output-public-path may be empty', (t) => {
    const project = cliProject(t, { 'src/index.js': 'console.log(1)' });
    for (const args of [['--output-public-path', ''], ['--output-public-path=']]) {
      assert.equal(JSON.parse(project.build(...args, '--json').stdout).publicPath, '');
    }
  });

  test('--mode sets NODE_ENV, and defaults to production', (t) => {
    const project = cliProject(t, { 'src/index.js': 'console.log(process.env.NODE_ENV);' });
    project.build();
    assert.equal(project.run('dist/main.js'), 'production');
    project.build('--mode=development');
    assert.equal(project.run('dist/main.js'), 'development');
  });

  test('--target can be repeated', (t) => {
    const project = cliProject(t, { 'src/index.js': 'console.log(require("path")?.posix.join("a", "b"));' });
    assert.equal(project.cli().status, 1);
    project.build('--target', 'node', '--target', 'es2017');
    assert.ok(!project.read('dist/main.js').includes('?.'));
    assert.equal(project.run('dist/main.js'), 'a/b');
  });

  test('--target takes a list, which ends where an entry begins', (t) => {
    const project = cliProject(t, { 'app.js': 'console.log(require("path")?.posix.sep);' });
    project.build('-t', 'node', 'es2017', 'app.js');
    assert.ok(!project.read('dist/main.js').includes('?.'));
    assert.equal(project.run('dist/main.js'), '/');
  });

  test('--devtool writes a map, which is listed only by the build that wrote it', (t) => {
    const project = cliProject(t, HELLO);
    assert.match(project.build('--devtool', 'source-map').stdout, /main\.js\.map +\d+ B/);
    assert.deepEqual(JSON.parse(project.read('dist/main.js.map')).sources, ['../src/index.js']);
    for (const devtool of ['inline-source-map', 'false']) {
      assert.doesNotMatch(project.build('--devtool', devtool).stdout, /\.map/);
    }
  });

  test('a value that is not accepted is named, with those that are', (t) => {
    const { status, stderr } = cliProject(t, HELLO).cli('--mode', 'fast');
    assert.equal(status, 1);
    for (const word of ['mode', 'fast', 'production']) assert.ok(stderr.includes(word), stderr);
  });
});

describe('reporting', () => {
  test('prints each file with its size in bytes, raw and gzipped, and the time', (t) => {
    const project = cliProject(t, { 'src/index.js': 'console.log("héllo ✨");' });
    const { stdout, stderr } = project.build();
    const code = project.read('dist/main.js');
    const sizes = `${Buffer.byteLength(code)} B  gzip ${gzipSync(code).length} B`;
    assert.equal(stdout.split('\n')[0], `  ${path.join('dist', 'main.js')}  ${sizes}`);
    assert.match(stdout, /^Built 1 file in [\d.]+ m?s\.$/m);
    assert.equal(stderr, '');
  });

  test('gives larger sizes in kB and MB', (t) => {
    const logging = (length) => `console.log("${'x'.repeat(length)}");`;
    const project = cliProject(t, { 'medium.js': logging(25_000), 'large.js': logging(2_500_000) });
    assert.match(project.build('medium.js').stdout, / 25\.\d kB {2}gzip \d+ B$/m);
    assert.match(project.build('large.js').stdout, / 2\.50 MB {2}gzip 2\.\d kB$/m);
  });

  test('lists stylesheets, assets and maps: all that is written', (t) => {
    const project = cliProject(t, {
      'src/index.js': 'import "./a.css"; console.log(new URL("./a.png", import.meta.url));',
      'src/a.css': 'a { color: red }',
      'src/a.png': Buffer.alloc(20_000, 1),
    });
    const { stdout } = project.build('--devtool', 'source-map');
    const listed = Array.from(stdout.matchAll(/^ {2}dist.(\S+)/gm), ([, name]) => name);
    assert.deepEqual(listed.sort(), project.list('dist'));
    assert.match(stdout, /main\.css +\d+ B +gzip +\d+ B$/m);
    assert.match(stdout, /\.png +20\.0 kB +gzip +\d+ B$/m);
  });

  test('a long list keeps the entry and the largest files, unless --stats verbose', (t) => {
    const pages = Array.from({ length: 60 }, (_, n) => [
      `src/pages/${n}.js`,
      `export default "${'x'.repeat(n * 99)}";`,
    ]);
    const project = cliProject(t, { 'src/index.js': 'import(`./pages/${name}.js`);', ...Object.fromEntries(pages) });
    const { stdout } = project.build();
    assert.match(stdout, /main\.js/);
    assert.match(stdout, /… and 21 more files/);
    assert.match(stdout, /^Built 61 files/m);
    assert.equal(project.build('--stats', 'verbose').stdout.match(/ gzip /g).length, 61);
  });

  test('--stats chooses what is printed', (t) => {
    const project = cliProject(t, WARNS);
    const printed = (...args) => {
      const { stdout, stderr } = project.build(...args);
      return [/main\.js/.test(stdout), /^Built/m.test(stdout), stderr.startsWith('warning')];
    };
    assert.deepEqual(printed('--stats', 'minimal'), [false, true, true]);
    assert.deepEqual(printed('--stats', 'errors-warnings'), [false, false, true]);
    assert.deepEqual(printed('--stats=errors-only'), [false, false, false]);
    assert.deepEqual(printed('--no-stats'), [false, false, false]);
  });

  test('an error shows its position, frame and hint, and nothing is written', (t) => {
    const project = cliProject(t, {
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

  test('reports every error', (t) => {
    const { stderr } = cliProject(t, { 'src/index.js': 'import "./one.js";\nimport "./two.js";' }).cli();
    assert.equal(stderr.match(/^error: /gm).length, 2);
    assert.match(stderr, /^Build failed with 2 errors\.$/m);
  });

  test('a missing entry is named, with no stack trace', (t) => {
    const { status, stderr } = cliProject(t).cli('nowhere.js');
    assert.equal(status, 1);
    assert.match(stderr, /nowhere\.js/);
    assert.doesNotMatch(stderr, /node:internal|lib[\\/]cli/);
  });

  test('an output folder that cannot be made fails the build', (t) => {
    const { status, stderr } = cliProject(t, { ...HELLO, dist: 'a file' }).cli();
    assert.equal(status, 1);
    assert.match(stderr, /^error: .*dist/s);
  });

  test('warnings go to stderr, and fail the build only with --fail-on-warnings', (t) => {
    const project = cliProject(t, WARNS);
    const { stdout, stderr } = project.build();
    assert.match(stderr, /^warning: .*gone\.js/s);
    assert.match(stdout, /with 1 warning\.$/m);
    assert.equal(project.run('dist/main.js'), 'caught');
    assert.equal(project.cli('--fail-on-warnings').status, 1);
  });

  test('colours a stream if it is a terminal, unless a variable or a flag decides', (t) => {
    const project = cliProject(t, { ...WARNS, ...AS_TERMINAL });
    const colouredStreams = (env, ...args) => {
      const outcome = project.node(['--require', './terminal.js', CLI, '--no-progress', ...args], env);
      assert.equal(outcome.status, 0, outcome.stderr);
      return ['stdout', 'stderr'].filter((name) => outcome[name].includes(ESCAPE));
    };
    assert.deepEqual(colouredStreams({ TERMINALS: 'stdout' }), ['stdout']);
    assert.deepEqual(colouredStreams({ TERMINALS: 'stderr' }), ['stderr']);
    assert.deepEqual(colouredStreams({ TERMINALS: 'stdout,stderr', NO_COLOR: '1' }), []);
    assert.deepEqual(colouredStreams({ TERMINALS: 'stdout,stderr' }, '--no-color'), []);
    assert.deepEqual(colouredStreams({ TERMINALS: 'stdin', FORCE_COLOR: '1' }), ['stdout', 'stderr']);
    assert.deepEqual(colouredStreams({ TERMINALS: 'stdin', NO_COLOR: '1' }, '--color'), ['stdout', 'stderr']);
  });
});

describe('progress', () => {
  // The build lasts for as many reports as it takes, however fast the machine is.
  const SLOW = {
    ...HELLO,
    ...AS_TERMINAL,
    'rsbundle.config.js': `
      let finish, reports = 0;
      module.exports = {
        load: () => new Promise((resolve) => {
          const timer = setInterval(() => {}, 1000);
          finish = () => (clearInterval(timer), resolve(null));
        }),
        onProgress: () => ++reports > 12 && finish?.(),
      };`,
  };

  test('a slow build shows a line on a terminal, and erases it', (t) => {
    const { status, stderr } = cliProject(t, SLOW).node(['-r', './terminal.js', CLI], { TERMINALS: 'stderr' });
    assert.equal(status, 0, stderr);
    assert.match(stderr, /Compiling/);
    assert.ok(!stderr.includes('\n') && stderr.endsWith(`\r${ESCAPE}K`), JSON.stringify(stderr));
  });

  test('a pipe gets none, or plain lines with --progress', (t) => {
    const project = cliProject(t, SLOW);
    assert.equal(project.build().stderr, '');
    assert.match(project.build('--progress').stderr, /^progress: Compiling\n(progress: \w+\n)*$/);
  });
});

describe('--json', () => {
  test('prints nothing but JSON, which describes the files and the modules', (t) => {
    const project = cliProject(t, WARNS);
    const stats = JSON.parse(project.build('--json').stdout);
    assert.deepEqual(stats.assets, [{ name: 'main.js', size: project.read('dist/main.js').length }]);
    assert.deepEqual(stats.entrypoints.main.assets, stats.assets);
    assert.deepEqual(stats.assetsByChunkName, { main: ['main.js'] });
    assert.equal(stats.outputPath, path.join(project.root, 'dist'));
    assert.ok(stats.modules.some(({ id }) => id === './src/index.js'));
    assert.deepEqual([stats.errorsCount, stats.warnings[0].code], [0, 'UNRESOLVED_OPTIONAL']);
  });

  test('holds the errors of a failed build, or of a broken config', (t) => {
    const project = cliProject(t, { 'src/index.js': 'import "./gone.js";', 'broken.js': 'throw new Error("no");' });
    for (const [args, code] of [
      [[], 'UNRESOLVED_IMPORT'],
      [['-c', 'broken.js'], 'CONFIG_FAILED'],
    ]) {
      const { status, stdout } = project.cli('--json', ...args);
      assert.notEqual(status, 0);
      assert.equal(JSON.parse(stdout).errors[0].code, code);
    }
  });

  test('saves to a file, and never to a source', (t) => {
    const project = cliProject(t, { 'app.js': 'console.log(require("./data.json"));', 'data.json': '7' });
    assert.match(project.build('app.js', '--json', 'out/stats.json').stdout, /^Built 1 file/m);
    assert.equal(JSON.parse(project.read('out/stats.json')).assets[0].name, 'main.js');
    assert.equal(JSON.parse(project.build('--json', 'app.js').stdout).errorsCount, 0);
    assert.match(project.cli('app.js', '--json', 'data.json').stderr, /OUTPUT_CONFLICT/);
    assert.equal(project.run('app.js'), '7');
  });

  test('spares a source that a link leads to, or that a failed build did not come to', (t) => {
    const project = cliProject(t, { 'src/index.js': 'require("./data.json");', 'src/data.json': '7' });
    fs.symlinkSync(path.join(project.root, 'src'), path.join(project.root, 'link'), 'junction');
    assert.match(project.cli('--json', 'link/data.json').stderr, /OUTPUT_CONFLICT/);
    project.build('--json', 'stats.json');

    project.write({ 'src/index.js': 'require("./data.json"' });
    assert.match(project.cli('--json', 'src/data.json').stderr, /OUTPUT_CONFLICT/);
    assert.equal(project.read('src/data.json'), '7');
    project.cli('--json', 'stats.json');
    assert.equal(JSON.parse(project.read('stats.json')).errorsCount, 1);
  });
});

describe('explaining', () => {
  const CHAIN = {
    'src/index.js': 'import { loud } from "./middle.js"; console.log(loud);',
    'src/middle.js': 'import { shout } from "shouter"; export const loud = shout("a");',
    'node_modules/shouter/index.js': 'exports.shout = (text) => text.toUpperCase();',
  };

  test('`why` prints the chain of imports, and writes nothing', (t) => {
    const project = cliProject(t, { ...CHAIN, 'app.config.js': 'module.exports = { output: { clean: true } };' });
    project.write({ 'dist/old.js': '' });
    const { stdout } = project.build('why', '-c', 'app.config.js', 'shouter');
    for (const name of ['index.js', 'middle.js', 'shouter']) assert.ok(stdout.includes(name), stdout);
    assert.deepEqual(project.list('dist'), ['old.js']);
  });

  test('`why` fails for a module that is not in the bundle', (t) => {
    const { status, stderr } = cliProject(t, CHAIN).cli('why', 'whisperer');
    assert.equal(status, 1);
    assert.match(stderr, /^error: .*"whisperer"/);
  });

  test('--analyze writes a page beside the output', (t) => {
    const project = cliProject(t, CHAIN);
    assert.ok(project.build('--analyze').stdout.includes(path.join('dist', 'report.html')));
    assert.deepEqual(project.list('dist'), ['main.js', 'report.html']);
    assert.match(project.read('dist/report.html'), /shouter/);
  });
});

test('the manual has every option', () => {
  const manual = fs.readFileSync(path.join(__dirname, '../docs/cli.md'), 'utf8');
  for (const name of require('../lib/cli/options.js').OPTIONS.keys()) assert.match(manual, RegExp(`\`--${name}[\` ]`));
});

'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { CLI, WEBPACK_CLI, cliProject } = require('./support/cli.js');

const HELLO = { 'src/index.js': 'console.log("hello");' };
const naming = (name) => `{ output: { filename: "${name}.js" } }`;

describe('finding the config', () => {
  test("rsbundle's name comes before webpack's, and --config before both", (t) => {
    const project = cliProject(t, { ...HELLO, '.webpack/webpack.config.js': `module.exports = ${naming('a')};` });
    project.build();
    project.write({ 'webpack.config.js': `module.exports = ${naming('b')};` });
    project.build();
    project.write({ 'rsbundle.config.ts': `export default ${naming('c')};` });
    project.build();
    project.write({ 'conf/other.js': `module.exports = ${naming('d')};` });
    project.build('-c', 'conf/other.js');
    assert.deepEqual(project.list('dist'), ['a.js', 'b.js', 'c.js', 'd.js']);
  });

  const OUT = naming('out');
  for (const [title, name, source, type] of [
    ['.cjs', 'webpack.config.cjs', `module.exports = ${OUT};`, 'module'],
    ['.mjs', 'webpack.config.mjs', `await 0; export default ${OUT};`],
    ['.js in an ES package', 'webpack.config.js', `export default ${OUT};`, 'module'],
    ['`export` in a CommonJS package', 'rsbundle.config.js', `__dirname.length; export default ${OUT};`, 'commonjs'],
    ['.babel.js', 'webpack.config.babel.js', `import "node:path";\nexport default ${OUT};`],
    ['.ts', 'webpack.config.ts', `const config: object = await ${OUT}; export default config;`, 'module'],
    ['.ts with `export =`', 'webpack.config.ts', `export = ${OUT};`],
    ['.mts', 'webpack.config.mts', `export default ${OUT} satisfies object;`],
    ['.cts', 'webpack.config.cts', `module.exports = ${OUT} as object;`],
    ['.json', 'webpack.config.json', '{ "output": { "filename": "out.js" } }'],
    ['a compiled `export default`', 'webpack.config.js', `exports.__esModule = true; exports.default = ${OUT};`],
    ['a promise', 'webpack.config.js', `module.exports = Promise.resolve(${OUT});`],
    ['an async function', 'webpack.config.js', `module.exports = async () => (${OUT});`],
    ['an array of functions', 'webpack.config.js', `module.exports = [() => (${OUT})];`],
    ['a byte-order mark and CRLF', 'webpack.config.js', `\ufeffexport default\r\n${OUT};\r\n`],
    ['UTF-16', 'webpack.config.js', Buffer.from(`\ufeffmodule.exports = ${OUT};`, 'utf16le')],
  ]) {
    test(`reads ${title}`, (t) => {
      const project = cliProject(t, { ...HELLO, [name]: source, 'package.json': { type } });
      assert.equal(project.build().stderr, '');
      assert.equal(project.run('dist/out.js'), 'hello');
    });
  }
});

describe('TypeScript configs', () => {
  test('each file has its own place, and nothing is left beside it', (t) => {
    const folder = "it's #1 é 100%";
    const place = '[__dirname, __filename, import.meta.url, import.meta.dirname, new URL("./a.png", import.meta.url)]';
    const project = cliProject(t, {
      ...HELLO,
      [`${folder}/base.ts`]: `export const base: unknown[] = ${place};`,
      [`${folder}/deep/config.ts`]: `import { base } from "../base";
        console.error(JSON.stringify([base, ${place}])); export default {};`,
    });
    const expected = ['base.ts', 'deep/config.ts'].map((name) => {
      const file = path.join(project.root, folder, name);
      const url = pathToFileURL(file);
      return [path.dirname(file), file, url.href, path.dirname(file), new URL('a.png', url).href];
    });
    assert.deepEqual(JSON.parse(project.build('-c', `${folder}/deep/config.ts`).stderr), expected);
    assert.deepEqual(project.list(`${folder}/deep`), ['config.ts']);
  });

  test('imports reach files, paths and packages of every kind, and each runs once', (t) => {
    const project = cliProject(t, {
      ...HELLO,
      'tsconfig.json': { compilerOptions: { paths: { '@conf/*': ['./conf/*'] } } },
      'conf/shared.ts': 'export enum Kind { App = 1 } export const shared = {};',
      'conf/helper.cjs': 'module.exports = require("node:path").basename(__dirname);',
      'conf/modern.mjs': 'export const modern = "modern";',
      'conf/by-env/test.ts': 'export default "computed" as string;',
      'conf/data.json': { size: 3 },
      'node_modules/classic/index.js': 'module.exports = class Classic {};',
      'node_modules/import-only/package.json': { type: 'module', exports: { import: './main.js' } },
      'node_modules/import-only/main.js': 'export default "import-only";',
      'webpack.config.ts': `
        import type { Configuration } from "not-installed";
        import Classic from "classic";
        import importOnly from "import-only";
        import { Kind, shared } from "./conf/shared.js";
        import { shared as again } from "@conf/shared";
        import helper from "./conf/helper.cjs";
        import { modern } from "./conf/modern.mjs";
        import data from "./conf/data.json";
        const computed = require(\`./conf/by-env/\${process.env.NODE_ENV}.ts\`).default;
        const resolved = require.resolve("classic").startsWith(__dirname) && import.meta.resolve("classic").slice(0, 5);
        console.error(Classic.name, importOnly, Kind[1], shared === again, helper, modern, data.size, computed, resolved);
        export default {} as Configuration;`,
    });
    const { stderr } = project.build('--node-env', 'test');
    assert.equal(stderr, 'Classic import-only App true conf modern 3 computed file:\n');
  });
});

describe('a broken config', () => {
  for (const extension of ['cjs', 'mjs', 'ts']) {
    const name = `webpack.config.${extension}`;
    const exporting = extension === 'cjs' ? 'module.exports =' : 'export default';
    const importing = (request) => (extension === 'cjs' ? `require("${request}");` : `import "${request}";`);
    for (const [title, files, expected] of [
      ['a syntax error', { [name]: '\nconst a = ;' }, `${name}:2:10: `],
      ['a throw', { [name]: `${exporting} () => {\n  null.a;\n};` }, `${name}:2:`],
      ['a missing import', { [name]: `\n\n${importing('./gone.js')}` }, `${name}:3:`],
      ['a missing package', { [name]: `\n\n${importing('gone')}` }, `${name}:3:`],
      [
        'a fault in an import',
        { [name]: importing(`./base.${extension}`), [`base.${extension}`]: '\n\nthrow new Error("no key");' },
        `base.${extension}:3:6: no key`,
      ],
    ]) {
      test(`${title} in .${extension} has its file and position`, (t) => {
        const project = cliProject(t, { ...HELLO, ...files });
        const { status, stderr } = project.cli();
        assert.equal(status, 2);
        assert.ok(stderr.startsWith(`error: ${expected}`), stderr);
        assert.match(stderr, /^> \d \| /m);
        assert.doesNotMatch(stderr, /node:internal|lib[\\/]cli/);
        assert.ok(!project.list('.').includes('dist'));
      });
    }
  }

  for (const [source, expected] of [
    ['module.exports = () => {};', /webpack\.config\.js: .* but gives undefined/],
    ['module.exports = [];', /webpack\.config\.js: .*empty/],
    ['module.exports = Promise.reject("no");', /webpack\.config\.js: It threw 'no'/],
    ['module.exports = new Promise(() => {});', /never settles/],
    ['module.exports = { entyr: "./a.js" };', /webpack\.config\.js: .*entyr.*"entry"/s],
    ['module.exports = { output: "dist" };', /webpack\.config\.js: config\.output must be/],
    ['module.exports = { extends: "./webpack.config.js" };', /extends itself/],
    ['module.exports = { extends: "./gone.js" };', /gone\.js.*cannot be found/],
    ['module.exports = [{ name: "a", dependencies: ["b"] }];', /'b', but no config has that name/],
    ['module.exports = [{ name: "a", dependencies: ["b"] }, { name: "b", dependencies: ["a"] }];', /a → b → a/],
  ]) {
    test(`explains ${source}`, (t) => {
      const { status, stderr } = cliProject(t, { ...HELLO, 'webpack.config.js': source }).cli();
      assert.notEqual(status, 0);
      assert.match(stderr, expected);
    });
  }
});

describe('as webpack-cli does', () => {
  const REPORTING = `module.exports = (env, argv) => {
    console.log(JSON.stringify([env, argv, process.env.NODE_ENV]));
    process.exit();
  };`;
  for (const line of [
    '--env a=b --env flag x.y=1 x.z url=http://a.b/?c=d empty= off=false --mode development',
    'build a.js --entry b.js -o out --output-filename x.js -d source-map -t node es2020 --progress --json',
    'watch --node-env test -c webpack.config.js --config-name a b --no-devtool --stats',
  ]) {
    test(`a function gets the same arguments for ${line}`, (t) => {
      const project = cliProject(t, { 'webpack.config.js': REPORTING });
      const [ours, theirs] = [CLI, WEBPACK_CLI].map((cli) => JSON.parse(project.run(cli, ...line.split(' '))));
      assert.deepEqual(ours, theirs);
    });
  }

  test('flags outrank the config, and entries are added to its own', (t) => {
    const project = cliProject(t, {
      'a.js': 'console.log("a", process.env.NODE_ENV);',
      'b.js': 'console.log("b");',
      'webpack.config.js': `module.exports = { mode: "production", entry: "./a.js", output: { path: __dirname + "/no" } };`,
    });
    const flags = ['--mode', 'development', '--entry', './b.js', '--output-filename', 'x.js'];
    project.build(...flags, '--output-path', 'ours');
    project.webpack(...flags, '--output-path', 'theirs');
    assert.equal(project.run('ours/x.js'), 'a development\nb');
    assert.equal(project.run('theirs/x.js'), 'a development\nb');
    project.build('--entry-reset', 'b.js', '-o', 'ours');
    assert.equal(project.run('ours/main.js'), 'b');
  });

  test('NODE_ENV gives the mode of a config that has none', (t) => {
    const project = cliProject(t, { 'src/index.js': 'console.log(process.env.NODE_ENV);' });
    project.node([CLI], { NODE_ENV: 'development' });
    assert.equal(project.run('dist/main.js'), 'development');
    project.build('--node-env', 'test');
    assert.equal(project.run('dist/main.js'), 'production');
  });

  test('`dist` and `context` are in the working directory, wherever the config is', (t) => {
    const project = cliProject(t, {
      ...HELLO,
      'conf/plain.js': 'module.exports = { entry: "./src/index.js" };',
      'conf/moved.js': 'module.exports = { context: __dirname + "/../src", entry: { moved: "./index.js" } };',
    });
    project.build('-c', 'conf/plain.js', '-c', 'conf/moved.js');
    assert.deepEqual(project.list('dist'), ['main.js', 'moved.js']);
  });

  test('--merge and `extends` join configs, later over earlier', (t) => {
    const project = cliProject(t, {
      'a.js': 'console.log("a");',
      'b.js': 'console.log("b");',
      'base.js': 'module.exports = () => ({ entry: ["./a.js"], output: { filename: "base.js" } });',
      'top.js': 'module.exports = { entry: ["./b.js"], output: { filename: "merged.js" } };',
      'child.js': 'module.exports = { extends: "./base.js", entry: ["./b.js"] };',
    });
    project.build('-c', 'base.js', 'top.js', '--merge');
    assert.deepEqual(project.list('dist'), ['merged.js']);
    project.build('-c', 'child.js');
    for (const file of ['merged.js', 'base.js']) assert.equal(project.run(`dist/${file}`), 'a\nb');
  });
});

describe('several configs', () => {
  const PAIR = {
    'lib.js': 'export const word = "lib";',
    'app.js': 'console.log(require("./dist/lib.js").word);',
    'webpack.config.js': `module.exports = [
      { name: "app", entry: { app: "./app.js" }, dependencies: ["lib"] },
      { name: "lib", entry: { lib: "./lib.js" }, output: { library: { type: "commonjs2" } } },
    ];`,
  };

  test('a config is built after its dependencies', (t) => {
    const project = cliProject(t, PAIR);
    assert.match(project.build().stdout, /^lib: Built 1 file.*^app: Built 1 file/ms);
    assert.equal(project.run('dist/app.js'), 'lib');
    assert.deepEqual(
      JSON.parse(project.build('--json').stdout).children.map(({ name }) => name),
      ['lib', 'app'],
    );
  });

  test('--config-name picks some', (t) => {
    const project = cliProject(t, PAIR);
    project.build('--config-name', 'lib');
    assert.deepEqual(project.list('dist'), ['lib.js']);
    assert.match(project.cli('--config-name', 'lip').stderr, /No config is named "lip"\. The names are: app, lib\./);
  });

  test('a failure stops only what depends on it', (t) => {
    const project = cliProject(t, { ...PAIR, ...HELLO, 'lib.js': 'export {', 'other.js': 'module.exports = {};' });
    const { status, stderr } = project.cli('-c', 'webpack.config.js', 'other.js');
    assert.equal(status, 1);
    assert.match(stderr, /lib: Build failed.*app is not built/s);
    assert.deepEqual(project.list('dist'), ['main.js']);
  });

  for (const [title, cleaning] of [
    ['output.clean', 'output: { clean: true, ...output }'],
    ['CleanWebpackPlugin', 'output, plugins: [new (require("clean-webpack-plugin").CleanWebpackPlugin)()]'],
  ]) {
    test(`${title} spares the files of the others`, (t) => {
      const files = {
        ...HELLO,
        'dist/stale.js': '',
        'webpack.config.js': `module.exports = [
          { path: __dirname + "/dist/inner" },
          { path: __dirname + "/dist", filename: "a.js" },
          { path: __dirname + "/dist", filename: "b.js" },
        ].map((output) => ({ devtool: "source-map", ${cleaning} }));`,
      };
      const project = cliProject(t, files, { packages: true });
      project.build();
      assert.deepEqual(project.list('dist'), ['a.js', 'a.js.map', 'b.js', 'b.js.map', 'inner']);
      assert.deepEqual(project.list('dist/inner'), ['main.js', 'main.js.map']);
    });
  }

  test('two that write different text to one file are warned of', (t) => {
    const project = cliProject(t, {
      ...HELLO,
      'other.js': 'console.log("other");',
      'same.js': 'module.exports = [{}, {}];',
      'differing.js': 'module.exports = [{ name: "first" }, { entry: "./other.js" }];',
    });
    assert.equal(project.build('-c', 'same.js').stderr, '');
    assert.match(project.build('-c', 'differing.js').stderr, /^warning: .*main\.js: .*first.*OUTPUT_CONFLICT/);
  });
});

test('`performance` warns of, or fails on, what is too large', (t) => {
  const project = cliProject(t, {
    'src/index.js': `console.log("${'x'.repeat(2000)}");`,
    'webpack.config.js': `module.exports = (env) => ({
      devtool: "source-map",
      performance: { hints: env.hints, maxAssetSize: 1000, maxEntrypointSize: 1500 },
    });`,
  });
  const { stderr } = project.build();
  assert.match(stderr, /^warning: main\.js is 2\.\d kB, over the 1\.0 kB .*\nwarning: The entry "main" is .*\n$/);
  assert.equal(project.build('--mode', 'development').stderr, '');
  assert.equal(project.cli('--env', 'hints=error').status, 1);
});

describe("`performance.hints: 'error'`", () => {
  const budgeted = (limits, more = '') => ({
    'webpack.config.js': `module.exports = { performance: { hints: "error", ${limits} }, ${more} };`,
  });
  const filler = 'x'.repeat(600);
  const STYLED = {
    'src/index.js': `import "./index.css"; console.log("${filler}");`,
    'src/index.css': `a::after { content: "${filler}" }`,
  };

  test('writes and cleans nothing when it fails, and leaves `why` to explain', (t) => {
    const project = cliProject(t, { ...STYLED, ...budgeted('maxEntrypointSize: 1000', 'output: { clean: true }') });
    project.write({ 'dist/old.js': '' });
    const { status, stderr } = project.cli();
    assert.equal(status, 1);
    assert.match(stderr, /^error: The entry "main" is 1\.\d kB, .*SIZE_LIMIT.*\nBuild failed with 1 error/);
    assert.deepEqual(project.list('dist'), ['old.js']);
    assert.match(project.build('why', 'src/index.css').stdout, /A stylesheet/);
  });

  test('counts what the last plugin emits, and maps only if assetFilter does', (t) => {
    const project = cliProject(t, STYLED);
    const emit = 'handler() { this.emitFile({ type: "asset", fileName: "late.bin", source: new Uint8Array(701) }); }';
    const more = `devtool: "source-map", plugins: [{ enforce: "post", generateBundle: { order: "post", ${emit} } }]`;
    const refused = (limits) => {
      project.write(budgeted(limits, more));
      return JSON.parse(project.cli('--json').stdout).errors.map(({ message }) => message.split(' ')[0]);
    };
    assert.deepEqual(refused('maxAssetSize: 700'), ['late.bin']);
    assert.deepEqual(refused('maxAssetSize: 700, assetFilter: (name) => name.includes(".js")'), ['main.js.map']);
    assert.ok(!project.list('.').includes('dist'));
  });

  test('changes nothing in a build that is within it', (t) => {
    const project = cliProject(t, STYLED);
    const contents = (folder) => {
      project.build('-o', folder, '--devtool', 'source-map', '--output-filename', '[contenthash].js');
      return project.list(folder).map((name) => [name, project.read(`${folder}/${name}`)]);
    };
    const plain = contents('plain');
    project.write(budgeted('assetFilter: () => true'));
    assert.deepEqual(contents('budgeted'), plain);
  });
});

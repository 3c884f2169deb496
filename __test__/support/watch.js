'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const vm = require('node:vm');
const { watch } = require('../..');
const { project, writeFiles } = require('./project.js');

/** Only a test that fails waits this long. */
const PATIENCE = 20_000;
/** Longer than a watcher waits for a save to end. */
const QUIET = 250;

/** What the code passes to `console.log`. */
function printed(code) {
  const lines = [];
  vm.runInNewContext(code, { console: { log: (...values) => lines.push(values.join(' ')) } });
  return lines.join('\n');
}

/** A project under a watcher. `config` may be a function of the folder, which can also add to it. */
class Watched {
  /** `{ error, result }` for each build so far. */
  builds = [];
  #taken = 0;
  #onBuild = () => {};

  constructor(t, files, config = {}) {
    // This comes before the folder's removal.
    t.after(() => this.watcher.close());
    this.dir = project(t, files);
    this.config = {
      context: this.dir,
      entry: './index.js',
      mode: 'development',
      devtool: false,
      output: { path: this.path('dist') },
      ...(typeof config === 'function' ? config(this.dir, this) : config),
    };
    this.watcher = watch(this.config, (error, result) => {
      this.builds.push({ error, result });
      this.#onBuild();
    });
  }

  path = (name) => path.join(this.dir, name);
  read = (name) => fs.readFileSync(this.path(name), 'utf8');
  write = (files) => writeFiles(this.dir, files);
  remove = (name) => fs.rmSync(this.path(name), { recursive: true });
  rename = (from, to) => fs.renameSync(this.path(from), this.path(to));

  /** The first build that has not been looked at, or nothing if none comes in time. */
  async nextWithin(milliseconds) {
    if (this.#taken === this.builds.length) {
      let timer;
      await new Promise((resolve) => (timer = setTimeout((this.#onBuild = resolve), milliseconds)));
      clearTimeout(timer);
    }
    return this.#taken < this.builds.length ? this.builds[this.#taken++] : undefined;
  }

  async next() {
    return (await this.nextWithin(PATIENCE)) ?? assert.fail('No build came');
  }

  /** The very next build must print this. */
  async prints(expected) {
    const { error, result } = await this.next();
    assert.ifError(error);
    assert.equal(printed(result.code), expected);
    return result;
  }

  /** Some build must, after any number of others. */
  async comesToPrint(expected) {
    let build;
    do build = await this.next();
    while (build.error || printed(build.result.code) !== expected);
  }

  async fails(code) {
    const { error } = await this.next();
    assert.equal(error?.errors[0].code, code);
    return error;
  }

  async staysQuiet() {
    await sleep(QUIET);
    assert.equal(this.builds.length - this.#taken, 0, 'a build came that nothing called for');
  }
}

module.exports = { PATIENCE, Watched, printed };

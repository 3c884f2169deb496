// The same job, in each bundler's terms. Each runs the fastest way that it ships:
// Bun and esbuild as native programs, rsbundle and Rolldown from a one-line Node script.
'use strict';

const path = require('node:path');

/** @typedef {{ minify: boolean | 'max', sourceMap: boolean }} Mode */

/**
 * @typedef {object} Build
 * @property {string} root The workload's folder, in which the command runs.
 * @property {string} entry
 * @property {'browser' | 'node'} platform
 * @property {'esm' | 'cjs'} format
 * @property {string} outputFile Absolute. Any other chunks go beside it.
 */

/** @typedef {Build & Mode} Job */

/** @type {Record<string, Mode>} */
const MODES = {
  plain: { minify: false, sourceMap: false },
  maps: { minify: false, sourceMap: true },
  release: { minify: true, sourceMap: true },
  max: { minify: 'max', sourceMap: false },
};

const NODE_ENV = 'process.env.NODE_ENV';
const PRODUCTION = '"production"';

/** @param {string} file */
const installed = (file) => path.join(__dirname, 'node_modules', file);

/**
 * @param {string} driver
 * @param {object} config
 */
const driverCommand = (driver, config) => [
  process.execPath,
  path.join(__dirname, 'drivers', driver),
  JSON.stringify(config),
];

/**
 * @param {Job} job
 * @returns {import('../index.js').Config}
 */
function rsbundleConfig({ entry, platform, format, outputFile, minify, sourceMap }) {
  return {
    entry,
    mode: 'production',
    target: platform === 'node' ? 'node' : 'web',
    devtool: sourceMap && 'source-map',
    optimization: { minimize: minify },
    output: { path: path.dirname(outputFile), filename: path.basename(outputFile), format },
  };
}

/** @param {Job} job */
const rsbundleCommand = (job) => driverCommand('rsbundle.js', rsbundleConfig(job));

/** @param {Job} job */
function bunCommand({ entry, platform, format, outputFile, minify, sourceMap }) {
  return [
    // It has this name on every platform.
    installed('bun/bin/bun.exe'),
    'build',
    entry,
    `--target=${platform}`,
    `--format=${format}`,
    `--outdir=${path.dirname(outputFile)}`,
    `--entry-naming=${path.basename(outputFile)}`,
    `--chunk-naming=[name]-[hash]${path.extname(outputFile)}`,
    `--define=${NODE_ENV}=${PRODUCTION}`,
    ...(format === 'esm' ? ['--splitting'] : []),
    ...(minify ? ['--minify'] : []),
    ...(sourceMap ? ['--sourcemap=linked'] : []),
  ];
}

/** @param {Job} job */
function rolldownCommand({ entry, platform, format, outputFile, minify, sourceMap }) {
  return driverCommand('rolldown.js', {
    input: entry,
    platform,
    logLevel: 'silent',
    transform: { define: { [NODE_ENV]: PRODUCTION } },
    output: {
      dir: path.dirname(outputFile),
      entryFileNames: path.basename(outputFile),
      chunkFileNames: `[name]-[hash]${path.extname(outputFile)}`,
      format,
      sourcemap: sourceMap,
      // The other tools keep only licence comments when they minify.
      ...(minify && { minify: true, comments: { legal: true, annotation: false, jsdoc: false } }),
    },
  });
}

/** @param {Job} job */
function esbuildCommand({ entry, platform, format, outputFile, minify, sourceMap }) {
  const program = process.platform === 'win32' ? 'esbuild.exe' : 'bin/esbuild';
  const { dir, name, ext } = path.parse(outputFile);
  return [
    installed(`@esbuild/${process.platform}-${process.arch}/${program}`),
    `${name}=${entry}`,
    '--bundle',
    '--jsx=automatic',
    '--log-level=error',
    `--platform=${platform}`,
    `--format=${format}`,
    `--outdir=${dir}`,
    `--out-extension:.js=${ext}`,
    `--define:${NODE_ENV}=${PRODUCTION}`,
    ...(format === 'esm' ? ['--splitting'] : []),
    ...(minify ? ['--minify'] : []),
    ...(sourceMap ? ['--sourcemap'] : []),
  ];
}

/** @type {Record<string, (job: Job) => string[]>} */
const TOOLS = { rsbundle: rsbundleCommand, bun: bunCommand, rolldown: rolldownCommand, esbuild: esbuildCommand };

/** @param {string} tool */
function versionOf(tool) {
  return require(tool === 'rsbundle' ? '../package.json' : installed(`${tool}/package.json`)).version;
}

module.exports = { MODES, TOOLS, driverCommand, rsbundleConfig, versionOf };

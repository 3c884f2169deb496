// Builds the `server` workload with Rollup, whose packages come either from `prebundle` or from its usual plugins.
'use strict';

const path = require('node:path');

// The workload's entry as an ES module, since one side has no commonjs plugin.
const ENTRY = `import express from 'express';
import fp from 'lodash/fp.js';
import { z } from 'zod';
import { renderToString } from 'react-dom/server';
import { createElement } from 'react';
export const check = () => typeof express().get + fp.sum([1, 2]) + z.string().parse('x') + renderToString(createElement('p'));
`;

/** @type {(name: string) => any} */
const load = require;

/** @type {Record<string, () => import('rollup').Plugin[]>} */
const PLUGINS = {
  commonjs: () => [
    load('@rollup/plugin-node-resolve')({ preferBuiltins: true, exportConditions: ['node'] }),
    load('@rollup/plugin-commonjs')(),
    load('@rollup/plugin-json')(),
  ],
  prebundle: () => [load('../../rollup.js')({ prebundle: ['express', 'zod', 'react', 'react-dom', /^lodash/] })],
};

/** @param {{ tool: string, outputFile: string, sourceMap: boolean }} job */
async function main({ tool, outputFile, sourceMap }) {
  const input = path.resolve('entry.mjs');
  /** @type {import('rollup').Plugin} */
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === input ? id : null),
    load: (id) => (id === input ? ENTRY : null),
  };
  const build = await load('rollup').rollup({ input, logLevel: 'silent', plugins: [entry, ...PLUGINS[tool]()] });
  await build.write({ file: outputFile, format: 'cjs', sourcemap: sourceMap });
}

main(JSON.parse(process.argv[2]));

// The benchmark's inputs, made from npm packages. Every entry exports `check()`, which shows that a bundle works.
'use strict';

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

/**
 * @typedef {object} Workload
 * @property {string} entry
 * @property {'browser' | 'node'} platform
 * @property {'esm' | 'cjs'} format
 * @property {string} expected What `check()` returns, as a string.
 * @property {(root: string) => string} generate Writes the other files, and returns the entry's source.
 */

const BROWSER = /** @type {const} */ ({ platform: 'browser', format: 'esm' });
const ICONS = '@iconify-icons/material-symbols';
const CHILDREN_PER_COMPONENT = 9;

/** @param {string} folder */
const installed = (folder) => path.join(__dirname, 'node_modules', folder);

/** @param {number} length */
const range = (length) => Array.from({ length }, (_, index) => index);

/**
 * @param {string} root
 * @param {string} file
 * @param {string} text
 */
function write(root, file, text) {
  fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
  fs.writeFileSync(path.join(root, file), text);
}

/**
 * @typedef {object} Library
 * @property {string} sources
 * @property {string} main
 * @property {number} exportCount
 * @property {(namespace: string) => string} call An expression that uses the library.
 * @property {number} answer The value of that expression.
 */

/** @type {Library} */
const THREE = {
  sources: 'three/src',
  main: 'Three.js',
  exportCount: 443,
  call: (three) => `new ${three}.Vector3(3, 4, 12).length()`,
  answer: 13,
};

/** @type {Library} */
const EFFECT = {
  sources: 'effect/src',
  main: 'index.ts',
  exportCount: 181,
  call: (effect) => `${effect}.Effect.runSync(${effect}.Effect.succeed(7))`,
  answer: 7,
};

/**
 * Every copy is exported whole, so tree shaking has little to remove.
 * @param {Library} library
 * @param {number} count
 * @returns {Workload}
 */
function copiesOf({ sources, main, exportCount, call, answer }, count) {
  const names = range(count).map((index) => `copy${index}`);
  return {
    ...BROWSER,
    entry: `./entry${path.extname(main)}`,
    expected: String([answer, ...names.map(() => exportCount)]),
    generate(root) {
      for (const name of names) fs.cpSync(installed(sources), path.join(root, name), { recursive: true });
      const checks = [call(names[count - 1]), ...names.map((name) => `Object.keys(${name}).length`)];
      return `${names.map((name) => `import * as ${name} from './${name}/${main}'; export { ${name} };`).join('\n')}
export const check = () => [${checks.join(', ')}];
`;
    },
  };
}

/** @param {number} index */
const componentFile = (index) => `g${Math.floor(index / 100)}/c${index}.jsx`;

/**
 * @param {number} index
 * @param {string} icon
 * @param {number[]} children
 */
const componentSource = (index, icon, children) => `import { useState } from 'react';
import { Icon } from '@iconify/react/offline';
import icon from '${ICONS}/${icon}';
${children.map((child) => `import Child${child} from '../${componentFile(child)}';`).join('\n')}

export default function Component({ label = 'item ${index}' }) {
  const [open, setOpen] = useState(true);
  return (
    <div className="item" title={label} onClick={() => setOpen(!open)}>
      <Icon icon={icon} />
      ${children.map((child) => `{open && <Child${child} />}`).join('\n      ')}
    </div>
  );
}
`;

/**
 * A tree of components, each of which imports one icon file from a package.
 * @param {number} count
 * @returns {Workload}
 */
function reactApp(count) {
  return {
    ...BROWSER,
    entry: './entry.jsx',
    expected: '1',
    generate(root) {
      const icons = fs.readdirSync(installed(ICONS)).filter((name) => /^[a-z][\w-]+\.js$/.test(name));
      for (const index of range(count)) {
        const children = range(CHILDREN_PER_COMPONENT)
          .map((offset) => index * CHILDREN_PER_COMPONENT + offset + 1)
          .filter((child) => child < count);
        write(root, componentFile(index), componentSource(index, icons[index % icons.length], children));
      }
      return `import { createRoot } from 'react-dom/client';
import App from './${componentFile(0)}';
export const mount = (element) => createRoot(element).render(<App />);
export const check = () => (<App />).type.length;
`;
    },
  };
}

/** @type {Record<string, Workload>} */
const WORKLOADS = {
  // A lot of plain ES modules.
  three10x: copiesOf(THREE, 10),
  // Resolution and file reads.
  react10k: reactApp(10_000),
  // Type-heavy TypeScript with many cycles.
  effect3x: copiesOf(EFFECT, 3),
  // Tree shaking: a few names from large barrel files.
  barrels: {
    ...BROWSER,
    entry: './entry.js',
    expected: '22020-02-01',
    generate: () => `import { chunk, debounce } from 'lodash-es';
import { addDays, format } from 'date-fns';
import { Camera, House } from 'lucide-react';
import { map, of } from 'rxjs';
export { debounce, Camera, House, map, of };
export const check = () => chunk([1, 2, 3], 2).length + format(addDays(new Date(2020, 0, 1), 31), 'yyyy-MM-dd');
`,
  },
  // CommonJS, for Node.
  server: {
    platform: 'node',
    format: 'cjs',
    entry: './entry.cjs',
    expected: 'function3x<p></p>',
    generate: () => `const express = require('express');
const fp = require('lodash/fp');
const { z } = require('zod');
const { renderToString } = require('react-dom/server');
const { createElement } = require('react');
exports.check = () => typeof express().get + fp.sum([1, 2]) + z.string().parse('x') + renderToString(createElement('p'));
`,
  },
  // The cost of starting.
  tiny: {
    ...BROWSER,
    entry: './entry.js',
    expected: '3',
    generate(root) {
      write(root, 'sum.js', 'export const sum = (a, b) => a + b;\n');
      return "import { sum } from './sum.js';\nexport const check = () => sum(1, 2);\n";
    },
  },
  // Growth, beside three10x and react10k.
  three1x: copiesOf(THREE, 1),
  react100k: reactApp(100_000),
};

/**
 * Writes a workload's files, unless they are there from the same generator and packages.
 * @param {string} name
 * @returns {string} Its folder.
 */
function layOut(name) {
  const root = path.join(__dirname, 'generated/workloads', name);
  const stamp = path.join(root, '.stamp');
  const fingerprint = createHash('sha256')
    .update(fs.readFileSync(__filename))
    .update(fs.readFileSync(path.join(__dirname, 'package-lock.json')))
    .digest('hex');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === fingerprint) return root;

  const { entry, generate } = WORKLOADS[name];
  fs.rmSync(root, { recursive: true, force: true });
  write(root, entry, generate(root));
  // Or the benchmark's own "type": "commonjs" would apply to the workload.
  write(root, 'package.json', '{}\n');
  fs.writeFileSync(stamp, fingerprint);
  return root;
}

module.exports = { WORKLOADS, layOut };

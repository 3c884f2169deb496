'use strict';

const { spawnSync } = require('node:child_process');

/** @typedef {{ milliseconds: number, peakBytes: number | undefined, stdout: string }} Measurement */

// Node cannot read a child's peak memory, but time(1) can. Its flag and wording differ between GNU and macOS.
const MEMORY_PROBES = [
  { prefix: ['/usr/bin/time', '-f', 'peak kB: %M'], pattern: /peak kB: (\d+)/, bytesPerUnit: 1024 },
  { prefix: ['/usr/bin/time', '-l'], pattern: /(\d+) +maximum resident set size/, bytesPerUnit: 1 },
];

const memoryProbe = MEMORY_PROBES.find(({ prefix: [program, ...flags], pattern }) =>
  pattern.test(spawnSync(program, [...flags, 'true'], { encoding: 'utf8' }).stderr ?? ''),
);

// These would slow the start of the tools that run in Node, and of no others.
const environment = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/**
 * Measures a whole process, from its start to its exit. Throws if it fails.
 * @param {string[]} command
 * @param {string} cwd
 * @returns {Measurement}
 */
function measure(command, cwd) {
  const [program, ...args] = [...(memoryProbe?.prefix ?? []), ...command];
  const startedAt = performance.now();
  const child = spawnSync(program, args, { cwd, env: environment, encoding: 'utf8', maxBuffer: Infinity });
  const milliseconds = performance.now() - startedAt;
  if (child.error) throw child.error;
  if (child.status !== 0) {
    // Node quotes the line that threw, which in a minified bundle can be megabytes long.
    const lines = child.stderr.split('\n').filter((line) => line.length < 500);
    throw new Error(lines.find((line) => /error\b.*:/i.test(line)) ?? `Ended with ${child.signal ?? child.status}`);
  }
  const peakBytes = memoryProbe && Number(memoryProbe.pattern.exec(child.stderr)?.[1]) * memoryProbe.bytesPerUnit;
  return { milliseconds, peakBytes, stdout: child.stdout };
}

module.exports = { measure };

'use strict';

const os = require('node:os');
const { versionOf } = require('./tools.js');

const HEADINGS = ['Workload', 'Mode', 'Tool', 'Time (ms)', 'Ratio', 'Peak memory (MiB)', 'Gzip (bytes)'];

/** @param {number[]} values */
function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** @param {number} value */
const whole = (value) => Math.round(value).toLocaleString('en-US');

/** @param {import('./compare.js').Outcome} outcome */
const medianTime = ({ runs }) => median(runs.map(({ milliseconds }) => milliseconds));

/** @param {import('./compare.js').Comparison} comparison */
function toRows({ workload, mode, outcomes }) {
  const peers = outcomes.filter(({ tool, failure }) => tool !== 'rsbundle' && !failure);
  const fastestPeer = Math.min(...peers.map(medianTime));
  return outcomes.map((outcome) => {
    const labels = [workload, mode, outcome.tool];
    if (outcome.failure) return [...labels, 'failed', '-', '-', '-'];
    const peaks = outcome.runs.flatMap(({ peakBytes }) => peakBytes ?? []);
    return [
      ...labels,
      whole(medianTime(outcome)),
      peers.length > 0 ? (medianTime(outcome) / fastestPeer).toFixed(2) : '-',
      peaks.length > 0 ? whole(median(peaks) / 2 ** 20) : '-',
      whole(outcome.gzipBytes),
    ];
  });
}

/**
 * @param {string[]} headings
 * @param {string[][]} rows
 * @param {number} firstNumeric From this column on, cells are aligned to the right.
 */
function formatTable(headings, rows, firstNumeric) {
  const widths = headings.map((heading, column) => Math.max(heading.length, ...rows.map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column < firstNumeric ? '' : ':').padStart(width, '-'));
  /** @type {(cell: string, column: number) => string} */
  const pad = (cell, column) => (column < firstNumeric ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  return [headings, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}

function describeMachine() {
  const processor = `${os.cpus()[0]?.model.trim() ?? 'unknown processor'} (${os.availableParallelism()} logical cores)`;
  return `${processor}, ${whole(os.totalmem() / 2 ** 30)} GiB of memory, ${os.type()} ${os.machine()}`;
}

/**
 * @param {import('./compare.js').Comparison[]} comparisons
 * @param {string[]} tools
 * @param {number} runs
 * @returns {string} Markdown.
 */
function formatReport(comparisons, tools, runs) {
  const failures = comparisons.flatMap(({ workload, mode, outcomes }) =>
    outcomes.flatMap(({ tool, failure }) => (failure ? `- ${tool} failed on ${workload}, ${mode}: ${failure}` : [])),
  );
  return [
    formatTable(HEADINGS, comparisons.flatMap(toRows), HEADINGS.indexOf('Time (ms)')),
    '',
    ...failures,
    `- Time and memory are those of the whole process: the median of ${runs}, after one warm-up.`,
    "- Ratio is a tool's time over that of the fastest tool other than rsbundle.",
    `- Machine: ${describeMachine()}.`,
    `- Versions: Node ${process.versions.node}, ${tools.map((tool) => `${tool} ${versionOf(tool)}`).join(', ')}.`,
  ].join('\n');
}

module.exports = { formatReport, formatTable, median, medianTime, whole };

// Source maps: reads those of plugins, and carries a chunk's map through each change to its code.
'use strict';

const { mapUrl } = require('../map-text.js');

/** @typedef {import('@jridgewell/sourcemap-codec').SourceMapSegment} Segment */
/** @typedef {{ names: string[], sources: string[], mappings: string | Segment[][], [key: string]: any }} RawMap */
/** @typedef {import('../text.js').Edit} Edit */

const codec = () => require('@jridgewell/sourcemap-codec');
const tracing = () => require('@jridgewell/trace-mapping');

/** The form in which Rollup hands a map to plugins. */
class SourceMap {
  version = 3;

  /** @param {RawMap} map */
  constructor(map) {
    Object.assign(this, map);
    this.names = map.names;
    this.sources = map.sources;
    this.mappings = typeof map.mappings === 'string' ? map.mappings : codec().encode(map.mappings);
  }

  toString() {
    return JSON.stringify(this);
  }

  toUrl() {
    return mapUrl(this.toString());
  }
}

/**
 * @param {any} input A map in any form that Rollup takes: JSON or an object, encoded or not, or in sections.
 * @returns {RawMap}
 */
function readMap(input) {
  const given = typeof input === 'string' ? JSON.parse(input) : input;
  const map = given?.sections ? flatten(given) : given;
  const { mappings, names, sources, sourcesContent, sourceRoot } = map ?? {};
  if (typeof mappings !== 'string' && !Array.isArray(mappings)) throw new TypeError('Its source map has no mappings');
  if (![names, sources, sourcesContent].every((list) => list == null || Array.isArray(list))) {
    throw new TypeError('In its source map, names, sources and sourcesContent must be arrays');
  }
  const named = sources?.length > 0 ? sources.map((/** @type {unknown} */ source) => source ?? '') : [''];
  return { mappings, names: names ?? [], sources: named, sourcesContent, sourceRoot };
}

/** @param {any} map */
function flatten(map) {
  try {
    return tracing().encodedMap(new (tracing().FlattenMap)(map));
  } catch (cause) {
    throw new TypeError('The sections of its source map are malformed', { cause });
  }
}

/** @param {RawMap} map */
const decoded = ({ mappings }) => (typeof mappings === 'string' ? codec().decode(mappings) : mappings);

/**
 * Follows `step`, the map of one change, into `earlier`. All but the mappings and names of `earlier` stay as they are.
 * @param {RawMap} earlier
 * @param {RawMap} step
 * @returns {RawMap}
 */
function compose(earlier, step) {
  const { TraceMap, traceSegment } = tracing();
  const tracer = new TraceMap({ version: 3, names: [], sources: [], mappings: decoded(earlier) });
  /** @type {Map<string, number>} */
  const names = new Map();
  /** @type {(segment: Segment) => Segment} */
  const follow = (segment) => {
    const found = Number(segment[2]) >= 0 && traceSegment(tracer, Number(segment[2]), Number(segment[3]));
    if (!found || found.length === 1) return [segment[0]];
    const name = found.length === 5 ? earlier.names[found[4]] : step.names[segment[4] ?? -1];
    if (name === undefined) return [segment[0], found[1], found[2], found[3]];
    if (!names.has(name)) names.set(name, names.size);
    return [segment[0], found[1], found[2], found[3], Number(names.get(name))];
  };
  const mappings = decoded(step).map((line) => line.map(follow));
  return { ...earlier, names: [...names.keys()], mappings };
}

/**
 * `this.getCombinedSourcemap()`.
 * @param {import('./load.js').Loading} loading
 */
function combinedMap({ id, original, loadedMap, maps }) {
  /** @type {(text: string, line: number) => Segment[]} */
  const everyColumn = (text, line) => Array.from({ length: text.length }, (_, column) => [column, 0, line, column]);
  /** @type {RawMap} */
  const first = loadedMap ?? {
    sources: [id],
    sourcesContent: [original],
    names: [],
    mappings: (original ?? '').split('\n').map(everyColumn),
  };
  const steps = maps.map((map) => map ?? readMap({ mappings: '' }));
  return new SourceMap(steps.reduce(compose, first));
}

/**
 * Moves the mappings as `applyEdits` moves the code. No edit may remove a line end.
 * @param {RawMap} map
 * @param {string} code Before the edits.
 * @param {Edit[]} edits
 * @returns {RawMap}
 */
function editMap(map, code, edits) {
  const moving = edits.filter(({ start }) => start < code.length);
  // A banner, which need not cost the decoding of the whole map.
  if (typeof map.mappings === 'string' && moving.every(({ end, text }) => end === 0 && text.endsWith('\n'))) {
    return { ...map, mappings: moving.map(({ text }) => text.replace(/[^\n]*\n/g, ';')).join('') + map.mappings };
  }

  /** @type {Segment[][]} */
  const mappings = [];
  let lineStart = 0;
  let next = 0;
  for (const segments of decoded(map)) {
    const lineEnd = code.indexOf('\n', lineStart) + 1 || code.length + 1;
    let shift = 0;
    /** @param {number} offset */
    const passEditsUpTo = (offset) => {
      for (; next < moving.length && moving[next].end <= offset; next++) {
        const { start, end, text } = moving[next];
        const [first, ...added] = text.split('\n');
        for (let count = added.length; count > 0; count--) mappings.push([]);
        shift =
          added.length > 0 ? added[added.length - 1].length - (end - lineStart) : shift + first.length - (end - start);
      }
    };
    mappings.push([]);
    for (const [column, ...target] of segments) {
      passEditsUpTo(lineStart + column);
      mappings[mappings.length - 1].push([column + shift, ...target]);
    }
    passEditsUpTo(lineEnd - 1);
    lineStart = lineEnd;
  }
  return { ...map, mappings };
}

module.exports = { SourceMap, combinedMap, compose, editMap, readMap };

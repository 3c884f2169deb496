// Source maps as JSON, which is costly to parse.
'use strict';

/** @param {string} json */
function mapUrl(json) {
  return `data:application/json;charset=utf-8;base64,${Buffer.from(json).toString('base64')}`;
}

/**
 * The map for code that has had whole lines put before it.
 * @param {string} lines
 * @param {string} json
 */
function prependToMap(lines, json) {
  // Inside a string, such as a source's text, these quotes would be escaped.
  return json.replace(/"mappings":\s*"/, `$&${lines.replace(/[^\n]+/g, '').replaceAll('\n', ';')}`);
}

/**
 * The same for a map that is inside the code.
 * @param {string} lines
 * @param {string} base64
 */
function prependToInlineMap(lines, base64) {
  return Buffer.from(prependToMap(lines, Buffer.from(base64, 'base64').toString())).toString('base64');
}

module.exports = { mapUrl, prependToInlineMap, prependToMap };

// A reporter for node:test that names each skipped test, with the reason. In CI a skip fails the run.
'use strict';

const path = require('node:path');

/** Node 20 reports the tests that `--test-name-pattern` and `--test-only` leave out as skipped. */
const NOT_ASKED_FOR = /^test name does not match pattern|^'only' option not set/;

/** @param {AsyncIterable<import('node:test/reporters').TestEvent>} events */
module.exports = async function* reportSkips(events) {
  /** @type {Map<string, string[]>} */
  const byReason = new Map();
  const count = { 'test:pass': 0, 'test:fail': 0 };
  for await (const { type, data } of events) {
    if (type !== 'test:pass' && type !== 'test:fail') continue;
    const isSuite = data.details.type === 'suite';
    const reason = data.skip === true ? `not for this system (${process.platform})` : data.skip;
    if (!reason) count[type] += Number(!isSuite);
    else if (!NOT_ASKED_FOR.test(reason)) {
      const line = `  ${path.basename(data.file ?? '')}: ${data.name}${isSuite ? ' (every test in it)' : ''}\n`;
      byReason.set(reason, [...(byReason.get(reason) ?? []), line]);
    }
  }

  const lists = [...byReason].map(([reason, lines]) => `\nSkipped: ${reason}\n${lines.join('')}`);
  if (lists.length > 0 && process.env.CI) {
    lists.push('\nIn CI, nothing may be skipped.\n');
    process.exitCode = 1;
  }
  const skipped = [...byReason.values()].flat().length;
  yield `${lists.join('')}\n${count['test:pass']} passed, ${count['test:fail']} failed, ${skipped} skipped\n`;
};

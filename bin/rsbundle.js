#!/usr/bin/env node
'use strict';

const { main } = require('../lib/cli/main.js');

// Not process.exit(), which can cut off output that is still on its way through a pipe.
main(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
});

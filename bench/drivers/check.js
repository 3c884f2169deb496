// Runs a bundle, and prints what its `check()` returns.
'use strict';

const { pathToFileURL } = require('node:url');

import(pathToFileURL(process.argv[2]).href).then((bundle) => {
  const { check } = bundle.default ?? bundle;
  console.log(String(check()));
});

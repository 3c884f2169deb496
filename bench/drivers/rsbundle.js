'use strict';

require('../../index.js').bundle(JSON.parse(process.argv[2]));

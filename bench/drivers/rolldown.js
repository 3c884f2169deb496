'use strict';

import('rolldown').then(({ build }) => build(JSON.parse(process.argv[2])));

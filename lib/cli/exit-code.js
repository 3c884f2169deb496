'use strict';

const EXIT_CODE = {
  success: 0,
  buildFailed: 1,
  /** The command line is wrong or the config file cannot be run, so no build was tried. */
  badUsage: 2,
  /** A process that `watch` started asks for a fresh one. Users never see it. */
  restart: 75,
};

module.exports = { EXIT_CODE };

console.log(['kit/a', require('kit/a'), require('kit/icons/x'), require('kit/icons/deep/y.svg'), require('kit/icons/exact'), require('kit/twice/t'), require('kit')].join(' '));

import './before.mjs';
import './broken.mjs';
import './sibling.mjs';
console.log('page');

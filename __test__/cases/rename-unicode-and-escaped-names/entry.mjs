import { caf\u00e9 as imported, 𠮷 as astral, object } from './lib.mjs';
const café = 'entry', \u{20BB7} = 'entry astral';
console.log(imported, astral, JSON.stringify(object), JSON.stringify({ caf\u{e9}, 𠮷 }));

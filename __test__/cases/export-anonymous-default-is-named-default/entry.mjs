import fn from './fn.mjs';
import Kind from './kind.mjs';
import arrow from './arrow.mjs';
import Own from './own.mjs';
import wrapped from './wrapped.mjs';
console.log(fn.name, Kind.name, Kind.seen, arrow.name, Own.name(), JSON.stringify(wrapped.name));

import './plugin.mjs';
import { Widget, table, mode, twice } from './lib.mjs';
console.log(new Widget().draw(), Widget.label, JSON.stringify(table), mode, twice);

import { LIMIT, FLAG } from './a.mjs';
import * as a from './a.mjs';
const attempt = (read) => { try { return read(); } catch (error) { return error.name; } };
export function probe() {
  console.log(attempt(() => LIMIT), attempt(() => typeof LIMIT), attempt(() => a.LIMIT), FLAG ? 'on' : 'off');
}
probe();

export { Tally as default, Tally } from './tally';
export { countWords } from './words';

export const version = process.env.VERSION;

import { deburr, words } from 'lodash';
import stopWords from './stop-words.json';
import { Tally } from './tally';

export function countWords(text, { ignore = stopWords } = {}) {
  return new Tally().add(...words(deburr(text).toLowerCase()).filter((word) => !ignore.includes(word)));
}

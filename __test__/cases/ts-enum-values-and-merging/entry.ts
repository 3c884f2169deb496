import { Flag, Word, Mixed } from './enums';
console.log(Flag.Both, Flag.Next, Flag[3], Flag.Negative ** 2, 1 - Flag.Negative, Flag.Late, Flag['with-dash'].toFixed(1));
console.log(JSON.stringify(Word), Mixed.Length, Mixed.After, Mixed.describe(), Mixed[Mixed.Length]);

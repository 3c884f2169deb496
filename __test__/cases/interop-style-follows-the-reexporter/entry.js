import { viaStrict } from './strict.mjs';
import { seenByStrict } from './consumer.mjs';
console.log(JSON.stringify(viaStrict), JSON.stringify(seenByStrict));

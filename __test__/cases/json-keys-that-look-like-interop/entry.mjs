import data from './data.json' with { type: 'json' };
import required from './required.cjs';
console.log(JSON.stringify(data), data.default, required.default, required === data);

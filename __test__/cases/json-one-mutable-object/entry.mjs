import settings from './settings.json' with { type: 'json' };
import change from './change.cjs';
console.log(settings.level, settings.list.length);
settings.name = 'from esm';
console.log(change(), settings.level, settings.list.length, settings.added);

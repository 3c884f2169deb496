console.log('entry', fromLast);
import './barrel.mjs';
import { fromLast } from './last.mjs';

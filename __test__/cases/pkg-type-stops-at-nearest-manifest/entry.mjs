import { report } from 'dual';
console.log(report);

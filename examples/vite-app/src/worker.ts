// A classic worker, in development too. The alias and the constant come from vite.config.js.
import { primesBelow } from '@/primes';

declare const __LIMIT__: number;

self.onmessage = ({ data: step }: MessageEvent<number>) => self.postMessage(primesBelow(step * __LIMIT__));

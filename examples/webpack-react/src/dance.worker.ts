import { traceDance, type Orbit } from './dance';

self.onmessage = ({ data }: MessageEvent<Orbit[]>) => self.postMessage(traceDance(data));

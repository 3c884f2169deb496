// Injected as text into a sandboxed frame.
import { primesBelow } from '@/primes';

document.body.textContent = `In ${import.meta.env.MODE}, an injected script found ${primesBelow(10).join(', ')}`;

import { takeRight } from 'lodash';
import { useEffect, useState } from 'react';
import frameScript from './frame.ts?bundle';
import workerUrl from './worker.ts?bundle-url';

export function App() {
  const [step, setStep] = useState(1);
  const [primes, setPrimes] = useState([]);

  useEffect(() => {
    const worker = new Worker(workerUrl);
    worker.onmessage = ({ data }) => setPrimes(data);
    worker.postMessage(step);
    return () => worker.terminate();
  }, [step]);

  return (
    <>
      <h1>Primes</h1>
      <p id="primes">
        A worker found {primes.length}, ending in {takeRight(primes, 3).join(', ')}
      </p>
      <button onClick={() => setStep(step + 1)}>Search further</button>
      <iframe title="Sandbox" sandbox="allow-scripts" srcDoc={`<body><script>${frameScript}</script>`} />
    </>
  );
}

import { useEffect, useState } from 'react';
import type { traceDance } from '@/dance';
import { planets } from '@/planets';
import styles from './Orbits.module.scss';

const earth = planets.find(({ name }) => name === 'Earth')!;
const partners = planets.filter((planet) => planet !== earth);

export default function Orbits() {
  const [partner, setPartner] = useState(partners[0]);
  const [dance, setDance] = useState<ReturnType<typeof traceDance>>();

  useEffect(() => {
    const worker = new Worker(new URL('../dance.worker.ts', import.meta.url));
    worker.onmessage = ({ data }) => setDance(data);
    worker.postMessage([earth, partner]);
    return () => worker.terminate();
  }, [partner]);

  return (
    <div className={styles.orbits}>
      <div>
        <h1>Earth and {partner.name}</h1>
        <p>Draw a line between two planets every four days, and after eight years this is what you have.</p>
        {partners.map((planet) => (
          <button
            key={planet.name}
            className={styles.choice}
            aria-pressed={planet === partner}
            onClick={() => setPartner(planet)}
          >
            {planet.name}
          </button>
        ))}
      </div>
      {dance && (
        <figure className={styles.figure}>
          <svg viewBox="-104 -104 208 208">
            <path d={dance.path} />
            <circle r="3" />
          </svg>
          <figcaption>{dance.count} lines, traced in a web worker</figcaption>
        </figure>
      )}
    </div>
  );
}

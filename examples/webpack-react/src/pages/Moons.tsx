import { useEffect, useState } from 'react';
import styles from './Moons.module.scss';

interface Moon {
  name: string;
  planet: string;
  diameter: number;
}

export default function Moons() {
  const [moons, setMoons] = useState<Moon[]>([]);

  useEffect(() => {
    fetch('/moons.json')
      .then((response) => response.json())
      .then(setMoons);
  }, []);

  return (
    <>
      <h1>The largest moons</h1>
      <p>Drawn to scale. The first two are wider than the planet Mercury.</p>
      <ol className={styles.moons}>
        {moons.map(({ name, planet, diameter }) => (
          <li key={name}>
            <span className={styles.disc} style={{ width: diameter / 44 }} />
            <strong>{name}</strong>
            {planet}
            <small>{diameter} km</small>
          </li>
        ))}
      </ol>
    </>
  );
}

import { planets } from '@/planets';
import styles from './Planets.module.scss';

export default function Planets() {
  return (
    <>
      <h1>The neighbourhood</h1>
      <p>Four worlds that circle the same star, each at its own pace.</p>
      <ul className={styles.cards}>
        {planets.map(({ name, kind, image, distance, year }) => (
          <li key={name} className={styles.card}>
            <img src={image} alt="" />
            <h2>{name}</h2>
            <p className={styles.kind}>{kind}</p>
            <dl>
              <dt>Distance</dt>
              <dd>{distance.toFixed(2)} au</dd>
              <dt>Year</dt>
              <dd>{Math.round(year)} days</dd>
            </dl>
          </li>
        ))}
      </ul>
    </>
  );
}

import earth from '@/assets/earth.svg';
import jupiter from '@/assets/jupiter.svg';
import mars from '@/assets/mars.svg';
import venus from '@/assets/venus.svg';

export enum Kind {
  Rocky = 'Rocky planet',
  Giant = 'Gas giant',
}

export interface Planet {
  name: string;
  kind: Kind;
  image: string;
  /** From the Sun, in astronomical units. */
  distance: number;
  /** In Earth days. */
  year: number;
}

export const planets: Planet[] = [
  { name: 'Venus', kind: Kind.Rocky, image: venus, distance: 0.72, year: 224.7 },
  { name: 'Earth', kind: Kind.Rocky, image: earth, distance: 1, year: 365.25 },
  { name: 'Mars', kind: Kind.Rocky, image: mars, distance: 1.52, year: 687 },
  { name: 'Jupiter', kind: Kind.Giant, image: jupiter, distance: 5.2, year: 4332.6 },
];

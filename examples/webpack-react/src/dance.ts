import type { Planet } from './planets';

export type Orbit = Pick<Planet, 'distance' | 'year'>;

const DAYS = 8 * 365;
const STEP = 4;

/** An SVG path that joins two planets every few days, scaled so that the outer orbit has radius 100. */
export function traceDance(orbits: Orbit[]) {
  const scale = 100 / Math.max(...orbits.map((orbit) => orbit.distance));
  const lines = [];
  for (let day = 0; day < DAYS; day += STEP) {
    const ends = orbits.map(({ distance, year }) => {
      const angle = (2 * Math.PI * day) / year;
      return [Math.cos(angle), Math.sin(angle)].map((part) => (part * distance * scale).toFixed(1));
    });
    lines.push(`M${ends.join('L')}`);
  }
  return { path: lines.join(''), count: lines.length };
}

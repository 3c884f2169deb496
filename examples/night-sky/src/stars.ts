export interface Star {
  name: string;
  /** Lower is brighter. */
  magnitude: number;
  row: number;
  column: number;
}

export function brightest(stars: Star[]): Star {
  return stars.reduce((best, star) => (star.magnitude < best.magnitude ? star : best));
}

// Nothing imports this, so it is left out of the bundle.
export function faintest(stars: Star[]): Star {
  return stars.reduce((best, star) => (star.magnitude > best.magnitude ? star : best));
}

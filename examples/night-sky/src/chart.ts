import type { Star } from './stars';

enum Glyph {
  Bright = '*',
  Faint = '+',
}

export function drawChart(stars: Star[]): string[] {
  const rows = Array.from({ length: Math.max(...stars.map((star) => star.row)) + 1 }, () => '');
  for (const { name, magnitude, row, column } of [...stars].sort((a, b) => a.column - b.column)) {
    rows[row] = `${rows[row].padEnd(column)}${magnitude < 3 ? Glyph.Bright : Glyph.Faint} ${name}`;
  }
  return rows;
}

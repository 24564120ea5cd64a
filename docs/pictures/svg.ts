import type { Canvas } from '../../lib/terminal/canvas';
import { VGA_RGB } from '../../lib/terminal/output/palette';

export const CELL = { width: 9, height: 18, baseline: 14 };
const MARGIN = 9;

/** These are drawn as rectangles, which join up whatever the reader's font: [top, height] within the cell. */
const BLOCKS: Record<string, [number, number] | undefined> = {
  '█': [0, 18],
  '▀': [0, 9],
  '▄': [9, 9],
  '─': [9, 1],
};

/** Neighbouring letters of one colour. */
interface Word {
  column: number;
  color: number;
  text: string;
}

/** A picture of a terminal window. */
export function toSvg(canvas: Canvas): string {
  const { columns, rows, characters, attributes } = canvas;
  const [backgrounds, blocks] = [VGA_RGB.map(() => ''), VGA_RGB.map(() => '')];
  const texts: string[] = [];
  for (let row = 0; row < rows; row++) {
    const words: Word[] = [];
    for (let column = 0; column < columns; column++) {
      const character = String.fromCharCode(characters[row * columns + column]);
      const attribute = attributes[row * columns + column];
      const [foreground, background] = [attribute & 0xf, attribute >> 4];
      const rectangle = (top: number, height: number): string =>
        `M${column * CELL.width} ${row * CELL.height + top}h${CELL.width}v${height}h-${CELL.width}z`;
      const block = BLOCKS[character];
      if (background !== 0) backgrounds[background] += rectangle(0, CELL.height);
      if (block) blocks[foreground] += rectangle(...block);
      if (block || character.trim() === '') continue;
      const word = words.at(-1);
      if (word?.color === foreground && word.column + word.text.length === column) word.text += character;
      else words.push({ column, color: foreground, text: character });
    }
    texts.push(words.map((word) => textOf(word, row)).join(''));
  }
  return svgWindow(canvas, [...paths(backgrounds), ...paths(blocks), ...texts]);
}

export function svgWindow({ columns, rows }: Canvas, content: string[]): string {
  const [width, height] = [columns * CELL.width + 2 * MARGIN, rows * CELL.height + 2 * MARGIN];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<rect width="${width}" height="${height}" rx="6"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN})" shape-rendering="crispEdges" font-size="15" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace">`,
    ...content,
    '</g></svg>\n',
  ].join('\n');
}

export function textOf({ column, color, text }: Word, row: number): string {
  const place = `x="${column * CELL.width}" y="${row * CELL.height + CELL.baseline}"`;
  const escaped = text.replace(/[<>&]/g, (special) => `&#${special.charCodeAt(0)};`);
  const length = text.length > 1 ? ` textLength="${text.length * CELL.width}"` : '';
  return `<text ${place}${length} fill="${css(color)}">${escaped}</text>`;
}

function paths(outlines: string[]): string[] {
  return outlines.flatMap((outline, color) =>
    outline ? [`<path fill="${css(color)}" d="${outline}"/>`] : [],
  );
}

export function css(color: number): string {
  return `#${VGA_RGB[color].toString(16).padStart(6, '0')}`;
}

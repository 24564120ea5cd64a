/*
 * A moving picture as SVG. Whatever appears and disappears at the same moments is one group, which a CSS animation
 * shows for that time. Where nothing is animated, the first frame stands.
 */
import type { Canvas } from '../../lib/terminal/canvas';
import { CELL, css, svgWindow, textOf } from './svg';

/** In frames. A browser that paints just as a frame changes would show the times' rounding as a flicker. */
const HEAD_START = 0.25;

/** A half cell of one colour, or a character. */
interface Mark {
  column: number;
  line: number;
  color: number;
  text?: string;
}

interface Group {
  first: number;
  length: number;
  marks: Mark[];
}

export function toFilm(frames: Canvas[], perSecond: number): string {
  const groups = groupsOf(frames);
  const seconds = (count: number): string => `${Number((count / perSecond).toFixed(4))}s`;
  const lengths = [...new Set(groups.map(({ length }) => length))].filter((length) => length < frames.length);
  const keyframes = lengths.map((length) => {
    const end = ((100 * length) / frames.length).toFixed(3);
    return `@keyframes k${length}{0%{visibility:visible}${end}%,to{visibility:hidden}}.k${length}{animation-name:k${length}}`;
  });
  return svgWindow(frames[0], [
    '<style>',
    `g[class]{animation-duration:${seconds(frames.length)};animation-timing-function:step-end;animation-iteration-count:infinite}`,
    `.h{visibility:hidden}path{transform:scale(${CELL.width}) translateY(.5px)}`,
    ...keyframes,
    '@media(prefers-reduced-motion){g[class]{animation-name:none}}',
    '</style>',
    ...groups.map(({ first, length, marks }) => {
      const timing = `class="k${length}${first > 0 ? ' h' : ''}" style="animation-delay:${seconds(first - frames.length - HEAD_START)}"`;
      return `<g ${timing}>${draw(marks)}</g>`;
    }),
  ]);
}

function groupsOf(frames: Canvas[]): Group[] {
  const shown = frames.map((frame) => new Map(marksOf(frame).map((mark) => [JSON.stringify(mark), mark])));
  const groups = new Map<string, Group>();
  shown.forEach((marks, first) => {
    for (const [key, mark] of marks) {
      if (shown[first - 1]?.has(key)) continue;
      let length = 1;
      while (shown[first + length]?.has(key)) length++;
      const group = groups.get(`${first} ${length}`) ?? { first, length, marks: [] };
      group.marks.push(mark);
      groups.set(`${first} ${length}`, group);
    }
  });
  return [...groups.values()];
}

function marksOf({ columns, characters, attributes }: Canvas): Mark[] {
  return [...characters].flatMap((code, index) => {
    const [column, line] = [index % columns, 2 * Math.floor(index / columns)];
    const [text, foreground, background] = [
      String.fromCharCode(code),
      attributes[index] & 0xf,
      attributes[index] >> 4,
    ];
    const marks: Mark[] = [
      { column, line, color: '█▀'.includes(text) ? foreground : background },
      { column, line: line + 1, color: '█▄'.includes(text) ? foreground : background },
    ];
    if (!'█▀▄ '.includes(text)) marks.push({ column, line, color: foreground, text });
    return marks.filter(({ color }) => color !== 0);
  });
}

function draw(marks: Mark[]): string {
  const strokes = new Map<number, string>();
  let texts = '';
  for (const { column, line, color, text } of marks) {
    if (text) texts += textOf({ column, color, text }, line / 2);
    else strokes.set(color, `${strokes.get(color) ?? ''}M${column} ${line}h1`);
  }
  return [...strokes].map(([color, path]) => `<path stroke="${css(color)}" d="${path}"/>`).join('') + texts;
}

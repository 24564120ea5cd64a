import chalk from 'chalk';
import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from '../../abi/screen';
import type { Vga } from '../../machine/vga';
import { Canvas } from '../canvas';
import { copyScreen } from '../compose';
import type { Look, Looks } from './looks';

/** The looks have chosen the colours already, so chalk is not to convert them. */
const basic = new chalk.Instance({ level: 1 });
const rich = new chalk.Instance({ level: 2 });

/** The machine's screen as lines for the normal screen, without the blank rows at its foot. */
export function transcribe(vga: Vga, looks: Looks, columns: number): string {
  const canvas = new Canvas(Math.min(columns, SCREEN_COLUMNS), SCREEN_ROWS);
  copyScreen(vga, canvas, { x: 0, y: 0 });
  const cells = Array.from(canvas.characters, (character, i) => looks.of(character, canvas.attributes[i]));
  const paper = looks.of(0x20, Color.Black);
  const lastUsed = cells.findLastIndex(
    (look) => look.glyph !== ' ' || look.background !== paper.background || look.inverse,
  );
  let text = '';
  for (let start = 0; start <= lastUsed; start += canvas.columns) {
    text += `${transcribeRow(cells.slice(start, start + canvas.columns))}\r\n`;
  }
  return text;
}

function transcribeRow(row: Look[]): string {
  const runs: { look: Look; text: string }[] = [];
  for (const look of row) {
    const run = runs.at(-1);
    if (run && continues(run.look, look)) run.text += look.glyph;
    else runs.push({ look, text: look.glyph });
  }
  return runs
    .map(({ look, text }) => styleFor(look)(text))
    .join('')
    .trimEnd();
}

function continues(run: Look, next: Look): boolean {
  const sameInk = next.glyph === ' ' || next.foreground === run.foreground;
  return sameInk && next.background === run.background && next.inverse === run.inverse;
}

function styleFor({ foreground, background, inverse }: Look): chalk.Chalk {
  if (foreground === undefined || background === undefined) return inverse ? basic.inverse : basic;
  if (foreground >= 16) return rich.ansi256(foreground).bgAnsi256(background);
  const code = (color: number): number => (color < 8 ? 30 + color : 90 + color - 8);
  return basic.ansi(code(foreground)).bgAnsi(code(background));
}

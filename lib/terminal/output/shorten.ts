/*
 * At every change of colour, and at the end of every row, blessed resets the pen and then sets all of it again:
 *
 *   ESC[m ESC[48;5;16;38;5;203m ▄ ESC[m ESC[48;5;16;38;5;227m █ ESC[m
 *
 * Sending only what changes, and only when a glyph needs it, leaves well under half of the bytes.
 */

/** The parameters of the SGR sequence that select a background (or inverse video) and a foreground. */
interface Pen {
  background: string;
  foreground: string;
}

/** An SGR sequence, a cursor move, a save or restore of the cursor, or a run of glyphs. */
// eslint-disable-next-line no-control-regex
const PIECE = /\x1b\[([\d;]*)m|\x1b\[[\d;]*[HC]|\x1b[78]|[^\x1b]+/g;
const PEN = /^(48;5;\d+|4\d|10\d|7)?;?(.*)$/;
const PLAIN: Pen = { background: '', foreground: '' };

const pens = new Map<string, Pen>();

/** Rewrites the output of blessed's `draw`. The terminal's pen is plain before it, and after. */
export function shorten(drawing: string): string {
  let result = '';
  let move = '';
  let wanted = PLAIN;
  let held = PLAIN;
  for (const [piece, parameters] of drawing.matchAll(PIECE)) {
    if (parameters !== undefined) wanted = parsePen(parameters);
    else if (piece[0] !== '\x1b') {
      const keepsInk = piece.trim() === '' && wanted.background === held.background;
      if (!keepsInk) result += changePen(held, (held = wanted));
      result += move + piece;
      move = '';
    } else if (piece.endsWith('H')) move = piece;
    else if (piece.endsWith('C')) move = moveRight(move, piece);
  }
  return result + changePen(held, PLAIN);
}

function parsePen(parameters: string): Pen {
  let pen = pens.get(parameters);
  if (!pen) {
    const [, background = '', foreground = ''] = PEN.exec(parameters) ?? [];
    pens.set(parameters, (pen = { background, foreground }));
  }
  return pen;
}

function changePen(from: Pen, to: Pen): string {
  const background = to.background === from.background ? undefined : to.background;
  const foreground = to.foreground === from.foreground ? undefined : to.foreground;
  if (background === '' || foreground === '') return `\x1b[m${changePen(PLAIN, to)}`;
  if (background && foreground) return `\x1b[${background};${foreground}m`;
  return background || foreground ? `\x1b[${background ?? foreground}m` : '';
}

/** blessed goes to the start of a row and then to the right. One move does both. */
function moveRight(move: string, right: string): string {
  return move.endsWith(';1H') ? `${move.slice(0, -2)}${Number(right.slice(2, -1)) + 1}H` : move + right;
}

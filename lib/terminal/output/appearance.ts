import { spawnSync } from 'node:child_process';

export type ColorDepth = '256' | '16' | 'none';
export type Glyphs = 'unicode' | 'ascii';

/** What the terminal can show. */
export interface Appearance {
  readonly colors: ColorDepth;
  readonly unicode: boolean;
}

/** Terminals with 256 colours. chalk's detection takes kitty and Alacritty for less, and any terminal in CI for none. */
const RICH_TERMINALS = /256|direct|kitty|alacritty|foot|ghostty|wezterm|contour/;
const MONOCHROME_TERMINALS = /^(dumb|vt\d+)$|-mono$|-m$/;

/** What `locale charmap` says of a locale that is not installed, which tells nothing about the terminal. */
const UNKNOWN_CHARMAP = /^(ANSI_X3.4-1968|(US-)?ASCII|)$/;
const UTF8 = /utf-?8/i;

export function detectAppearance(
  env: NodeJS.ProcessEnv,
  colors = detectColors(env),
  glyphs?: Glyphs,
): Appearance {
  return { colors, unicode: glyphs ? glyphs === 'unicode' : isUtf8(env) };
}

function isUtf8(env: NodeJS.ProcessEnv): boolean {
  // No locale at all, as in most containers, says nothing about the terminal, and nearly all are UTF-8.
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG;
  if (!locale || UTF8.test(locale)) return true;
  if (/^(C|POSIX)$|\./.test(locale)) return false;
  // The name does not say: en_IN is UTF-8, and en_US is Latin-1.
  const charmap = spawnSync('locale', ['charmap'], { env, encoding: 'utf8', timeout: 1000 }).stdout ?? '';
  return UTF8.test(charmap) || UNKNOWN_CHARMAP.test(charmap.trim());
}

function detectColors({ NO_COLOR, TERM = '', COLORTERM }: NodeJS.ProcessEnv): ColorDepth {
  if (NO_COLOR || MONOCHROME_TERMINALS.test(TERM)) return 'none';
  // The Linux console has 16 colours, whatever a login script has put in COLORTERM.
  return RICH_TERMINALS.test(TERM) || (COLORTERM && TERM !== 'linux') ? '256' : '16';
}

import chalk from 'chalk';

export type ColorDepth = '256' | '16' | 'none';

/** What the terminal can show. */
export interface Appearance {
  readonly colors: ColorDepth;
  readonly unicode: boolean;
}

/** Terminals with 256 colours. chalk knows only those that say so in their name or in COLORTERM. */
const RICH_TERMINALS = /256|direct|kitty|alacritty|foot|ghostty|wezterm|contour/;
const MONOCHROME_TERMINALS = /^(dumb|vt\d+)$|-mono$|-m$/;

export function detectAppearance(env: NodeJS.ProcessEnv, colors = detectColors(env)): Appearance {
  // No locale at all, as in most containers, says nothing about the terminal, and nearly all are UTF-8.
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG;
  return { colors, unicode: !locale || /utf-?8/i.test(locale) };
}

function detectColors({ NO_COLOR, TERM = '' }: NodeJS.ProcessEnv): ColorDepth {
  if (NO_COLOR || MONOCHROME_TERMINALS.test(TERM)) return 'none';
  // The Linux console has 16 colours, whatever a login script has put in COLORTERM.
  return RICH_TERMINALS.test(TERM) || (chalk.level >= 2 && TERM !== 'linux') ? '256' : '16';
}

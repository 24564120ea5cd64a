export type ColorDepth = '256' | '16' | 'none';

/** What the terminal can show. */
export interface Appearance {
  readonly colors: ColorDepth;
  readonly unicode: boolean;
}

/** Terminals with 256 colours. chalk's detection takes kitty and Alacritty for less, and any terminal in CI for none. */
const RICH_TERMINALS = /256|direct|kitty|alacritty|foot|ghostty|wezterm|contour/;
const MONOCHROME_TERMINALS = /^(dumb|vt\d+)$|-mono$|-m$/;

export function detectAppearance(env: NodeJS.ProcessEnv, colors = detectColors(env)): Appearance {
  // No locale at all, as in most containers, says nothing about the terminal, and nearly all are UTF-8.
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG;
  return { colors, unicode: !locale || /utf-?8/i.test(locale) };
}

function detectColors({ NO_COLOR, TERM = '', COLORTERM }: NodeJS.ProcessEnv): ColorDepth {
  if (NO_COLOR || MONOCHROME_TERMINALS.test(TERM)) return 'none';
  // The Linux console has 16 colours, whatever a login script has put in COLORTERM.
  return RICH_TERMINALS.test(TERM) || (COLORTERM && TERM !== 'linux') ? '256' : '16';
}

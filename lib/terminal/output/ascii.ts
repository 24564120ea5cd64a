/** For each ASCII character, the glyphs of code page 437 that it stands in for. Accented letters need no row. */
const LOOKALIKES = Object.entries({
  '#': '█▓◘◙■',
  '%': '▒½¼',
  ':': '░',
  '|': '▌▐│║↕↨⌠⌡',
  '-': '─⌐¬',
  '=': '═≡▬',
  '+': '┤╡╢╖╕╣╗╝╜╛┐└┴┬├┼╞╟╚╔╩╦╠╬╧╨╤╥╙╘╒╓╫╪┘┌±',
  '*': '▀☼♥♦♣♠•',
  '.': '∙·',
  '^': '▲↑⌂',
  '<': '◄←«≤',
  '>': '►→»≥',
  '@': '☺☻',
  '!': '‼¡',
  '?': '¿',
  '~': '↔≈',
  '/': '÷',
  $: '¢£¥₧§',
  2: '²',
  8: '∞',
  a: 'æªα',
  d: '♪♫δ',
  e: 'ε',
  f: 'ƒφ',
  n: 'π∩ⁿ',
  o: '▄○°ºσ♂♀',
  t: 'τ',
  u: 'µ',
  v: '▼↓√',
  A: 'Æ',
  B: 'ß',
  E: 'Σ',
  L: '∟Γ',
  O: 'ΦΘΩ',
  P: '¶',
});

export function toAscii(glyph: string): string {
  // Decomposing a letter puts its accent after it.
  return LOOKALIKES.find(([, glyphs]) => glyphs.includes(glyph))?.[0] ?? glyph.normalize('NFD')[0];
}

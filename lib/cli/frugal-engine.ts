/**
 * The game needs a twentieth of the machine's speed, so most of the work that V8 spends on optimising it never
 * pays off. These flags spare that work. They are for the V8 of Node 20 alone: another might not know them,
 * and would say so on the player's screen.
 */
const FLAGS = [
  '--no-wasm-tier-up',
  '--no-wasm-dynamic-tiering',
  '--max-inlined-bytecode-size-cumulative=150',
];
const V8_VERSION = '11.3.';

export function optimiseLess(): void {
  if (!process.versions.v8.startsWith(V8_VERSION)) return;
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  for (const flag of FLAGS) setFlagsFromString(flag);
}

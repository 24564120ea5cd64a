/* The game needs a twentieth of the machine's speed, and V8 is set up for programs that need all of it. */

const FLAGS = [
  // Most of the work of optimising it would never pay off.
  '--no-wasm-tier-up',
  '--no-wasm-dynamic-tiering',
  '--max-inlined-bytecode-size-cumulative=150',
  // Its garbage dies within a frame, so more room for new objects would only take memory.
  '--semi-space-growth-factor=1',
];

/** That of Node 20. Another V8 might not know these flags, and would say so on the player's screen. */
const V8_VERSION = '11.3.';

export function makeEngineFrugal(): void {
  if (!process.versions.v8.startsWith(V8_VERSION)) return;
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  for (const flag of FLAGS) setFlagsFromString(flag);
}

/* A saved NVRAM is one line of JSON: {"version":1,"words":[32 integers]}. Every release must read version 1. */
import { NVRAM_WORDS } from '../../abi/syscalls';

const VERSION = 1;
const LARGEST_WORD = 0x7fffffff;

export type Words = readonly number[];

/** Why a file cannot be used. */
export type Flaw = 'damaged' | 'newer';

export function formatNvram(words: Words): string {
  return `${JSON.stringify({ version: VERSION, words })}\n`;
}

export function parseNvram(text: string): Words | Flaw {
  let saved: { version?: unknown; words?: unknown } | null;
  try {
    // Trimming also drops the byte order mark that some editors add.
    saved = JSON.parse(text.trim());
  } catch {
    return 'damaged';
  }
  if (typeof saved?.version === 'number' && saved.version > VERSION) return 'newer';
  return saved?.version === VERSION && isWords(saved.words) ? saved.words : 'damaged';
}

function isWords(words: unknown): words is Words {
  return (
    Array.isArray(words) &&
    words.length === NVRAM_WORDS &&
    words.every((word) => Number.isInteger(word) && word >= 0 && word <= LARGEST_WORD)
  );
}

import type { HighScores } from '../arcade/high-scores';
import { nvram_get, nvram_set } from '../fallbacks/calls';

/** Reads the table afresh, since another run may share the NVRAM, adds the current game, and stores what changed. */
export function syncHighScores(scores: HighScores): void {
  const words = scores.words;
  for (let i = 0; i < words.length; i++) words[i] = nvram_get(i);
  scores.merge();
  // Entries move down the table, so storing from the bottom up loses none if the machine stops half way.
  for (let i = words.length - 1; i >= 0; i--) {
    if (nvram_get(i) !== words[i]) nvram_set(i, words[i]);
  }
}

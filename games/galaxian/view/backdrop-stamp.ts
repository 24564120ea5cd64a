import type { Steering } from 'zeos-galaxian/libc';
import { type Arcade, Scene } from '../arcade/arcade';
import { State } from '../rules/alien';
import { DOT_WIDTH } from '../rules/field';
import { lettersShown } from './title';

const PRIME = 16777619;

/** No stamp is negative. */
export const NO_STAMP = -1;

/**
 * A hash of all that the backdrop shows: the status row, and the formation or a page of text. Drawing the
 * backdrop costs many times as much as this, so it is done only when the stamp changes.
 */
export function backdropStamp(arcade: Arcade, fps: number, steering: Steering): number {
  const { game, highScores, scene } = arcade;
  let stamp = mix(mix(mix(scene, fps), arcade.score), mix(game.wave, game.spareShips));
  stamp = mix(stamp, 4 * steering + (arcade.autoFire ? 2 : 0) + (arcade.soundIsOn ? 1 : 0));
  for (const word of highScores.words) stamp = mix(stamp, word);
  if (scene === Scene.Title) stamp = mix(stamp, lettersShown(arcade.age));
  if (scene === Scene.Demo || scene === Scene.Playing) {
    for (const alien of game.swarm.formation.aliens) {
      stamp = Math.imul(stamp, PRIME);
      if (alien.state === State.InFormation) stamp ^= Math.trunc(alien.body.x / DOT_WIDTH);
    }
  }
  return stamp & 0x7fffffff;
}

function mix(hash: number, value: number): number {
  return Math.imul(hash, PRIME) ^ value;
}

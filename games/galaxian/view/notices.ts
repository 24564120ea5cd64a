import { Color } from 'zeos-galaxian/libc';
import { Kind } from '../rules/alien';
import { columnOf, lineOf } from '../rules/field';
import type { Formation } from '../rules/formation';
import type { Game } from '../rules/game';
import { drawBigNumber } from './big-number';
import { Glyph } from './cell';
import type { Layer } from './layer';

const NOTICE_ROW = 16;
const WAVE_ROW = 8;

/** The break between waves has three parts, which begin with this many frames left. */
const ANNOUNCE_FRAMES = 180;
const ARRIVAL_FRAMES = 48;

const SPARKS = [Glyph.MiddleDot, Glyph.Plus, Glyph.Asterisk];
/** By `Kind`. */
const SPARK_COLORS = [Color.LightCyan, Color.LightMagenta, Color.LightRed];
const FRAMES_PER_SPARK = 10;

export function drawNotices(layer: Layer, game: Game): void {
  if (game.ready > 0) layer.centered(NOTICE_ROW, 'READY', Color.Yellow);
  else if (game.bonusNotice > 0) layer.centered(NOTICE_ROW, 'BONUS SHIP', Color.LightCyan);

  if (game.waveBreak > ANNOUNCE_FRAMES) layer.centered(WAVE_ROW, 'WAVE CLEARED', Color.LightGreen);
  else if (game.waveBreak > ARRIVAL_FRAMES) {
    layer.centered(WAVE_ROW, 'WAVE', Color.LightCyan);
    drawBigNumber(layer, 2 * WAVE_ROW + 3, game.wave + 1);
  } else if (game.waveBreak > 0) drawArrival(layer, game.swarm.formation, ARRIVAL_FRAMES - game.waveBreak);
}

/** A spark grows in each alien's place, from the middle of the formation outward. */
function drawArrival(layer: Layer, formation: Formation, age: number): void {
  for (const alien of formation.aliens) {
    const growth = age - 2 * Math.abs(2 * alien.column - 9);
    if (growth < 0 || alien.kind === Kind.Flagship) continue;
    const spark = SPARKS[Math.min(SPARKS.length - 1, Math.trunc(growth / FRAMES_PER_SPARK))];
    const row = lineOf(formation.homeY(alien)) >> 1;
    layer.glyph(columnOf(formation.startX(alien)), row, spark, SPARK_COLORS[alien.kind]);
  }
}

import { Color, SCREEN_COLUMNS } from 'zeos-galaxian/libc';
import { ALIEN_EXPLOSION, SHIP_EXPLOSION } from '../art/explosions';
import { State } from '../rules/alien';
import { type Blast, EXPLOSION_FRAMES } from '../rules/blasts';
import type { Body } from '../rules/body';
import { clamp, columnOf, lineOf } from '../rules/field';
import type { Formation } from '../rules/formation';
import type { Game } from '../rules/game';
import { CONVOY_POINTS } from '../rules/points';
import { countDigits, type Layer } from './layer';
import { drawNotices } from './notices';

const LAST_ROW = 23;
const FRAMES_PER_WRECK_PICTURE = 9;

export function drawFormation(layer: Layer, formation: Formation): void {
  for (const alien of formation.aliens) {
    if (alien.state === State.InFormation) drawBody(layer, alien.body);
  }
}

/** All but the formation. Bombs and divers come last, so that nothing harmless hides them. */
export function drawAction(layer: Layer, game: Game): void {
  const ship = game.ship;
  drawNotices(layer, game);
  for (const blast of game.blasts.all) drawBlast(layer, blast);
  if (ship.alive || ship.shotInFlight) drawBody(layer, ship.shot);
  if (ship.alive) drawBody(layer, ship.body);
  else drawWreck(layer, ship.body, game.wreckAge);
  for (const bomb of game.swarm.bombs.all) {
    if (bomb.falling) drawBody(layer, bomb.body);
  }
  for (const alien of game.swarm.formation.aliens) {
    if (alien.state > State.InFormation) drawBody(layer, alien.body);
  }
}

function drawBody(layer: Layer, body: Body): void {
  layer.sprite(body.sprite, body.left, body.top);
}

function drawBlast(layer: Layer, blast: Blast): void {
  if (blast.exploding) {
    const sprite = ALIEN_EXPLOSION[Math.trunc((blast.age * ALIEN_EXPLOSION.length) / EXPLOSION_FRAMES)];
    layer.sprite(sprite, columnOf(blast.x) - (sprite.width >> 1), lineOf(blast.y) - (sprite.height >> 1));
  } else if (blast.showsValue) {
    const digits = countDigits(blast.value);
    const column = clamp(columnOf(blast.x) - (digits >> 1), 0, SCREEN_COLUMNS - digits);
    const color = blast.value >= CONVOY_POINTS[0] ? Color.Yellow : Color.LightGreen;
    layer.number(column, clamp(lineOf(blast.y) >> 1, 1, LAST_ROW), blast.value, color);
  }
}

function drawWreck(layer: Layer, ship: Body, age: number): void {
  const picture = Math.trunc(age / FRAMES_PER_WRECK_PICTURE);
  if (picture >= SHIP_EXPLOSION.length) return;
  const sprite = SHIP_EXPLOSION[picture];
  layer.sprite(sprite, columnOf(ship.x) - (sprite.width >> 1), ship.top + ship.sprite.height - sprite.height);
}

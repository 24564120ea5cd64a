import { Color, SCREEN_COLUMNS, type Steering } from 'zeos-galaxian/libc';
import type { Arcade } from '../arcade/arcade';
import { ALIEN_SPRITES, Pose } from '../art/aliens';
import { LOGO } from '../art/logo';
import { SHIP, SHOT } from '../art/ship';
import type { Sprite } from '../art/sprite';
import { HAS_SOUND } from '../fallbacks/calls';
import { helpFor, type KeyHelp, PLAY, QUIT_KEYS } from '../fallbacks/wording';
import { Kind } from '../rules/alien';
import { BACKGROUND_SHIFT, COLOR_MASK, colorsOf, GLYPH_SHIFT } from './cell';
import type { Layer } from './layer';

const LOGO_LEFT = 5;
const LOGO_TOP = 5;
const LETTER_PITCH = 9;
const LETTER_FRAMES = 3;
const GLINT_FRAMES = 240;

const PARADE = [Kind.Blue, Kind.Purple, Kind.Red, Kind.Flagship, Kind.Red, Kind.Purple, Kind.Blue];
const PARADE_LEFT = 11;
const PARADE_BOTTOM = 27;

const PROMPT_ROW = 15;
const KEYS_ROW = 18;
const LEFT_KEYS = 15;
const RIGHT_KEYS = 50;
const ACTION_OFFSET = 12;

/** The logo's letters and the aliens below them come in one by one, which also makes the first picture cheap. */
export function lettersShown(age: number): number {
  return Math.min(LOGO.length, Math.trunc((age + LETTER_FRAMES - 1) / LETTER_FRAMES));
}

/** The part of the title that stands still. */
export function drawTitle(layer: Layer, arcade: Arcade, steering: Steering): void {
  for (let i = 0; i < lettersShown(arcade.age); i++)
    layer.sprite(LOGO[i], LOGO_LEFT + i * LETTER_PITCH, LOGO_TOP);
  layer.centered(8, 'two processes and one shared page, on ZeOS', Color.Cyan);
  layer.sprite(SHOT, 40, 2 * KEYS_ROW - 1);
  layer.sprite(SHIP, 38, 2 * KEYS_ROW);
  drawKeys(layer, arcade, helpFor(steering));
}

/** The part that moves, over `back`, which holds the rest. */
export function animateTitle(front: Layer, back: Layer, age: number): void {
  drawGlint(front, back, age % GLINT_FRAMES);
  for (let i = 0; i < Math.min(PARADE.length, lettersShown(age)); i++) {
    const sprite = flapping(PARADE[i], age + 8 * i);
    front.sprite(sprite, PARADE_LEFT + i * LETTER_PITCH, PARADE_BOTTOM - PARADE[i] - sprite.height);
  }
  front.centered(PROMPT_ROW, ` ${PLAY} `, pulse(age));
}

export function flapping(kind: Kind, age: number): Sprite {
  return ALIEN_SPRITES[kind][(age & 16) === 0 ? Pose.WingsUp : Pose.WingsDown];
}

/** What asks for a key pulses between two colours, so that it is never missing from the screen. */
export function pulse(age: number): Color {
  return (age & 32) === 0 ? Color.Yellow : Color.White;
}

function drawKeys(layer: Layer, arcade: Arcade, help: KeyHelp): void {
  drawKey(layer, LEFT_KEYS, KEYS_ROW, help.move, 'move');
  drawKey(layer, LEFT_KEYS, KEYS_ROW + 1, help.fire, 'fire');
  drawKey(layer, LEFT_KEYS, KEYS_ROW + 2, 'Up or W', 'auto-fire');
  drawKey(layer, RIGHT_KEYS, KEYS_ROW, 'P', 'pause');
  drawKey(layer, RIGHT_KEYS, KEYS_ROW + 1, QUIT_KEYS, 'quit');
  if (HAS_SOUND)
    drawKey(layer, RIGHT_KEYS, KEYS_ROW + 2, 'M', arcade.soundIsOn ? 'sound is on' : 'sound is off');
  layer.centered(KEYS_ROW + 4, help.advice, Color.LightGray);
}

function drawKey(layer: Layer, column: number, row: number, key: string, action: string): void {
  layer.text(column, row, key, Color.White);
  layer.text(column + ACTION_OFFSET, row, action, Color.LightCyan);
}

/** A slanted band of light that crosses the logo. */
function drawGlint(front: Layer, back: Layer, position: number): void {
  for (let row = LOGO_TOP >> 1; 2 * row < LOGO_TOP + LOGO[0].height; row++) {
    const end = Math.min(SCREEN_COLUMNS, position - row + 2);
    for (let column = Math.max(0, position - row); column < end; column++) {
      const index = row * SCREEN_COLUMNS + column;
      const cell = back.cells[index];
      if (cell === 0 || cell >> GLYPH_SHIFT !== 0) continue;
      const upper = (cell & COLOR_MASK) === 0 ? Color.Black : Color.White;
      const lower = cell >> BACKGROUND_SHIFT === 0 ? Color.Black : Color.White;
      front.put(index, colorsOf(upper, lower));
    }
  }
}

import { Color, SCREEN_COLUMNS } from 'zeos-galaxian/libc';
import { ALIEN_SPRITES, Pose } from '../art/aliens';
import { LOGO } from '../art/logo';
import { SHIP, SHOT } from '../art/ship';
import type { Sprite } from '../art/sprite';
import { Kind } from '../rules/alien';
import { BACKGROUND_SHIFT, COLOR_MASK, colorsOf, Glyph } from './cell';
import type { Layer } from './layer';

const LOGO_LEFT = 5;
const LOGO_TOP = 5;
const LETTER_PITCH = 9;
const GLINT_FRAMES = 240;

const PARADE = [Kind.Blue, Kind.Purple, Kind.Red, Kind.Flagship, Kind.Red, Kind.Purple, Kind.Blue];
const PARADE_PITCH = 9;
const PARADE_BOTTOM = 25;

const KEYS_ROW = 18;

/** The part of the title that stands still. */
export function drawTitle(layer: Layer): void {
  for (let i = 0; i < LOGO.length; i++) layer.sprite(LOGO[i], LOGO_LEFT + i * LETTER_PITCH, LOGO_TOP);
  layer.centered(8, 'two processes and one shared page, on ZeOS', Color.Cyan);
  layer.sprite(SHOT, 40, 39);
  layer.sprite(SHIP, 38, 40);

  layer.glyph(
    layer.glyph(12, KEYS_ROW + 1, Glyph.ArrowLeft, Color.White) + 1,
    KEYS_ROW + 1,
    Glyph.ArrowRight,
    Color.White,
  );
  drawKey(layer, 15, KEYS_ROW + 1, ' or A D', 25, 'move');
  drawKey(layer, 12, KEYS_ROW + 2, 'SPACE', 25, 'fire');
  drawKey(layer, 51, KEYS_ROW + 1, 'P', 63, 'pause');
  drawKey(layer, 51, KEYS_ROW + 2, 'Q or ESC', 63, 'quit');
  layer.centered(23, 'Ship slow to follow a held key? Start with --steer latch', Color.DarkGray);
}

/** The part that moves, over `back`, which holds the rest. */
export function animateTitle(front: Layer, back: Layer, age: number): void {
  drawGlint(front, back, age % GLINT_FRAMES);
  for (let i = 0; i < PARADE.length; i++) {
    const sprite = flapping(PARADE[i], age + 8 * i);
    const rise = PARADE[i];
    front.sprite(sprite, 11 + i * PARADE_PITCH, PARADE_BOTTOM + 2 - rise - sprite.height);
  }
  drawStartPrompt(front, 16, age);
}

export function flapping(kind: Kind, age: number): Sprite {
  return ALIEN_SPRITES[kind][(age & 16) === 0 ? Pose.WingsUp : Pose.WingsDown];
}

/** It pulses, and never goes out. */
export function drawStartPrompt(layer: Layer, row: number, age: number): void {
  layer.centered(row, 'PRESS SPACE TO PLAY', (age & 32) === 0 ? Color.Yellow : Color.White);
}

function drawKey(
  layer: Layer,
  column: number,
  row: number,
  key: string,
  actionColumn: number,
  action: string,
): void {
  layer.text(column, row, key, Color.White);
  layer.text(actionColumn, row, action, Color.LightCyan);
}

/** A slanted band of light that crosses the logo. */
function drawGlint(front: Layer, back: Layer, position: number): void {
  for (let row = LOGO_TOP >> 1; 2 * row < LOGO_TOP + LOGO[0].height; row++) {
    for (let column = position - row; column < position - row + 2; column++) {
      if (column < 0 || column >= SCREEN_COLUMNS) continue;
      const index = row * SCREEN_COLUMNS + column;
      const cell = back.cells[index];
      if (cell === 0) continue;
      const upper = (cell & COLOR_MASK) === 0 ? Color.Black : Color.White;
      const lower = cell >> BACKGROUND_SHIFT === 0 ? Color.Black : Color.White;
      front.put(index, colorsOf(upper, lower));
    }
  }
}

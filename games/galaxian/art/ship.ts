import { cutSprite } from './sprite';

export const SHIP = cutSprite(`
  ..R..
  .RRR.
  CWCWC
  C.W.C
`);

export const SHOT = cutSprite(`
  Y
  Y
`);

export const BOMB = cutSprite(`
  s
  W
`);

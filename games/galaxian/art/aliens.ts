import { cutStrip, type Sprite } from './sprite';

/** The pictures of each strip below, from left to right. */
export enum Pose {
  WingsUp,
  WingsDown,
  BankLeft,
  Plunge,
  BankRight,
}

const BLUE = cutStrip(`
  B...B  .....  ...BB  B...B  BB...
  .cCc.  .cCc.  .cCc.  BcCcB  .cCc.
  ..c..  B.c.B  BBc..  ..c..  ..cBB
`);

const PURPLE = cutStrip(`
  ..M..  ..M..  ..M.m  .m.m.  m.M..
  mMWMm  .MWM.  .MWM.  mMWMm  .MWM.
  .m.m.  mm.mm  mMM..  ..M..  ..MMm
`);

const RED = cutStrip(`
  R.r.R  .r.r.  .r.RR  .r.r.  RR.r.
  RYRYR  RYRYR  RYRYR  RYRYR  RYRYR
  .r.r.  R.r.R  RR.r.  R.R.R  .r.RR
`);

const FLAGSHIP = cutStrip(`
  B.R.B  ..R..  ...YB  ..Y..  BY...
  BYRYB  BYRYB  .YYYB  BYYYB  BYYY.
  .YYY.  BYYYB  BYRY.  BYRYB  .YRYB
  ..Y..  ..Y..  BR...  B.R.B  ...RB
`);

/** By `Kind`, then by `Pose`. */
export const ALIEN_SPRITES: Sprite[][] = [BLUE, PURPLE, RED, FLAGSHIP];

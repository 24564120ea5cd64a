import { cutStrip } from './sprite';

export const DIGITS = cutStrip(`
  .WWW.  ..WW.  .WWW.  WWWW.  WW.WW  WWWWW  .WWW.  WWWWW  .WWW.  .WWW.
  YY.YY  .YYY.  YY.YY  ...YY  YY.YY  YY...  YY...  ...YY  YY.YY  YY.YY
  YY.YY  ..YY.  ...YY  .YYY.  YY.YY  YYYY.  YYYY.  ..YY.  .YYY.  YY.YY
  RR.RR  ..RR.  ..RR.  ...RR  RRRRR  ...RR  RR.RR  ..RR.  RR.RR  .RRRR
  RR.RR  ..RR.  .RR..  ...RR  ...RR  ...RR  RR.RR  .RR..  RR.RR  ...RR
  .MMM.  .MMMM  MMMMM  MMMM.  ...MM  MMMM.  .MMM.  .MM..  .MMM.  .MMM.
`);

import { cutStrip } from './sprite';

/** One sprite a letter. */
export const LOGO = cutStrip(`
  ..WWWWW  ...W...  WW.....  ...W...  WW...WW  .WWWWW.  ...W...  WW...WW
  .YYYYYY  ..YYY..  YY.....  ..YYY..  YY...YY  .YYYYY.  ..YYY..  YYY..YY
  YYY....  ..YYY..  YY.....  ..YYY..  .YY.YY.  ..YYY..  ..YYY..  YYY..YY
  YY.....  .YY.YY.  YY.....  .YY.YY.  ..YYY..  ..YYY..  .YY.YY.  YYYY.YY
  RR.RRRR  .RR.RR.  RR.....  .RR.RR.  ..RRR..  ..RRR..  .RR.RR.  RRRRRRR
  RR.RRRR  RRR.RRR  RR.....  RRR.RRR  ..RRR..  ..RRR..  RRR.RRR  RR.RRRR
  MM...MM  MMMMMMM  MM.....  MMMMMMM  .MM.MM.  ..MMM..  MMMMMMM  MM..MMM
  .MMMMMM  MM...MM  MMMMMMM  MM...MM  MM...MM  .MMMMM.  MM...MM  MM..MMM
  ..mmmmm  mm...mm  mmmmmmm  mm...mm  mm...mm  .mmmmm.  mm...mm  mm...mm
`);

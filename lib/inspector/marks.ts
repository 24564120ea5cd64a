/* The cells of Memory. */
import { Color } from '../abi/screen';
import type { Kind } from '../target/frame-uses';
import { faint, type Span, span } from './text';

/** Each kind's mark, and its colour when no one process owns the frame. */
export const MARKS: Record<Kind, Span> = {
  private: span('■', Color.White),
  COW: span('C', Color.Yellow),
  shared: span('S', Color.LightMagenta),
  code: span('x', Color.LightGray),
  tables: span('T', Color.White),
};
export const FREE = faint('·');
export const LIT = span('*', Color.Red, Color.White);

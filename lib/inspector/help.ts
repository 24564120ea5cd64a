import { Color } from '../abi/screen';
import { FREE, LIT, MARKS } from './marks';
import { heading, label, type Line, type Span, span } from './text';

const KEYS = [
  ['F5', 'pause, or go on to a breakpoint', 'F6', 'slow motion: 1/4, 1/16, full'],
  ['F3', 'a line, into calls', 'F4', 'a line, over calls'],
  ['F7', 'an instruction, or its fault', 'F8', 'a frame of 1/60 s'],
  ['F9', 'to a fork, fault or shm call', 'F2', 'the next page of panels'],
];
const PICKING = [
  ['Tab', 'pick a process, then the next', 'Esc', 'give the keys back'],
  ['← →', 'pick a page; Shift: a region', '↑ ↓', "scroll the page's words"],
  ['U D', 'up and down the backtrace', '0-9', 'read that shared page'],
];
const CELLS: [Span, string, Span, string][] = [
  [MARKS.private, 'private and writable', MARKS.COW, 'copy-on-write; yellow while shared'],
  [MARKS.code, 'code', MARKS.shared, 'a shared page'],
  [MARKS.tables, 'a directory or a page table', FREE, 'a free frame'],
  [LIT, 'has just had a COW fault', span('■', Color.Black, Color.Cyan), 'the picked page, and its frame'],
];

function row([key, meaning, otherKey, otherMeaning]: (string | Span)[]): Line {
  const cell = (mark: string | Span): Line =>
    typeof mark === 'string' ? [span(` ${mark}`.padEnd(5), Color.White)] : [label(' '), mark, label('   ')];
  return [...cell(key), label(`${meaning}`.padEnd(34)), ...cell(otherKey), label(`${otherMeaning}`)];
}

/** It fits the smallest window. */
export const HELP: Line[] = [
  [heading('Keys')],
  ...KEYS.map(row),
  [span(' Shift with F3, F4, F5, F7, F8 or F9 goes backwards. Ctrl+C quits.', Color.Yellow)],
  [heading('In a pause. Other keys wait for the machine, and a new key drops the old future')],
  ...PICKING.map(row),
  [heading("Memory. A cell that one process has alone is in that PID's colour")],
  ...CELLS.map(row),
  [heading('Elsewhere')],
  row(['►', 'the next line or instruction', '•', 'a line with a breakpoint']),
  row(['H T', "the key buffer's head and tail", 'rm', 'marked by shmrm']),
  row(['█', 'had the CPU for most of a cell', '▄', 'had it for less']),
  [],
  [label('Any key closes this page. F12 opens it too, and so does ? in a pause.')],
];

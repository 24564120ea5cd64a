import { Color } from '../../abi/screen';
import { describeFrame } from '../../target/backtrace';
import type { Subject } from '../subject';
import { label, limit, type Line, span, wrap } from '../text';
import type { Panel } from './panel';

const MOST_CALLS_LISTED = 10;

export const sourcePanel: Panel = {
  title: ({ pid, frame }) => (frame ? `Source: PID ${pid} in ${describeFrame(frame)}` : 'Source'),
  prefers: 'below',
  rows: (_width, { frame }) => (frame ? { least: 3, most: Infinity } : { least: 0, most: 0 }),
  lines(width, rows, subject) {
    const source = subject.frame?.source;
    if (!source)
      return wrap(
        'No source line belongs to this instruction. F3 goes on to one, and C needs gcc -g.',
        width,
      );
    const text = subject.readSource(source);
    if (!text) return wrap(`${source.path} cannot be found, or is no source file.`, width);
    const first = Math.max(0, Math.min(source.line - 1 - (rows >> 1), text.length - rows));
    const shown = text.slice(first, first + rows);
    const digits = `${first + shown.length}`.length;
    // In a narrow panel, indentation that all the lines share is a waste.
    const indent = Math.min(...shown.map((line) => line.search(/\S/)).filter((at) => at >= 0));
    const breaks = linesWithBreakpoints(subject, source.path);
    return shown.map((line, i): Line => {
      const number = first + i + 1;
      const isHere = number === source.line;
      const code = `${isHere ? '►' : ' '} ${line.slice(indent)}`.padEnd(width);
      return [
        span(breaks.has(number) ? '•' : ' ', Color.LightRed),
        span(`${number}`.padStart(digits), Color.Cyan),
        isHere ? span(code, Color.Yellow, Color.Blue) : label(code),
      ];
    });
  },
};

function linesWithBreakpoints({ target }: Subject, path: string): Set<number> {
  const sources = [...target.breakpoints].map((address) => target.debugInfo.lineAt(address));
  return new Set(sources.flatMap((source) => (source?.path === path ? [source.line] : [])));
}

export const backtracePanel: Panel = {
  title: ({ pid }) => `Backtrace of PID ${pid}`,
  rows: (_width, { frames }) => ({
    least: 3,
    most: frames.length > 0 ? Math.max(3, Math.min(frames.length, MOST_CALLS_LISTED)) : 0,
  }),
  lines(width, rows, { frames, frame }) {
    const skipped = frames.length > rows ? Math.max(0, frames.findIndex((it) => it === frame) - rows + 2) : 0;
    const lines = frames.slice(skipped).map((it): Line => {
      const whole = describeFrame(it);
      const text = whole.length < width ? whole : whole.replace(/\([^()]*\//, '(');
      return [it === frame ? span(`►${text}`, Color.Yellow) : label(` ${text}`)];
    });
    return limit(lines, rows, (count) => ` and ${count} more calls`);
  },
};

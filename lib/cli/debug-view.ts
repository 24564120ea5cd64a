import { dirname } from 'node:path';
import type { Debugger } from '../debugger/debugger';
import { DebugView } from '../inspector/view';
import { sourceReader } from './inputs/sources';
import type { Run } from './prepared-run';
import { PACKAGE_ROOT } from './shipped-programs';

export function openDebugView(
  target: Debugger,
  run: Pick<Run, 'program' | 'user' | 'inputs' | 'pauseAt'>,
): DebugView {
  const { program, user, inputs, pauseAt = 0 } = run;
  const homes = program?.shipped === undefined ? inputs.map(dirname) : [PACKAGE_ROOT, ...inputs.map(dirname)];
  const view = new DebugView(target, {
    program: program?.elf ?? user,
    readSource: sourceReader([...new Set([...homes, PACKAGE_ROOT])]),
  });
  if (pauseAt > 0 && target.running) {
    target.runUntil(pauseAt);
    target.pause();
  }
  return view;
}

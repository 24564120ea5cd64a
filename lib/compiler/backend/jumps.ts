/* Drops the code that cannot run and the jumps that do nothing, and gives each other jump its shortest form. */
import { fitsInByte, words } from './bytes';
import type { Note, Relocation } from './machine-code';

/** The low four bits of a conditional jump. Flipping the lowest gives the opposite. */
export enum Condition {
  Below = 0x2,
  NotBelow = 0x3,
  Equal = 0x4,
  NotEqual = 0x5,
  Above = 0x7,
  Less = 0xc,
  NotLess = 0xd,
  NotGreater = 0xe,
  Greater = 0xf,
}

/** Straight code, which a label may start and a jump may end. */
export interface Run {
  readonly bytes: number[];
  readonly relocations: Relocation[];
  readonly notes: Note[];
  jump?: { readonly label: object; target?: Run; condition?: Condition; short: boolean };
  /** What it falls into, unless it always jumps. */
  next?: Run;
  start: number;
}

const alwaysJumps = ({ jump }: Run): boolean => jump !== undefined && jump.condition === undefined;
const isEmpty = ({ bytes, notes }: Run): boolean => bytes.length + notes.length === 0;
const jumpSize = ({ jump }: Run): number =>
  !jump ? 0 : jump.short ? 2 : jump.condition === undefined ? 5 : 6;
export const endOf = (run: Run): number => run.start + run.bytes.length + jumpSize(run);
const distance = (run: Run): number => (run.jump?.target as Run).start - endOf(run);

export function encodeJump(run: Run): number[] {
  if (run.jump === undefined) return [];
  const { condition, short } = run.jump;
  if (short) return [condition === undefined ? 0xeb : 0x70 + condition, distance(run)];
  return [...(condition === undefined ? [0xe9] : [0x0f, 0x80 + condition]), ...words(distance(run))];
}

/** The first run from `run` on that does something. An endless loop of jumps counts as that. */
function destination(run: Run): Run {
  const followed = new Set<Run>();
  while (isEmpty(run) && run.jump?.condition === undefined && !followed.has(run)) {
    if (run.jump || !run.next) followed.add(run);
    run = run.jump?.target ?? run.next ?? run;
  }
  return run;
}

function reachable(runs: Run[]): Run[] {
  runs.forEach((run, index) => (run.next = alwaysJumps(run) ? undefined : runs[index + 1]));
  const reached = new Set<Run | undefined>([runs[0]]);
  for (const run of reached) reached.add(run?.next).add(run?.jump?.target);
  return runs.filter((run) => reached.has(run));
}

/** `jcc a; jmp b; a:` becomes `jncc b`, and `jmp a; a:` nothing. */
function dropDetours(runs: Run[]): void {
  const targets = new Set(runs.map(({ jump }) => jump?.target));
  runs.forEach((run, index) => {
    const [{ jump }, next, after] = [run, runs[index + 1], runs[index + 2]];
    if (jump === undefined || next === undefined) return;
    if (jump.target === next) run.jump = undefined;
    const isOnlyJump = alwaysJumps(next) && isEmpty(next) && !targets.has(next);
    if (jump.condition === undefined || jump.target !== after || !isOnlyJump) return;
    Object.assign(jump, { condition: jump.condition ^ 1, target: next.jump?.target });
    next.jump = undefined;
  });
}

/** Gives the runs their places and lengthens the jumps that fall short. Says whether any did, for that moves the rest. */
function lengthenJumps(runs: Run[]): boolean {
  runs.forEach((run, index) => (run.start = index === 0 ? 0 : endOf(runs[index - 1])));
  const tooShort = runs.flatMap((run) => (run.jump?.short && !fitsInByte(distance(run)) ? [run.jump] : []));
  for (const jump of tooShort) jump.short = false;
  return tooShort.length > 0;
}

export function layOut(all: Run[], labels: Map<object, Run>): Run[] {
  all.forEach((run, index) => {
    run.next = all[index + 1];
    if (run.jump) run.jump.target = labels.get(run.jump.label);
  });
  for (const { jump } of all) if (jump) jump.target = destination(jump.target as Run);
  let runs = reachable(all.filter((run) => !isEmpty(run) || run.jump || run === all.at(-1)));
  dropDetours(runs);
  runs = reachable(runs);
  while (lengthenJumps(runs));
  return runs;
}

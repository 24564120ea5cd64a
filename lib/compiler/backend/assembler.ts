/* Collects one routine's bytes, and picks the short form of every jump that it can. */

/** Whatever the linker gives an address or a value: a routine, a datum, a size. */
export type LinkName = object;

/** The linker adds the name's value to the four bytes at `offset`; if `relative`, less their own end. */
export interface Relocation {
  readonly offset: number;
  readonly name: LinkName;
  readonly relative: boolean;
}

/** As a name, the address of the four bytes that are relocated. */
export const HERE: LinkName = {};

export interface MachineCode {
  readonly bytes: Uint8Array;
  readonly relocations: Relocation[];
}

/** The low four bits of a conditional jump. Flipping the lowest gives the opposite. */
export enum Condition {
  Below = 0x2,

  Equal = 0x4,
  NotEqual = 0x5,
  Above = 0x7,
  Less = 0xc,
  NotLess = 0xd,
  NotGreater = 0xe,
  Greater = 0xf,
}

interface Jump {
  readonly label: object;
  readonly condition?: Condition;
  short: boolean;
}

/** Straight code, which a label may start and a jump may end. */
interface Run {
  readonly bytes: number[];
  readonly relocations: Relocation[];
  jump?: Jump;
  start: number;
}

export const fitsInByte = (value: number): boolean => value >= -128 && value <= 127;
const wordBytes = (value: number): number[] => [0, 8, 16, 24].map((shift) => (value >> shift) & 0xff);
const newRun = (): Run => ({ bytes: [], relocations: [], start: 0 });

function encodeJump({ condition, short }: Jump, distance: number): number[] {
  if (short) return [condition === undefined ? 0xeb : 0x70 + condition, distance];
  return [...(condition === undefined ? [0xe9] : [0x0f, 0x80 + condition]), ...wordBytes(distance)];
}

const endOf = (run: Run): number =>
  run.start + run.bytes.length + (run.jump ? encodeJump(run.jump, 0).length : 0);

export class Assembler {
  private current = newRun();
  private runs = [this.current];
  private readonly labels = new Map<object, Run>();
  /** What follows a jump or a return is left out, up to the next label. */
  private reachable = true;

  emit(...bytes: number[]): void {
    if (this.reachable) this.current.bytes.push(...bytes);
  }

  word(value: number, name?: LinkName, relative = false): void {
    const { bytes, relocations } = this.current;
    if (name && this.reachable) relocations.push({ offset: bytes.length, name, relative });
    this.emit(...wordBytes(value));
  }

  place(label: object): void {
    const previous = this.runs.at(-2);
    // A jump to the next instruction does nothing.
    if (previous?.jump?.label === label && this.current.bytes.length === 0) previous.jump = undefined;
    if (this.current.bytes.length > 0) this.startRun();
    this.labels.set(label, this.current);
    this.reachable = true;
  }

  jump(label: object, condition?: Condition): void {
    if (!this.reachable) return;
    this.current.jump = { label, condition, short: true };
    this.startRun();
    this.reachable = condition !== undefined;
  }

  finish(): MachineCode {
    this.dropUnreachable();
    while (this.lengthenJumps());
    const bytes = this.runs.flatMap((run) =>
      run.jump ? run.bytes.concat(encodeJump(run.jump, this.distance(run, run.jump))) : run.bytes,
    );
    const relocations = this.runs.flatMap((run) =>
      run.relocations.map((relocation) => ({ ...relocation, offset: run.start + relocation.offset })),
    );
    return { bytes: Uint8Array.from(bytes), relocations };
  }

  private startRun(): void {
    this.current = newRun();
    this.runs.push(this.current);
  }

  private dropUnreachable(): void {
    const next = new Map(this.runs.map((run, index) => [run, this.runs.at(index + 1)]));
    const reached = new Set<Run | undefined>([this.runs[0]]);
    for (const run of reached) {
      if (run?.jump) reached.add(this.labels.get(run.jump.label));
      if (run && (!run.jump || run.jump.condition !== undefined)) reached.add(next.get(run));
    }
    this.runs = this.runs.filter((run) => reached.has(run));
  }

  private distance(from: Run, { label }: Jump): number {
    return (this.labels.get(label) as Run).start - endOf(from);
  }

  /** Lays the runs out and lengthens the jumps that fall short. Says whether any did, for that moves the rest. */
  private lengthenJumps(): boolean {
    this.runs.forEach((run, index) => (run.start = index === 0 ? 0 : endOf(this.runs[index - 1])));
    const tooShort = this.runs.flatMap((run) =>
      run.jump?.short && !fitsInByte(this.distance(run, run.jump)) ? [run.jump] : [],
    );
    for (const jump of tooShort) jump.short = false;
    return tooShort.length > 0;
  }
}

/* Collects one routine's bytes, and what a debugger must know about them. */
import type { Position } from '../ir/source';
import { words } from './bytes';
import { encodeJump, endOf, layOut, type Condition, type Run } from './jumps';
import type { Fact, LinkName, MachineCode } from './machine-code';

export const isSameLine = (a?: Position, b?: Position): boolean => a?.line === b?.line && a?.file === b?.file;
const newRun = (): Run => ({ bytes: [], relocations: [], notes: [], start: 0 });

export class Assembler {
  /** The source of what is emitted next. */
  at?: Position;
  private current = newRun();
  private readonly runs = [this.current];
  private readonly labels = new Map<object, Run>();
  private lastNoted?: Position;

  get isOnSameLine(): boolean {
    return isSameLine(this.at, this.lastNoted);
  }

  emit(...bytes: number[]): void {
    if (this.current.bytes.length === 0 || this.at !== this.lastNoted) this.notePosition();
    this.current.bytes.push(...bytes);
  }

  word(value: number, name?: LinkName, relative = false): void {
    const { bytes, relocations } = this.current;
    if (name) relocations.push({ offset: bytes.length, name, relative });
    this.emit(...words(value));
  }

  note(fact: Fact): void {
    this.current.notes.push({ ...fact, offset: this.current.bytes.length });
  }

  place(label: object): void {
    this.startRun();
    this.labels.set(label, this.current);
  }

  jump(label: object, condition?: Condition): void {
    this.current.jump = { label, condition, short: true };
    this.startRun();
  }

  /** A jump that the program asks for. On a line of its own it is kept, so that a breakpoint can be set there. */
  leaveFor(label: object): void {
    if (!this.isOnSameLine) this.notePosition();
    this.jump(label);
  }

  /** `stretches` counts each note's offset from the routine's start. */
  finish(): Required<MachineCode> {
    const runs = layOut(this.runs, this.labels);
    const numbers = new Map(runs.map((run, number) => [run, number]));
    const moved = <T extends { offset: number }>(run: Run, items: T[]): T[] =>
      items.map((item) => ({ ...item, offset: run.start + item.offset }));
    return {
      bytes: Uint8Array.from(runs.flatMap((run) => run.bytes.concat(encodeJump(run)))),
      relocations: runs.flatMap((run) => moved(run, run.relocations)),
      stretches: runs.map((run) => ({
        start: run.start,
        end: endOf(run),
        notes: moved(run, run.notes),
        next: [run.jump?.target, run.next].flatMap((next) => (next && numbers.get(next)) ?? []),
      })),
    };
  }

  private notePosition(): void {
    if (this.at) this.note({ at: this.at });
    this.lastNoted = this.at;
  }

  private startRun(): void {
    this.current = newRun();
    this.runs.push(this.current);
  }
}

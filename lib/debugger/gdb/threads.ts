import type { CpuState } from '../../machine/cpu/cpu';
import type { Target } from '../../target/target';
import { CurrentSpace } from '../current-space';
import { type Command, NO_SUCH_THREAD, number, OK, THREAD } from './commands';
import { hexText } from './packets';

/** What gdb calls a thread: a process, or where the kernel is machine code and is debugged too, the CPU. */
export interface Thread {
  id: number;
  /** Missing for the CPU. */
  pid?: number;
  state: string;
  cpu: CpuState;
  space: Pick<CurrentSpace, 'physical' | 'readByte'>;
}

export class Threads {
  readonly commands: Command[] = [
    ['qfThreadInfo', '', () => (this.selected ? `m${this.all.map(({ id }) => id.toString(16))}` : 'l')],
    ['qsThreadInfo', '', () => 'l'],
    ['qC', '', () => `QC${(this.selected?.id ?? 1).toString(16)}`],
    ['qThreadExtraInfo', `,${THREAD}`, (id) => hexText(this.find(number(id))?.state ?? 'ended')],
    ['T', THREAD, (id) => (this.find(number(id)) ? OK : NO_SUCH_THREAD)],
    ['H', `([gc])${THREAD}`, (use, id) => this.choose(use, number(id))],
  ];
  /** The one that `s` and `bs` are for. */
  steppedId = 0;
  private selectedId = 0;

  constructor(private readonly target: Target) {}

  get all(): Thread[] {
    const { target } = this;
    const { machine, runningPid } = target;
    if (target.internals()) return target.listProcesses().map((process) => ({ ...process, id: process.pid }));
    return [{ id: 1, state: `PID ${runningPid}`, cpu: machine.cpu.save(), space: new CurrentSpace(machine) }];
  }

  /** The one that registers and memory are taken from. */
  get selected(): Thread | undefined {
    return this.find(this.selectedId) ?? this.find(this.target.runningPid) ?? this.all[0];
  }

  find(id: number): Thread | undefined {
    return this.all.find((thread) => thread.id === id);
  }

  /** If there is no such thread, the one that runs stands for it. */
  select(id: number): Thread | undefined {
    this.selectedId = id;
    return this.selected;
  }

  private choose(use: string, id: number): string {
    if (use === 'c') this.steppedId = id;
    else if (id <= 0 || this.find(id)) this.selectedId = id;
    else return NO_SUCH_THREAD;
    return OK;
  }
}

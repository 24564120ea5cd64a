import type { Debugger } from '../debugger';
import type { Watchpoint } from '../stop';
import { type Command, INVALID, NUMBER, number, OK } from './commands';
import type { Threads } from './threads';

const ACCESSES = { 2: 'write', 3: 'read', 4: 'any' } as const;
const MAX_WATCHED_BYTES = 0x10000;
const MAX_WATCHPOINTS = 64;

/** gdb's breakpoints and watchpoints. None of them changes memory. */
export class Points {
  readonly commands: Command[] = [];
  private readonly breakpoints = new Set<number>();
  private readonly watchpoints = new Map<string, Watchpoint>();
  /** gdb takes its watchpoints out at each stop. One that it puts back stays with its first process. */
  private lastArmed = new Map<string, Watchpoint>();
  /** Those of `--break`. */
  private readonly others: ReadonlySet<number>;

  constructor(
    private readonly debuggee: Debugger,
    private readonly threads: Threads,
  ) {
    this.others = debuggee.breakpoints;
    const rest = `,${NUMBER},${NUMBER}`;
    for (const type of [0, 1]) {
      this.commands.push([`Z${type}`, rest, (at) => (this.breakpoints.add(number(at)), OK)]);
      this.commands.push([`z${type}`, rest, (at) => (this.breakpoints.delete(number(at)), OK)]);
    }
    for (const [type, access] of Object.entries(ACCESSES)) {
      this.commands.push([`Z${type}`, rest, (at, size) => this.watch(access, number(at), number(size))]);
      this.commands.push([`z${type}`, rest, (at, size) => this.unwatch(access, number(at), number(size))]);
    }
  }

  has(breakpoint: number): boolean {
    return this.breakpoints.has(breakpoint);
  }

  /** Puts them into effect, for one process or for all. */
  arm(onlyPid?: number): void {
    const { lookout } = this.debuggee;
    lookout.breakpoints = new Set([...this.others, ...this.breakpoints]);
    lookout.watchpoints = [...this.watchpoints.values()];
    lookout.onlyPid = onlyPid;
    this.lastArmed = new Map(this.watchpoints);
  }

  clear(): void {
    this.breakpoints.clear();
    this.watchpoints.clear();
    this.arm();
  }

  private watch(access: Watchpoint['access'], address: number, length: number): string {
    const fits = length > 0 && length <= MAX_WATCHED_BYTES && address + length <= 2 ** 32;
    if (!fits || this.watchpoints.size >= MAX_WATCHPOINTS) return INVALID;
    const key = [access, address, length].join();
    const pid = this.threads.selected?.pid;
    this.watchpoints.set(key, this.lastArmed.get(key) ?? { access, address, length, pid });
    return OK;
  }

  private unwatch(access: Watchpoint['access'], address: number, length: number): string {
    this.watchpoints.delete([access, address, length].join());
    return OK;
  }
}

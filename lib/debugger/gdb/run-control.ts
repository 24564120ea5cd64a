import type { Debugger, Direction, Stop, Stride } from '../debugger';
import { type Command, INVALID, NUMBER, number, THREAD } from './commands';
import { hexByte } from './packets';
import type { Points } from './points';
import { Signal, signalOf } from './signals';
import type { Threads } from './threads';

const WATCH_NAMES = { write: 'watch', read: 'rwatch', any: 'awatch' };
const ONE_INSTRUCTION = { start: 0, end: 0 };
/** One action of `vCont`. A signal cannot be delivered, and is ignored. */
const ACTION = RegExp(`^(?:(c|C\\w\\w)|s|S\\w\\w|r${NUMBER},${NUMBER})(?::${THREAD})?$`);

/** The packets that set the machine going, and the replies that say why it stopped. */
export class RunControl {
  readonly commands: Command[] = [
    ['?', '', () => this.describeNow()],
    ['c', '', () => this.go('breakpoint', 'forwards')],
    ['C', '\\w\\w', () => this.go('breakpoint', 'forwards')],
    ['bc', '', () => this.go('breakpoint', 'backwards')],
    ['s', '', () => this.go(ONE_INSTRUCTION, 'forwards')],
    ['S', '\\w\\w', () => this.go(ONE_INSTRUCTION, 'forwards')],
    ['bs', '', () => this.go(ONE_INSTRUCTION, 'backwards')],
    ['vCont', '\\?', () => 'vCont;c;C;s;S;r'],
    ['vCont', ';(.+)', (actions) => this.obey(actions.split(';'))],
  ];
  /** Set while gdb waits for a stop. */
  awaited: { pid?: number } | undefined;
  /** That of the last stop, if it was a crash. */
  private fatalSignal: Signal | undefined;

  constructor(
    private readonly debuggee: Debugger,
    private readonly threads: Threads,
    private readonly points: Points,
  ) {}

  /** The reply that gdb has been waiting for. */
  conclude(stop: Stop): string {
    const pid = stop.reason === 'step' || stop.reason === 'start' ? this.awaited?.pid : undefined;
    this.awaited = undefined;
    return this.describe({ ...stop, pid: pid ?? stop.pid });
  }

  /** The kernel decides who runs. A thread that gdb wants to hold still only meets no breakpoints. */
  private obey(texts: string[]): string | undefined {
    const actions = texts.map((text) => ACTION.exec(text));
    if (!actions.every((action) => action !== null)) return INVALID;
    const [, continues, start = '0', end = '0', id = '-1'] = actions.find((it) => !it[1]) ?? actions[0];
    const stride = continues ? 'breakpoint' : { start: number(start), end: number(end) };
    return this.go(stride, 'forwards', number(id), actions.length === 1 && number(id) > 0);
  }

  private go(stride: Stride, direction: Direction, id = this.threads.steppedId, isAlone = false): undefined {
    const pid = (this.threads.find(id) ?? this.threads.selected)?.pid;
    this.points.arm(isAlone ? pid : undefined);
    this.awaited = { pid };
    this.debuggee.move(stride, direction, pid);
  }

  private describeNow(): string {
    const { stop, runningPid } = this.debuggee;
    return this.describe(
      stop?.reason === 'end' || stop?.reason === 'crash' ? stop : { reason: 'step', pid: runningPid },
    );
  }

  private describe(stop: Stop): string {
    const thread = this.threads.select(stop.pid);
    if (stop.reason === 'end' || !thread) return this.fatalSignal ? `X${hexByte(this.fatalSignal)}` : 'W00';
    this.fatalSignal = stop.reason === 'crash' ? signalOf(stop.event, thread.space) : undefined;
    const signal = this.fatalSignal ?? (stop.reason === 'pause' ? Signal.Interrupt : Signal.Trap);
    return `T${hexByte(signal)}thread:${thread.id.toString(16)};${this.detailOf(stop, thread.cpu.eip)}`;
  }

  private detailOf(stop: Stop, eip: number): string {
    if (stop.reason === 'start') return 'replaylog:begin;';
    if (stop.reason === 'breakpoint' && this.points.has(eip)) return 'swbreak:;';
    if (stop.reason !== 'watchpoint') return '';
    return `${WATCH_NAMES[stop.watchpoint.access]}:${stop.watchpoint.address.toString(16)};`;
  }
}

import type { Clock } from '../machine/clock';
import { type EventName, type EventNamed, type Happening, type KernelEvent, wholeMessage } from './events';

/** A program may go on making children that crash. */
const MAX_DEATHS_KEPT = 1000;
/** A program that tries every call number should not bury the first warnings. */
const MAX_WARNINGS = 20;

type Listener = (event: KernelEvent) => void;

export interface Death {
  pid: number;
  message: string;
}

/**
 * Where a kernel notes what it does, in one line at each place. Counting and telling happen here, out of the
 * mechanism's way. Listeners only look: a program runs the same with or without them.
 */
export class Journal {
  readonly counters = { cowFaults: 0, fatalFaults: 0, pagesCopied: 0, switches: 0, calls: 0 };
  /** Why the first processes to be killed were, oldest first. */
  readonly deaths: Death[] = [];
  /** What the program's author should know, though nobody died of it. */
  readonly warnings: string[] = [];
  /** Calls come by the million, so they are only counted until somebody wants their events. */
  wantsCalls = false;
  /** Is given all that programs write, as glyphs and newlines: never a control character. */
  onText: ((text: string) => void) | undefined;
  /** A debugger is going through the past again, which has been told already. */
  replaying = false;
  private readonly listeners: Listener[] = [];
  private insiders = 0;

  constructor(
    private readonly clock: Clock,
    private readonly runningPid: () => number,
  ) {}

  listen(listener: Listener): void {
    this.listeners.push(listener);
    this.wantsCalls = true;
  }

  /** Listens to one kind of event. */
  on<Name extends EventName>(name: Name, listener: (event: EventNamed<Name>) => void): void {
    this.listeners.push((event) => event.event === name && listener(event as EventNamed<Name>));
    this.wantsCalls ||= name === 'syscall';
  }

  /** Those who listen so far keep state of the system's own, and so hear replays too. */
  seal(): void {
    this.insiders = this.listeners.length;
  }

  /** Whatever happens is put down to the running process. */
  note(happening: Happening): void {
    const event = { time: this.clock.seconds, pid: this.runningPid(), ...happening };
    this.count(event);
    const told = this.replaying ? this.listeners.slice(0, this.insiders) : this.listeners;
    for (const listener of told) listener(event);
  }

  /** Each warning is given once. */
  warn(message: string): void {
    if (this.warnings.length === MAX_WARNINGS || this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.note({ event: 'warning', message });
  }

  private count(event: KernelEvent): void {
    const { counters, deaths } = this;
    switch (event.event) {
      case 'switch':
        counters.switches++;
        break;
      case 'fork':
        counters.pagesCopied += event.copiedPages;
        break;
      case 'cow':
        counters.cowFaults++;
        if (event.copy !== null) counters.pagesCopied++;
        break;
      case 'kill':
        counters.fatalFaults++;
        if (deaths.length < MAX_DEATHS_KEPT) deaths.push({ pid: event.pid, message: wholeMessage(event) });
    }
  }
}

import { wholeMessage } from '../../target/events';
import type { Debugger, Stop } from '../debugger';
import { BYTES, dispatcher, INVALID, OK } from './commands';
import { fileCommands, type Program } from './files';
import { memoryCommands } from './memory';
import { frame, hexText, type Message, PACKET_SIZE } from './packets';
import { Points } from './points';
import { Registers } from './registers';
import { RunControl } from './run-control';
import { Threads } from './threads';

const FEATURES = 'QStartNoAckMode+;qXfer:features:read+;swbreak+;hwbreak+;ReverseStep+;ReverseContinue+';

/** The other end of the conversation. */
export interface Client {
  /** A byte for a character. */
  send(text: string): void;
  /** gdb has detached, or has asked to end the run. */
  leave(kills: boolean): void;
  /** It does not see our stderr, and so is told why a process crashes. */
  wantsMessages: boolean;
}

/** One conversation with gdb, in its all-stop mode. */
export class Stub {
  private readonly points: Points;
  private readonly control: RunControl;
  private readonly answer: (packet: string) => string | undefined;
  private acknowledges = true;
  private lastSent = '';

  constructor(
    private readonly debuggee: Debugger,
    private readonly client: Client,
    program?: Program,
  ) {
    const threads = new Threads(debuggee);
    this.points = new Points(debuggee, threads);
    this.control = new RunControl(debuggee, threads, this.points);
    const features = FEATURES + (program?.isMain ? ';qXfer:exec-file:read+' : '');
    this.answer = dispatcher([
      ['qSupported', '.*', () => `PacketSize=${PACKET_SIZE.toString(16)};${features}`],
      ['QStartNoAckMode', '', () => ((this.acknowledges = false), OK)],
      // The run was made for gdb, so leaving gdb ends it.
      ['qAttached', '.*', () => '0'],
      ['qRcmd', `,${BYTES}`, (text) => hexText(`${this.monitor(Buffer.from(text, 'hex').toString())}\n`)],
      ['D', '.*', () => void (this.send(OK), client.leave(false))],
      ['vKill', '.*', () => void (this.send(OK), client.leave(true))],
      ['k', '', () => void client.leave(true)],
      ...threads.commands,
      ...this.control.commands,
      ...this.points.commands,
      ...new Registers(debuggee, threads).commands,
      ...memoryCommands(debuggee, threads),
      ...fileCommands(program),
    ]);
    debuggee.pause();
  }

  receive(message: Message): void {
    if (message.kind === 'interrupt') return this.debuggee.pause();
    if (message.kind === 'packet') return this.obey(message.text);
    if (this.acknowledges) this.client.send(message.kind === 'again' ? this.lastSent : '-');
    else if (message.kind === 'broken' && !this.control.awaited) this.send(INVALID);
  }

  /** To be called whenever the debugger stops. */
  onStop(stop: Stop): void {
    if (!this.control.awaited) return;
    if (stop.reason === 'crash' && this.client.wantsMessages)
      this.send(`O${hexText(`${wholeMessage(stop.event)}\n`)}`);
    this.send(this.control.conclude(stop));
  }

  /** If gdb is still waiting for a stop, it is told that the run is over. */
  close(): void {
    this.onStop({ reason: 'end', pid: this.debuggee.runningPid });
    this.points.clear();
  }

  private obey(packet: string): void {
    if (this.acknowledges) this.client.send('+');
    this.debuggee.pause();
    const reply = this.answer(packet);
    if (reply !== undefined) this.send(reply);
  }

  private send(text: string): void {
    this.client.send((this.lastSent = frame(text)));
  }

  private monitor(command: string): string {
    if (command.trim() !== 'history') return 'The one command is "monitor history".';
    const { history, machine } = this.debuggee;
    const [start, end, now] = [history.startSeconds, history.endSeconds, machine.clock.seconds].map(
      (seconds) => `${seconds.toFixed(6)} s`,
    );
    return `At ${now}. History reaches from ${start} to ${end}, and holds ${(history.bytes / 1e6).toFixed(1)} MB.`;
  }
}

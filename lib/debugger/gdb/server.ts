import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Debugger, Stop } from '../debugger';
import { timer } from '../timer';
import type { Program } from './files';
import { PacketReader } from './packets';
import { Stub } from './stub';

export const HOST = '127.0.0.1';

/** A flood of packets holds up signals and keys for no longer than this. */
const TURN_MS = 20;
/** gdb reads each reply before it asks again, so a client with more than this unread is not listening. */
const MAX_UNREAD_BYTES = 1 << 20;

export interface ServerOptions {
  program?: Program;
  /** The debug view is there too. It deals with stops while gdb is away, and keeps the end on the screen. */
  hasView?: boolean;
}

/** Lets one gdb at a time control a debugger. The machine waits for the first, and runs on when one leaves. */
export class GdbServer {
  state: 'waiting' | 'attached' | 'left' = 'waiting';
  /** Called when a client has said something, or gone. */
  onActivity: (() => void) | undefined;
  private connection: { stub: Stub; input: Readable } | undefined;
  private listener: Server | undefined;

  constructor(
    private readonly debuggee: Debugger,
    private readonly options: ServerOptions = {},
  ) {
    debuggee.pause();
    debuggee.onStop = (stop) => this.onStop(stop);
  }

  /** Gives the port, which the system picks for 0. Rejects with what the system has against it. */
  async listen(port: number): Promise<number> {
    const listener = (this.listener = createServer({ noDelay: true }, (socket) => {
      if (this.connection) socket.destroy();
      else void this.serve(socket, socket);
    }));
    await once(listener.listen(port, HOST), 'listening');
    // A connection that fails to arrive is no reason to stop.
    listener.on('error', () => {});
    return (listener.address() as AddressInfo).port;
  }

  /** Talks to a client until it leaves. Where no other can come, one that just vanishes ends the run. */
  async serve(input: Readable, output: Writable): Promise<void> {
    const send = (text: string): void => {
      if (output.writableLength > MAX_UNREAD_BYTES) input.destroy();
      else if (output.writable) output.write(text, 'latin1');
    };
    const client = { send, leave: (kills: boolean) => this.hangUp(kills), wantsMessages: !!this.listener };
    this.state = 'attached';
    const stub = new Stub(this.debuggee, client, this.options.program);
    const connection = (this.connection = { stub, input });
    output.on('error', () => input.destroy());

    const reader = new PacketReader();
    for await (const bytes of chunksOf(input)) {
      let isLate = timer(TURN_MS);
      for (const message of reader.read(bytes)) {
        if (isLate()) isLate = await nextTurn().then(() => timer(TURN_MS));
        if (this.connection !== connection) return;
        stub.receive(message);
        this.onActivity?.();
      }
    }
    if (this.connection === connection) this.hangUp(!this.listener);
  }

  /** The run is over. */
  close(): void {
    this.listener?.close();
    this.hangUp(true);
  }

  private hangUp(endsRun: boolean): void {
    const { connection, debuggee } = this;
    connection?.stub.close();
    connection?.input.destroy();
    this.connection = undefined;
    this.state = 'left';
    if (endsRun) debuggee.quit();
    else if (!debuggee.ended) debuggee.resume();
    this.onActivity?.();
  }

  private onStop(stop: Stop): void {
    this.connection?.stub.onStop(stop);
    if (this.options.hasView) return;
    if (stop.reason === 'end') this.debuggee.quit();
    else if (this.state === 'left' && stop.reason === 'crash') this.debuggee.resume();
  }
}

/** A connection that breaks has simply ended. */
async function* chunksOf(input: Readable): AsyncGenerator<Buffer> {
  try {
    yield* input;
  } catch {
    return;
  }
}

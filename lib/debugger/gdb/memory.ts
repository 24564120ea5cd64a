import type { Debugger } from '../debugger';
import { BAD_ADDRESS, BYTES, type Command, INVALID, NUMBER, number, OK } from './commands';
import { PACKET_SIZE, unescape } from './packets';
import type { Threads } from './threads';

/** Memory as the selected thread's page tables map it, whatever its rights. */
export function memoryCommands(debuggee: Debugger, threads: Threads): Command[] {
  /** As much as there is before the first page that is not mapped. */
  function read(start: number, length: number): Buffer {
    const space = threads.selected?.space;
    const bytes: number[] = [];
    for (let at = start; at < Math.min(start + length, 2 ** 32); at++) {
      const byte = space?.readByte(at);
      if (byte === undefined) break;
      bytes.push(byte);
    }
    return Buffer.from(bytes);
  }

  function write(start: number, length: number, bytes: Buffer): string {
    if (bytes.length !== length) return INVALID;
    const [thread, old] = [threads.selected, read(start, length)];
    if (!thread || old.length < length) return BAD_ADDRESS;
    if (old.equals(bytes)) return OK;
    const { pid, space } = thread;
    debuggee.change(() => {
      if (pid !== undefined && !bytes.every((_, i) => debuggee.unshare(pid, start + i))) return;
      const places = Array.from(bytes, (_, i) => space.physical(start + i) as number);
      places.forEach((place, i) => debuggee.machine.memory.writeByte(place, bytes[i]));
    });
    return read(start, length).equals(bytes) ? OK : BAD_ADDRESS;
  }

  const range = `${NUMBER},${NUMBER}`;
  const most = PACKET_SIZE / 2;
  return [
    ['m', range, (at, size) => read(number(at), Math.min(number(size), most)).toString('hex') || BAD_ADDRESS],
    ['M', `${range}:${BYTES}`, (at, size, data) => write(number(at), number(size), Buffer.from(data, 'hex'))],
    ['X', `${range}:(.*)`, (at, size, data) => write(number(at), number(size), unescape(data))],
  ];
}

/* A PC with some machine code in ring 0, and nothing else. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Tuning } from '../../../lib/machine/cpu/cpu';
import { Machine } from '../../../lib/machine/machine';
import type { Observer } from '../../../lib/machine/pc/observer';
import { Pc } from '../../../lib/machine/pc/pc';
import { bytesOf } from './bare-machine';

export const LOADED_AT = 0x100000;
const GDT = 0x1000;
/** Two unused entries, then flat code and data for ring 0 and for ring 3. */
const DESCRIPTORS =
  '00'.repeat(16) + ['9a', '92', 'fa', 'f2'].map((type) => `ffff000000${type}cf00`).join('');

export function barePc(code: string | Uint8Array, observer: Observer = {}, tuning: Partial<Tuning> = {}) {
  const machine = new Machine({ hz: 18.2, mips: 4.004, frames: 32 }, tuning);
  machine.memory.bytes.set(bytesOf(DESCRIPTORS), GDT);
  machine.memory.bytes.set(typeof code === 'string' ? bytesOf(code) : code, LOADED_AT);
  const start = { eip: LOADED_AT, esp: 0x4000, cs: 0x10, ds: 0x18, gdt: { base: GDT, limit: 47 } };
  return { machine, pc: new Pc(machine, start, observer), cpu: machine.cpu };
}

/** The cases of system/machine/rules: what they printed under QEMU, an empty line, and their code in base 64. */
export const RULES_FILE = join(__dirname, 'rules-under-qemu.txt');

export function recordedRules() {
  const [output, code] = readFileSync(RULES_FILE, 'latin1').split('\n\n');
  return { lines: output.split('\n'), code: Buffer.from(code, 'base64') };
}

/** A PC that is about to run those cases. `lines` gives what they have printed. */
export function pcForRules(code: Uint8Array, observer: Observer = {}, tuning: Partial<Tuning> = {}) {
  const printed: number[] = [];
  const parts = barePc(code, { ...observer, printed: (byte) => printed.push(byte) }, tuning);
  parts.cpu.eip += 32; // Past the multiboot header.
  return { ...parts, lines: () => linesOf(Buffer.from(printed).toString('latin1')) };
}

export function linesOf(output: string) {
  return output.trimEnd().split(/ *\n/);
}

export function runToEnd(pc: Pc, limit = 20e6) {
  for (let halts = 0; !pc.dead && halts < 100; halts++) pc.run(limit);
}

const [IDT, DIRECTORY, TABLE] = [0x2000, 0x5000, 0x6000];

/**
 * The same with paging on, and all of memory mapped to itself for every ring. Each vector has a handler of its own
 * in the code, 16 bytes after that of the one before, and the first at `LOADED_AT`.
 */
export function pcWithTables(
  code: string | Uint8Array,
  observer: Observer = {},
  tuning: Partial<Tuning> = {},
) {
  const parts = barePc(code, observer, tuning);
  const { machine, pc, cpu } = parts;
  const { memory } = machine;
  for (let vector = 0; vector < 256; vector++)
    memory.words.set([0x100000 + 16 * vector, LOADED_AT | 0xee00], IDT / 4 + 2 * vector);
  for (let page = 0; page < memory.frameCount; page++) memory.writeWord(TABLE + 4 * page, (page << 12) | 7);
  memory.writeWord(DIRECTORY, TABLE | 7);
  pc.system.idt = { base: IDT, limit: 0x7ff };
  // mov $DIRECTORY,%eax; mov %eax,%cr3; mov $0x80000011,%eax; mov %eax,%cr0
  memory.writeBytes(0x7000, bytesOf('b8 00 50 00 00  0f 22 d8  b8 11 00 00 80  0f 22 c0'));
  cpu.eip = 0x7000;
  pc.run(4);
  cpu.eip = LOADED_AT;
  return parts;
}

/** All that a kernel could know. */
export function stateOf({ machine, pc }) {
  const memory = createHash('sha1').update(machine.memory.bytes).digest('hex');
  return { memory, ...machine.saveCore(), system: pc.system, now: machine.clock.now };
}

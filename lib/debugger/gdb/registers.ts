import { Arena } from '../../machine/cpu/arena';
import type { CpuState } from '../../machine/cpu/cpu';
import { Segment } from '../../machine/cpu/decoding/instruction';
import { ENVIRONMENT } from '../../machine/cpu/x87/environment';
import { Fpu } from '../../machine/cpu/x87/fpu';
import type { Debugger } from '../debugger';
import { BYTES, type Command, INVALID, NO_SUCH_THREAD, NUMBER, number, OK } from './commands';
import type { Thread, Threads } from './threads';

const GENERAL = ['eax', 'ecx', 'edx', 'ebx', 'esp', 'ebp', 'esi', 'edi'];
const SEGMENTS = ['cs', 'ss', 'ds', 'es', 'fs', 'gs'] as const;
const X87_STACK = Array.from({ length: 8 }, (_, i) => `st${i}`);
const X87_WORDS = ['fctrl', 'fstat', 'ftag', 'fiseg', 'fioff', 'foseg', 'fooff', 'fop'];
const NAMES = [...GENERAL, 'eip', 'eflags', ...SEGMENTS, ...X87_STACK, ...X87_WORDS];

const FLAGS = { CF: 0, PF: 2, AF: 4, ZF: 6, SF: 7, TF: 8, IF: 9, DF: 10, OF: 11 };
const TYPES: Record<string, string> = { esp: 'data_ptr', ebp: 'data_ptr', eip: 'code_ptr', eflags: 'eflags' };
/** What `fnsave` writes: three words that matter, four that do not, and the stack. */
const X87_IMAGE = { words: 12, stack: 28, end: 108 };

const sizeOf = (name: string): number => (X87_STACK.includes(name) ? 10 : 4);
const sizeOfAll = (names: string[]): number => names.reduce((sum, name) => sum + sizeOf(name), 0);
const offsetOf = (name: string): number => sizeOfAll(NAMES.slice(0, NAMES.indexOf(name)));

function describe(name: string): string {
  const type = TYPES[name] ?? (X87_STACK.includes(name) ? 'i387_ext' : 'int32');
  const group = X87_WORDS.includes(name) ? ' group="float"' : '';
  return `<reg name="${name}" bitsize="${8 * sizeOf(name)}" type="${type}"${group}/>`;
}

/** Tells gdb the processor, and the order of its registers. */
export const TARGET_XML = [
  '<target><architecture>i386</architecture><osabi>none</osabi>',
  '<feature name="org.gnu.gdb.i386.core"><flags id="eflags" size="4">',
  ...Object.entries(FLAGS).map(([name, bit]) => `<field name="${name}" start="${bit}" end="${bit}"/>`),
  '</flags>',
  ...NAMES.map(describe),
  '</feature></target>',
].join('');

export class Registers {
  readonly commands: Command[] = [
    ['g', '', () => this.access(NAMES)],
    ['G', BYTES, (digits) => this.access(NAMES, digits)],
    ['p', NUMBER, (index) => this.access(NAMES.slice(number(index), number(index) + 1))],
    [
      'P',
      `${NUMBER}=${BYTES}`,
      (index, digits) => this.access(NAMES.slice(number(index), number(index) + 1), digits),
    ],
  ];
  /** Turns a saved x87 into what `fnsave` writes, and back. */
  private readonly fpu = new Fpu(new Arena(0));
  private readonly image = Buffer.from(this.fpu.staging.buffer, this.fpu.staging.byteOffset, X87_IMAGE.end);

  constructor(
    private readonly debuggee: Debugger,
    private readonly threads: Threads,
  ) {}

  /** Reads neighbouring registers, or with `digits` writes them. Selectors cannot be changed. */
  private access(names: string[], digits?: string): string {
    const thread = this.threads.selected;
    if (!thread) return NO_SUCH_THREAD;
    if (names.length === 0 || (digits !== undefined && digits.length !== 2 * sizeOfAll(names)))
      return INVALID;
    const [old, start] = [this.encode(thread), offsetOf(names[0])];
    if (digits === undefined) return old.toString('hex', start, start + sizeOfAll(names));

    const bytes = Buffer.from(old);
    bytes.write(digits, start, 'hex');
    const selectors = [offsetOf('cs'), offsetOf('st0')];
    if (bytes.compare(old, ...selectors, ...selectors) !== 0) return INVALID;
    if (!bytes.equals(old)) this.debuggee.change(() => this.load(thread.pid, this.decode(bytes)));
    return OK;
  }

  private encode({ cpu: { registers, eip, eflags, fpu } }: Thread): Buffer {
    const selectors = SEGMENTS.map((name) => this.debuggee.machine.cpu.selectors[Segment[name]]);
    const bytes = Buffer.alloc(sizeOfAll(NAMES));
    [...registers, eip, eflags, ...selectors].forEach((word, i) => bytes.writeInt32LE(word | 0, 4 * i));
    this.fpu.restore(fpu);
    ENVIRONMENT.fnsave(this.fpu);
    this.image.copy(bytes, offsetOf('st0'), X87_IMAGE.stack);
    this.image.copy(bytes, offsetOf('fctrl'), 0, X87_IMAGE.words);
    return bytes;
  }

  private decode(bytes: Buffer): CpuState {
    bytes.copy(this.image, X87_IMAGE.stack, offsetOf('st0'), offsetOf('fctrl'));
    bytes.copy(this.image, 0, offsetOf('fctrl'), offsetOf('fiseg'));
    ENVIRONMENT.frstor(this.fpu);
    const word = (name: string): number => bytes.readUInt32LE(offsetOf(name));
    const registers = Int32Array.from(GENERAL, word);
    return { registers, eip: word('eip'), eflags: word('eflags'), fpu: this.fpu.save() };
  }

  private load(pid: number | undefined, state: CpuState): void {
    const { debuggee } = this;
    const { cpu } = debuggee.machine;
    const waiting = debuggee.listProcesses().find((it) => it.pid === pid && pid !== debuggee.runningPid);
    if (waiting) return void Object.assign(waiting.cpu, state);
    cpu.restore(state);
    // The system's flags mean something only to a kernel that runs on the CPU.
    if (pid === undefined) cpu.eflags = state.eflags;
  }
}

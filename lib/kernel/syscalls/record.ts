/* What is noted of a finished call: its count, its event, and any sign that its author expected another kernel. */
import { Errno } from '../../abi/errno';
import { USER_START } from '../../abi/memory-map';
import { STDOUT, Syscall } from '../../abi/syscalls';
import { viewUserMemory } from '../mm/user-access';
import type { Process } from '../sched/process';
import type { KernelState } from '../state';
import type { Call } from './table';

const STDERR = 2;
/** No program has more descriptors, and no buffer lies this low. */
const DESCRIPTORS = 256;
const ESCAPE = 0x1b;
const BRACKET = 0x5b;

export function recordCall(
  kernel: KernelState,
  caller: Process,
  call: Call | undefined,
  number: number,
  args: Int32Array,
  result: number,
): void {
  const { journal, options } = kernel;
  journal.counters.calls++;
  if (call) caller.callCounts[call.id]++;
  else warnOfLack(kernel, number);
  if (call && options.isStudents && (result < 0 || call.id === Syscall.write)) {
    lookForSigns(kernel, caller, call.id, args, result);
  }
  if (result >= 0 && !journal.wantsCalls) return;

  const name = call?.name ?? options.callNames?.[number] ?? 'unknown';
  if (result < 0 && caller.state !== 'dead') {
    const mayGiveAddress = call === undefined || call.id === Syscall.shmat;
    const failure = {
      name: name === 'unknown' || name === '' ? `call ${number}` : name,
      result,
      mayGiveAddress,
    };
    kernel.clues.noteFailure(caller.pid, failure);
  }
  if (!journal.wantsCalls) return;
  const shown = [...args.subarray(0, call?.arity)];
  journal.note({
    event: 'syscall',
    name,
    number,
    args: shown,
    result: caller.state === 'dead' ? null : result,
  });
}

function warnOfLack(kernel: KernelState, number: number): void {
  const name = kernel.options.callNames?.[number];
  // The student's own kernel has no call at a gap in its table either, so that is no news.
  if (name === '' || name === 'sys_ni_syscall') return;
  const lack = `call ${number}${name ? ` (${name})` : ''} is not in this kernel, and gives ENOSYS`;
  if (kernel.options.isStudents) pointToBoot(kernel, lack);
  else kernel.journal.warn(lack);
}

function lookForSigns(
  kernel: KernelState,
  caller: Process,
  id: Syscall,
  args: Int32Array,
  result: number,
): void {
  const [first, second, third] = args;
  if (id === Syscall.read && first >= 0 && first < DESCRIPTORS && second >= USER_START) {
    pointToBoot(kernel, "read was given a descriptor, and this kernel's is read(b, maxchars)");
  } else if (id === Syscall.write && result === -Errno.EBADF) {
    // In some terms the course passes arguments the other way round, and then nothing would ever be drawn.
    if (!kernel.options.argumentRegisters && first > STDERR && third === STDOUT) {
      kernel.journal.warn("write's arguments seem to be reversed; try --arg-registers edx,ecx,ebx");
    } else {
      pointToBoot(kernel, `a write to descriptor ${first} failed: this kernel has only descriptor 1`);
    }
  } else if (id === Syscall.write && result > 0 && hasEscape(caller, second, result)) {
    pointToBoot(kernel, 'the text has escape sequences, which this kernel draws as glyphs');
  }
}

/** A lone byte 27 is an arrow in code page 437. Only the bracket after it makes a sequence. */
function hasEscape({ space }: Process, buffer: number, size: number): boolean {
  return viewUserMemory(space, buffer, size).some(
    (bytes) => bytes.includes(ESCAPE) && bytes.some((byte, i) => byte === ESCAPE && bytes[i + 1] === BRACKET),
  );
}

/** Only the first sign comes with the advice. */
function pointToBoot({ journal }: KernelState, sign: string): void {
  if (journal.warnings.some((warning) => warning.startsWith(sign))) return;
  const advice =
    "This looks like another term's project: `zeos-galaxian boot FOLDER` runs it on its own kernel";
  const isAdvised = journal.warnings.some((warning) => warning.endsWith(advice));
  journal.warn(isAdvised ? sign : `${sign}. ${advice}`);
}

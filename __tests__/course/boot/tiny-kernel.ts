/*
 * A kernel of a few instructions, put together without a toolchain. Its tables are data in the image, and so is the
 * one child that its `fork` can make. A test replaces the functions that it wants to be wrong.
 */
import { BootedKernel } from '../../../lib/course/boot/booted-kernel';
import { joinImage } from '../../../lib/course/boot/image';
import { declare, line, lineUnit, linkElf } from '../../elf/sections';
import { INT_80, load, word } from '../../support/elf';

export const [CODE, CHILD_CODE, DATA, USER_STACK] = [0x100000, 0x100800, 0x108000, 0x109000];
const [SYSTEM, TABLE, IDT_REGISTER, IDT, TSS] = [0x10000, 0x10f00, 0x10ff0, 0x11000, 0x11800];
/** Each is followed by its page table. */
export const [DIRECTORY, CHILD_DIRECTORY] = [0x12000, 0x14000];
export const [STACK, CHILD_STACK] = [0x17000, 0x18000];
export const [CODE_FRAME, DATA_FRAME, STACK_FRAME, SPARE_FRAME] = [0x18, 0x19, 0x1a, 0x1b];
const TASK_STRUCT_SIZE = 100;

export const [RET, IRET, SPIN, STI, HLT] = [[0xc3], [0xcf], [0xeb, 0xfe], [0xfb], [0xf4]];
export const FRAME = [0x55, 0x89, 0xe5];
export const store = (address, value) => [0xc7, 0x05, ...word(address), ...word(value)];
export const fetchWord = (address) => [0xa1, ...word(address)];
export const out = (port, value) => [0x50, 0xb0, value, 0xe6, port, 0x58];
export const loadCr3 = (directory) => [0x50, ...load({ eax: directory }), 0x0f, 0x22, 0xd8, 0x58];
export const setEntry = (address, entry) => store(DIRECTORY + 0x1000 + 4 * (address >> 12), entry);
export const setEsp0 = (top) => store(TSS + 4, top);
export const setMsr = (number, value) => [...load({ ecx: number, eax: value, edx: 0 }), 0x0f, 0x30];
export const [SYSENTER, SYSEXIT] = [
  [0x0f, 0x34],
  [0x0f, 0x35],
];
export const LOAD_IDT = [0x0f, 0x01, 0x1d, ...word(IDT_REGISTER)];
export const EOI = out(0x20, 0x20);
export const LEAVE_FAULT = [0x83, 0xc4, 4, ...IRET];
/** Onto the child's stack, whose top is the way to its program. */
export const TO_CHILD = [
  setEsp0(CHILD_STACK),
  loadCr3(CHILD_DIRECTORY),
  load({ esp: CHILD_STACK - 20 }),
  IRET,
].flat();

const push = (value) => [0x68, ...word(value)];
const PAGING_ON = [0x0f, 0x20, 0xc0, 0x0d, ...word(0x80000000), 0x0f, 0x22, 0xc0];
const USER_DATA = [...load({ eax: 0x2b }), 0x8e, 0xd8, 0x8e, 0xc0];

const FUNCTIONS = {
  main: [
    [...load({ esp: STACK, eax: 0x30 }), 0x0f, 0x00, 0xd8, ...LOAD_IDT],
    [...loadCr3(DIRECTORY), ...PAGING_ON, ...out(0x21, 0xfc), ...USER_DATA],
    [...[0x2b, USER_STACK + 0xff0, 0x202, 0x23, CODE].flatMap(push), ...IRET],
  ],
  system_call_handler: [0xff, 0x14, 0x85, ...word(TABLE), ...IRET],
  clock_handler: [EOI, IRET],
  keyboard_handler: [0x50, 0xe4, 0x60, 0x58, EOI, IRET],
  page_fault_handler: SPIN,
  protection_handler: SPIN,
  sys_test: RET,
  sys_exit: TO_CHILD,
  sys_fork: [setEntry(DATA, (DATA_FRAME << 12) | 5), loadCr3(DIRECTORY), load({ eax: 1001 }), RET],
  sys_getpid: [load({ eax: 1 }), RET],
};
const NAMES = Object.keys(FUNCTIONS);
const CALLS = NAMES.filter((name) => name.startsWith('sys_'));
const GATES = {
  13: 'protection_handler',
  14: 'page_fault_handler',
  0x20: 'clock_handler',
  0x21: 'keyboard_handler',
};

export const addressOf = (name) => SYSTEM + 0x10 + 0x100 * NAMES.indexOf(name);
export const call = (name, ...args) => [
  ...load({ eax: CALLS.indexOf(`sys_${name}`), ebx: args[0] ?? 0, ecx: args[1] ?? 0 }),
  ...INT_80,
];

function bootSector() {
  const flat = (access) => [0xff, 0xff, 0, 0, 0, access, 0xcf, 0];
  const sector = new Uint8Array(512);
  sector.set([...[0x9a, 0x92, 0xfa, 0xf2].flatMap(flat), 104, 0, ...word(TSS).slice(0, 3), 0x89], 435 + 16);
  sector.set([0x55, 0xaa], 510);
  return sector;
}

/** The nth function is all of line 10 n of kernel.c. The program is line 1 of user.c, and the child's is line 2. */
export function tinyFiles({ user = SPIN, child = SPIN, idtLimit = 0x7ff, ...changes } = {}) {
  const system = new Uint8Array(0xc000);
  const put = (address, bytes) => system.set(bytes.flat(2), address - SYSTEM);
  const gate = (vector, name, access) =>
    put(IDT + 8 * vector, [word((addressOf(name) & 0xffff) | 0x100000), word(0x10000 | (access << 8))]);
  for (const [name, bytes] of Object.entries({ ...FUNCTIONS, ...changes })) put(addressOf(name), bytes);
  for (const [vector, name] of Object.entries(GATES)) gate(Number(vector), name, 0x8e);
  gate(0x80, 'system_call_handler', 0xee);
  put(TABLE, CALLS.map(addressOf).map(word));
  put(IDT_REGISTER, [word(idtLimit).slice(0, 2), word(IDT)]);
  put(TSS + 4, [STACK, 0x18].map(word));
  for (const directory of [DIRECTORY, CHILD_DIRECTORY]) {
    const map = (page, frame, flags) => put(directory + 0x1000 + 4 * page, word((frame << 12) | flags));
    put(directory, word((directory + 0x1000) | 7));
    // As in the course's `fork`, the child gets the kernel's pages with the user's bit.
    for (let page = 1; page < 0x100; page++) map(page, page, directory === DIRECTORY ? 3 : 7);
    map(CODE >> 12, CODE_FRAME, 5);
    map(DATA >> 12, DATA_FRAME, directory === DIRECTORY ? 7 : 5);
    map(USER_STACK >> 12, STACK_FRAME, 7);
  }
  put(CHILD_STACK - 20, [CHILD_CODE, 0x23, 0x202, USER_STACK + 0xff0, 0x2b].map(word));
  put(CODE_FRAME << 12, user);
  put((CODE_FRAME << 12) + CHILD_CODE - CODE, child);

  const program = system.slice((CODE_FRAME << 12) - SYSTEM).subarray(0, 0x1000);
  const symbols = NAMES.map((name) => ({ name, address: addressOf(name), size: 0x100 }));
  const rows = (starts, step) =>
    starts.map((at, i) => [line.at(at), line.skipLines(i === 0 ? step - 1 : step), line.row(0, 0)].flat());
  return {
    image: joinImage({ bootSector: bootSector(), system, user: program }),
    system: linkElf(
      SYSTEM,
      system.subarray(0, 0x1000),
      [...symbols, { name: 'sys_call_table', address: TABLE, size: 16 }],
      {
        '.debug_line': lineUnit(5, 'kernel.c', [...rows(NAMES.map(addressOf), 10), line.end(100)]),
        ...declare(
          { task_struct: TASK_STRUCT_SIZE },
          { sys_test: 2, sys_exit: 0, sys_fork: 0, sys_getpid: 0 },
        ),
      },
    ),
    user: linkElf(CODE, program, [{ name: 'play', address: CODE, size: 0x1000 }], {
      '.debug_line': lineUnit(4, 'user.c', [...rows([CODE, CHILD_CODE], 1), line.end(100)]),
    }),
  };
}

export function bootTiny(changes = {}, options = {}) {
  const kernel = new BootedKernel({ ...tinyFiles(changes), ...options });
  const events = [];
  kernel.journal.listen((event) => event.event === 'interrupt' || events.push(event));
  return { kernel, events };
}

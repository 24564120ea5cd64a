/* The test kernel's call table and wrappers. Its own calls have other numbers than in our kernel. */

export const CALL_NUMBERS = {
  exit: 1,
  fork: 2,
  write: 4,
  read: 5,
  gettime: 10,
  yield: 13,
  shmat: 14,
  shmdt: 15,
  shmrm: 16,
  getpid: 20,
  gotoxy: 23,
  set_color: 24,
  block: 25,
  unblock: 26,
  get_stats: 35,
};

export type Call = keyof typeof CALL_NUMBERS;

const ARGUMENT_COUNTS = {
  write: 3,
  read: 2,
  shmat: 2,
  gotoxy: 2,
  set_color: 2,
  get_stats: 2,
  shmdt: 1,
  shmrm: 1,
  unblock: 1,
};

const callsBut = (missing: Call[]) =>
  (Object.keys(CALL_NUMBERS) as Call[]).filter((call) => !missing.includes(call));

export function callTable(missing: Call[]): string {
  const table = Array(CALL_NUMBERS.get_stats + 1).fill('ni_syscall');
  for (const call of callsBut(missing)) table[CALL_NUMBERS[call]] = call;
  return `.globl sys_call_table, MAX_SYSCALL
sys_call_table:
${table.map((call, number) => `  .long sys_${call} /* ${number} */`).join('\n')}
MAX_SYSCALL = (. - sys_call_table) / 4
`;
}

const SYSENTER = `push $1f
  push %ebp
  mov %esp, %ebp
  sysenter
1:
  pop %ebp
  add $4, %esp`;

export function wrappers(missing: Call[], registers: string[], entry: string): string {
  const load = (register: string, index: number) => `  mov ${8 + 4 * index}(%ebp), %${register}\n`;
  const wrapper = (call: Call) => `.globl ${call}
.type ${call}, @function
${call}:
  push %ebp
  mov %esp, %ebp
  push %ebx
${registers
  .slice(0, ARGUMENT_COUNTS[call] ?? 0)
  .map(load)
  .join('')}  mov $${CALL_NUMBERS[call]}, %eax
  ${entry === 'sysenter' ? SYSENTER : 'int $0x80'}
  test %eax, %eax
  jns 2f
  neg %eax
  mov %eax, errno
  mov $-1, %eax
2:
  pop %ebx
  pop %ebp
  ret
`;
  return callsBut(missing).map(wrapper).join('\n');
}

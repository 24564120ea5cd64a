import { parseCallTable } from '../../lib/course/call-table';
import { numberCalls } from '../../lib/kernel/syscalls/table';
import { expectReadOrRefused } from '../support/read-or-refused';

const parse = (text, encoding = 'utf8') => parseCallTable(Buffer.from(text, encoding), 'table.S');

const TABLE = `/*
 * Taula de crides: número i funció. .long sys_nothing
 */
#include <asm.h>

ENTRY (sys_call_table)
\t.long sys_read\t//7
\t.long sys_exit /* 1 */
//\t.long sys_old
\t.long sys_ni_syscall # .long sys_older
.globl MAX_SYSCALL
MAX_SYSCALL = (. - sys_call_table)/4
\t.long after_the_table
`;

describe('a table of system calls', () => {
  test.each([
    ['UTF-8', TABLE, 'utf8'],
    ['UTF-8 with a BOM', '\ufeff' + TABLE, 'utf8'],
    ['Latin-1', TABLE, 'latin1'],
    ['UTF-16', '\ufeff' + TABLE, 'utf16le'],
    ['CRLF', TABLE.replaceAll('\n', '\r\n'), 'utf8'],
    ['CR', TABLE.replaceAll('\n', '\r'), 'utf8'],
    ['no-break spaces', TABLE.replaceAll(' ', '\u00a0'), 'utf8'],
  ])('is read by position, saved as %s', (_, text, encoding) => {
    expect(parse(text, encoding)).toEqual(['sys_read', 'sys_exit', 'sys_ni_syscall']);
  });

  test.each([
    ['.long a, b\n.int c; .LONG d', 'a b c d'],
    ['.long a\n/* .long b\n.long c */ .long d', 'a d'],
    ['.long a // no /* comment\n.long b /* nor // this */ ; .long c', 'a b c'],
    ['#.long a\n/ .long b\n.long c # one; .long d', 'c'],
    ['# if you add a call, add it here\n.long a\n# else it is ENOSYS\n.long b', 'a b'],
    ['.long a\n#if 0\n.long b\n#if 1\n.long c\n#else\n.long d\n#endif\n#else\n.long e\n#endif', 'a e'],
    ['#define SHM\n#ifdef SHM\n.long a\n#endif\n#ifndef SHM\n.long b\n#elif 1\n.long c\n#endif', 'a c'],
    ['#if defined(SHM)\n.long a\n#elif !defined SHM\n.long b\n#endif', 'b'],
    ['.if 0\n.long a\n.else\n.long b\n.endif\n.long c', 'b c'],
    ['.long a,\n.long b', 'a  b'],
    ['.long a ; the first (sys_a)\n.long b', 'a b'],
    ['#define NI sys_ni_syscall\n.long NI', 'sys_ni_syscall'],
    ['.rept 2\n.long a\n.rept 2\n.long b\n.endr\n.endr\n.long c', 'a b b a b b c'],
    ['.fill 2, 4, a\n.skip 4\n.long 0\n.long b', 'a a   b'],
    [
      'other: .long a\nsys_call_table: .long b\nmiddle: .long c\nMAX_SYSCALL: .long (. - sys_call_table) / 4',
      'b c',
    ],
  ])('%j is %s', (text, names) => {
    expect(parse(text).join(' ')).toBe(names);
  });

  test.each([
    ['', 'table.S has no table of system calls'],
    ['int main() {}', 'table.S has no table of system calls'],
    ['.long a\n/* open', 'table.S:2: this comment is never closed'],
    ['/*\n*/\n.long a + 4', 'table.S:3: "a + 4" is not the name'],
    ['.rept 99999\n.long a\n.endr', 'at most 4096 rows'],
    ['.rept N\n.long a\n.endr', 'table.S:1: "N" is not a count'],
    ['.long a\n.org 16', 'table.S:2: cannot work out .org'],
    ['#define CALL(x) .long x\nCALL(sys_a)', 'table.S:2: cannot work out this macro'],
    ['.rept 2\n.long a', 'has no .endr'],
    ['#if A > 2\n.long a\n#endif', 'table.S:1: cannot work out'],
  ])('%j is refused', (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });

  test('names are matched however they are spelt', () => {
    const names = [
      'sys_gotoXY',
      'sys_setColor',
      'sys_set_colour',
      'sys_sched_yield',
      'sys_getstats',
      'sys_reader',
      '',
    ];
    expect(numberCalls(names).map((call) => call?.name)).toEqual([
      'gotoxy',
      'set_color',
      'set_color',
      'yield',
      'get_stats',
      undefined,
      undefined,
    ]);
  });
});

test('any table is read, or refused in one line', () => {
  expectReadOrRefused(
    parse,
    '.long |.rept |.endr|.fill |#if |#else|#endif|#define |/*|*/|//|a|9|,|;|\n|\n.long a\n'.split('|'),
  );
});

/* Which call numbers and argument registers our kernel is to use for a program. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Syscall, SYSCALL_LIMIT } from '../../abi/syscalls';
import { UsageError } from '../../abi/usage-error';
import { CALL_TABLE_NAME, parseCallTable, TABLE_REMEDY } from '../../course/call-table';
import { learnConventions } from '../../course/conventions';
import { parseElf } from '../../elf/elf-file';
import { LoadError } from '../../elf/load-error';
import { Symbols } from '../../elf/symbols';
import type { BootOptions } from '../../kernel/boot';
import { blameFile } from '../errors';
import type { RunOptions } from '../options';
import { numbered } from '../their-kernel';
import type { ProgramFile } from './program-file';
import { readSmallFile } from './read-file';

const LIMIT_MIB = { table: 1, system: 64 };
/** Every ELF file that our compiler has ever made has this symbol. */
const OUR_MARK = '_heap_limit';

export interface Numbering extends Pick<BootOptions, 'callNames' | 'argumentRegisters' | 'isStudents'> {
  /** The files that it comes from. */
  inputs: string[];
  notes: string[];
}

/** Options come first, then the table's source beside the program, then what its own wrappers do. */
export function chooseNumbering(
  { name, elf }: ProgramFile,
  { syscalls, argRegisters }: RunOptions,
): Numbering {
  const isStudents = !blameFile(name, () => new Symbols(elf, parseElf(elf))).named(OUR_MARK);
  const [tablePath, systemPath] = [CALL_TABLE_NAME, 'system'].map((file) => join(dirname(name), file));
  const table = syscalls ?? (isStudents && existsSync(tablePath) ? tablePath : undefined);
  const system = isStudents && table === undefined ? readSystem(systemPath) : undefined;
  const learnt = isStudents ? learnConventions(elf, system) : undefined;
  const registers = argRegisters ? undefined : learnt?.registers;
  const common = { isStudents, argumentRegisters: registers ? numbered(registers) : argRegisters };
  const order =
    registers && registers[0] !== 'ebx' ? `, and its wrappers' registers: ${registers.join(', ')}` : '';

  if (table !== undefined) {
    const callNames = parseCallTable(readSmallFile(table, LIMIT_MIB.table, TABLE_REMEDY), table);
    return { ...common, callNames, inputs: [table], notes: [`using the call numbers in ${table}${order}`] };
  }
  if (!learnt) return { ...common, inputs: [], notes: [] };
  if (system && learnt.names.length > 0) {
    const notes = [`using the call numbers of ${name} and ${systemPath}${order}`];
    return { ...common, callNames: learnt.names, inputs: [systemPath], notes };
  }
  const callNames = overOurs(learnt.names);
  const source = callNames ? `the call numbers of the wrappers in ${name}` : 'the built-in call numbers';
  return {
    ...common,
    callNames,
    inputs: [],
    notes: [`using ${source}${order}: there is no ${CALL_TABLE_NAME} beside ${callNames ? 'it' : name}`],
  };
}

/** Wrappers show only some calls, as others may be made inline. Undefined if all that they show is as ours. */
function overOurs(learnt: string[]): (string | undefined)[] | undefined {
  if (learnt.every((name, number) => name === '' || name === Syscall[number])) return undefined;
  const length = Math.max(learnt.length, SYSCALL_LIMIT);
  const ours = (number: number): string | undefined =>
    number in Syscall && !learnt.includes(Syscall[number]) ? Syscall[number] : undefined;
  return Array.from({ length }, (_, number) => learnt[number] || ours(number));
}

/** It only helps, so one that is missing or broken is done without. */
function readSystem(path: string): Uint8Array | undefined {
  try {
    const bytes = readSmallFile(path, LIMIT_MIB.system, '');
    parseElf(bytes);
    return bytes;
  } catch (error) {
    if (error instanceof UsageError || error instanceof LoadError) return undefined;
    throw error;
  }
}

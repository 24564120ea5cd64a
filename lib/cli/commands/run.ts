import { existsSync } from 'node:fs';
import { CALL_TABLE_NAME, parseCallTable, TABLE_REMEDY } from '../../course/call-table';
import { findProgram } from '../inputs/program-file';
import { readSmallFile } from '../inputs/read-file';
import { launch } from '../launch';
import type { RunOptions } from '../options';

const TABLE_LIMIT_MIB = 1;

export function run(argument: string, options: RunOptions): Promise<number> {
  const program = findProgram(argument);
  const { tableBeside } = program;
  const table = options.syscalls ?? (tableBeside && existsSync(tableBeside) ? tableBeside : undefined);
  if (table !== undefined) {
    const callNames = parseCallTable(readSmallFile(table, TABLE_LIMIT_MIB, TABLE_REMEDY), table);
    const numbering = { callNames, note: `using the call numbers in ${table}` };
    return launch(program, { ...options, syscalls: table }, numbering);
  }
  const note =
    tableBeside && `using the built-in call numbers: there is no ${CALL_TABLE_NAME} beside ${program.name}`;
  return launch(program, options, { note });
}

import { existsSync } from 'node:fs';
import { CALL_TABLE_NAME, readCallTable } from '../inputs/call-table';
import { findProgram } from '../inputs/program-file';
import { launch } from '../launch';
import type { RunOptions } from '../options';

export function run(argument: string, options: RunOptions): Promise<number> {
  const program = findProgram(argument);
  const { tableBeside } = program;
  const table = options.syscalls ?? (tableBeside && existsSync(tableBeside) ? tableBeside : undefined);
  if (table !== undefined) {
    const numbering = { callNames: readCallTable(table), note: `using the call numbers in ${table}` };
    return launch(program, { ...options, syscalls: table }, numbering);
  }
  const note =
    tableBeside && `using the built-in call numbers: there is no ${CALL_TABLE_NAME} beside ${program.name}`;
  return launch(program, options, { note });
}

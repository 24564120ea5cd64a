import { existsSync } from 'node:fs';
import { CALL_TABLE_NAME, parseCallTable, TABLE_REMEDY } from '../../course/call-table';
import { findProgram } from '../inputs/program-file';
import { readSmallFile } from '../inputs/read-file';
import { launch } from '../launch';
import { checkOptions, type RunOptions } from '../options';
import { onOurKernel } from '../our-kernel';

const TABLE_LIMIT_MIB = 1;

export function run(argument: string, options: RunOptions): Promise<number> {
  checkOptions(options, 'our kernel');
  const program = findProgram(argument);
  const { tableBeside } = program;
  const table = options.syscalls ?? (tableBeside && existsSync(tableBeside) ? tableBeside : undefined);
  if (table !== undefined) {
    const callNames = parseCallTable(readSmallFile(table, TABLE_LIMIT_MIB, TABLE_REMEDY), table);
    const run = onOurKernel(program, options, { callNames, isStudents: true });
    return launch(
      { ...run, inputs: [...run.inputs, table], notes: [`using the call numbers in ${table}`] },
      options,
    );
  }
  const notes = tableBeside
    ? [`using the built-in call numbers: there is no ${CALL_TABLE_NAME} beside ${program.name}`]
    : [];
  return launch({ ...onOurKernel(program, options, { isStudents: notes.length > 0 }), notes }, options);
}

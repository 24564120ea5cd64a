import { isatty } from 'node:tty';
import { UsageError } from '../../abi/usage-error';
import { compile } from '../..';
import { ExitStatus } from '../errors';
import { isTypeScript } from '../inputs/program-file';
import { isSameFile } from '../inputs/read-file';
import { Output, STDOUT_PATH } from '../output';

const EXECUTABLE = 0o777;

export function build(source: string, target: string): ExitStatus {
  if (!isTypeScript(source))
    throw new UsageError(`${source} is not a .ts file, and build compiles only TypeScript`);
  if (isTypeScript(target) || isSameFile(source, target)) {
    throw new UsageError(
      `-o ${target} would put an ELF file in the place of source code; choose another name`,
    );
  }
  if (target === STDOUT_PATH && isatty(1))
    throw new UsageError('-o - would write an ELF file to the terminal');
  const elf = compile(source);
  const output = new Output(target, EXECUTABLE);
  output.writeBytes(elf);
  output.close();
  return ExitStatus.Success;
}

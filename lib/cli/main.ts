import { Command, CommanderError } from 'commander';
import { UsageError } from '../abi/usage-error';
import { CompileError } from '../compiler/compile-error';
import { KernelPanic } from '../kernel/support/panic';
import { EXAMPLES, packageVersion } from './shipped-programs';
import type { BuildOptions } from './commands/build';
import { addCheckOptions, type CheckOptions } from './check-options';
import { play } from './commands/play';
import { ClosedPipe, ExitStatus } from './errors';
import { tell, writeToStderr } from './messages';
import { addRunOptions, type RunOptions } from './options';
import { printOut } from './output';

const EXAMPLES_HELP = `
Examples, for "run":
${[...EXAMPLES].map(([name, lesson]) => `  ${name.padEnd(10)}${lesson}`).join('\n')}`;

/** Each is loaded when it is chosen, so that the game does not wait for them. */
const LATE = {
  run: () => (require('./commands/run') as typeof import('./commands/run')).run,
  boot: () => (require('./commands/boot') as typeof import('./commands/boot')).boot,
  build: () => (require('./commands/build') as typeof import('./commands/build')).build,
  check: () => (require('./commands/check') as typeof import('./commands/check')).check,
};

/** Does what the arguments ask, and gives the exit status. */
export async function main(args: string[]): Promise<number> {
  let status: number = ExitStatus.Success;
  try {
    await describeCommands((result) => (status = result)).parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    return explain(error);
  }
}

function describeCommands(finish: (status: number) => void): Command {
  const program = new Command('zeos-galaxian')
    .description(
      'Galaxian, as two processes on a simulated i386 and the ZeOS kernel. With no command, it plays.',
    )
    .version(packageVersion())
    .enablePositionalOptions()
    .helpCommand(true)
    .exitOverride()
    .configureOutput({ writeOut: printOut, writeErr: writeToStderr, outputError: () => undefined });

  addCommands(program, finish);
  return addRunOptions(program, 'our game')
    .addHelpText('after', `${EXAMPLES_HELP}\n\n"run --help" also lists the options for students' programs.`)
    .allowExcessArguments()
    .action(async (options: RunOptions, { args: [stray] }: Command) => {
      if (stray === undefined) return finish(await play(options));
      throw new UsageError(
        `unknown command "${stray}"; the commands are run, boot, build and check (run ${stray}?)`,
      );
    });
}

function addCommands(program: Command, finish: (status: number) => void): void {
  addRunOptions(program.command('run'), 'our kernel')
    .description('run a program of your own, or an example')
    .argument('<program>', 'a .ts file, an ELF file, a ZeOS folder, or the name of an example')
    .addHelpText('after', EXAMPLES_HELP)
    .action(async (path: string, _options, command: Command) =>
      finish(await LATE.run()(path, command.optsWithGlobals())),
    );
  addRunOptions(program.command('boot'), 'their kernel')
    .description("boot a student's own kernel and program")
    .argument('<folder>', 'a ZeOS folder, or its zeos.bin')
    .action(async (path: string, _options, command: Command) =>
      finish(await LATE.boot()(path, command.optsWithGlobals())),
    );
  program
    .command('build')
    .description("compile a TypeScript program to an ELF file, or to a floppy image with a student's kernel")
    .argument('<program>', 'a .ts file, "galaxian" or the name of an example')
    .requiredOption('-o, --output <file>', 'the file to write')
    .option('--kernel <folder>', 'build for this kernel, and write a floppy image')
    .hook('preAction', (command) => refuseRunOptions(program, command))
    .action((path: string, options: BuildOptions) => finish(LATE.build()(path, options)));
  addCheckOptions(program.command('check'))
    .description("test the course project's milestones, on our kernel or a student's")
    .hook('preAction', (command) => refuseRunOptions(program, command))
    .action(async (options: CheckOptions) => finish(await LATE.check()(options)));
}

function refuseRunOptions(program: Command, command: Command): void {
  const given = program.options.find((option) => option.attributeName() in program.opts());
  if (given) throw new UsageError(`${given.long} is no option of ${command.name()}`);
}

function explain(error: unknown): ExitStatus {
  if (error instanceof ClosedPipe) return ExitStatus.Success;
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return ExitStatus.Success;
    if (error.code !== 'commander.help')
      tell('error', error.message.replace(/^error: /, '').replaceAll('\n', ' '));
    return ExitStatus.WrongInput;
  }
  if (error instanceof UsageError || error instanceof CompileError) {
    const lines = error instanceof CompileError ? error.message.split('\n') : [error.message];
    for (const line of lines) tell('error', line);
    return ExitStatus.WrongInput;
  }
  const what = error instanceof KernelPanic ? 'kernel panic' : 'a bug in zeos-galaxian';
  const { message, stack = '' } = error instanceof Error ? error : new Error(String(error));
  tell('error', `${what}: ${message}`);
  writeToStderr(stack.replace(/^(?! {4}at ).*\n?/gm, '') + '\n');
  return ExitStatus.Failure;
}

import { UsageError } from '../../abi/usage-error';
import { type Case, programOf } from '../../check/case';
import type { Subject } from '../../check/subject';
import { guessProject } from '../../check/guess';
import { Judge, type Mark, type Outcome, tryCase } from '../../check/judge';
import { BASE, casesOf, type Project, STATEMENTS } from '../../check/statements';
import * as text from '../../check/text';
import { type CheckOptions, isWatching } from '../check-options';
import { ExitStatus } from '../errors';
import { launch } from '../launch';
import { paint, tell, writeToStderr } from '../messages';
import { Output, printOut, refuseOverwriting, STDOUT_PATH } from '../output';
import { showProgress } from '../progress';
import { type Examinee, ourKernel, rewinding, theirKernel } from '../subjects';

/** Runs the cases, and prints the marks. */
export async function check(options: CheckOptions = {}): Promise<number> {
  const watching = isWatching(options);
  const kernel = options.kernel === undefined ? ourKernel() : theirKernel(options.kernel);
  refuseOverwriting('--report', options.report, kernel.inputs);
  const report = options.report === undefined ? undefined : new Output(options.report);
  for (const note of kernel.notes) tell('note', note);
  for (const warning of kernel.warnings) tell('warning', warning);
  const subject = rewinding(kernel);
  const project = chooseProject(subject, options);
  if (options.case === undefined) return checkAll(subject, project, options, report);
  const test = caseNamed(options.case, project);
  return watching ? replay(kernel, test, options) : checkOne(kernel, test, project, options);
}

function chooseProject(kernel: Subject, options: CheckOptions): Project {
  if (options.kernel === undefined) return 2023;
  if (options.project) return Number(options.project) as Project;
  const { project, reason } = guessProject(kernel);
  tell('note', `judging by the ${project} statement, since ${reason}; --project chooses another`);
  return project;
}

function caseNamed(name: string, project: Project): Case {
  const cases = casesOf(project);
  const test = cases.find((it) => it.name === name);
  if (test) return test;
  const names = cases.map((it) => it.name).join(', ');
  throw new UsageError(`there is no case "${name}" for the ${project} statement; there are ${names}`);
}

function checkAll(kernel: Subject, project: Project, options: CheckOptions, report?: Output): ExitStatus {
  const colours = paint('stdout');
  const cases = casesOf(project);
  let started = 0;
  const judge = new Judge(kernel, cases, ({ name }) =>
    showProgress(`    case ${++started} of ${cases.length}: ${name}`),
  );
  const print = (...lines: string[]): void => {
    showProgress('');
    if (options.report !== STDOUT_PATH) printLines(lines);
  };

  const base = BASE.map((test) => judge.outcomeOf(test));
  print(...text.baseLines(base, colours), '', text.HEADING);
  const milestones = STATEMENTS[project].map((milestone, index): Mark => {
    const mark = judge.mark(milestone);
    print(text.markLine(index + 1, mark, colours));
    return mark;
  });
  const sum = (field: 'earned' | 'points'): number =>
    milestones.reduce((total, mark) => total + mark[field], 0);
  print(text.totalLine(sum('earned'), sum('points'), colours));

  const outcomes = [...base, ...milestones.flatMap((mark) => mark.cases)];
  const failures = outcomes.filter(({ result }) => result === 'fail');
  for (const failure of failures) failure.replay = replayCommand(failure, project, options);
  const note = `This is our reading of the ${project} statement, and not the course's mark.`;
  const paragraphs = [
    ...failures.map((failure) => text.caseLines(failure, colours)),
    text.adviceLines(outcomes),
    options.kernel === undefined ? [] : [note],
  ];
  for (const lines of paragraphs) if (lines.length > 0) print('', ...lines);

  const results = {
    project,
    note,
    earned: sum('earned'),
    points: sum('points'),
    base,
    milestones,
  };
  report?.write(JSON.stringify(results, null, 2) + '\n');
  report?.close();
  return failures.length > 0 ? ExitStatus.Failure : ExitStatus.Success;
}

function checkOne(kernel: Examinee, test: Case, project: Project, options: CheckOptions): ExitStatus {
  const { outcome, trial } = tryCase(kernel, test);
  const replay = trial && replayCommand(outcome, project, options);
  printLines(text.caseLines({ ...outcome, steps: trial?.story, replay }, paint('stdout')));
  return outcome.result === 'fail' ? ExitStatus.Failure : ExitStatus.Success;
}

/** Runs the case unseen, and then has a second machine repeat that run in full view. */
async function replay(kernel: Examinee, test: Case, options: CheckOptions): Promise<number> {
  const { outcome, trial } = tryCase(kernel, test);
  if (!trial) throw new UsageError(`the case ${test.name} cannot be run: ${outcome.reason}`);
  const target = kernel.boot(programOf(test));
  trial.replayOn(target.machine);
  const seconds = options.seconds ?? (options.headless && !options.gdb ? trial.seconds : undefined);
  const pauseAt = options.paused || options.break ? undefined : trial.seconds;
  const run = { target, inputs: kernel.inputs, ...kernel.describe(programOf(test)), pauseAt };
  const status = await launch(run, { ...options, seconds });
  for (const line of text.caseLines({ ...outcome, steps: trial.story }, paint('stderr')))
    writeToStderr(`${line}\n`);
  if (status >= ExitStatus.Signalled) return status;
  return outcome.result === 'fail' ? ExitStatus.Failure : ExitStatus.Success;
}

function replayCommand({ name }: Outcome, project: Project, { kernel }: CheckOptions): string {
  const folder = /^[\w./+-]+$/.test(kernel ?? '') ? kernel : `'${kernel?.replaceAll("'", "'\\''")}'`;
  const which = kernel === undefined ? '' : ` --kernel ${folder} --project ${project}`;
  return `npx zeos-galaxian check${which} --case ${name} --debug`;
}

function printLines(lines: string[]): void {
  printOut(lines.map((line) => `${line}\n`).join(''));
}

import { judge } from '../../check/judge';
import { MILESTONES } from '../../check/milestones';
import { bootKernel } from '../../kernel/boot';
import { ExitStatus } from '../errors';
import { paint } from '../messages';
import { printOut } from '../output';
import { shippedElf } from '../shipped-programs';

/** Runs a program for each milestone, and prints the marks. */
export function check(): ExitStatus {
  const { bold, green, red } = paint('stdout');
  const width = Math.max(...MILESTONES.map(({ title }) => title.length));
  const row = (number: string, title: string, points: string, result: string): void =>
    printOut(
      `${number.padStart(2)}  ${title.padEnd(width)}  ${points.padStart(6)}  ${result}`.trimEnd() + '\n',
    );

  row('', 'Milestone', 'Points', 'Result');
  let [earned, possible] = [0, 0];
  MILESTONES.forEach((milestone, index) => {
    const { title, points } = milestone;
    const fault = judge(milestone, (program, options) => bootKernel(shippedElf(program), options));
    const got = fault === undefined ? points : 0;
    row(
      `${index + 1}`,
      title,
      `${got}/${points}`,
      fault === undefined ? green('pass') : `${red('FAIL')}  ${fault}`,
    );
    earned += got;
    possible += points;
  });
  printOut(bold(`    ${'Total'.padEnd(width)}  ${`${earned}/${possible}`.padStart(6)}`) + '\n');
  return earned === possible ? ExitStatus.Success : ExitStatus.Failure;
}

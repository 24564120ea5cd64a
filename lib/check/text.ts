/* What `check` prints. */
import type { Mark, Outcome } from './judge';

export type Colours = Record<'bold' | 'green' | 'red' | 'yellow', (text: string) => string>;

const TITLE_WIDTH = 33;
const MOST_STEPS = 14;

function row(number: string, title: string, points: string, result: string): string {
  return `${number.padStart(2)}  ${title.padEnd(TITLE_WIDTH)}  ${points.padStart(6)}  ${result}`.trimEnd();
}

function having(outcomes: Outcome[], result: Outcome['result']): Outcome[] {
  return outcomes.filter((outcome) => outcome.result === result);
}

function unique(texts: (string | undefined)[]): string {
  return [...new Set(texts)].join(', ');
}

function wordFor(result: Outcome['result'], { green, red, yellow }: Colours): string {
  return result === 'pass' ? green(result) : result === 'fail' ? red('FAIL') : yellow(result);
}

/** A result, with the cases that it comes from. */
function summary(result: Mark['result'], outcomes: Outcome[], colours: Colours): string {
  const [failed, prevented, absent] = (['fail', 'prevented', 'absent'] as const).map((it) =>
    having(outcomes, it),
  );
  const word = wordFor(result, colours);
  if (result === 'absent') return `${word}  ${absent[0].reason}`;
  if (failed.length > 0) return `${word}  ${unique(failed.map(({ name }) => name))}`;
  if (prevented.length === 0) return word;
  const share = result === 'pass' ? `${prevented.length} of its cases ` : '';
  return `${word}  ${share}prevented by the failure of ${unique(prevented.map(({ reason }) => reason))}`;
}

export const HEADING = row('', 'Milestone', 'Points', 'Result');

export function baseLines(outcomes: Outcome[], colours: Colours): string[] {
  const lines = (['pass', 'fail', 'prevented', 'advice', 'absent'] as const).flatMap((result) => {
    const names = having(outcomes, result).map(({ name }) => name);
    const label = wordFor(result, colours) + ' '.repeat(11 - result.length);
    return wrap(names.join(', '), 64).map((line, i) => `    ${i === 0 ? label : ' '.repeat(11)}${line}`);
  });
  return ['    The base kernel, which has no points', ...lines];
}

export function markLine(
  number: number,
  { title, points, earned, result, cases }: Mark,
  colours: Colours,
): string {
  return row(`${number}`, title, `${earned}/${points}`, summary(result, cases, colours));
}

export function totalLine(earned: number, points: number, { bold }: Colours): string {
  return bold(row('', 'Total', `${earned}/${points}`, ''));
}

/** All that is known of a case. */
export function caseLines(outcome: Outcome, colours: Colours): string[] {
  const {
    name,
    rule,
    result,
    reason,
    steps = [],
    expected,
    happened,
    crash,
    warnings,
    advice,
    replay,
  } = outcome;
  const shortened = [
    ...steps.slice(0, 3),
    `(${steps.length - MOST_STEPS + 1} more steps)`,
    ...steps.slice(4 - MOST_STEPS),
  ];
  return [
    `${wordFor(result, colours)} ${colours.bold(name)}: ${rule}`,
    ...field('because', [reason]),
    ...field('did', steps.length > MOST_STEPS ? shortened : steps),
    ...field('expected', [expected]),
    ...field('happened', [happened]),
    ...warnings.flatMap((warning) => field('warning', warning.split('\n'))),
    ...field('crash', crash?.split('\n') ?? []),
    ...advice.flatMap((text) => field('advice', text.split('\n'))),
    ...field('replay', [replay]),
  ];
}

/** Our own habits that the kernel does not share, and the first lines of warnings that no failure has told. */
export function adviceLines(outcomes: Outcome[]): string[] {
  const told = new Set(having(outcomes, 'fail').flatMap(({ warnings }) => warnings.map(gist)));
  const lines: string[] = [];
  for (const { name, result, expected, happened, advice, warnings } of outcomes) {
    if (result === 'prevented' || result === 'fail') continue;
    const broken = result === 'advice' ? [`We expected ${expected}, but ${happened}.`] : [];
    for (const text of [...broken, ...advice, ...warnings]) {
      if (!told.has(gist(text))) lines.push(`  ${name}: ${harmless(text.split('\n')[0])}`);
      told.add(gist(text));
    }
  }
  return lines.length > 0 ? ['Advice, which costs no points. --case NAME tells more.', ...lines] : [];
}

/** The same warning comes in many cases, with other addresses and PIDs. */
function gist(message: string): string {
  return message.split('\n')[0].replace(/0x[\dA-F]+|\d+/gi, '');
}

function field(label: string, lines: (string | undefined)[]): string[] {
  return lines.flatMap((line, i) =>
    line === undefined ? [] : `  ${(i === 0 ? label : '').padEnd(10)}${harmless(line)}`,
  );
}

/** Messages quote the kernel's names and the screen, which must not steer the terminal. */
function harmless(line: string): string {
  return line.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '?');
}

function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)`, 'g')) ?? [];
}

import { programOf, type Case, type Milestone } from './case';
import type { Subject } from './subject';
import { Verdict } from './verdict';
import { START } from './cases/base';
import { Puppet, WRECKED } from './puppet';
import { Stage } from './stage';
import { Trial } from './trial';

/** What became of a case. `--report` writes these as they are. */
export interface Outcome {
  name: string;
  rule: string;
  /** `prevented` by another case's failure. `advice` is the failure of a rule that the statement does not have. */
  result: 'pass' | 'fail' | 'absent' | 'prevented' | 'advice';
  /** What it lacked, or the case that prevented it. */
  reason?: string;
  /** What the case did, unless it passed. */
  steps?: string[];
  expected?: string;
  happened?: string;
  crash?: string;
  /** The command that shows a failure in the debug view. */
  replay?: string;
  warnings: string[];
  advice: string[];
}

export interface Mark {
  title: string;
  points: number;
  earned: number;
  result: 'pass' | 'fail' | 'absent';
  cases: Outcome[];
}

/** Runs one case on a fresh machine. There is no trial if it cannot begin. */
export function tryCase(subject: Subject, test: Case): { outcome: Outcome; trial?: Trial } {
  const outcome: Outcome = { name: test.name, rule: test.rule, result: 'pass', warnings: [], advice: [] };
  let trial: Trial | undefined;
  try {
    const lacking = test.calls.filter((call) => !subject.has(call));
    if (lacking.length > 0)
      throw new Verdict('absent', '', `there is no ${lacking.join(', ').replace(/, (?=\w+$)/, ' or ')}`);
    trial = new Trial(subject, subject.boot(programOf(test)));
    if ('play' in test) test.play(trial);
    else test.run(new Puppet(new Stage(trial)), trial);
  } catch (error) {
    const { result, expected, happened } = verdictOf(error);
    if (result === 'absent') return { outcome: { ...outcome, result, reason: happened }, trial };
    const crash = trial?.target.journal.deaths.at(0)?.message ?? trial?.target.closingNotes?.().at(0);
    // The puppet's own checks fail only if its memory has been changed behind its back, and their place tells nothing.
    const isWrecked = crash !== undefined && /stopped itself.*puppet\.ts/.test(crash);
    Object.assign(outcome, {
      result: test.isAdvice ? 'advice' : 'fail',
      steps: trial?.story,
      expected,
      happened: isWrecked ? WRECKED : happened,
      crash: isWrecked ? undefined : crash && withoutPuppet(crash),
    });
  }
  return {
    outcome: {
      ...outcome,
      warnings: trial?.target.journal.warnings.map(withoutPuppet) ?? [],
      advice: trial?.advice ?? [],
    },
    trial,
  };
}

/** The puppet's own functions are the same in every backtrace, and tell nothing. */
function withoutPuppet(message: string): string {
  return message.replace(/\n +at (\w+ \(.*puppet\.ts:\d+\)|_start .*)(?=\n|$)/g, '');
}

/** A panic of our own kernel fails that case, and the others still get their turn. */
function verdictOf(error: unknown): Verdict {
  if (error instanceof Verdict) return error;
  if (error instanceof Error && error.name === 'KernelPanic')
    return new Verdict('fail', 'no panic', error.message);
  throw error;
}

/** Runs each case once, when it is first asked for, and blames a failure on its first cause. */
export class Judge {
  private readonly outcomes = new Map<Case, Outcome>();

  constructor(
    private readonly subject: Subject,
    private readonly cases: Case[],
    private readonly onStart: (test: Case) => void = () => undefined,
  ) {}

  outcomeOf(test: Case): Outcome {
    const outcome = this.outcomes.get(test) ?? this.examine(test);
    this.outcomes.set(test, outcome);
    return outcome;
  }

  /** A milestone earns its points if a case shows it at work and none fails. A prevented case costs nothing. */
  mark({ title, points, calls, cases }: Milestone): Mark {
    const outcomes = cases.map((test) => this.outcomeOf(test));
    const results = (holds: (test: Case) => boolean): Outcome['result'][] =>
      outcomes.filter((_, i) => holds(cases[i])).map(({ result }) => result);
    const counted = results(({ isAdvice }) => !isAdvice);
    const own = results((test) => test.calls.every((call) => calls.includes(call)));
    let result: Mark['result'] = 'fail';
    // Copy-on-write is part of `fork`, so it cannot be right while `fork` is not.
    const isOwnCallBroken = outcomes.some(({ reason }) => calls.some((call) => call === reason));
    if (!counted.includes('fail') && !isOwnCallBroken) {
      if (own.includes('absent') || counted.every((it) => it === 'absent')) result = 'absent';
      else if (counted.includes('pass')) result = 'pass';
    }
    return { title, points, earned: result === 'pass' ? points : 0, result, cases: outcomes };
  }

  private examine(test: Case): Outcome {
    const { name, rule } = test;
    const hasItsCalls = test.calls.every((call) => this.subject.has(call));
    if (test !== START && hasItsCalls && this.outcomeOf(START).result !== 'pass')
      return { name, rule, result: 'prevented', reason: START.name, warnings: [], advice: [] };
    this.onStart(test);
    const { outcome } = tryCase(this.subject, test);
    if (outcome.result !== 'fail' && outcome.result !== 'advice') return outcome;
    for (const foundation of this.cases.filter((it) => test.restsOn?.includes(it.name))) {
      const { result, reason = foundation.name } = this.outcomeOf(foundation);
      if (result === 'fail' || result === 'prevented') return { ...outcome, result: 'prevented', reason };
    }
    return outcome;
  }
}

/* Where a local is at each address. Locals share registers and slots, so a home is followed along every jump. */
import { contains, WORD, type Local } from '../../ir/nodes';
import { signed, unsigned, words } from '../bytes';
import { argumentHome } from '../frame';
import type { LinkedRoutine } from '../link';
import type { Note, Stretch } from '../machine-code';
import type { Location } from '../x86';
import { Op } from './entries';

const [END_OF_LIST, START_AND_LENGTH] = [0, 8];

/** The local that each home holds, by the home's expression. */
type Tenants = Map<string, object>;
export type Ranges = Map<object, { start: number; end: number }[]>;

/** The frame base is the CFA, two words above EBP. */
const expressionOf = (home: Location): number[] =>
  home.kind === 'register'
    ? [Op.register + home.code]
    : [Op.frameBasePlus, ...signed(home.offset - 2 * WORD)];

function apply(tenants: Tenants, note: Note, wanted: Set<object>): void {
  if (!('home' in note)) return;
  const home = expressionOf(note.home as Location).join();
  if (note.local && wanted.has(note.local)) tenants.set(home, note.local);
  else tenants.delete(home);
}

/** What holds at the start of each stretch, by whichever way it is reached. */
function tenantsOnEntry(stretches: Stretch[], wanted: Set<object>): Tenants[] {
  const onEntry: Tenants[] = [new Map()];
  const pending = new Set([0]);
  for (const number of pending) {
    pending.delete(number);
    const tenants = new Map(onEntry[number]);
    for (const note of stretches[number].notes) apply(tenants, note, wanted);
    for (const next of stretches[number].next) {
      const agreed = [...(onEntry[next] ?? tenants)].filter(([home, local]) => tenants.get(home) === local);
      if (agreed.length !== onEntry[next]?.size) pending.add(next);
      onEntry[next] = new Map(agreed);
    }
  }
  return onEntry;
}

/** The offsets at which each of the `wanted` locals is in its home. */
export function rangesAtHome({ stretches }: LinkedRoutine, wanted: Set<object>): Ranges {
  const ranges: Ranges = new Map([...wanted].map((local) => [local, []]));
  tenantsOnEntry(stretches, wanted).forEach((tenants, number) => {
    let start = stretches[number].start;
    const goOnTo = (end: number): void => {
      for (const local of end > start ? tenants.values() : []) {
        const last = ranges.get(local)?.at(-1);
        if (last?.end === start) last.end = end;
        else ranges.get(local)?.push({ start, end });
      }
      start = end;
    };
    for (const note of stretches[number].notes.filter((each) => 'home' in each)) {
      goOnTo(note.offset);
      apply(tenants, note, wanted);
    }
    goOnTo(stretches[number].end);
  });
  return ranges;
}

/** A list for .debug_loclists. Outside its home, a parameter that never changes is where the caller put it. */
export function locationList(
  { routine, frame, address, size }: LinkedRoutine,
  local: Local,
  ranges: Ranges,
): number[] {
  const home = frame.homes.get(local);
  const passed = routine.parameters.includes(local) ? argumentHome(routine, local) : undefined;
  const entry = (start: number, end: number, location?: Location): number[] => {
    if (location === undefined || start === end) return [];
    const expression = expressionOf(location);
    return [
      START_AND_LENGTH,
      ...words(address + start),
      ...unsigned(end - start),
      expression.length,
      ...expression,
    ];
  };
  if (passed && home?.kind !== 'register') return [...entry(0, size, passed), END_OF_LIST];
  const changes = passed && contains(routine.body, (node) => node.kind === 'assign' && node.target === local);
  let next = 0;
  const gapUpTo = (end: number): number[] => entry(next, end, changes && next > 0 ? undefined : passed);
  const entries = (ranges.get(local) ?? []).flatMap(({ start, end }) => {
    const both = [...gapUpTo(start), ...entry(start, end, home)];
    next = end;
    return both;
  });
  return [...entries, ...gapUpTo(size), END_OF_LIST];
}

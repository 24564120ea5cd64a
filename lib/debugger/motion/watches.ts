import { PAGE_SIZE } from '../../abi/memory-map';
import type { PageTables } from '../../machine/page-tables';
import { frameOf, pageOf } from '../../machine/paging';
import type { ProcessView, Target } from '../../target/target';
import type { Watchpoint } from '../stop';

/** A watchpoint as one process meets it. */
interface Watch extends Watchpoint {
  original: Watchpoint;
  space?: PageTables;
  /** What it held when the watch began. */
  bytes?: (number | undefined)[];
}

/** Where watched memory lies for each process, until one forks or attaches a page. */
export class Watches {
  readonly all: Watch[];

  constructor(
    private readonly target: Target,
    watchpoints: readonly Watchpoint[],
  ) {
    this.all = watchpoints.flatMap((original): Watch[] => {
      if (original.pid === undefined) return [{ ...original, original }];
      const processes = target.listProcesses();
      const owner = processes.find(({ pid }) => pid === original.pid);
      return processes.flatMap((process) =>
        this.addressesIn(process, owner ?? process, original.address).map((address) => {
          const watch = { ...original, original, address, pid: process.pid, space: process.space };
          return { ...watch, bytes: bytesAt(watch) };
        }),
      );
    });
  }

  /** The CPU watches addresses, whoever uses them. This is the watchpoint that the running process met, if any. */
  metAt(address: number): Watchpoint | undefined {
    const { runningPid } = this.target;
    return this.all.find((it) => it.address === address && (it.pid ?? runningPid) === runningPid)?.original;
  }

  /** The stores of a kernel that is not machine code do not pass the CPU, and show only by what they change. */
  changedFor(pid: number): Watchpoint | undefined {
    const hasChanged = (watch: Watch): boolean =>
      bytesAt(watch).some((byte, i) => byte !== undefined && byte !== (watch.bytes?.[i] ?? byte));
    return this.all.find((it) => it.pid === pid && it.access !== 'read' && hasChanged(it))?.original;
  }

  private addressesIn(process: ProcessView, owner: ProcessView, address: number): number[] {
    const entry = owner.space.entry(pageOf(address));
    if (this.target.kindOfPage(pageOf(address), entry) !== 'shared')
      return process === owner ? [address] : [];
    const aliases: number[] = [];
    process.space.forEachPage((page, other) => {
      if (frameOf(other) === frameOf(entry)) aliases.push(page * PAGE_SIZE + (address % PAGE_SIZE));
    });
    return aliases;
  }
}

function bytesAt({ space, address, length }: Watch): (number | undefined)[] {
  return Array.from({ length }, (_, i) => space?.readByte(address + i));
}

/* What a kernel's `system` file says of it. Without that file, little is known, and it still runs. */
import { PAGE_SIZE } from '../../abi/memory-map';
import { readDeclarations } from '../../elf/declarations';
import { parseElf } from '../../elf/elf-file';
import { Symbols } from '../../elf/symbols';

const MAX_CALLS = 1024;
/** With no `system` to ask: no `task_struct` is smaller. */
const SMALLEST_TASK_STRUCT = 16;

export interface SystemFacts {
  /** By number. */
  calls: ({ name: string; arity: number | undefined } | undefined)[];
  /** The `task_struct` lies at the bottom of the kernel stack's union. 0 if this kernel has none. */
  taskStructSize: number;
  kernelStackSize: number;
}

export function readSystemFacts(system: Uint8Array | undefined): SystemFacts {
  if (!system) return { calls: [], taskStructSize: SMALLEST_TASK_STRUCT, kernelStackSize: PAGE_SIZE };
  const { sizes, parameterCounts } = readDeclarations(system, parseElf(system));
  return {
    calls: readCallNames(system).map((name) =>
      name === undefined ? name : { name: name.replace(/^sys_/, ''), arity: parameterCounts.get(name) },
    ),
    taskStructSize: sizes.get('task_struct') ?? (sizes.size === 0 ? SMALLEST_TASK_STRUCT : 0),
    kernelStackSize: sizes.get('task_union') ?? PAGE_SIZE,
  };
}

/** The function at each position of `sys_call_table`, such as `sys_write`. */
export function readCallNames(system: Uint8Array): (string | undefined)[] {
  const symbols = new Symbols(system, parseElf(system));
  const table = symbols.named('sys_call_table');
  if (!table) return [];
  const length = Math.min(Math.floor((table.end - table.address) / 4), MAX_CALLS);
  const names = Array.from({ length }, (_, number) => {
    const address = symbols.wordAt(table.address + 4 * number) ?? 0;
    const handler = symbols.at(address);
    return handler?.address === address ? handler.name : undefined;
  });
  return names.slice(0, names.findLastIndex(Boolean) + 1);
}

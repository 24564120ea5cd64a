/* A fault often comes some way after its mistake. These are the traces that common ones leave. */
import { PAGE_SIZE } from '../../abi/memory-map';
import { pageOf } from '../../machine/paging';
import { IDLE_PID } from '../../target/target';
import { HANDOVER } from './load';
import type { Sight } from './sight';
import type { Entry } from './task';
import type { Tasks } from './tasks';
import { causeName } from './wording';

const IRET = 0xcf;
const WORD = 4;

/** What is amiss with the instruction itself, which says more than what it tried to do. */
export function judgeInstruction(sight: Sight, tasks: Tasks, fault: Entry): string | undefined {
  const [built, found] = [sight.debugInfo.codeAt(fault.eip), sight.pc.peek(fault.eip)];
  if (found === undefined || built === found) return undefined;
  if (built !== undefined) return 'the code there has been overwritten, or its page maps another frame';
  return isAstray(sight, tasks, fault)
    ? 'that is in no function: probably a bad pointer or return address led there'
    : undefined;
}

/** A sentence on how the running task came to fault in the kernel, if its way there tells. */
export function judgeWay(sight: Sight, tasks: Tasks, fault: Entry): string | undefined {
  if (fault.ring !== 0) return undefined;
  const { entries } = tasks.current;
  const outer: Entry | undefined = entries[entries.indexOf(fault) - 1];
  return outer ? checkHandler(sight, outer, fault) : checkFirstRun(sight, tasks, fault);
}

/** The CPU was running what is nobody's code. Only with the names of both parts can that be told. */
function isAstray({ debugInfo }: Sight, { firstEip = HANDOVER.eip }: Tasks, { eip }: Entry): boolean {
  return [HANDOVER.eip, firstEip].every((it) => debugInfo.functionAt(it)) && !debugInfo.functionAt(eip);
}

/** Nothing had entered the kernel, so the task had come straight from a switch. */
function checkFirstRun(sight: Sight, tasks: Tasks, fault: Entry): string | undefined {
  const isIdleAtWork = tasks.current.pid === IDLE_PID && !isAstray(sight, tasks, fault);
  if (tasks.firstEip === undefined || isIdleAtWork) return undefined;
  return 'The kernel had just switched to a new task: check the ESP, EBP and return address prepared on its stack.';
}

function checkHandler(sight: Sight, outer: Entry, { eip, esp, time }: Entry): string | undefined {
  const cause = outer.chain[outer.chain.length - 1];
  if (cause.kind === 'sysenter') {
    if (time - outer.time > 1) return undefined;
    return 'That is where sysenter led: check SYSENTER_EIP (MSR 0x176) and SYSENTER_ESP (MSR 0x175).';
  }
  // How far ESP is from the EIP that the CPU pushed.
  const excess = outer.handlerEsp + (cause.errorCode === undefined ? 0 : WORD) - esp;
  if (excess === 0 || excess >= PAGE_SIZE || pageOf(esp - 1) !== pageOf(outer.handlerEsp)) return undefined;
  const handler = `The handler of the ${causeName(cause)}`;
  if (sight.pc.peek(eip) !== IRET) {
    return excess < 0
      ? `${handler} has popped what the CPU pushed: it must end in iret, not ret.`
      : undefined;
  }
  if (esp === outer.handlerEsp)
    return 'The error code is still on the stack: the handler must remove it before iret.';
  return `${handler} has popped ${Math.abs(excess)} bytes too ${excess > 0 ? 'few' : 'many'} before its iret.`;
}

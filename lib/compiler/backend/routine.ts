/* Turns a routine into machine code. Values pass through EAX, with ECX and EDX as scratch. */
import { AbortReason } from '../../abi/aborts';
import type { Platform } from '../../abi/platform';
import { WORD, type Node, type Routine } from '../ir/nodes';
import { evaluateAssignment, evaluateBinary, executeAssignment } from './arithmetic';
import type { MachineCode } from './assembler';
import { branch, choose, evaluateComparison } from './branches';
import { argumentHome, frameWord, layOutFrame, type Frame } from './frame';
import { Generator, type Heap } from './generator';
import { Condition } from './jumps';
import { atomic, fill, systemCall } from './special';
import { EAX, EBP, ECX, ESP, immediate, type Register } from './x86';

/** What `new` leaves to the stack. Without it, a full heap would mostly show as a stack overflow in the next call. */
const STACK_HEADROOM = 1024;

export interface CompiledRoutine extends Required<MachineCode> {
  readonly frame: Frame;
  /** The most stack that it uses, with the return address of a routine that it calls. */
  readonly stackBytes: number;
}

export function generateRoutine(routine: Routine, heap: Heap, platform: Platform): CompiledRoutine {
  const generator = new RoutineGenerator(layOutFrame(routine), heap, platform);
  generator.prologue(routine);
  generator.execute(routine.body);
  generator.epilogue(routine);
  const { frame, mostPushed, code } = generator;
  return { ...code.finish(), frame, stackBytes: WORD * (2 + frame.saved.length + frame.slots + mostPushed) };
}

class RoutineGenerator extends Generator {
  prologue(routine: Routine): void {
    const { code, frame } = this;
    code.at = routine.source?.start;
    code.arithmetic('cmp', ESP, this.heapLimit);
    this.require(Condition.NotBelow, AbortReason.StackOverflow);
    code.push(EBP);
    code.note({ stage: 'pushed' });
    code.mov(EBP, ESP);
    code.note({ stage: 'framed' });
    for (const register of frame.saved) code.push(register);
    code.note({ stage: 'saved' });
    if (frame.slots > 0) code.arithmetic('sub', ESP, immediate(frame.slots * WORD));
    for (const parameter of routine.parameters) {
      const home = frame.homes.get(parameter);
      if (home?.kind === 'register') code.mov(home, argumentHome(routine, parameter));
    }
    code.note({ stage: 'ready' });
    code.place({});
  }

  epilogue(routine: Routine): void {
    const { code, frame } = this;
    code.place(this.exit);
    code.at = routine.source?.end;
    frame.saved.forEach((register, position) => code.mov(register, frameWord(-1 - position)));
    code.plain('leave');
    code.note({ stage: 'left' });
    code.ret(routine.parameters.length * WORD);
  }

  evaluate(node: Node, target: Register = EAX): void {
    const outer = this.enter(node);
    this.compute(node, target);
    this.code.at = outer;
  }

  execute(node: Node): void {
    const outer = this.enter(node);
    this.perform(node);
    this.code.at = outer;
  }

  private compute(node: Node, target: Register): void {
    const { code } = this;
    const direct = this.direct(node);
    if (direct) return code.mov(target, direct);
    switch (node.kind) {
      case 'load':
        if (node.width === WORD) return code.mov(target, this.memory(node, target));
        return code.movzx(target, this.memory(node, target), node.width);
      case 'nonNull':
        this.evaluate(node.value, target);
        code.arithmetic('cmp', target, immediate(0));
        return this.require(Condition.NotEqual, AbortReason.NullReference);
      case 'binary':
        return evaluateBinary(this, node, target);
      case 'compare':
        return evaluateComparison(this, node);
      case 'assign':
        return evaluateAssignment(this, node);
      case 'choice':
        return choose(this, node, (arm) => this.evaluate(arm));
      case 'sequence':
        return node.steps.forEach((step, position) =>
          position === node.steps.length - 1 ? this.evaluate(step) : this.execute(step),
        );
      case 'allocate':
        return this.allocate(node.bytes);
      case 'call':
        node.args.forEach((argument) => this.push(argument));
        code.call(node.routine);
        return this.dropArguments(node.args.length);
      case 'systemCall':
        return systemCall(this, node);
      case 'atomic':
        return atomic(this, node);
      case 'cycles':
        return code.plain('rdtsc');
      default:
        return this.execute(node);
    }
  }

  private perform(node: Node): void {
    switch (node.kind) {
      case 'constant':
      case 'address':
      case 'local':
        return;
      case 'assign':
        return executeAssignment(this, node);
      case 'choice':
        return choose(this, node, (arm) => this.execute(arm));
      case 'sequence':
        return node.steps.forEach((step) => this.execute(step));
      case 'check':
        return this.abortUnless((passed) => branch(this, node.test, true, passed), node.reason, node.details);
      case 'fill':
        return fill(this, node);
      case 'label':
        return this.code.place(node);
      case 'jump':
        return this.code.leaveFor(node.label);
      case 'loop':
        return this.execute(node.body);
      case 'return':
        this.evaluate(node.value);
        return this.code.leaveFor(this.exit);
      default:
        return this.evaluate(node);
    }
  }

  private allocate(bytes: Node): void {
    const { code } = this;
    this.evaluate(bytes);
    code.arithmetic('add', EAX, this.heapLimit);
    code.mov(ECX, ESP);
    code.arithmetic('sub', ECX, immediate(STACK_HEADROOM));
    code.arithmetic('cmp', EAX, ECX);
    this.require(Condition.NotAbove, AbortReason.OutOfMemory);
    code.xchg(EAX, this.heapLimit);
    code.arithmetic('sub', EAX, immediate(0, this.heap.reserve));
  }
}

/* Turns a routine into machine code. Values pass through EAX, with ECX as scratch. */
import { AbortReason } from '../../abi/aborts';
import type { Platform } from '../../abi/platform';
import { WORD, type Node, type Routine } from '../ir/nodes';
import { evaluateAssignment, evaluateBinary, executeAssignment } from './arithmetic';
import { branch, choose, evaluateComparison } from './branches';
import { argumentHome, layOutFrame, type CompiledRoutine } from './frame';
import { Generator } from './generator';
import { Condition } from './jumps';
import { atomic, fill, systemCall } from './special';
import type { Heap } from './stack';
import { EAX, ESP, type Register } from './x86';

export function generateRoutine(routine: Routine, heap: Heap, platform: Platform): CompiledRoutine {
  const generator = new RoutineGenerator(
    layOutFrame(routine, platform, heap.recursive.has(routine)),
    heap,
    platform,
  );
  generator.prologue(routine);
  generator.execute(routine.body);
  generator.epilogue(routine);
  const { frame, mostPushed, code } = generator;
  return { ...code.finish(), frame, stackBytes: WORD * (2 + frame.saved.length + frame.slots + mostPushed) };
}

class RoutineGenerator extends Generator {
  prologue(routine: Routine): void {
    const { code, frame, heap } = this;
    code.at = routine.source?.start;
    if (heap.checksStack(routine)) {
      code.arithmetic('cmp', ESP, heap.limit);
      this.require(Condition.NotBelow, AbortReason.StackOverflow);
    }
    code.enter(frame.slots * WORD);
    code.note({ stage: 'framed' });
    for (const register of frame.saved) code.push(register);
    code.note({ stage: 'saved' });
    for (const local of routine.parameters) {
      const home = frame.homes.get(local);
      if (home?.kind !== 'register') continue;
      code.mov(home, argumentHome(routine, local));
      code.note({ home, local });
    }
    code.note({ stage: 'ready' });
    code.place({});
  }

  epilogue(routine: Routine): void {
    const { code, frame } = this;
    code.place(this.exit);
    code.at = routine.source?.end;
    for (const register of frame.saved.toReversed()) {
      code.pop(register);
      code.note({ home: register });
    }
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
        return code.mov(target, this.operand(node, target));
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
        this.evaluate(node.bytes);
        code.call(this.heap.allocator);
        return this.require(Condition.NotBelow, AbortReason.OutOfMemory);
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
      case 'nonNull':
        return void this.operand(node);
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
}

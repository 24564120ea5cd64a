/*
 * Translates one instruction at a time. Most code runs only a few times, so this has to be cheap, and it is,
 * because little of it is new. Instructions that differ only in their displacement and immediate share a
 * template, and templates that differ only in their registers share the compiled source.
 */
import type { ReadByte } from '../decoding/byte-stream';
import { decode, type Unreadable } from '../decoding/decoder';
import type { Instruction } from '../decoding/instruction';
import { emitInstruction, jumpsIndirectly, runsOnlyAsStep } from '../semantics';
import type { Evaluate } from './runtime';
import { StepEmitter } from './step-emitter';

/** Runs one instruction and gives the next EIP. A trap is left in `cpu.trap`. */
type StepFunction = (next: number, displacement: number, immediate: number) => number;

export interface Template {
  readonly run: StepFunction;
  /** Of the whole instruction, which ends with its displacement and its immediate. */
  readonly length: number;
  readonly displacementSize: number;
  readonly immediateSize: number;
  readonly jumpsIndirectly: boolean;
  readonly runsOnlyAsStep: boolean;
}

/** Makes a template's function from the numbers that were left out of the source. */
type Shape = (...constants: number[]) => StepFunction;

/** By the next byte, a template or more branches. */
type Branches = Map<number | undefined, Template | Branches>;

const MAX_TEMPLATES = 4000;

export class StepTranslator {
  private readonly root: Branches = new Map();
  private templateCount = 0;
  private readonly shapes = new Map<string, Shape>();

  constructor(
    private readonly evaluate: Evaluate,
    private readonly isUser: boolean,
  ) {}

  /** Unless the template is new, the bytes of the displacement and the immediate are not read. */
  templateAt(readByte: ReadByte, address: number): Template | Unreadable {
    let found: Template | Branches | undefined = this.root;
    for (let at = address; found instanceof Map; at++) found = found.get(readByte(at >>> 0));
    if (found) return found;
    const instruction = decode(readByte, address);
    return 'missing' in instruction ? instruction : this.translate(instruction);
  }

  private translate(instruction: Instruction): Template {
    const out = new StepEmitter(instruction, this.isUser);
    emitInstruction(out, instruction);
    const shape = this.shapes.get(out.body) ?? this.evaluate<Shape>(out.shapeSource());
    this.shapes.set(out.body, shape);
    const { bytes } = instruction;
    const { displacementSize, immediateSize } = out;
    const template = {
      run: shape(...out.constants),
      length: bytes.length,
      displacementSize,
      immediateSize,
      jumpsIndirectly: jumpsIndirectly(instruction),
      runsOnlyAsStep: runsOnlyAsStep(instruction),
    };
    // What makes bytes invalid may be a byte that the decoder looked at and did not take.
    if (instruction.operation !== '(bad)')
      this.remember(bytes.slice(0, bytes.length - displacementSize - immediateSize), template);
    if (++this.templateCount === MAX_TEMPLATES) this.forget();
    return template;
  }

  private remember(bytes: readonly number[], template: Template): void {
    let branches = this.root;
    for (const byte of bytes.slice(0, -1)) {
      if (!branches.has(byte)) branches.set(byte, new Map());
      branches = branches.get(byte) as Branches;
    }
    branches.set(bytes.at(-1), template);
  }

  private forget(): void {
    this.root.clear();
    this.shapes.clear();
    this.templateCount = 0;
  }
}

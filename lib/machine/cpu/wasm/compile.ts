/*
 * Compiles the JavaScript of a region to WebAssembly. The host runs that well from its first call, whereas it
 * would first interpret the JavaScript, optimise it slowly, and start again at each path that it had not seen.
 */
import { encodeModule, Op, Type } from './binary';
import { ExpressionCompiler, type Scope } from './expressions';
import { FunctionBuilder } from './function-builder';
import { instantiate, type WasmMemory } from './host';
import { Tokens } from './tokens';

/** `source` is a function of integers that ends by returning one. */
export function compileToWasm<T>(source: string, scope: Scope, memory: WasmMemory): T {
  const tokens = new Tokens(source);
  tokens.expect('function');
  tokens.take();
  tokens.expect('(');
  const parameters = [];
  while (!tokens.accept(')')) if (!tokens.accept(',')) parameters.push(tokens.take());

  const out = new FunctionBuilder(parameters);
  new StatementCompiler(tokens, out, scope).statement();
  const { code, locals, imports } = out;
  code.push(Op.end);
  const bytes = encodeModule({
    parameterCount: parameters.length,
    locals,
    code,
    importCount: imports.length,
  });
  return instantiate(bytes, { host: { memory, ...imports } }).run as T;
}

class StatementCompiler {
  private readonly expressions: ExpressionCompiler;
  /** For each open block, the statement that jumps to it, the innermost last. */
  private readonly labels: (string | undefined)[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly out: FunctionBuilder,
    scope: Scope,
  ) {
    this.expressions = new ExpressionCompiler(tokens, out, scope);
  }

  statement(): void {
    const { tokens } = this;
    if (tokens.peek(1) === ':') {
      this.labelled();
    } else if (tokens.accept('{')) {
      while (!tokens.accept('}')) this.statement();
    } else if (tokens.accept('if')) {
      tokens.expect('(');
      this.expressions.expression();
      tokens.expect(')');
      this.block(Op.if);
    } else {
      this.simple();
      tokens.expect(';');
    }
  }

  /** A block or a `for (;;)`. In WebAssembly a jump to a block leaves it, and a jump to a loop repeats it. */
  private labelled(): void {
    const { tokens } = this;
    const label = tokens.take();
    tokens.expect(':');
    const isLoop = tokens.accept('for');
    if (isLoop) for (const sign of '(;;)') tokens.expect(sign);
    if (isLoop) this.block(Op.block, `break ${label}`, () => this.block(Op.loop, `continue ${label}`));
    else this.block(Op.block, `break ${label}`);
  }

  private block(opcode: number, label?: string, body = (): void => this.statement()): void {
    const { out, labels } = this;
    out.code.push(opcode, Type.void);
    labels.push(label);
    body();
    labels.pop();
    if (opcode === Op.loop) out.emit(Op.br, 0);
    out.code.push(Op.end);
  }

  private simple(): void {
    const { tokens, out, labels, expressions } = this;
    if (tokens.peek(1) === '=') {
      const name = tokens.take();
      tokens.take();
      out.setVariable(name, expressions.expression());
    } else if (tokens.peek() === 'break' || tokens.peek() === 'continue') {
      out.emit(Op.br, labels.length - 1 - labels.lastIndexOf(`${tokens.take()} ${tokens.take()}`));
    } else if (tokens.accept('return')) {
      expressions.expression();
      out.code.push(Op.return);
    } else if (tokens.accept('var')) {
      // A variable gets its type when it is assigned.
      while (tokens.peek() !== ';') tokens.take();
    } else if (expressions.expression() !== Type.void) {
      out.code.push(Op.drop);
    }
  }
}

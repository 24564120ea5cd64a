/** A name may have a dot in it, as `ram.getInt32` has. */
const TOKEN = /[\w.]+|[=!]==|>>>|<<|>>|[<>]=|&&|\|\||\S/g;

/** The words and signs of generated source. A mistake in it is a bug of the translator's. */
export class Tokens {
  private readonly all: string[];
  private position = 0;

  constructor(source: string) {
    this.all = source.match(TOKEN) ?? [];
  }

  peek(ahead = 0): string {
    return this.all[this.position + ahead];
  }

  take(): string {
    return this.all[this.position++];
  }

  /** Takes the next token if it is this one. */
  accept(token: string): boolean {
    if (this.all[this.position] !== token) return false;
    this.position++;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.fail(`expected ${token}`);
  }

  fail(problem: string): never {
    const near = this.all.slice(Math.max(0, this.position - 8), this.position + 4).join(' ');
    throw new Error(`Cannot compile generated code: ${problem} in "${near}"`);
  }
}

/** A program that cannot be compiled. Each line of the message is `file:line:column: cause and remedy`. */
export class CompileError extends Error {
  override readonly name = 'CompileError';

  constructor(lines: string | string[], options?: ErrorOptions) {
    // Messages quote the source, which must neither break the line nor steer a terminal.
    const clean = (line: string): string =>
      line.replace(/\s*[\r\n]\s*/g, ' ').replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, '?');
    super([lines].flat().map(clean).join('\n'), options);
  }
}

/** A program that cannot be compiled. The message is one line: `file:line:column: cause and remedy`. */
export class CompileError extends Error {
  override readonly name = 'CompileError';

  constructor(message: string, options?: ErrorOptions) {
    // Messages quote the source, which must neither break the line nor steer a terminal.
    super(message.replace(/\s*[\r\n]\s*/g, ' ').replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, '?'), options);
  }
}

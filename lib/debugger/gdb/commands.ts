/** Gives the reply, or undefined if that comes later. */
type Handler = (...groups: string[]) => string | undefined;

/** A packet's name, the pattern of what follows, and what to do with the pattern's groups. */
export type Command = [name: string, rest: string, handler: Handler];

export const OK = 'OK';
export const UNKNOWN = '';
export const INVALID = 'E16';
export const NO_SUCH_THREAD = 'E03';
export const BAD_ADDRESS = 'E0e';

export const NUMBER = '(0*[0-9a-fA-F]{1,8})';
export const BYTES = '((?:[0-9a-fA-F]{2})*)';
export const THREAD = '(-1|[0-9a-fA-F]{1,8})';

export function number(digits: string): number {
  return parseInt(digits, 16);
}

/** Gives a function that answers a packet. One that it knows but cannot read is an error. */
export function dispatcher(commands: Command[]): (packet: string) => string | undefined {
  const table = commands.map(([name, rest, handler]) => ({ name, rest: RegExp(`^${rest}$`, 's'), handler }));
  return (packet) => {
    const name = /^[qQv][A-Za-z]*|^b.|^[Zz].|^./s.exec(packet)?.[0];
    const known = table.filter((command) => command.name === name);
    for (const { name, rest, handler } of known) {
      const match = rest.exec(packet.slice(name.length));
      if (match) return handler(...match.slice(1));
    }
    return known.length > 0 ? INVALID : UNKNOWN;
  };
}

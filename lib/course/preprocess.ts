/* As much of cpp and of the assembler's lexer as it takes to see which rows of a table count. */
import { UsageError } from '../abi/usage-error';

/** Longer than any name, and short enough that no file can blow up in memory. */
const MAX_MACRO_LENGTH = 80;

export interface Statement {
  text: string;
  /** `file:line`, for messages. */
  place: string;
}

/** The statements of a .S file, without its comments and without what `#if` or `.if` leaves out. */
export function preprocess(bytes: Buffer, file: string): Statement[] {
  const conditions = new Conditions();
  return uncomment(asciiOf(bytes), file)
    .split('\n')
    .flatMap((line, index) => {
      const place = `${file}:${index + 1}`;
      const [, directive, argument] = /^\s*(?:#\s*|\.(?=(?:if|else|endif)\b))(\w*)([^#]*)/.exec(line) ?? [];
      // `# if you add a call...` is prose, not a condition.
      if (directive !== undefined && !/^\s*#\s+(if|else)(\s+\w+){3}/.test(line))
        conditions.obey(directive, argument.trim(), place);
      if (!conditions.active) return [];
      // To the assembler, `#` and a slash at the start of a line begin a comment, and `;` parts statements.
      const statements = line.replace(/#.*|^\s*\/.*/, '').split(';');
      return statements.map((text) => ({ text: conditions.expand(text).trim(), place }));
    });
}

/** Only comments hold anything but ASCII, so dropping the rest reads Latin-1, UTF-8 and UTF-16 alike. */
function asciiOf(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/\r\n?/g, '\n')
    .replace(/[^\n -~]/g, ' ');
}

/** Removes C comments. Their line breaks stay, so that messages can name the right line. */
function uncomment(text: string, file: string): string {
  return text.replace(/\/\/(?:\\\n|[^\n])*|\/\*[^]*?(?:\*\/|$)/g, (comment: string, offset: number) => {
    if (comment.startsWith('/*') && !comment.endsWith('*/')) {
      const line = text.slice(0, offset).split('\n').length;
      throw new UsageError(`${file}:${line}: this comment is never closed with */`);
    }
    return ' ' + comment.replace(/[^\n]/g, '');
  });
}

/** The state of the nested `#if`s, and the macros that they ask about. */
class Conditions {
  private readonly macros = new Map<string, string>();
  /** For each open `#if`: whether this branch counts, has yet to be found, or is past. */
  private readonly open: ('taking' | 'seeking' | 'done')[] = [];

  get active(): boolean {
    return (this.open.at(-1) ?? 'taking') === 'taking';
  }

  expand(text: string): string {
    return text.replace(/\b[a-z_]\w*/gi, (name) => this.macros.get(name) ?? name);
  }

  /** Any other line that starts with `#` is a comment, or an `#include` of no interest. */
  obey(directive: string, argument: string, place: string): void {
    const { open, macros } = this;
    const choose = (): 'taking' | 'seeking' =>
      this.holds(directive, argument, place) ? 'taking' : 'seeking';
    if (/^if(n?def)?$/.test(directive)) open.push(this.active ? choose() : 'done');
    else if (/^el(se|if)$/.test(directive) && open.length > 0)
      open.push(open.pop() === 'seeking' ? choose() : 'done');
    else if (directive === 'endif') open.pop();
    else if (directive === 'undef' && this.active) macros.delete(argument);
    else if (directive === 'define' && this.active) {
      const [, name, value = ''] = /^(\w+)(?:\s+(.*))?$/.exec(argument) ?? [];
      if (name !== undefined) macros.set(name, value.slice(0, MAX_MACRO_LENGTH));
    }
  }

  private holds(directive: string, argument: string, place: string): boolean {
    if (directive === 'else') return true;
    if (directive.endsWith('def')) return this.macros.has(argument) === (directive === 'ifdef');
    const [, not, name] = /^(!?)\s*defined\W+(\w+)[\s)]*$/.exec(argument) ?? [];
    if (name !== undefined) return this.macros.has(name) === (not === '');
    const value = this.expand(argument);
    if (/^\w+$/.test(value)) return Boolean(Number(value));
    throw new UsageError(
      `${place}: cannot work out "#${directive} ${argument}"; use #if 0, #if 1, #ifdef or #if defined`,
    );
  }
}

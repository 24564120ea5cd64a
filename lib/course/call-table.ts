/* Reads a student's sys_call_table.S. A call's number is its position there, whatever the comments say. */
import { UsageError } from '../abi/usage-error';
import { preprocess, type Statement } from './preprocess';

export const CALL_TABLE_NAME = 'sys_call_table.S';

const MAX_ROWS = 4096;
const ROW_BYTES = 4;
export const TABLE_REMEDY = `give --syscalls a ${CALL_TABLE_NAME}, with rows such as ".long sys_exit"`;

const PLAIN_ROWS = 'write each row as ".long sys_name"';

/** These would move rows, so passing over them would give wrong numbers. */
const UNSUPPORTED = /^\.(org|macro|irpc?|if\w+|byte|word|short|quad|[28]byte|ascii|asciz|string)$/;

/** `ENTRY(name)` or `name:`, and whatever follows it on the line. */
const LABEL = /^(?:ENTRY\s*\(\s*(\w+)\s*\)|([\w.]+)\s*:)\s*(.*)/;

/** The function named at each position, or '' where there is none. */
export function parseCallTable(bytes: Buffer, file: string): string[] {
  const statements = tableStatements(preprocess(bytes, file));
  /** The rows so far, and those of each `.rept` that is open. */
  const blocks = [{ rows: [] as string[], times: 1 }];
  for (const { text, place } of statements) {
    const [, directive = '', rest = ''] = /^(\.\w+)\s*(.*)/.exec(text) ?? [];
    const operands = rest.split(',').map((operand) => operand.trim());
    if (/^\w+\s*\((?!\s*sys_call_table)[^)]*\bsys_/.test(text))
      throw new UsageError(`${place}: cannot work out this macro; ${PLAIN_ROWS}`);
    if (directive === '.rept') {
      blocks.push({ rows: [], times: countOf(operands[0], place) });
      continue;
    }
    const closed = directive === '.endr' && blocks.length > 1 ? blocks.pop() : undefined;
    const { rows, times } = closed ?? rowsOf(directive.toLowerCase(), operands, place);
    const table = blocks[blocks.length - 1].rows;
    if (table.length + rows.length * times > MAX_ROWS) {
      throw new UsageError(`${place}: a table may have at most ${MAX_ROWS} rows`);
    }
    for (let i = 0; i < rows.length * times; i++) table.push(rows[i % rows.length]);
  }
  if (blocks.length > 1) throw new UsageError(`${file}: a .rept has no .endr`);
  if (blocks[0].rows.length === 0)
    throw new UsageError(`${file} has no table of system calls; ${TABLE_REMEDY}`);
  return blocks[0].rows;
}

/** From the label sys_call_table, if there is one, to the line that works out the table's length. */
function tableStatements(statements: Statement[]): Statement[] {
  const labelled = statements.map(({ text, place }) => {
    const [, entry, label = entry, rest = text] = LABEL.exec(text) ?? [];
    return { label, text: rest, place };
  });
  const start = labelled.findIndex(({ label }) => label === 'sys_call_table');
  const table = labelled.slice(Math.max(start, 0));
  const end = table.findIndex(
    ({ label, text }) => label === 'MAX_SYSCALL' || (/\bsys_call_table\b/.test(text) && text.includes('-')),
  );
  return end < 0 ? table : table.slice(0, end);
}

function rowsOf(directive: string, operands: string[], place: string): { rows: string[]; times: number } {
  switch (directive) {
    case '.long':
    case '.int':
    case '.4byte':
      return {
        rows: operands.join('') === '' ? [] : operands.map((operand) => nameOf(operand || '0', place)),
        times: 1,
      };
    case '.fill':
      return { rows: [nameOf(operands[2] ?? '0', place)], times: countOf(operands[0], place) };
    case '.skip':
    case '.space':
    case '.zero':
      return { rows: [''], times: Math.floor(countOf(operands[0], place) / ROW_BYTES) };
    default:
      if (UNSUPPORTED.test(directive))
        throw new UsageError(`${place}: cannot work out ${directive}; ${PLAIN_ROWS}`);
      return { rows: [], times: 0 };
  }
}

function nameOf(operand: string, place: string): string {
  if (/^\w+$/.test(operand)) return /^\d/.test(operand) ? '' : operand;
  throw new UsageError(`${place}: "${operand.slice(0, 40)}" is not the name of a function`);
}

function countOf(operand: string, place: string): number {
  if (/^(\d{1,9}|0x[\da-f]{1,8})$/i.test(operand)) return Number(operand);
  throw new UsageError(`${place}: "${operand.slice(0, 40)}" is not a count; write a plain number`);
}

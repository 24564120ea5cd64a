import type { KernelEvent } from '../target/events';
import type { Target } from '../target/target';
import { makeReport } from '../target/report';
import { tell } from './messages';
import type { RunOptions } from './options';
import { Output, refuseOverwriting, STDOUT_PATH } from './output';

const FLUSH_MS = 200;
const LARGE_TRACE_MB = 100;

/** What a run leaves behind: its `--trace` and its `--report`. */
export class Records {
  /** Whether they take the place of what programs write. */
  readonly useStdout: boolean;
  private readonly trace?: Output;
  private readonly report?: Output;
  private readonly flusher?: NodeJS.Timeout;
  /** After a trace on the same stream, the report has to be one more line of JSON. */
  private readonly oneLine: boolean;
  private traced = 0;
  private hasNotedSize = false;

  /** `inputs` are the files that the run reads, which it must not write over. */
  constructor(
    private readonly target: Target,
    { trace, traceOnly, report, headless }: RunOptions,
    inputs: string[],
  ) {
    refuseOverwriting('--trace', trace, inputs);
    refuseOverwriting('--report', report, trace === undefined ? inputs : [...inputs, trace]);
    this.useStdout = trace === STDOUT_PATH || report === STDOUT_PATH;
    this.oneLine = trace === report;
    if (report !== undefined) this.report = new Output(report);
    if (trace === undefined) return;
    this.trace = new Output(trace);
    const write = (event: KernelEvent): void => {
      const line = JSON.stringify(event) + '\n';
      this.traced += line.length;
      this.trace?.write(line);
    };
    if (traceOnly) for (const name of traceOnly) target.journal.on(name, write);
    else target.journal.listen(write);
    // For `tail -f`. A headless run flushes after each slice, where it can deal with a closed pipe.
    if (!headless) this.flusher = setInterval(() => this.flush(), FLUSH_MS);
  }

  tellIfLarge(): void {
    if (this.hasNotedSize || this.traced <= LARGE_TRACE_MB * 1e6) return;
    this.hasNotedSize = true;
    tell(
      'note',
      `the trace has passed ${LARGE_TRACE_MB} MB; --trace-only, as in --trace-only fork,cow,kill, keeps it small`,
    );
  }

  flush(): void {
    this.trace?.flush();
  }

  close(): void {
    clearInterval(this.flusher);
    try {
      this.trace?.close();
    } finally {
      this.report?.write(this.formatReport() + '\n');
      this.report?.close();
    }
  }

  private formatReport(): string {
    const report = makeReport(this.target);
    if (this.oneLine) return JSON.stringify(report);
    // A row of attributes stays on one line, as a row of the screen does.
    return JSON.stringify(report, null, 2).replace(/\[\n[\d\s,]+\]/g, (row) => row.replace(/\s/g, ''));
  }
}

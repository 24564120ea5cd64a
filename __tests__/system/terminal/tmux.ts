import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { elf, type SOURCES } from '../../terminal/programs';

export const BIN = join(__dirname, '../../../dist/bin/zeos-galaxian.js');
const PATIENCE_MS = 20_000;

/** Repeats `check` until it stops throwing. */
export async function eventually<T>(check: () => T): Promise<T> {
  for (const began = Date.now(); ; await sleep(40)) {
    try {
      return check();
    } catch (error) {
      if (Date.now() - began > PATIENCE_MS) throw error;
    }
  }
}

/** A shell in a real terminal: a tmux server of its own, with a folder of its own. */
export class Shell {
  readonly folder = mkdtempSync(join(tmpdir(), 'zeos-terminal-'));

  constructor(columns = 80, rows = 24) {
    // The pid is written by the process that then becomes the program.
    writeFileSync(
      this.path('zg'),
      `echo $$ > pid; exec '${process.execPath}' "$@" 2> "\${ERRORS:-/dev/tty}"`,
    );
    const variables = ['PS1=$ ', 'LANG=C.UTF-8', 'TERM=tmux-256color', `BIN=${BIN}`, 'HISTFILE='];
    const folders = [`HOME=${this.folder}`, `XDG_STATE_HOME=${this.folder}`, `PATH=${process.env.PATH}`];
    const shell = ['env', '-i', ...variables, ...folders, 'bash', '--norc', '--noediting'];
    this.tmux('new-session', '-d', '-x', `${columns}`, '-y', `${rows}`, '-c', this.folder, ...shell);
  }

  tmux(...args: string[]): string {
    const options = ['-u', '-f', '/dev/null', '-S', this.path('socket')];
    return execFileSync('tmux', [...options, ...args], { encoding: 'utf8', stdio: 'pipe' });
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  /** Puts a small guest in the folder, and returns the arguments that run it. */
  install(name: keyof typeof SOURCES): string {
    writeFileSync(this.path(name), elf(name));
    return `run ./${name}`;
  }

  enter(line: string): void {
    this.tmux('send-keys', '-l', `${line}\r`);
  }

  /** Starts the program, and has the shell tell how it ended. */
  launch(args = '', variables = ''): void {
    this.enter(`stty -g > before; ${variables} sh zg "$BIN" ${args}; echo "status $?"`);
  }

  press(...keys: string[]): void {
    this.tmux('send-keys', ...keys);
  }

  signal(signal: NodeJS.Signals): void {
    process.kill(Number(this.read('pid')), signal);
  }

  resize(columns: number, rows: number): void {
    this.tmux('resize-window', '-x', `${columns}`, '-y', `${rows}`);
  }

  screen(...options: string[]): string {
    return this.tmux('capture-pane', '-p', ...options);
  }

  shows(text: string | RegExp): Promise<string> {
    return eventually(() => {
      const screen = this.screen();
      expect(screen).toMatch(text);
      return screen;
    });
  }

  /** Every mode is as it was, and the next command gets to the shell with nothing before it. */
  async expectRestored(): Promise<void> {
    this.enter('stty -g > after; echo "clean $?"');
    await this.shows(/\$ stty -g > after.*\nclean 0\n/);
    expect(this.read('after')).toBe(this.read('before'));
    const flags =
      '#{alternate_on} #{cursor_flag} #{keypad_flag} #{keypad_cursor_flag} #{wrap_flag} #{mouse_any_flag} #{mouse_sgr_flag}';
    expect(this.tmux('display', '-p', flags)).toBe('0 1 0 0 1 0 0\n');
    expect(this.screen()).not.toContain('^[');
  }

  close(): void {
    this.tmux('kill-server');
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Returns a function that opens shells, which are closed after each test. */
export function useShells(): (columns?: number, rows?: number) => Promise<Shell> {
  const shells: Shell[] = [];
  afterEach(() => shells.splice(0).forEach((shell) => shell.close()));
  return async (columns, rows) => {
    const shell = new Shell(columns, rows);
    shells.push(shell);
    await shell.shows('$');
    return shell;
  };
}

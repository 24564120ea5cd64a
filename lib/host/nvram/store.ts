import fs from 'node:fs';
import { dirname } from 'node:path';
import { type Flaw, formatNvram, parseNvram, type Words } from './format';

const LARGEST_FILE = 64 * 1024;

/** A lock is held for about a millisecond, so one this old was left by a run that was killed. */
export const STALE_LOCK_MS = 2000;

/** Gives false if what `create` would make is there already. */
function createNew(create: () => void): boolean {
  try {
    create();
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** Node's own recursive mkdir never returns where a folder is refused with ENOENT, as in /proc. */
function makeFolder(path: string): void {
  if (fs.existsSync(path)) return;
  if (dirname(path) !== path) makeFolder(dirname(path));
  createNew(() => fs.mkdirSync(path, 0o700));
}

/** One NVRAM file on disk, which other runs may be using. Its methods throw what the file system throws. */
export class NvramStore {
  /** The unusable files that were moved out of the way. */
  readonly setAside: { flaw: Flaw; path: string }[] = [];
  private readonly lockPath: string;

  constructor(readonly path: string) {
    this.lockPath = `${path}.lock`;
  }

  /** Needs no lock, because the file is only ever replaced whole. Gives undefined if there is none. */
  load(): Words | Flaw | undefined {
    const stats = fs.statSync(this.path, { throwIfNoEntry: false });
    if (stats === undefined) return undefined;
    if (!stats.isFile() || stats.size > LARGEST_FILE) return 'damaged';
    return parseNvram(fs.readFileSync(this.path, 'utf8'));
  }

  /**
   * Replaces the saved words with what `change` makes of them, with no other run in between.
   * It never waits: it gives false if another run holds the lock.
   */
  update(change: (saved: Words | undefined) => Words, { flush }: { flush: boolean }): boolean {
    if (!this.lock()) return false;
    try {
      const saved = this.load();
      if (typeof saved === 'string') this.moveAside(saved);
      this.replace(change(typeof saved === 'string' ? undefined : saved), flush);
    } finally {
      fs.rmSync(this.lockPath, { force: true });
    }
    return true;
  }

  private lock(): boolean {
    makeFolder(dirname(this.path));
    const held = fs.lstatSync(this.lockPath, { throwIfNoEntry: false });
    if (held && Math.abs(Date.now() - held.mtimeMs) > STALE_LOCK_MS)
      fs.rmSync(this.lockPath, { force: true });
    return createNew(() => fs.writeFileSync(this.lockPath, '', { flag: 'wx' }));
  }

  private moveAside(flaw: Flaw): void {
    let path = `${this.path}.${flaw}`;
    for (let n = 2; fs.existsSync(path); n++) path = `${this.path}.${flaw}-${n}`;
    fs.renameSync(this.path, path);
    this.setAside.push({ flaw, path });
  }

  private replace(words: Words, flush: boolean): void {
    const draft = `${this.path}.${process.pid}.tmp`;
    try {
      fs.writeFileSync(draft, formatNvram(words), { flush });
      fs.renameSync(draft, this.path);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  }
}

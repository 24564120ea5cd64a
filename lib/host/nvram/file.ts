/*
 * NVRAM that is kept in a file, which several runs of a program may share. Two rules make that safe:
 *
 * - Reading word 0 brings in what other runs have saved. Between two such reads a program sees only its own
 *   writes, so it can read all its words, change them and write them back.
 * - A run saves only the words that it changed. If two runs changed the same word, the one whose words are
 *   higher, compared from word 0 on, keeps all of its own. So a best score in word 0 is never lost.
 */
import { NVRAM_WORDS } from '../../abi/syscalls';
import { type Nvram, volatileNvram } from '../../machine/nvram';
import { sleep } from '../sleep';
import type { Flaw, Words } from './format';
import { nvramPath } from './path';
import { NvramStore, STALE_LOCK_MS } from './store';

/** However busy a program is with its NVRAM, the disk is used no more often than this. */
const SAVE_INTERVAL_MS = 100;
const LOAD_INTERVAL_MS = 10;

const LOCK_RETRY_MS = 5;

const FLAWS: Record<Flaw, string> = { damaged: 'damaged', newer: 'from a newer version' };

interface NvramFile extends Nvram {
  /** Saves what is left to save. Gives one line for the user if anything was amiss. */
  close(): string | undefined;
}

/** `program` is a shipped program's name, or the real path of a user's file. Disk trouble never throws. */
export function openNvramFile(program: string, env = process.env): NvramFile {
  const path = nvramPath(program, env);
  return path === undefined ? homelessNvram() : new SharedNvram(new NvramStore(path));
}

function homelessNvram(): NvramFile {
  const words = volatileNvram();
  let trouble: string | undefined;
  return {
    read: (index) => words.read(index),
    write(index, value) {
      if (value !== words.read(index))
        trouble = 'nothing was saved: there is no home folder; set HOME or XDG_STATE_HOME';
      words.write(index, value);
    },
    close: () => trouble,
  };
}

function merge(base: Words, ours: Words, theirs: Words): Words {
  const clash = ours.some((word, i) => word !== base[i] && theirs[i] !== base[i] && word !== theirs[i]);
  if (!clash) return ours.map((word, i) => (word === base[i] ? theirs[i] : word));
  const first = ours.findIndex((word, i) => word !== theirs[i]);
  return ours[first] > theirs[first] ? ours : theirs;
}

class SharedNvram implements NvramFile {
  /** What the program sees, and what that was when it was last loaded or saved. */
  private words = new Array<number>(NVRAM_WORDS).fill(0);
  private base: Words = [...this.words];
  private unsaved = false;
  private everSaved = false;
  private lastLoad = -Infinity;
  private lastSave = -Infinity;
  private timer: NodeJS.Timeout | undefined;
  /** Why the disk last failed us, unless it has worked since. */
  private failure: string | undefined;

  constructor(private readonly store: NvramStore) {
    this.load();
  }

  read(index: number): number {
    if (index === 0 && !this.unsaved && performance.now() - this.lastLoad >= LOAD_INTERVAL_MS) this.load();
    return this.words[index];
  }

  write(index: number, value: number): void {
    if (this.words[index] === value) return;
    this.words[index] = value;
    this.saveSoon();
  }

  close(): string | undefined {
    clearTimeout(this.timer);
    // Saves during play do not wait for the disk to finish, so the last one does.
    let tries = this.unsaved || this.everSaved ? (1.5 * STALE_LOCK_MS) / LOCK_RETRY_MS : 0;
    while (tries-- > 0 && !this.save({ flush: true })) sleep(LOCK_RETRY_MS);
    const notes = this.store.setAside.map(
      ({ flaw, path }) => `saved data was ${FLAWS[flaw]}, and was set aside as ${path}`,
    );
    if (this.failure) notes.push(`could not keep saved data in ${this.store.path} (${this.failure})`);
    return notes.join('; ') || undefined;
  }

  private load(): void {
    this.lastLoad = performance.now();
    try {
      const saved = this.store.load();
      // Saving is what sets an unusable file aside.
      if (typeof saved === 'string') this.saveSoon();
      else if (saved) {
        this.base = saved;
        this.words = [...saved];
      }
    } catch (error) {
      this.fail(error);
    }
  }

  private saveSoon(): void {
    this.unsaved = true;
    if (this.timer) return;
    const delay = Math.max(0, this.lastSave + SAVE_INTERVAL_MS - performance.now());
    this.timer = setTimeout(() => {
      this.timer = undefined;
      if (!this.save({ flush: false })) this.saveSoon();
    }, delay).unref();
  }

  /** Gives false if another run is saving, so that it is worth trying again. */
  private save(options: { flush: boolean }): boolean {
    this.lastSave = performance.now();
    try {
      if (!this.store.update((saved) => merge(this.base, this.words, saved ?? this.base), options)) {
        this.failure = 'another run keeps it locked';
        return false;
      }
      this.base = [...this.words];
      this.unsaved = false;
      this.everSaved = true;
      this.failure = undefined;
    } catch (error) {
      this.fail(error);
    }
    return true;
  }

  private fail(error: unknown): void {
    // Node's message goes on, after a comma, with the call and the path.
    this.failure = (error as Error).message.split(',')[0];
  }
}

import { compileSource } from '../support/programs';

const IMPORTS =
  "import { fork, gotoxy, print, printNumber, read, set_color, set_voice, wait_frame, write, wordsAt } from 'zeos-galaxian/libc';";

const program = (body: string) => `${IMPORTS}\nexport function main(): void {\n${body}\n}\n`;

/** Small guests, as source, for these tests and those in a real terminal. */
export const SOURCES = {
  /** Shows the number of its frame. */
  counter: program(`for (let n = 1; ; n++) { gotoxy(0, 0); printNumber(n); wait_frame(); }`),
  /** Fills all but the last row with one digit, another in each frame, by many calls. */
  flood: program(`
    for (let n = 0; ; n++) {
      gotoxy(0, 0);
      for (let i = 0; i < 24 * 80; i++) printNumber(n % 10);
      wait_frame();
    }`),
  spinner: program(`print('spinning'); while (true) {}`),
  echo: program(`
    const keys = new Uint8Array(64);
    while (true) { write(1, keys, read(keys, 64)); wait_frame(); }`),
  hello: program(`set_color(14, 1); print('Hello'); gotoxy(75, 24); print('last');`),
  corners: program(`print('A'); gotoxy(79, 23); print('Z'); while (true) wait_frame();`),
  block: program(`print('█'); while (true) wait_frame();`),
  tone: program(`print('playing'); set_voice(0, 440, 15); while (true) wait_frame();`),
  lastRow: program(`gotoxy(0, 24); print('status'); while (true) wait_frame();`),
  allBytes: program(`
    print('\\x1b]0;title\\x07\\x1b[2J\\n');
    const bytes = new Uint8Array(256);
    for (let i = 0; i < 256; i++) bytes[i] = i;
    write(1, bytes, 256);
    for (let i = 0; i < 5; i++) wait_frame();`),
  crash: program(`print('before the fault'); wordsAt(16, 1)[0] = 1;`),
  childCrash: program(`if (fork() === 0) wordsAt(16, 1)[0] = 1; while (true) wait_frame();`),
  chatter: program(`while (true) print('on and on\\n');`),
};

const compiled = new Map<string, Uint8Array>();

export function elf(name: keyof typeof SOURCES): Uint8Array {
  if (!compiled.has(name)) compiled.set(name, compileSource(SOURCES[name]));
  return compiled.get(name) as Uint8Array;
}

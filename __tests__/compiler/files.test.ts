/* What goes in and what comes out: source files as editors save them, and the ELF file. */
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '../../lib/compiler';
import * as libc from '../../lib/libc';
import { compileSource, runSource } from '../support/programs';
import { compileFiles, IMPORTS, inFolder, outputOnMachine, runElf } from './support/both-ways';

describe('source files', () => {
  const TEXT = `${IMPORTS}// Año\nexport function main(): void {\n  print(\`é•\nñ\`);\n}\n`;
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  let expected;
  beforeAll(() => void (expected = compileFiles({ 'main.ts': TEXT })));

  test('UTF-8', () => expect(runElf(expected).output).toBe('é•\nñ'));

  test.each([
    ['a byte-order mark', `\ufeff${TEXT}`],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['CR', TEXT.replaceAll('\n', '\r')],
    ['a #! line', `#!/usr/bin/env zeos-galaxian\n${TEXT.replace('// Año\n', '')}`],
    ['UTF-16 LE', utf16(`\ufeff${TEXT}`)],
    ['UTF-16 BE', utf16(`\ufeff${TEXT}`).swap16()],
    ['UTF-16 LE without a mark', utf16(TEXT)],
    ['UTF-16 BE without a mark', utf16(TEXT).swap16()],
    ['Windows-1252', Buffer.from(TEXT.replace('•', '\x95'), 'latin1')],
  ])('%s gives the same ELF file', (_, content) => {
    expect(Buffer.compare(compileFiles({ 'main.ts': content }), expected)).toBe(0);
  });

  test('neither its name nor the projects around it matter', () => {
    const files = {
      'mi programa (1).TS': TEXT,
      'tsconfig.json': '{ "compilerOptions": { "paths": { "zeos-galaxian/libc": ["./nothing"] } } }',
      'package.json': '{ "type": "module", not json',
      'node_modules/zeos-galaxian/libc.ts': 'export const print = 1;',
    };
    const elf = inFolder(files, (folder) => compile(join(folder, 'mi programa (1).TS')));
    expect(runElf(elf).output).toBe(runElf(expected).output);
  });

  test('an imported file is decoded too, and read afresh by each compilation', () => {
    const main = `${IMPORTS}import { text } from './my text.ts'; export function main() { print(text); }`;
    for (const text of ['é', 'ñ']) {
      expect(
        outputOnMachine({ 'main.ts': main, 'my text.ts': utf16(`\ufeffexport const text = '${text}';`) }),
      ).toBe(text);
    }
  });

  test('two ways to one file lead to one module', () => {
    const files = {
      'main.ts': "import './real/once'; import './link/once'; export function main() {}",
      'real/once.ts': `${IMPORTS}print('once');`,
    };
    const elf = inFolder(files, (folder) => {
      symlinkSync(join(folder, 'real'), join(folder, 'link'), 'junction');
      return compile(join(folder, 'main.ts'));
    });
    expect(runElf(elf).output).toBe('once');
  });

  test.each([
    [{ 'main.ts/inner.ts': '' }, /main\.ts: this is a folder; pass a \.ts file$/],
    [{ 'main.ts': Uint8Array.of(0x7f, 0x45, 0x4c, 0x46, 0, 0) }, /main\.ts: this is not a text file/],
    [{ 'main.ts': ' '.repeat(5 << 20) }, /main\.ts: a source file may have at most 4 MiB$/],
    [{ 'main.ts': "import './b';", 'b.ts': '\ufeff\r\n\r\n  var a;' }, /b\.ts:3:3: /],
  ])('a bad file is named, case %#', (files, message) => expect(() => compileFiles(files)).toThrow(message));
});

describe('the ELF file', () => {
  function parse(elf) {
    const file = Buffer.from(elf);
    const table = (offset, count, words) =>
      Array.from({ length: count }, (_, row) =>
        Array.from({ length: words }, (_, word) => file.readUInt32LE(offset + 4 * (row * words + word))),
      );
    const segments = table(file.readUInt32LE(28), file.readUInt16LE(44), 8);
    const sections = table(file.readUInt32LE(32), file.readUInt16LE(48), 10);
    const [, , , , offset, size, link] = sections.filter(([, type]) => type === 2)[0];
    const nameAt = (start) => file.toString('utf8', start, file.indexOf(0, start));
    return {
      segments: segments.map(([, , address, , inFile, size, flags]) => ({ address, inFile, size, flags })),
      functions: table(offset, size / 16, 4)
        .filter(([, , , info]) => (info & 15) === 2)
        .map(([name, address, size]) => ({ name: nameAt(sections[link][4] + name), address, size })),
    };
  }

  test('code and data are where ZeOS has them, even with no variables', () => {
    expect(parse(compileSource('export function main() {}')).segments).toMatchObject([
      { address: 0x100000, flags: 5 },
      { address: 0x108000, flags: 6 },
    ]);
  });

  test('each function in use has a symbol that ends where the next begins, and the rest are dropped', () => {
    const { functions } = parse(
      compileSource(`${IMPORTS}class Swarm { update() {} idle() {} } function unused() { printNumber(1); }
        const año = () => {}; export function main() { new Swarm().update(); año(); }`),
    );
    expect(functions.map(({ name }) => name)).toEqual([
      '_start',
      '_allocate',
      'main',
      'Swarm.constructor',
      'Swarm.update',
      'año',
    ]);
    expect(functions.slice(0, -1).map(({ address, size }) => address + size)).toEqual(
      functions.slice(1).map(({ address }) => address),
    );
  });

  test('large code moves the data up, and a large array takes no room in the file', () => {
    const elf = compileSource(`${IMPORTS}const big = new Int32Array(100_000);
      export function main() { big[99_999] = '${'x'.repeat(12_000)}'.charCodeAt(big[0]); print('${'y'.repeat(12_000)}'); printNumber(big[99_999]); }`);
    const [code, data] = parse(elf).segments;
    expect(data.address).toBe(0x100000 + Math.ceil(code.size / 4096) * 4096);
    expect(data.address).toBeGreaterThan(0x108000);
    expect(data.inFile).toBeLessThan(100);
    expect(runElf(elf).output.slice(-4)).toBe('y120');
  });

  test('it is the same from any folder', () => {
    const files = { 'main.ts': `${IMPORTS}print('start'); export function main() {}` };
    expect(Buffer.compare(compileFiles(files), compileFiles(files))).toBe(0);
  });
});

describe('libc', () => {
  const run = (body, top = '') =>
    runSource(`import * as c from 'zeos-galaxian/libc'; ${top} export function main(): void { ${body} }`);

  test('a child that exits at once copies only the stack', () => {
    const system = run('if (c.fork() === 0) c.exit(); c.sched_yield();', 'const table = [1, 2]; table[0]++;');
    expect(system.report().pagesCopied).toBe(1);
  });

  test('the three views show the same memory', () => {
    const { output } = run(
      `const page = c.shmat(0, 0), pad = c.objectAt(Pad, page), words = c.wordsAt(page, 3), bytes = c.bytesAt(page + 4, 2);
       c.printNumber(pad.first); pad.first = -2; pad.pressed = true; words[2] = 9; bytes[1] = 0;
       c.print(\` \${words[0]} \${bytes[0]} \${pad.last} \${bytes.length} \${words.byteLength}\`);`,
      'class Pad { first = 5; pressed!: boolean; constructor(public last: number) {} }',
    );
    expect(output).toBe('0 -2 1 9 2 12');
  });

  test('a buffer that is too short gives EFAULT, and is not overrun', () => {
    const calls = [
      'c.read(new Uint8Array(2), 3)',
      "c.write(1, 'ab', 3)",
      'c.get_stats(1, new Int32Array(6))',
    ];
    const { output } = run(
      calls.map((call) => `c.gotoxy(-1, 0); c.print(\`\${${call}} \${c.errno()} \`);`).join(''),
    );
    expect(output).toBe('-1 14 '.repeat(3));
  });

  test('sleep takes its time to within a frame, and leaves the processor alone', () => {
    const system = run('c.sleep(-5); c.sleep(0); c.sleep(1500); c.exit(0);');
    expect(Math.abs(system.report().seconds - 1.5)).toBeLessThanOrEqual(1 / 60);
    expect(system.report().instructions).toBeLessThan(10_000);
  });

  test('waitpid waits for a child that exits, is killed or has gone, and never for the caller', () => {
    const { output } = run(
      `const slow = c.fork(); if (slow === 0) { c.sleep(300); return c.print('slow '); }
       const doomed = c.fork(); if (doomed === 0) throw new Error();
       console.log(c.waitpid(slow), c.waitpid(doomed), c.waitpid(1), c.waitpid(-1), c.errno());`,
    );
    expect(output).toBe('slow 1001 1002 -1 -1 22\n');
  });

  test("a name that libc gains does not clash with a program's own behind export *", () => {
    const files = {
      'main.ts': "import { print, sleep } from './all'; print(sleep('own'));",
      'all.ts': "export * from 'zeos-galaxian/libc'\nexport * from './own'; // the end",
      'own.ts': 'export const sleep = (text: string): string => text;',
    };
    expect(outputOnMachine(files)).toBe('own');
  });

  test("exit's status is evaluated", () => {
    expect(run("c.exit(c.write(1, 'a', 1)); c.print('b');").output).toBe('a');
  });

  test('random is even', () => {
    const counts = Array(6).fill(0);
    for (let i = 0; i < 6000; i++) counts[libc.random(6)]++;
    expect(counts.filter((count) => Math.abs(count - 1000) < 100)).toHaveLength(6);
  });

  test('under Node, a system call says how to run the program', () => {
    expect(() => libc.print('a')).toThrow('zeos-galaxian run');
  });
});

describe('docs/writing-programs.md', () => {
  const page = readFileSync(join(__dirname, '../../docs/writing-programs.md'), 'utf8');
  const examples = [...page.matchAll(/```ts\r?\n(.*?)```.*?```text\r?\n(.*?)```/gs)];

  test.each(examples.map(([, source, output]) => [source, output]))(
    'example %# prints what the page says',
    (source, output) => {
      expect(runSource(source).output).toBe(output.replaceAll('\r', ''));
    },
  );

  test('names all that libc exports, but for the system calls, which have a page of their own', () => {
    const calls = readFileSync(join(__dirname, '../../docs/system-calls.md'), 'utf8');
    expect(Object.keys(libc).filter((name) => !(page + calls).includes(`\`${name}`))).toEqual([]);
  });
});

test('the example race loses updates, and lock loses none', () => {
  const [race, lock] = ['race', 'lock'].map(
    (name) => runElf(compile(join(__dirname, `../../games/examples/${name}.ts`))).output,
  );
  expect(race).toMatch(/^expected 2000, got 1\d{3}\n$/);
  expect(lock).toBe('expected 2000, got 2000\n');
});

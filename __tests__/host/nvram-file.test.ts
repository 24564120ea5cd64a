import fs from 'node:fs';
import os, { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openNvramFile } from '../../lib/host/nvram/file';
import { formatNvram } from '../../lib/host/nvram/format';
import { nvramPath } from '../../lib/host/nvram/path';

let home, folder, path;
const open = (program = 'galaxian') => openNvramFile(program, { XDG_STATE_HOME: home });
const words = (...first) => Array.from({ length: 32 }, (_, i) => first[i] ?? 0);
const saved = () => JSON.parse(fs.readFileSync(path, 'utf8')).words;
const files = () => fs.readdirSync(folder).sort();

function plant(content, at = path) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(at, content);
}

function failWith(method, message) {
  return jest.spyOn(fs, method).mockImplementation(() => {
    throw new Error(`${message}, ${method} '/somewhere'`);
  });
}

beforeEach(() => {
  jest.useFakeTimers({ now: Date.now() });
  home = fs.mkdtempSync(join(tmpdir(), 'nvram-'));
  folder = join(home, 'zeos-galaxian');
  path = join(folder, 'galaxian.json');
});

afterEach(() => {
  jest.restoreAllMocks();
  jest.useRealTimers();
  fs.rmSync(home, { recursive: true });
});

describe('the place', () => {
  test.each([
    ['linux', { XDG_STATE_HOME: '/state', HOME: '/me' }, '/state'],
    ['linux', { XDG_STATE_HOME: 'relative', HOME: '/me' }, '/me/.local/state'],
    ['darwin', { HOME: '/me' }, '/me/Library/Application Support'],
    ['win32', { LOCALAPPDATA: '/local', HOME: '/me' }, '/local'],
  ])('on %s with %j', (platform, env, state) => {
    expect(nvramPath('galaxian', env, platform)).toBe(join(state, 'zeos-galaxian/galaxian.json'));
  });

  test('is its own for each program, whatever its path', () => {
    const programs = ['galaxian', '/a/user', '/b/user', '/a/galaxian', `/a/${'ñ .\n'.repeat(99)}`];
    programs.forEach((program, i) => {
      const nvram = open(program);
      nvram.write(31, i + 1);
      expect(nvram.close()).toBeUndefined();
    });
    expect(programs.map((program) => open(program).read(31))).toEqual([1, 2, 3, 4, 5]);
    expect(files()).toContain('user-4bb09fc08028e879.json');
  });
});

describe('saving', () => {
  test('a program that stores nothing leaves no file', () => {
    const nvram = open();
    expect([nvram.read(0), nvram.close(), fs.readdirSync(home)]).toEqual([0, undefined, []]);
  });

  test('happens soon without a close, and at most ten times a second', () => {
    const rename = jest.spyOn(fs, 'renameSync');
    const nvram = open();
    for (let frame = 1; frame <= 60; frame++) {
      nvram.write(0, frame);
      jest.advanceTimersByTime(16);
    }
    jest.advanceTimersByTime(100);
    expect([saved(), files()]).toEqual([words(60), ['galaxian.json']]);
    expect(rename.mock.calls.length).toBeLessThanOrEqual(11);
  });

  test('that fails leaves the old file whole, and is told in one line', () => {
    plant(formatNvram(words(5)));
    const nvram = open();
    nvram.write(0, 6);
    failWith('renameSync', 'ENOSPC: no space left on device');
    expect(nvram.close()).toBe(`could not keep saved data in ${path} (ENOSPC: no space left on device)`);
    expect([saved(), files()]).toEqual([words(5), ['galaxian.json']]);
  });

  test('a read-only home still gives a working NVRAM', () => {
    failWith('mkdirSync', 'EROFS: read-only file system');
    const nvram = open();
    nvram.write(0, 6);
    jest.advanceTimersByTime(1000);
    expect(nvram.read(0)).toBe(6);
    expect(nvram.close()).toMatch(/^could not keep saved data .*read-only file system\)$/);
  });

  test.each([process.platform === 'linux' ? '/proc/no/state' : '/dev/null/no', '/dev/null/state'])(
    'so does %s, where no folder can be made',
    (state) => {
      const nvram = openNvramFile('galaxian', { XDG_STATE_HOME: state });
      nvram.write(0, 6);
      expect([nvram.read(0), nvram.close()]).toEqual([
        6,
        expect.stringMatching(/^could not keep saved data/),
      ]);
    },
  );

  test('a file that cannot be read is left alone', () => {
    plant(formatNvram(words(5)));
    const read = failWith('readFileSync', 'EACCES: permission denied');
    const nvram = open();
    nvram.write(0, 1);
    expect(nvram.close()).toMatch(/permission denied/);
    read.mockRestore();
    expect(saved()).toEqual(words(5));
  });
});

describe('a file that cannot be used', () => {
  test.each([
    ['empty', '', 'damaged'],
    ['cut off', formatNvram(words(5)).slice(0, 30), 'damaged'],
    ['null', 'null', 'damaged'],
    ['too few words', '{"version":1,"words":[1]}', 'damaged'],
    ['a negative word', formatNvram(words(-1)), 'damaged'],
    ['a word too large', formatNvram(words(2 ** 31)), 'damaged'],
    ['huge', formatNvram(words(5)) + ' '.repeat(1e5), 'damaged'],
    ['version 2', '{"version":2,"scores":[]}', 'newer'],
  ])('%s: it is set aside, and the user is told where', (_, content, flaw) => {
    plant(content);
    const nvram = open();
    expect(nvram.read(0)).toBe(0);
    nvram.write(0, 9);
    expect(nvram.close()).toMatch(new RegExp(`^saved data was .*${flaw}.* set aside as .*json\\.${flaw}$`));
    expect([fs.readFileSync(`${path}.${flaw}`, 'utf8'), saved()]).toEqual([content, words(9)]);
  });

  test('never takes the place of one that was set aside before', () => {
    for (const content of ['first', 'second']) {
      plant(content);
      open().close();
    }
    const kept = ['damaged', 'damaged-2'].map((suffix) => fs.readFileSync(`${path}.${suffix}`, 'utf8'));
    expect(kept).toEqual(['first', 'second']);
  });

  test('damage during a run loses nothing that the run knows', () => {
    plant(formatNvram(words(5, 6)));
    const nvram = open();
    plant('oops');
    jest.advanceTimersByTime(100);
    expect(nvram.read(0)).toBe(5);
    expect(nvram.close()).toMatch(/damaged/);
    expect(saved()).toEqual(words(5, 6));
  });
});

describe('two runs at once', () => {
  test("each sees the other's words, but only from a read of word 0 on", () => {
    const [one, two] = [open(), open()];
    one.write(1, 7);
    jest.advanceTimersByTime(200);
    expect([two.read(1), two.read(0), two.read(1)]).toEqual([0, 0, 7]);
  });

  test('changes to different words are all kept', () => {
    const runs = [open(), open()];
    runs.forEach((run, i) => run.write(i, 5 + i));
    runs.forEach((run) => run.close());
    expect(saved()).toEqual(words(5, 6));
  });

  test.each([
    [0, 1],
    [1, 0],
  ])('in a clash the higher words win whole, if run %d saves before run %d', (...order) => {
    const runs = [open(), open()];
    [900, 1].forEach((word, i) => runs[0].write(i, word));
    [800, 2].forEach((word, i) => runs[1].write(i, word));
    for (const i of order) runs[i].close();
    expect(saved()).toEqual(words(900, 1));
  });

  test('a lock is not waited for during play, and one that was left behind is broken', () => {
    plant('', `${path}.lock`);
    const nvram = open();
    nvram.write(0, 3);
    jest.advanceTimersByTime(500);
    expect(files()).toEqual(['galaxian.json.lock']);
    jest.advanceTimersByTime(5000);
    expect([saved(), files(), nvram.close()]).toEqual([words(3), ['galaxian.json'], undefined]);
  });
});

test('with no home folder, the words last for the run, and one line says so', () => {
  jest.spyOn(os, 'homedir').mockImplementation(() => {
    throw new Error('uv_os_homedir returned ENOENT');
  });
  const nvram = openNvramFile('galaxian', {});
  nvram.write(0, 500);
  expect(nvram.read(0)).toBe(500);
  expect(nvram.close()).toContain('there is no home folder');
});

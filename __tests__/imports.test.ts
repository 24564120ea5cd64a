import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { ROOT } from './support/cli';

function importsOf(file) {
  const names = readFileSync(file, 'utf8').matchAll(/(?:from |require\(|import\()'(\.[^']*)'/g);
  return [...names].flatMap(([, name]) =>
    ['.ts', '/index.ts'].map((ending) => join(dirname(file), name) + ending).filter(existsSync),
  );
}

function findCircle(files, next) {
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) return [...path.slice(path.indexOf(file)), file];
    if (done.has(file)) return undefined;
    const circle = next(file).reduce((found, other) => found ?? visit(other, [...path, file]), undefined);
    done.add(file);
    return circle;
  };
  return files.reduce((found, file) => found ?? visit(file, []), undefined);
}

test('a circle is found where there is one', () => {
  expect(findCircle(['a'], (file) => ({ a: ['b'], b: ['c'], c: ['b'] })[file])).toEqual(['b', 'c', 'b']);
});

test.each(['bin', 'lib', 'games'])('no file in %s imports itself, even for a type', (folder) => {
  const files = readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(ROOT, folder, name));
  expect(findCircle(files, importsOf)?.map((file) => relative(ROOT, file))).toBeUndefined();
});

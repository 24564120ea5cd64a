import { scratchFolder } from '../../support/cli';

const scratch = scratchFolder();

test('check gives all ten points', () => {
  const { status, stdout } = scratch.run('check');
  expect(stdout.match(/\d+\/\d+( +pass)?/g).map((cell) => cell.replace(/ +/, ' '))).toEqual([
    ...[1, 1, 1, 1, 2, 1, 2, 1].map((points) => `${points}/${points} pass`),
    '10/10',
  ]);
  expect(status).toBe(0);
});

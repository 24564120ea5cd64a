/* `npm run bench`, or `npm run bench -- cpu fork` for some parts. docs/performance.md explains the figures. */
import { benchCpu } from './cpu';
import { benchFork } from './fork';
import { benchHistory } from './history';
import { benchPlay } from './play';

const PARTS = { play: benchPlay, cpu: benchCpu, fork: benchFork, history: benchHistory };

async function main(names) {
  // Node takes longer to read certificates than to start, which would flatter every ratio of launch times.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined) {
    console.error(`There is no benchmark "${unknown}". There are: ${Object.keys(PARTS).join(', ')}.`);
    process.exit(2);
  }
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) await PARTS[name]();
}

void main(process.argv.slice(2));

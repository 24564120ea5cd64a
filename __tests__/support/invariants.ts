import { deepStrictEqual, ok } from 'node:assert';

const [PRESENT, WRITABLE, COW, SHARED] = [1, 2, 1 << 9, 1 << 10];

/**
 * Walks every process's tables in raw memory. Each frame's count must equal its mappings, every other frame
 * must be free, and no frame that has several users may be writable unless it is a shared page.
 */
export function checkInvariants({ mm: { memory, frames }, processes, sharedPages }) {
  const users = new Int32Array(memory.frameCount);
  const privatelyWritable = [];
  const sharedFrames = sharedPages.pages.map(({ frame }) => frame);
  const entriesOf = (frame) =>
    memory.words.subarray(frame * 1024, (frame + 1) * 1024).filter((entry) => entry !== 0);

  for (const frame of sharedFrames) users[frame]++;
  for (const { space } of processes.all()) {
    users[space.directory]++;
    for (const table of entriesOf(space.directory)) {
      users[table >>> 12]++;
      const entries = entriesOf(table >>> 12);
      ok(entries.length > 0, 'an empty page table was kept');
      for (const entry of entries) {
        users[entry >>> 12]++;
        ok(entry & PRESENT && !(entry & WRITABLE && entry & COW), `bad entry ${entry}`);
        ok(Boolean(entry & SHARED) === sharedFrames.includes(entry >>> 12), `wrong shared bit in ${entry}`);
        if (entry & WRITABLE && !(entry & SHARED)) privatelyWritable.push(entry >>> 12);
      }
    }
  }
  deepStrictEqual(
    users.map((_, frame) => frames.users(frame)),
    users,
  );
  deepStrictEqual(
    frames.free,
    users.subarray(256).filter((count) => count === 0).length,
    'a frame has leaked',
  );
  ok(
    privatelyWritable.every((frame) => users[frame] === 1),
    'a private frame is writable for two',
  );
}

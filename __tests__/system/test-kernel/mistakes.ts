/* Mistakes that students make in the project, as edits to the test kernel. */
import type { Edit } from './faults';

const TAKE_KEY = '  oldest = (oldest + 1) % BUFFER_SIZE;\n';
const PUT_KEY = 'buffer[(oldest + waiting++) % BUFFER_SIZE] = key;';
const IS_FULL = '  if (waiting == BUFFER_SIZE) return;\n';
const FIND_EMPTY = 'if (!is_empty(address)) address = empty_address();';
const ZERO_SHARED = '  zero(frame_bytes(page->frame), PAGE_SIZE);\n';

export const MISTAKES = {
  'buffer-never-wraps': [
    ['keyboard.c', IS_FULL, '  if (oldest + waiting == BUFFER_SIZE) return;\n'],
    ['keyboard.c', TAKE_KEY, '  oldest++;\n'],
  ],
  'buffer-restarts-when-empty': [
    [
      'keyboard.c',
      IS_FULL,
      '  if (waiting == 0) oldest = 0;\n  if (oldest + waiting == BUFFER_SIZE) return;\n',
    ],
    ['keyboard.c', TAKE_KEY, '  oldest++;\n'],
  ],
  'buffer-runs-on': [
    ['keyboard.c', 'static char buffer[BUFFER_SIZE];', 'static char *const buffer = (char *)0x80000;'],
    ['keyboard.c', PUT_KEY, 'buffer[oldest + waiting++] = key;'],
    ['keyboard.c', TAKE_KEY, '  oldest++;\n'],
  ],
  'buffer-stores-nothing': [['keyboard.c', '  put_key(characters[scancode]);\n', '']],
  'buffer-overfills': [['keyboard.c', IS_FULL, '']],
  'buffer-keeps-releases': [['keyboard.c', 'in(0x60);', 'in(0x60) & 0x7F;']],
  'buffer-is-a-stack': [['keyboard.c', 'buffer[oldest];\n' + TAKE_KEY, 'buffer[waiting - 1];\n']],

  'read-ignores-maxchars': [
    ['keyboard.c', 'while (count < maxchars) {', 'while (count < maxchars || waiting > 0) {'],
  ],
  'read-gives-nothing': [['keyboard.c', 'while (count < maxchars) {', 'while (0) {']],
  'read-gives-maxchars': [['keyboard.c', '  return count;', '  return maxchars;']],
  'read-blocks': [['keyboard.c', 'count < READ_WAITS_FOR', 'count < 1']],
  'read-never-blocks': [['keyboard.c', 'count < READ_WAITS_FOR', '0']],
  'reader-never-woken': [['keyboard.c', '  wake_readers();\n', '']],

  'gotoxy-swaps': [['screen.c', 'column = x, row = y;', 'column = y, row = x % ROWS;']],
  'gotoxy-refuses-last-row': [['screen.c', 'y >= ROWS) return', 'y >= ROWS - 1) return']],
  'set-color-swaps': [['screen.c', 'bg << 4 | fg', 'fg << 4 | bg']],
  'set-color-lasts-one-write': [['screen.c', '  return size;', '  colours = 0x02;\n  return size;']],

  'shmat-gives-page-number': [
    [
      'shm.c',
      '  count_mapping(pages[id].frame);\n  return address;',
      '  count_mapping(pages[id].frame);\n  return address / PAGE_SIZE;',
    ],
  ],
  'shmat-maps-over': [
    ['shm.c', FIND_EMPTY, 'if (address < USER_START || address >= USER_END) address = empty_address();'],
  ],
  'shmat-ignores-address': [['shm.c', FIND_EMPTY, 'address = empty_address();']],
  'shmat-rounds-down': [
    ['shm.c', '  if (address % PAGE_SIZE != 0) return -EINVAL;', '  address &= -PAGE_SIZE;'],
  ],
  'shmat-takes-page-10': [
    [
      'shm.c',
      'if (id < 0 || id >= SHARED_PAGES) return -EINVAL;',
      'if (id < 0) return -EINVAL;\n  id %= SHARED_PAGES;',
    ],
  ],

  'shmdt-keeps-mapping': [['shm.c', '  *entry = 0;\n', '  *entry &= ~SHARED;\n']],
  'shmdt-always-zeroes': [['shm.c', '!page->marked || page->mappings > 0', 'page->mappings > 0']],
  'shmrm-zeroes-at-once': [['shm.c', '!page->marked || page->mappings > 0', '!page->marked']],
  'shmrm-never-zeroes': [['shm.c', '  pages[id].marked = 1;\n', '']],
  'shmrm-zeroes-a-quarter': [['shm.c', ZERO_SHARED, ZERO_SHARED.replace('PAGE_SIZE', 'PAGE_SIZE / 4')]],
  'fork-does-not-count-shared': [['mm.c', '    count_mapping(frame);\n', '']],
  'exit-keeps-shared': [['mm.c', 'drop_mapping(FRAME_OF(entries[i]));', ';']],

  'fork-copies-everything': [['mm.c', 'if (!COPY_ON_WRITE) return', 'return']],
  'fork-without-flush': [['mm.c', "  flush_tlb(); /* The parent's pages have become read-only. */\n", '']],
  'fork-makes-shared-cow': [
    [
      'mm.c',
      '    count_mapping(frame);\n',
      '    count_mapping(frame);\n    users[frame]++;\n    *entry = (*entry & ~WRITABLE) | COW;\n',
    ],
  ],
  'second-fork-does-not-count': [
    ['mm.c', '  if (*entry & WRITABLE) {', '  if (*entry & COW) return *entry;\n  if (*entry & WRITABLE) {'],
  ],
  'cow-forgets-last-word': [
    [
      'mm.c',
      '    frame = copy_of(frame_bytes(frame));\n',
      '    frame = copy_of(frame_bytes(frame));\n    zero(frame_bytes(frame + 1) - 4, 4);\n',
    ],
  ],
  'cow-loses-frames': [['mm.c', '    release_frame(frame);\n', '']],
  'exit-loses-a-frame': [['mm.c', '  release_frame(task->table);\n', '']],
  'exit-frees-cow-frames': [
    [
      'mm.c',
      '    if (entries[i] & SHARED) drop',
      '    if (entries[i] & COW) users[FRAME_OF(entries[i])] = 1;\n    if (entries[i] & SHARED) drop',
    ],
  ],

  'only-1024-frames': [['mm.c', 'free_frames = TOTAL_FRAMES', 'free_frames = 1024']],
  'high-frames-wrap': [
    ['mm.c', 'WINDOW + frame * PAGE_SIZE', 'WINDOW + (frame < 1024 ? frame : frame - 700) * PAGE_SIZE'],
  ],

  'write-shows-nothing': [['screen.c', 'i++) printc(text[i]);', 'i++);']],
  'write-takes-any-buffer': [['screen.c', '  if (!user_may(PRESENT, text, size)) return -EFAULT;\n', '']],
  'getpid-crashes': [['sched.c', 'return current()->pid; }', 'return *(int *)0; }']],
  'fork-always-fails': [['sched.c', 'slot == NR_TASKS ||', 'slot > 0 ||']],
  'unblock-is-forgotten': [['sched.c', '  else child->pending_unblocks++;\n', '']],
  'shmrm-hangs': [
    ['shm.c', '  pages[id].marked = 1;\n', '  while (pages[id].mappings > 0);\n  pages[id].marked = 1;\n'],
  ],
  'gotoxy-crashes': [['screen.c', 'column = x, row = y;', '*(int *)x = y;']],
} satisfies Record<string, Edit[]>;

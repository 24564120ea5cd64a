/* Frames, address spaces and copy-on-write. */
#include "kernel.h"

/* The first megabyte is the kernel's, and lies at its own address in every space. */
#define KERNEL_FRAMES 256
/* The kernel reaches any other frame through this window. */
#define WINDOW 0xC0000000
#define TABLE_INDEX(address) ((word)(address) / PAGE_SIZE / ENTRIES)

word kernel_directory[ENTRIES] __attribute__((aligned(PAGE_SIZE)));
static word kernel_table[ENTRIES] __attribute__((aligned(PAGE_SIZE)));
static word window_tables[TOTAL_FRAMES] __attribute__((aligned(PAGE_SIZE)));
static byte users[TOTAL_FRAMES];
static int free_frames = TOTAL_FRAMES - KERNEL_FRAMES;

void load_directory(word frame) { asm volatile("mov %0, %%cr3" : : "r"(frame * PAGE_SIZE) : "memory"); }

void flush_tlb(void) { load_directory(current()->directory); }

void init_mm(void) {
  /* Page 0 stays out, so that NULL faults. */
  for (word frame = 1; frame < KERNEL_FRAMES; frame++) kernel_table[frame] = frame * PAGE_SIZE | WRITABLE | PRESENT;
  kernel_directory[0] = (word)kernel_table | WRITABLE | PRESENT;
  for (word frame = 0; frame < TOTAL_FRAMES; frame++) window_tables[frame] = frame * PAGE_SIZE | WRITABLE | PRESENT;
  for (int i = 0; i < TOTAL_FRAMES / ENTRIES; i++)
    kernel_directory[TABLE_INDEX(WINDOW) + i] = (word)&window_tables[i * ENTRIES] | WRITABLE | PRESENT;
  load_directory(FRAME_OF((word)kernel_directory));
  asm volatile("mov %%cr0, %%eax; or $0x80000000, %%eax; mov %%eax, %%cr0" : : : "eax", "memory");
}

void *frame_bytes(word frame) { return (void *)(WINDOW + frame * PAGE_SIZE); }

/* The caller has made sure that one is free. */
int alloc_frame(void) {
  int frame = KERNEL_FRAMES;
  while (users[frame] > 0) frame++;
  users[frame] = 1;
  free_frames--;
  return frame;
}

static void release_frame(word frame) {
  if (--users[frame] == 0) free_frames++;
}

static word copy_of(const void *page) {
  word frame = alloc_frame();
  copy(frame_bytes(frame), page, PAGE_SIZE);
  return frame;
}

word *entry_of(struct task_struct *task, word address) {
  return (word *)frame_bytes(task->table) + address / PAGE_SIZE % ENTRIES;
}

static void new_space(struct task_struct *task) {
  task->directory = copy_of(kernel_directory);
  task->table = copy_of(kernel_table);
  if (TABLE_INDEX(USER_START) != 0) zero(frame_bytes(task->table), PAGE_SIZE);
  word *directory = frame_bytes(task->directory);
  directory[TABLE_INDEX(USER_START)] = task->table * PAGE_SIZE | USER | WRITABLE | PRESENT;
}

void load_program(struct task_struct *task, const byte *program, word size) {
  new_space(task);
  for (word offset = 0; offset < (CODE_PAGES + DATA_PAGES) * PAGE_SIZE; offset += PAGE_SIZE) {
    word frame = alloc_frame();
    int is_data = USER_START + offset - DATA_START < DATA_PAGES * PAGE_SIZE;
    zero(frame_bytes(frame), PAGE_SIZE);
    if (offset < size) copy(frame_bytes(frame), program + offset, size - offset < PAGE_SIZE ? size - offset : PAGE_SIZE);
    *entry_of(task, USER_START + offset) = frame * PAGE_SIZE | (is_data ? WRITABLE : 0) | USER | PRESENT;
  }
}

/* The child's entry for one of its parent's pages. */
static word inherit(word *entry) {
  word frame = FRAME_OF(*entry);
  if (*entry & SHARED) {
    if (!FORK_PASSES_SHARED) return 0;
    count_mapping(frame);
    return *entry;
  }
  if (*entry & WRITABLE) {
    if (!COPY_ON_WRITE) return copy_of(frame_bytes(frame)) * PAGE_SIZE | USER | WRITABLE | PRESENT;
    *entry = (*entry & ~WRITABLE) | COW;
  }
  users[frame]++;
  return *entry;
}

int copy_space(struct task_struct *child) {
  if (free_frames < 2 + DATA_PAGES) return -ENOMEM;
  new_space(child);
  word *from = entry_of(current(), USER_START), *to = entry_of(child, USER_START);
  for (int i = 0; i < (USER_END - USER_START) / PAGE_SIZE; i++)
    if (from[i] & PRESENT) to[i] = inherit(&from[i]);
  flush_tlb(); /* The parent's pages have become read-only. */
  return 0;
}

void free_space(struct task_struct *task) {
  load_directory(FRAME_OF((word)kernel_directory));
  word *entries = entry_of(task, USER_START);
  for (int i = 0; i < (USER_END - USER_START) / PAGE_SIZE; i++) {
    if (entries[i] & SHARED) drop_mapping(FRAME_OF(entries[i]));
    else if (entries[i] & PRESENT) release_frame(FRAME_OF(entries[i]));
  }
  release_frame(task->table);
  release_frame(task->directory);
}

/* Makes a copy-on-write page the running process's own. Its last user needs no copy. */
int resolve_cow(word address) {
  if (address < USER_START || address >= USER_END) return -EFAULT;
  word *entry = entry_of(current(), address);
  if (!(*entry & COW)) return -EFAULT;
  word frame = FRAME_OF(*entry);
  if (users[frame] > 1) {
    if (free_frames == 0) return -ENOMEM;
    release_frame(frame);
    frame = copy_of(frame_bytes(frame));
  }
  *entry = frame * PAGE_SIZE | USER | WRITABLE | PRESENT;
  flush_tlb();
  return 0;
}

/* Whether each page of a buffer has one of the flags in `access`. */
int user_may(word access, const void *start, int size) {
  word first = (word)start;
  if (first < USER_START || first >= USER_END || size > USER_END - first) return 0;
  for (word page = first & -PAGE_SIZE; page < first + size; page += PAGE_SIZE)
    if (!(*entry_of(current(), page) & access)) return 0;
  return 1;
}

int copy_to_user(void *to, const void *from, int size) {
  if (!user_may(WRITABLE | COW, to, size)) return -EFAULT;
  /* CR0.WP is clear, so the kernel's own write would not fault. */
  for (word page = (word)to & -PAGE_SIZE; page < (word)to + size; page += PAGE_SIZE)
    if (resolve_cow(page) == -ENOMEM) return -ENOMEM;
  copy(to, from, size);
  return 0;
}
